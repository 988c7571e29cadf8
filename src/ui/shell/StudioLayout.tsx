import "../styles/workspace.css";
import "../styles/panels.css";
import { lazy, type ReactNode, Suspense } from "react";
import type { SidebarTab } from "../../store/panel-sizes.ts";
import { resizeSidebar, showSidebar, sidebarWidth, usePanels } from "../../store/panels.ts";
import { type State, useStudio } from "../../store/state.ts";
import { useTeaching } from "../../store/teaching.ts";
import { Drawer } from "../analysis/Drawer.tsx";
import { Splitter } from "../controls/Splitter.tsx";
import { Tabs } from "../controls/Tabs.tsx";
import { FilesPanel } from "../panels/FilesPanel.tsx";
import { Inspector } from "../panels/Inspector.tsx";
import { Player } from "../panels/Player.tsx";
import { ViewsPanel } from "../panels/ViewsPanel.tsx";
import { Panes } from "../picture/Panes.tsx";
import { InspectorTab } from "./InspectorTab.tsx";

const ProblemPanel = lazy(() => import("../problem/ProblemPanel.tsx"));
const TeachingPanel = lazy(() => import("../teaching/TeachingPanel.tsx"));

const SIDEBAR_TABS = { files: "Files", problem: "Problem", views: "Views" } as const;

function Sidebar({ tab }: { tab: SidebarTab }): ReactNode {
  const width = usePanels((panels) => sidebarWidth(panels, tab));
  const topic = useTeaching((state) => state.topic);
  const tabs = { ...SIDEBAR_TABS, ...(topic && { teaching: topic === "basis" ? "Basis" : "Lesson" }) };
  return (
    <aside className="sidebar" style={{ width }} aria-label="Files and problem">
      <Tabs<SidebarTab> tabs={tabs} selected={tab} onSelect={showSidebar} />
      {tab === "files" && <FilesPanel />}
      {tab === "views" && <ViewsPanel />}
      <Suspense fallback={<p className="placeholder muted">Loading…</p>}>
        {tab === "problem" && <ProblemPanel />}
        {tab === "teaching" && <TeachingPanel />}
      </Suspense>
      <Splitter
        label="Width of the sidebar"
        size={width}
        limits={[200, 900]}
        onResize={(dragged) => resizeSidebar(tab, dragged)}
      />
    </aside>
  );
}

/** Whether a pane is empty because its picture is still being made. */
function isWaiting({ panes, problem, items, isOpening }: State): boolean {
  const isBusy = isOpening || problem?.run?.status === "running" || items.some(({ kind }) => !kind);
  return panes.some(({ picture, isPainting }) => !picture && (isBusy || isPainting));
}

export default function StudioLayout(): ReactNode {
  const sidebar = useStudio((state) => state.sidebar);
  const hasInspector = useStudio((state) => state.hasInspector);
  const waits = useStudio(isWaiting);
  return (
    <div className="workspace">
      {sidebar && <Sidebar tab={sidebar} />}
      <main className={waits ? "stage waiting" : "stage"}>
        <Panes hasTools />
        <Player />
        <Drawer />
      </main>
      {hasInspector ? <Inspector /> : <InspectorTab />}
    </div>
  );
}
