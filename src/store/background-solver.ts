import { type Remote, wrap } from "comlink";
import type { Outcome } from "../session/outcome.ts";
import type { BackgroundRuns } from "../session/run/background-runs.ts";
import { SOLVER_CRASHED } from "../worker/solver/crash.ts";
import type { SolverApi } from "../worker/solver/solver-api.ts";
import { startSolverWorker } from "./workers.ts";

/** A solver worker apart from the problem's own, which therefore stays free to follow the sliders. */
export class BackgroundSolver {
  private readonly worker = startSolverWorker();
  private readonly remote = wrap<SolverApi>(this.worker).background as unknown as Remote<BackgroundRuns>;
  private end: (outcome: Outcome<never>) => void = () => {};
  private readonly ended = new Promise<Outcome<never>>((resolve) => {
    this.end = resolve;
    this.worker.addEventListener("error", () => resolve({ fault: SOLVER_CRASHED }));
  });

  call<Result>(send: (runs: Remote<BackgroundRuns>) => Promise<Outcome<Result>>): Promise<Outcome<Result>> {
    return Promise.race([send(this.remote), this.ended]);
  }

  /** A call that is pending then ends with a fault. */
  close(): void {
    this.worker.terminate();
    this.end({ fault: { message: "It was stopped." } });
  }
}
