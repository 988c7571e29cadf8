import { type ReactNode, useState } from "react";
import { formatCount } from "../../core/base/wording.ts";
import type { Chart } from "../../core/figure/chart.ts";
import { formatNumber } from "../../core/figure/ticks.ts";
import type { Sparsity } from "../../core/linalg/sparse.ts";
import { valueAt } from "../../core/scene/playback/parameter.ts";
import { framesId, type Item } from "../../session/item.ts";
import { playedBranch } from "../../store/playback/frames.ts";
import { seek } from "../../store/player.ts";
import { runMachine } from "../../store/run/instance.ts";
import { activePane, type ProblemState, type RunState, useStudio } from "../../store/state.ts";
import { showItem } from "../../store/view.ts";
import { useLatest } from "../controls/hooks.ts";
import { choicesOf, Menu } from "../controls/inputs.tsx";
import { ChartView } from "./ChartView.tsx";

const DIAGRAM = "bifurcation diagram";

export function chartNames({ reports, diagram }: RunState): string[] {
  return [...(diagram.length > 0 ? [DIAGRAM] : []), ...Object.keys(reports).filter((name) => reports[name].length > 1)];
}

function diagramChart({ diagram }: RunState, branch: Item | undefined, frame: number | undefined): Chart {
  const ordinate = `extreme of ${branch?.marks[0] ?? "the solution"}`;
  const curve = {
    label: ordinate,
    x: Float64Array.from(diagram, ({ value }) => value),
    y: Float64Array.from(diagram, ({ height }) => height),
  };
  const marks = diagram.flatMap(({ value, height, isTurningPoint }, index) => [
    ...(isTurningPoint ? [{ x: value, y: height, label: `turning point, ${formatNumber(value, 7)}` }] : []),
    ...(frame !== undefined && index === Math.round(frame) ? [{ x: value, y: height, label: "" }] : []),
  ]);
  return { curves: [curve], abscissa: branch?.parameter ?? "parameter", ordinate, marks };
}

/** A report that is made once for each frame, or for each but the first, is plotted against the frames' parameter. */
function historyChart(
  name: string,
  values: readonly number[],
  branch: Item | undefined,
  frame: number | undefined,
): { chart: Chart; firstFrame?: number } {
  const skipped = (branch?.values.length ?? -1) - values.length;
  const y = Float64Array.from(values);
  if (branch && (skipped === 0 || skipped === 1)) {
    const curves = [{ label: name, x: Float64Array.from(branch.values.slice(skipped)), y }];
    const cursor = frame !== undefined && frame <= branch.values.length - 1 ? valueAt(branch.values, frame) : undefined;
    return {
      chart: { curves, abscissa: branch.parameter ?? "", ordinate: name, cursor },
      firstFrame: skipped,
    };
  }
  return {
    chart: { curves: [{ label: name, x: y.map((_, index) => index + 1), y }], abscissa: "iteration", ordinate: name },
  };
}

export function ReportsPanel({ problem, run }: { problem: ProblemState; run: RunState }): ReactNode {
  const branch = useStudio(({ items }) => items.find(({ id }) => id === framesId(problem.id)));
  const frame = useStudio((state) =>
    playedBranch(state) === branch ? activePane(state).picture?.frame?.index : undefined,
  );
  const names = chartNames(run);
  const [chosen, setChosen] = useState<string>();
  const [isLogarithmic, setLogarithmic] = useState(false);
  const name = names.find((each) => each === chosen) ?? names[0];
  if (name === undefined) return <p className="chart muted">A report that is repeated in a loop is plotted here.</p>;
  const { chart, firstFrame } =
    name === DIAGRAM
      ? { chart: diagramChart(run, branch, frame), firstFrame: 0 }
      : historyChart(name, run.reports[name], branch, frame);
  const showFrame = (index: number): void => {
    showItem(branch?.id);
    seek(index + (firstFrame ?? 0));
  };
  return (
    <>
      <div className="facts narrow">
        <Menu label="Report to plot" value={name} choices={choicesOf(names)} onChange={setChosen} />
        <label className="option toggle">
          <span>Logarithmic</span>
          <input type="checkbox" checked={isLogarithmic} onChange={({ target }) => setLogarithmic(target.checked)} />
        </label>
        {firstFrame !== undefined && <p className="muted">Click a point to see its solution.</p>}
      </div>
      <ChartView
        chart={{ ...chart, logY: isLogarithmic }}
        onPick={branch && firstFrame !== undefined ? showFrame : undefined}
      />
    </>
  );
}

function paintSparsity(canvas: HTMLCanvasElement | null, { side, counts }: Sparsity): void {
  const fullest = counts.reduce((a, b) => Math.max(a, b), 1);
  const image = new ImageData(side, side);
  counts.forEach((count, square) => {
    image.data.set([26, 132, 163, count === 0 ? 0 : 110 + 145 * Math.sqrt(count / fullest)], 4 * square);
  });
  canvas?.getContext("2d")?.putImageData(image, 0, 0);
}

export function SolverPanel({ run }: { run: RunState }): ReactNode {
  const { lastSolve } = run;
  const sparsity = useLatest(JSON.stringify([lastSolve?.entries, run.status]), () => runMachine.lastSparsity());
  if (!lastSolve) return <p className="chart muted">Nothing has been solved yet.</p>;
  const { unknowns, entries, method, residual, history } = lastSolve;
  const facts = {
    unknowns: formatCount(unknowns),
    "matrix entries": formatCount(entries),
    method,
    "relative residual": formatNumber(residual, 2),
  };
  const y = Float64Array.from(history, (value) => value || Number.NaN);
  return (
    <>
      <div className="facts">
        <table aria-label="The last solve">
          <tbody>
            {Object.entries(facts).map(([name, value]) => (
              <tr key={name}>
                <th>{name}</th>
                <td>{value}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {sparsity && (
        <canvas
          className="sparsity"
          role="img"
          aria-label="Sparsity pattern of the matrix"
          title="The entries of the matrix of the free unknowns"
          width={sparsity.side}
          height={sparsity.side}
          ref={(canvas) => paintSparsity(canvas, sparsity)}
        />
      )}
      {y.length > 1 && (
        <ChartView
          chart={{
            curves: [{ label: "residual", x: y.map((_, index) => index), y }],
            abscissa: "iteration",
            ordinate: "relative residual",
            logY: true,
          }}
        />
      )}
    </>
  );
}
