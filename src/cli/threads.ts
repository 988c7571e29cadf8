import { availableParallelism } from "node:os";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { enableThreads, runWorkerLoop, type WorkerInit } from "../kernels/pool.ts";

/** By default, one for each core that the process may use. */
export function startNodeThreads(count: number = availableParallelism()): void {
  enableThreads(count, (workerInit) => {
    const worker = new Worker(new URL(import.meta.url), { workerData: { workerInit } });
    // The others do the share of a thread that cannot start.
    worker.on("error", () => {}).unref();
  });
}

if (!isMainThread && workerData?.workerInit) runWorkerLoop(workerData.workerInit as WorkerInit);
