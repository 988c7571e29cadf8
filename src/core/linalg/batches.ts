import { type Arena, withScratch } from "../../kernels/arena.ts";
import { type KernelArgument, listOf, pipeline } from "../../kernels/call.ts";
import { heap } from "../../kernels/heap.ts";
import { threadCount } from "../../kernels/pool.ts";
import { indices } from "../base/arrays.ts";
import { recordOf, type SparseMatrix } from "./sparse.ts";

export interface RowSource {
  /** It takes a range of rows, the kernels' `Collector`, and what is given. */
  readonly kernel: string;
  given(scratch: Arena): KernelArgument;
  readonly size: number;
  /** A measure of all the work. */
  readonly work: number;
  /** A generous guess, since room that is never written to costs nothing. */
  readonly entries: number;
  /** Without them, the result's values are empty. */
  readonly hasValues: boolean;
}

const BATCH_WORK = 4096;
const BATCH_ENTRIES = 64 * BATCH_WORK;

/** Builds a matrix in one pass over its rows, or in two if it is larger than the guess. */
export function collectRows(arena: Arena, source: RowSource): SparseMatrix {
  const { size, hasValues } = source;
  const batch = Math.ceil((BATCH_WORK * size) / (source.work + 1)) || 1;
  const rowStarts = arena.integers(size + 1).fill(0, 0, 1);
  const attempt = (batchCapacity: number, capacity: number): SparseMatrix => {
    const home = arena.child();
    const [values, columns] = [home.floats(hasValues ? capacity : 0), home.integers(capacity)];
    const [longest, entries] = withScratch((scratch) => {
      const batches = indices(threadCount()).map(() => [
        scratch.integers(batchCapacity + 1),
        hasValues && scratch.floats(batchCapacity + 1),
        batchCapacity,
        0,
      ]);
      const result = recordOf({ pattern: { size, rowStarts, columns }, values: hasValues ? values : undefined });
      const needed = scratch.zeros(2);
      const collector = [result, capacity, listOf(batches), needed];
      pipeline([source.kernel, "appendBatch"], { count: size, batch }, [collector, source.given(scratch)]);
      return [...needed];
    });
    if (longest > batchCapacity || entries > capacity) {
      home.release();
      return attempt(longest, entries);
    }
    const pattern = { size, rowStarts, columns: home.shorten(columns, entries) };
    return { pattern, values: hasValues ? home.shorten(values, entries) : values };
  };
  // A guess must never be what exhausts the heap.
  const affordable = Math.max(...heap().gapsFor(0)) / (hasValues ? 24 : 8);
  return attempt(BATCH_ENTRIES, Math.ceil(Math.min(source.entries, affordable)));
}
