import { CircleAlert, TriangleAlert } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { SerializedError } from "../../core/base/errors.ts";
import { counted } from "../../core/base/wording.ts";
import { formatNumber } from "../../core/figure/ticks.ts";
import type { RunState } from "../../store/state.ts";
import { keyLabel } from "../controls/Keys.tsx";

function statusText({ status, seconds = 0, lastSolve }: RunState, isStale: boolean): string {
  if (status === "running") return "Running…";
  if (isStale) return `Edited. Run it with ${keyLabel("Ctrl+Enter")}.`;
  if (status !== "done") return status === "stopped" ? "Stopped" : "";
  const time = seconds < 1 ? `${Math.ceil(1000 * seconds)} ms` : `${seconds.toFixed(1)} s`;
  return lastSolve ? `Solved in ${time} · ${counted(lastSolve.unknowns, "unknown")}` : `Done in ${time}`;
}

function placeText({ file, line, column }: SerializedError): string {
  if (line === undefined) return file ?? "";
  return file === undefined ? `Line ${line}, column ${column}` : `${file}, line ${line}`;
}

const TICK_MILLISECONDS = 400;

/** A quick run shows none. The browser's own animation of unknown progress would take a core from the solver. */
function Progress({ fraction }: { fraction: number }): ReactNode {
  const [ticks, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((count) => count + 1), TICK_MILLISECONDS);
    return () => clearInterval(timer);
  }, []);
  if (ticks === 0) return null;
  if (fraction > 0) return <progress aria-label="Progress of the run" value={fraction} />;
  return (
    <div
      className="working"
      role="progressbar"
      aria-label="Progress of the run"
      style={{ left: `${20 * (ticks % 5)}%` }}
    />
  );
}

interface Props {
  readonly run: RunState;
  /** Whether the text has changed since the run. */
  readonly isStale: boolean;
  goTo(fault: SerializedError): void;
}

export function RunStatus({ run, isStale, goTo }: Props): ReactNode {
  const { fault, warnings, reports, status, progress } = run;
  const message = (each: SerializedError, level: "error" | "warning"): ReactNode => (
    <div key={`${each.line} ${each.message}`} role={level === "error" ? "alert" : "status"}>
      <button type="button" className={`run-message ${level}`} onClick={() => goTo(each)}>
        {level === "error" ? <CircleAlert /> : <TriangleAlert />}
        <span>
          <strong>{placeText(each)}</strong> {each.message}
        </span>
      </button>
    </div>
  );
  const text = statusText(run, isStale);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, also by keyboard.
    <section className="run-status" aria-label="Outcome" aria-busy={status === "running"} tabIndex={0}>
      {status === "running" && <Progress fraction={progress} />}
      {fault && message(fault, "error")}
      {warnings.map((warning) => message(warning, "warning"))}
      <table aria-label="Reports" className={status === "failed" ? "muted" : undefined}>
        <tbody>
          {Object.entries(reports).map(([name, values]) => (
            <tr key={name}>
              <th>{name}</th>
              <td>{formatNumber(values[values.length - 1], 10)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {text && (
        <p className="muted" data-seconds={run.seconds}>
          {text}
        </p>
      )}
    </section>
  );
}
