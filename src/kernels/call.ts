import { type Arena, withScratch } from "./arena.ts";
import type { HeapView } from "./heap.ts";
import { callKernel, kernelIndex, runAlone, runJob } from "./pool.ts";
import { MAX_RESULTS } from "./task-queue.ts";

/**
 * What a kernel can be given. A list becomes a record of 32-bit fields, to be read as one of the kernels'
 * classes. An array from outside the heap is copied in, so a kernel can write only to one that is inside.
 */
export type KernelArgument = number | boolean | undefined | HeapView | readonly KernelArgument[];

/** A number of iterations, with a measure of their work if each is much more than one operation. */
export type IterationRange = number | { readonly count: number; readonly work: number };

/** About 30 µs, below which a task is not worth handing to another thread. */
const TASK_WORK = 32_768;

function encode(arena: Arena, argument: KernelArgument): number {
  if (typeof argument !== "object") return Number(argument ?? 0);
  return (ArrayBuffer.isView(argument) ? arena.adopt(argument) : record(arena, argument)).byteOffset;
}

/** A record that lasts beyond one call. */
export function record(arena: Arena, fields: readonly KernelArgument[]): Int32Array {
  const words = arena.integers(fields.length);
  for (let index = 0; index < fields.length; index++) words[index] = encode(arena, fields[index]);
  return words;
}

/** A `List` of the kernels. */
export function listOf(items: readonly KernelArgument[]): KernelArgument[] {
  return [items.length, ...items];
}

function withNumbers(given: readonly KernelArgument[], run: (numbers: number[]) => number): number {
  return withScratch((scratch) => run(given.map((argument) => encode(scratch, argument))));
}

/** Binds the kernel of this name in `wasm/`. */
export function kernel<Given extends readonly KernelArgument[]>(name: string): (...given: Given) => number {
  return (...given: Given): number => withNumbers(given, (numbers) => callKernel(kernelIndex(name), numbers));
}

/** Gives the sum of what the parts of the range give. */
export type ParallelLoop<Given extends readonly KernelArgument[]> = (range: IterationRange, ...given: Given) => number;

function loop<Given extends readonly KernelArgument[]>(name: string, run: typeof runJob): ParallelLoop<Given> {
  let index: number | undefined;
  return (range: IterationRange, ...given: Given): number => {
    index ??= kernelIndex(name);
    const kernel = index;
    const { count, work } = typeof range === "number" ? { count: range, work: range } : range;
    const tasks = Math.min(Math.max(Math.floor(work / TASK_WORK), 1), MAX_RESULTS);
    return withNumbers(given, (numbers) => run({ kernel, count, taskLength: Math.ceil(count / tasks) || 1, numbers }));
  };
}

/** Binds a kernel `(from, to, …)` whose iterations are independent. */
export function parallelLoop<Given extends readonly KernelArgument[]>(name: string): ParallelLoop<Given> {
  return loop(name, runJob);
}

/** Binds a kernel `(from, to, …)` whose iterations must run in order. */
export function serialLoop<Given extends readonly KernelArgument[]>(name: string): ParallelLoop<Given> {
  return loop(name, runAlone);
}

/** Runs `prepare` on any thread for each batch, and then `commit` on the same thread, one batch after another. */
export function pipeline(
  [prepare, commit]: readonly [string, string],
  { count, batch }: { count: number; batch: number },
  given: readonly KernelArgument[],
): void {
  const job = { kernel: kernelIndex(prepare), inTurn: kernelIndex(commit), count, taskLength: batch };
  withNumbers(given, (numbers) => runJob({ ...job, numbers }));
}
