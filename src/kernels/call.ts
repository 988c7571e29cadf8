import { type Arena, withScratch } from "./arena.ts";
import type { HeapView } from "./heap.ts";
import { callKernel, kernelIndex, runJob, runSerially } from "./pool.ts";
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
  return (ArrayBuffer.isView(argument) ? arena.ensureInHeap(argument) : record(arena, argument)).byteOffset;
}

/** Encodes a record in the arena, so that it can be used in several calls. */
export function record(arena: Arena, fields: readonly KernelArgument[]): Int32Array {
  const words = arena.integers(fields.length);
  for (let index = 0; index < fields.length; index++) words[index] = encode(arena, fields[index]);
  return words;
}

/** Encodes items as the class `List` of `wasm/arrays.ts`. */
export function listOf(items: readonly KernelArgument[]): KernelArgument[] {
  return [items.length, ...items];
}

function withEncoded(args: readonly KernelArgument[], run: (numbers: number[]) => number): number {
  return withScratch((scratch) => run(args.map((argument) => encode(scratch, argument))));
}

/** Binds the kernel of this name in `wasm/`. */
export function kernel<Arguments extends readonly KernelArgument[]>(name: string): (...args: Arguments) => number {
  return (...args: Arguments): number => withEncoded(args, (numbers) => callKernel(kernelIndex(name), numbers));
}

/** Returns the sum of the kernel's results over the parts of the range. */
export type ParallelLoop<Arguments extends readonly KernelArgument[]> = (
  range: IterationRange,
  ...args: Arguments
) => number;

function loop<Arguments extends readonly KernelArgument[]>(name: string, run: typeof runJob): ParallelLoop<Arguments> {
  let index: number | undefined;
  return (range: IterationRange, ...args: Arguments): number => {
    index ??= kernelIndex(name);
    const kernel = index;
    const { count, work } = typeof range === "number" ? { count: range, work: range } : range;
    const tasks = Math.min(Math.max(Math.floor(work / TASK_WORK), 1), MAX_RESULTS);
    return withEncoded(args, (numbers) => run({ kernel, count, taskLength: Math.ceil(count / tasks) || 1, numbers }));
  };
}

/** Binds a kernel `(from, to, …)` whose iterations are independent. */
export function parallelLoop<Arguments extends readonly KernelArgument[]>(name: string): ParallelLoop<Arguments> {
  return loop(name, runJob);
}

/** Binds a kernel `(from, to, …)` whose iterations must run in order. */
export function serialLoop<Arguments extends readonly KernelArgument[]>(name: string): ParallelLoop<Arguments> {
  return loop(name, runSerially);
}

/** Runs `prepare` on any thread for each batch, and then `commit` on the same thread, one batch after another. */
export function pipeline(
  [prepare, commit]: readonly [string, string],
  { count, batch }: { count: number; batch: number },
  args: readonly KernelArgument[],
): void {
  const job = { kernel: kernelIndex(prepare), commitKernel: kernelIndex(commit), count, taskLength: batch };
  withEncoded(args, (numbers) => runJob({ ...job, numbers }));
}
