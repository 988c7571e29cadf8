import "../styles/workspace.css";
import "../styles/panels.css";
import { lazy, type ReactNode, Suspense, useState } from "react";
import { update, useStudio } from "../../store/state.ts";
import { Drawer } from "../analysis/Drawer.tsx";
import { Splitter } from "../controls/Splitter.tsx";
import { Tabs } from "../controls/Tabs.tsx";
import { FilesPanel } from "../panels/FilesPanel.tsx";
import { Inspector } from "../panels/Inspector.tsx";
import { Player } from "../panels/Player.tsx";
import { PaneView } from "../picture/PaneView.tsx";

const ProblemPanel = lazy(() => import("../problem/ProblemPanel.tsx"));

const SIDEBAR_TABS = { files: "Files", problem: "Problem" } as const;

function Sidebar({ tab }: { tab: keyof typeof SIDEBAR_TABS }): ReactNode {
  const [widths, setWidths] = useState({ files: 256, problem: Math.min(Math.round(0.33 * innerWidth), 560) });
  return (
    <aside className="sidebar" style={{ width: widths[tab] }} aria-label="Files and problem">
      <Tabs tabs={SIDEBAR_TABS} selected={tab} onSelect={(sidebar) => update({ sidebar })} />
      <Suspense>{tab === "files" ? <FilesPanel /> : <ProblemPanel />}</Suspense>
      <Splitter
        label="Width of the sidebar"
        size={widths[tab]}
        limits={[200, 900]}
        onResize={(width) => setWidths({ ...widths, [tab]: width })}
      />
    </aside>
  );
}

export default function Workspace(): ReactNode {
  const sidebar = useStudio((state) => state.sidebar);
  const hasInspector = useStudio((state) => state.hasInspector);
  const isSplit = useStudio(({ panes }) => panes.length > 1);
  return (
    <div className="workspace">
      {sidebar && <Sidebar tab={sidebar} />}
      <main className="stage">
        <div className="panes">
          <PaneView index={0} />
          {isSplit && <PaneView index={1} />}
        </div>
        <Player />
        <Drawer />
      </main>
      {hasInspector && <Inspector />}
    </div>
  );
}
