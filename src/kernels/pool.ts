import { heap } from "./heap.ts";
import { type Exported, instantiate } from "./instance.ts";
import { type Job, TaskQueue, taskCount } from "./task-queue.ts";

/** What a new thread must be sent, and pass to `serve`. */
export interface WorkerInit {
  readonly memory: WebAssembly.Memory;
  readonly thread: number;
}

/** More would only wait for memory, or for their turn to add to a matrix. */
export const MAX_THREADS = 8;

interface Local {
  readonly names: readonly string[];
  readonly kernels: readonly Exported[];
  readonly board: TaskQueue;
}

let local: Local | undefined;
let threads = 1;
let inviteAll: (() => void) | undefined;

function localKernels(): Local {
  if (local) return local;
  const { memory } = heap();
  const shareUpdate = (update: number, tasks: number): void => {
    runJob({ kernel: kernelIndex("updateColumns"), count: tasks, taskLength: 1, numbers: [update] });
  };
  const exported = instantiate({ memory, thread: 0, shareUpdate });
  const kernels = Object.values(exported);
  local = { names: Object.keys(exported), kernels, board: new TaskQueue(memory, kernels) };
  return local;
}

export function kernelIndex(name: string): number {
  const index = localKernels().names.indexOf(name);
  if (index < 0) throw new Error(`There is no kernel ${name}.`);
  return index;
}

export function callKernel(kernel: number, numbers: readonly number[]): number {
  return localKernels().kernels[kernel](...numbers) ?? 0;
}

/** How many threads may work at once. A kernel that needs room for itself needs it this many times. */
export function threadCount(): number {
  return threads;
}

/** Lets other threads help from now on. They are invited when there is first work to share, and join when ready. */
export function enlistThreads(count: number, invite: (invitation: WorkerInit) => void): void {
  if (threads > 1) return;
  threads = Math.min(count, MAX_THREADS);
  inviteAll = (): void => {
    inviteAll = undefined;
    for (let thread = 1; thread < threads; thread++) invite({ memory: heap().memory, thread });
  };
}

/** The life of an invited thread. */
export function serve({ memory, thread }: WorkerInit): never {
  return new TaskQueue(memory, Object.values(instantiate({ memory, thread }))).serve();
}

/** Short calls also let the engine swap in optimised code, which it cannot do within a call. */
export function runAlone({ kernel, inTurn, count, taskLength, numbers }: Job): number {
  const call = [0, 0, ...numbers];
  let total = 0;
  for (let from = 0; from < count; from += taskLength) {
    call[0] = from;
    call[1] = Math.min(from + taskLength, count);
    total += callKernel(kernel, call);
    if (inTurn !== undefined) callKernel(inTurn, call);
  }
  return total;
}

/** The tasks, and the order in which they are added up, never depend on the threads. So neither does any result. */
export function runJob(job: Job): number {
  if (threads === 1 || taskCount(job) < 2) return runAlone(job);
  inviteAll?.();
  return localKernels().board.run(job, heap().buffer.byteLength);
}
