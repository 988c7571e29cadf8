import { type Remote, wrap } from "comlink";
import type { Outcome } from "../session/outcome.ts";
import type { BackgroundRuns } from "../session/run/background-runs.ts";
import { CRASHED } from "./solver-worker.ts";
import { startSolverWorker } from "./workers.ts";

/** A solver beside the problem's own, which thus keeps following its sliders. */
export class BackgroundSolver {
  private readonly worker = startSolverWorker();
  private readonly remote = wrap<{ errands: BackgroundRuns }>(this.worker).errands as unknown as Remote<BackgroundRuns>;
  private end: (outcome: Outcome<never>) => void = () => {};
  private readonly ended = new Promise<Outcome<never>>((resolve) => {
    this.end = resolve;
    this.worker.addEventListener("error", () => resolve(CRASHED));
  });

  ask<Result>(question: (errands: Remote<BackgroundRuns>) => Promise<Outcome<Result>>): Promise<Outcome<Result>> {
    return Promise.race([question(this.remote), this.ended]);
  }

  /** What has been asked then ends with a fault. */
  close(): void {
    this.worker.terminate();
    this.end({ fault: { message: "It was stopped." } });
  }
}
