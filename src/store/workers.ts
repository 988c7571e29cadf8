// The standalone page has its own version of this file, in `src/ui/standalone`.

export function startViewerWorker(): Worker {
  return new Worker(new URL("../worker/viewer.worker.ts", import.meta.url), { type: "module" });
}

export function startSolverWorker(): Worker {
  return new Worker(new URL("../worker/solver.worker.ts", import.meta.url), { type: "module" });
}
