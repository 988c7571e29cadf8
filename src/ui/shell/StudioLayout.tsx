import "../styles/workspace.css";
import "../styles/panels.css";
import { lazy, type ReactNode, Suspense, useState } from "react";
import { clamp } from "../../core/base/vector.ts";
import { update, useStudio } from "../../store/state.ts";
import { useTeaching } from "../../store/teaching.ts";
import { Drawer } from "../analysis/Drawer.tsx";
import { Splitter } from "../controls/Splitter.tsx";
import { Tabs } from "../controls/Tabs.tsx";
import { FilesPanel } from "../panels/FilesPanel.tsx";
import { Inspector } from "../panels/Inspector.tsx";
import { Player } from "../panels/Player.tsx";
import { ViewsPanel } from "../panels/ViewsPanel.tsx";
import { Panes } from "../picture/Panes.tsx";

const ProblemPanel = lazy(() => import("../problem/ProblemPanel.tsx"));
const TeachingPanel = lazy(() => import("../teaching/TeachingPanel.tsx"));

const SIDEBAR_TABS = { files: "Files", problem: "Problem", views: "Views" } as const;

function Sidebar({ tab }: { tab: keyof typeof SIDEBAR_TABS | "teaching" }): ReactNode {
  const [widths, setWidths] = useState({
    files: 256,
    views: 300,
    problem: clamp(Math.round(0.33 * innerWidth), 320, 560),
    teaching: clamp(Math.round(0.35 * innerWidth), 360, 560),
  });
  const topic = useTeaching((state) => state.topic);
  const tabs = { ...SIDEBAR_TABS, ...(topic && { teaching: topic === "basis" ? "Basis" : "Lesson" }) };
  return (
    <aside className="sidebar" style={{ width: widths[tab] }} aria-label="Files and problem">
      <Tabs tabs={tabs} selected={tab} onSelect={(sidebar) => update({ sidebar })} />
      {tab === "files" && <FilesPanel />}
      {tab === "views" && <ViewsPanel />}
      <Suspense>{tab === "problem" && <ProblemPanel />}</Suspense>
      <Suspense>{tab === "teaching" && <TeachingPanel />}</Suspense>
      <Splitter
        label="Width of the sidebar"
        size={widths[tab]}
        limits={[200, 900]}
        onResize={(width) => setWidths({ ...widths, [tab]: width })}
      />
    </aside>
  );
}

export default function StudioLayout(): ReactNode {
  const sidebar = useStudio((state) => state.sidebar);
  const hasInspector = useStudio((state) => state.hasInspector);
  return (
    <div className="workspace">
      {sidebar && <Sidebar tab={sidebar} />}
      <main className="stage">
        <Panes hasTools />
        <Player />
        <Drawer />
      </main>
      {hasInspector && <Inspector />}
    </div>
  );
}
