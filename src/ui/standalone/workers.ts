// In the standalone page this takes the place of `store/workers.ts`: a page on disk can load no other file.
import SolverWorker from "../../worker/solver.worker.ts?worker&inline";
import ViewerWorker from "../../worker/viewer.worker.ts?worker&inline";

export function startViewerWorker(): Worker {
  return new ViewerWorker();
}

export function startSolverWorker(): Worker {
  return new SolverWorker();
}
