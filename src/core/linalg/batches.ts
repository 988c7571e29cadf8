import { type Arena, withScratch } from "../../kernels/arena.ts";
import { type KernelArgument, listOf, pipeline } from "../../kernels/call.ts";
import { heap } from "../../kernels/heap.ts";
import { threadCount } from "../../kernels/pool.ts";
import { indices } from "../base/arrays.ts";
import { recordOf, type SparseMatrix } from "./sparse.ts";

export interface RowSource {
  /**
   * The name of a kernel whose arguments are a range of rows, a `Collector` of `wasm/batches.ts`, and those from
   * `given`.
   */
  readonly kernel: string;
  given(scratch: Arena): KernelArgument;
  readonly size: number;
  /** A measure of all the work. */
  readonly work: number;
  /** An estimate of the number of entries. It may be generous, since memory that is never written to costs nothing. */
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
    const storage = arena.child();
    const [values, columns] = [storage.floats(hasValues ? capacity : 0), storage.integers(capacity)];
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
      storage.release();
      return attempt(longest, entries);
    }
    const pattern = { size, rowStarts, columns: storage.truncate(columns, entries) };
    return { pattern, values: hasValues ? storage.truncate(values, entries) : values };
  };
  // A guess must never be what exhausts the heap.
  const available = Math.max(...heap().freeBlockSizes(0)) / (hasValues ? 24 : 8);
  return attempt(BATCH_ENTRIES, Math.ceil(Math.min(source.entries, available)));
}
