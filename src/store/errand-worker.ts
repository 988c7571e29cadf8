import { type Remote, wrap } from "comlink";
import type { Outcome } from "../worker/protocol.ts";
import type { Errands } from "../worker/solver/errands.ts";
import { CRASHED } from "./solver-worker.ts";
import { startSolverWorker } from "./workers.ts";

/** A solver beside the problem's own, which thus keeps following its sliders. */
export class ErrandWorker {
  private readonly worker = startSolverWorker();
  private readonly remote = wrap<{ errands: Errands }>(this.worker).errands as unknown as Remote<Errands>;
  private end: (outcome: Outcome<never>) => void = () => {};
  private readonly ended = new Promise<Outcome<never>>((resolve) => {
    this.end = resolve;
    this.worker.addEventListener("error", () => resolve(CRASHED));
  });

  ask<Result>(question: (errands: Remote<Errands>) => Promise<Outcome<Result>>): Promise<Outcome<Result>> {
    return Promise.race([question(this.remote), this.ended]);
  }

  /** What has been asked then ends with a fault. */
  close(): void {
    this.worker.terminate();
    this.end({ fault: { message: "It was stopped." } });
  }
}
