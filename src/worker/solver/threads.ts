import { indices } from "../../core/base/arrays.ts";
import { enlistThreads, MOST_THREADS } from "../../kernels/pool.ts";

const PATIENCE_MILLISECONDS = 300;

/**
 * Where the page is cross-origin isolated, starts a worker for each other core. A worker cannot finish starting while
 * its parent computes, so this waits for them a little.
 */
export async function startThreads(): Promise<void> {
  if (!crossOriginIsolated) return;
  const count = Math.min(navigator.hardwareConcurrency, MOST_THREADS);
  const workers = indices(count - 1).map(
    () => new Worker(new URL("../pool.worker.ts", import.meta.url), { type: "module" }),
  );
  enlistThreads(count, (invitation) => workers[invitation.thread - 1].postMessage(invitation));
  const started = workers.map(
    (worker) =>
      new Promise<void>((resolve) => {
        worker.addEventListener("message", () => resolve());
        // The others do the share of a thread that cannot start.
        worker.addEventListener("error", (event) => resolve(event.preventDefault()));
      }),
  );
  await Promise.race([Promise.all(started), new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS))]);
}
