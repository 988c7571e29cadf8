// A matrix whose size is not known beforehand: each thread writes some rows into its own buffer, and then appends it.

import { copy, Floats, Ints, List } from "./arrays";
import { thread } from "./host";
import { hasValues, Matrix } from "./sparse";

/** A buffer of `capacity` entries and one more, which any excess overwrites. */
@unmanaged
export class Batch {
  columns: Ints;
  values: Floats;
  capacity: i32;
  count: i32;
}

/** The first kernel writes each row's length in the place of its end, and its entries into the thread's batch. */
@unmanaged
export class Collector {
  result: Matrix;
  capacity: i32;
  batches: List<Batch>;
  /** Receives the length of the longest batch, and that of the whole. */
  needed: Floats;
}

export function appendBatch(from: i32, to: i32, collector: Collector): void {
  const batch = collector.batches[thread];
  const result = collector.result;
  const needed = collector.needed;
  needed[0] = max(needed[0], batch.count as f64);
  needed[1] += batch.count;
  if (needed[0] > batch.capacity || needed[1] > collector.capacity) return;
  const first = result.rowStarts[from];
  for (let row = from; row < to; row++) result.rowStarts[row + 1] += result.rowStarts[row];
  const columns = result.columns.from(first);
  for (let at = 0; at < batch.count; at++) columns[at] = batch.columns[at];
  if (hasValues(result)) copy(result.values.from(first), batch.values, batch.count);
}
