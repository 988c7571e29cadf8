import { enableThreads, MAX_THREADS } from "../../kernels/pool.ts";

const MAX_WAIT_MILLISECONDS = 300;

/** Cross-origin isolation is not enough: WebKitGTK has it, and still refuses to send a memory to another thread. */
function canShareMemory(): boolean {
  try {
    structuredClone(new WebAssembly.Memory({ initial: 0, maximum: 1, shared: true }));
    return true;
  } catch {
    return false;
  }
}

/** As many as the browser allows. Some allow a worker none of its own. */
function startWorkers(count: number): Worker[] {
  const workers: Worker[] = [];
  try {
    while (workers.length < count) {
      workers.push(new Worker(new URL("../pool.worker.ts", import.meta.url), { type: "module" }));
    }
  } catch {
    // Those that have started do the work.
  }
  return workers;
}

/**
 * Where threads can share memory, starts a worker for each other core. A worker cannot finish starting while
 * its parent computes, so this waits for them a little.
 */
export async function startThreads(): Promise<void> {
  if (!crossOriginIsolated || !canShareMemory()) return;
  const workers = startWorkers(Math.min(navigator.hardwareConcurrency, MAX_THREADS) - 1);
  enableThreads(workers.length + 1, (init) => workers[init.thread - 1].postMessage(init));
  const started = workers.map(
    (worker) =>
      new Promise<void>((resolve) => {
        worker.addEventListener("message", () => resolve());
        // The others do the share of a thread that cannot start.
        worker.addEventListener("error", (event) => resolve(event.preventDefault()));
      }),
  );
  await Promise.race([Promise.all(started), new Promise((resolve) => setTimeout(resolve, MAX_WAIT_MILLISECONDS))]);
}
