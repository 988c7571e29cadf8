import { transfer, wrap } from "comlink";
import { memo } from "../core/base/memo.ts";
import type { RunProgress } from "../session/run/messages.ts";
import { listenToEvents } from "../worker/events.ts";
import type { SolverApi } from "../worker/solver/solver-api.ts";
import { notify } from "./notices.ts";
import type { SolverEvent, SolverPort } from "./run/ports.ts";
import { viewer } from "./viewer-worker.ts";
import { startSolverWorker } from "./workers.ts";

/** WebKit's bug 258302 was fixed during Safari 17. `Promise.withResolvers` came after that, with 17.4. */
const warnOfEarlySimd = memo((): void => {
  if (!navigator.vendor?.startsWith("Apple") || "withResolvers" in Promise) return;
  const message =
    "Some versions of Safari before 17.4 get WebAssembly's vector arithmetic wrong. Update the system, or check the results on another device.";
  notify({ level: "warning", message });
});

/** Starts a solver worker, with a channel through which its results go straight to the viewer worker. */
export function connectSolver(onEvent: (event: SolverEvent) => void): SolverPort {
  warnOfEarlySimd();
  const worker = startSolverWorker();
  const remote = wrap<SolverApi>(worker);
  const reportCrash = (): void => onEvent({ type: "solverCrashed" });
  worker.addEventListener("error", reportCrash);
  listenToEvents<RunProgress>(worker, (progress) => onEvent({ type: "progress", progress }));

  const { port1, port2 } = new MessageChannel();
  void viewer.receiveResults(transfer(port1, [port1]));
  void remote.connect(transfer(port2, [port2])).then(() => onEvent({ type: "solverReady" }));
  return {
    run: (request) => void remote.run(request).then((reply) => onEvent({ type: "runEnded", reply }), reportCrash),
    cancel: () => void remote.cancel(),
    terminate: () => worker.terminate(),
    lastSparsity: () => remote.lastSparsity(),
  };
}
