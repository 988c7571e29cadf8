import { heap } from "./heap.ts";
import { instantiate, type KernelFunction } from "./instance.ts";
import { type Job, TaskQueue, taskCount } from "./task-queue.ts";

/** The message that starts a worker thread, which passes it to `runWorkerLoop`. */
export interface WorkerInit {
  readonly memory: WebAssembly.Memory;
  readonly thread: number;
}

/** More threads would be limited by memory bandwidth, or by adding to a matrix in order. */
export const MAX_THREADS = 8;

interface LocalKernels {
  readonly names: readonly string[];
  readonly kernels: readonly KernelFunction[];
  readonly queue: TaskQueue;
}

let local: LocalKernels | undefined;
let threads = 1;
let startPendingWorkers: (() => void) | undefined;

function localKernels(): LocalKernels {
  if (local) return local;
  const { memory } = heap();
  const shareUpdate = (update: number, tasks: number): void => {
    runJob({ kernel: kernelIndex("updateColumns"), count: tasks, taskLength: 1, numbers: [update] });
  };
  const exported = instantiate({ memory, thread: 0, shareUpdate });
  const kernels = Object.values(exported);
  local = { names: Object.keys(exported), kernels, queue: new TaskQueue(memory, kernels) };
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

/** How many threads may work at once. A kernel needs this many copies of any workspace. */
export function threadCount(): number {
  return threads;
}

/** Allows `count` threads in all. The workers are started with the first parallel job, and join in when ready. */
export function enableThreads(count: number, startWorker: (init: WorkerInit) => void): void {
  if (threads > 1) return;
  threads = Math.min(count, MAX_THREADS);
  startPendingWorkers = (): void => {
    startPendingWorkers = undefined;
    for (let thread = 1; thread < threads; thread++) startWorker({ memory: heap().memory, thread });
  };
}

/** The main loop of a worker thread. */
export function runWorkerLoop({ memory, thread }: WorkerInit): never {
  return new TaskQueue(memory, Object.values(instantiate({ memory, thread }))).serve();
}

/** Runs the tasks one by one on this thread, which lets the engine switch to optimised code between calls. */
export function runSerially({ kernel, commitKernel, count, taskLength, numbers }: Job): number {
  const call = [0, 0, ...numbers];
  let total = 0;
  for (let from = 0; from < count; from += taskLength) {
    call[0] = from;
    call[1] = Math.min(from + taskLength, count);
    total += callKernel(kernel, call);
    if (commitKernel !== undefined) callKernel(commitKernel, call);
  }
  return total;
}

/** The tasks, and the order in which they are added up, never depend on the threads. So neither does any result. */
export function runJob(job: Job): number {
  if (threads === 1 || taskCount(job) < 2) return runSerially(job);
  startPendingWorkers?.();
  return localKernels().queue.run(job, heap().buffer.byteLength);
}
