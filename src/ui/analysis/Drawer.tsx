import { ChevronDown } from "lucide-react";
import { lazy, type ReactNode, Suspense, useState } from "react";
import type { Layer, Picture } from "../../core/scene/picture.ts";
import { activeLayerIn } from "../../store/layers.ts";
import { type Analysis, activePane, update, useStudio } from "../../store/state.ts";
import { IconButton } from "../controls/buttons.tsx";
import { Splitter } from "../controls/Splitter.tsx";
import { Tabs } from "../controls/Tabs.tsx";
import { ProbesPanel, ProfilePanel, StatisticsPanel } from "./FieldPanels.tsx";
import { chartNames, ReportsPanel, SolverPanel } from "./RunPanels.tsx";

const StudyPanel = lazy(() => import("../study/StudyPanel.tsx"));

/** Numbers are those of one layer, on its own mesh: a picture of space and time stands for its line. */
function pictureOfLayer(picture: Picture, layer: Layer): Picture {
  const { view, subject } = layer;
  const onLine = subject.ordinate && { ordinate: undefined, dimension: 1 };
  const frame = subject.isBranch ? picture.frame : undefined;
  return { ...picture, view, subject: { ...subject, ...onLine }, layers: [layer], frame };
}

/** Numbers and charts under the picture. Only the tabs that have something to show are offered. */
export function Drawer(): ReactNode {
  const whole = useStudio((state) => activePane(state).picture);
  const layer = useStudio(activeLayerIn);
  const picture = whole && layer && pictureOfLayer(whole, layer);
  const problem = useStudio((state) => state.problem);
  const wanted = useStudio((state) => state.analysis);
  const [heights, setHeights] = useState({ normal: 230, study: Math.min(Math.round(0.55 * innerHeight), 400) });
  const size = wanted === "study" ? "study" : "normal";
  const hasNumericParam = problem?.params.some(({ value }) => typeof value === "number");
  const run = problem?.run;
  const panels: Record<Analysis, [string, ReactNode]> = {
    statistics: [
      "Statistics",
      picture && <StatisticsPanel picture={picture} isOneOfSeveral={whole.layers.length > 1} />,
    ],
    profile: [
      "Along a line",
      picture?.layers[0].scale && !picture.plot && picture.subject.dimension > 1 && <ProfilePanel picture={picture} />,
    ],
    probes: ["Probes", picture?.layers[0].scale && <ProbesPanel picture={picture} />],
    reports: ["Histories", run && chartNames(run).length > 0 && <ReportsPanel problem={problem} run={run} />],
    study: ["Study", problem && hasNumericParam && <StudyPanel key={problem.id} problem={problem} />],
    solver: ["Solver", run?.lastSolve && <SolverPanel run={run} />],
  };
  const tabs = Object.fromEntries(
    Object.entries(panels).flatMap(([key, [label, panel]]) => (panel ? [[key, label]] : [])),
  );
  const open = wanted && panels[wanted][1] ? wanted : undefined;
  return (
    <section className="drawer" aria-label="Analysis">
      <header>
        <Tabs<Analysis>
          tabs={tabs}
          selected={open}
          onSelect={(tab) => update({ analysis: tab === open ? undefined : tab })}
        />
        {open && (
          <IconButton icon={ChevronDown} label="Close the analysis" onClick={() => update({ analysis: undefined })} />
        )}
      </header>
      {open && (
        <div className="drawer-body" role="tabpanel" style={{ height: heights[size] }}>
          <Suspense>{panels[open][1]}</Suspense>
        </div>
      )}
      {open && (
        <Splitter
          label="Height of the analysis"
          size={heights[size]}
          limits={[120, 600]}
          isOnTop
          onResize={(height) => setHeights({ ...heights, [size]: height })}
        />
      )}
    </section>
  );
}
