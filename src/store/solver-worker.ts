import { proxy, type Remote, transfer, wrap } from "comlink";
import { memo } from "../core/base/memo.ts";
import type { Outcome } from "../session/outcome.ts";
import type { RunProgress, RunRequest } from "../session/run/messages.ts";
import type { Sparsity } from "../worker/protocol.ts";
import type { RunEnd, Solver } from "../worker/solver/solver.ts";
import { notify } from "./notices.ts";
import { ProgressBatches } from "./progress-batches.ts";
import { viewer } from "./viewer-worker.ts";
import { startSolverWorker } from "./workers.ts";

/** A run that has not answered a request to stop by then is deep in one computation, and is killed. */
const GRACE_MILLISECONDS = 60;

const STOPPED: Outcome<RunEnd> = { result: { domains: [] } };
export const CRASHED: Outcome<never> = { fault: { message: "The solver has crashed, perhaps for lack of memory." } };

interface Connection {
  readonly worker: Worker;
  readonly remote: Remote<Solver>;
  readonly started: Promise<void>;
  isBloated?: boolean;
}

let connection: Connection | undefined;
let running: { end(outcome: Outcome<RunEnd>): void } | undefined;

function kill(outcome: Outcome<RunEnd>): void {
  connection?.worker.terminate();
  connection = undefined;
  running?.end(outcome);
}

/** WebKit's bug 258302 was mended during Safari 17. `Promise.withResolvers` came after that, with 17.4. */
const warnOfEarlySimd = memo((): void => {
  if (!navigator.vendor?.startsWith("Apple") || "withResolvers" in Promise) return;
  const message =
    "Some versions of Safari before 17.4 get WebAssembly's vector arithmetic wrong. Update the system, or check the results on another device.";
  notify({ level: "warning", message });
});

function connect(): Connection {
  warnOfEarlySimd();
  const worker = startSolverWorker();
  worker.addEventListener("error", () => kill(CRASHED));
  const remote = wrap<Solver>(worker);
  const { port1, port2 } = new MessageChannel();
  void viewer.receiveResults(transfer(port1, [port1]));
  return { worker, remote, started: remote.connect(transfer(port2, [port2])) };
}

/** Resolves when the solver's code has arrived, which on a crowded network takes longer than most runs. */
export function solverStarted(): Promise<void> {
  connection ??= connect();
  return connection.started;
}

/** One at a time. */
export function runInWorker(request: RunRequest, hear: (news: RunProgress) => void): Promise<Outcome<RunEnd>> {
  if (connection?.isBloated) kill(STOPPED);
  connection ??= connect();
  const used = connection;
  const { remote } = used;
  return new Promise((resolve) => {
    const batches = new ProgressBatches(hear);
    const own = {
      end(outcome: Outcome<RunEnd>): void {
        if (running === own) running = undefined;
        batches.deliver();
        resolve(outcome);
      },
    };
    running = own;
    const tell = (news: RunProgress): void => (running === own ? batches.add(news) : undefined);
    const finish = async (outcome: Outcome<RunEnd>): Promise<void> => {
      own.end(outcome);
      used.isBloated = await remote.isBloated();
    };
    remote.run(request, proxy(tell)).then(finish, () => kill(CRASHED));
  });
}

export function stopWorker(): void {
  const stopped = running;
  if (!stopped) return;
  void connection?.remote.cancel();
  setTimeout(() => running === stopped && kill(STOPPED), GRACE_MILLISECONDS);
}

export async function lastSparsity(): Promise<Sparsity | undefined> {
  return connection?.remote.sparsity();
}
