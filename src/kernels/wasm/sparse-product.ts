// Gustavson's row-by-row product of sparse matrices [Gustavson1978]. Entries that cancel stay in the pattern.

import { Floats, Ints, List } from "./arrays";
import { Collector } from "./batches";
import { thread } from "./host";
import { Matrix } from "./sparse";

/** A sparse row under construction. */
@unmanaged
class Accumulator {
  /** For each column: the last stamp with which it was listed. They begin as -1. */
  stamps: Ints;
  /** For each column. They are 0 between rows. */
  sums: Floats;
  /** A buffer for the columns of one row, and one more. */
  found: Ints;

  /** Adds a multiple of a row to the `count` columns that have this stamp, and returns their new number. */
  @inline
  addRow(count: i32, stamp: i32, factor: f64, matrix: Matrix, row: i32): i32 {
    const stamps = this.stamps;
    const sums = this.sums;
    const found = this.found;
    const columns = matrix.columns;
    const values = matrix.values;
    let listed = count;
    for (let at = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; at < end; at++) {
      const column = columns[at];
      found[listed] = column;
      listed += i32(stamps[column] !== stamp);
      stamps[column] = stamp;
      sums[column] += factor * values[at];
    }
    return listed;
  }
}

/** A thread's accumulators: for a row of left · middle, and for one of the result. */
@unmanaged
class ThreadAccumulators {
  inner: Accumulator;
  outer: Accumulator;
}

/** left · middle · right, or left · right. */
@unmanaged
class Product {
  left: Matrix;
  middle: Matrix | null;
  right: Matrix;
  lowerOnly: i32;
  /** Whether to pass over the entries of a row that are rounding errors beside its largest. */
  dropsRoundoff: i32;
  byThread: List<ThreadAccumulators>;
}

const ROUNDOFF: f64 = 1e-13;

function multiplyPair(product: Product, row: i32, stamp: i32, sum: Accumulator): i32 {
  const left = product.left;
  const first = left.rowStarts[row];
  const end = left.rowStarts[row + 1];
  let threshold: f64 = -1;
  for (let at = first; product.dropsRoundoff && at < end; at++)
    threshold = max(threshold, ROUNDOFF * abs(left.values[at]));
  let count = 0;
  for (let at = first; at < end; at++) {
    if (abs(left.values[at]) <= threshold) continue;
    count = sum.addRow(count, stamp, left.values[at], product.right, left.columns[at]);
  }
  return count;
}

function multiplyTriple(product: Product, middle: Matrix, row: i32, stamp: i32, accumulators: ThreadAccumulators): i32 {
  const left = product.left;
  const inner = accumulators.inner;
  let length = 0;
  for (let at = left.rowStarts[row], end = left.rowStarts[row + 1]; at < end; at++) {
    length = inner.addRow(length, stamp, left.values[at], middle, left.columns[at]);
  }
  let threshold: f64 = -1;
  for (let index = 0; product.dropsRoundoff && index < length; index++) {
    threshold = max(threshold, ROUNDOFF * abs(inner.sums[inner.found[index]]));
  }
  let count = 0;
  for (let index = 0; index < length; index++) {
    const column = inner.found[index];
    const factor = inner.sums[column];
    inner.sums[column] = 0;
    if (abs(factor) <= threshold) continue;
    count = accumulators.outer.addRow(count, stamp, factor, product.right, column);
  }
  return count;
}

export function multiplyBatch(from: i32, to: i32, collector: Collector, product: Product): void {
  const accumulators = product.byThread[thread];
  const batch = collector.batches[thread];
  const sum = accumulators.outer;
  const middle = product.middle;
  let filled = 0;
  for (let row = from; row < to; row++) {
    const count = middle
      ? multiplyTriple(product, middle, row, row, accumulators)
      : multiplyPair(product, row, row, sum);
    const lastColumn = product.lowerOnly ? row : i32.MAX_VALUE;
    const start = filled;
    for (let index = 0; index < count; index++) {
      const column = sum.found[index];
      const place = min(filled, batch.capacity);
      batch.columns[place] = column;
      batch.values[place] = sum.sums[column];
      filled += i32(column <= lastColumn);
      sum.sums[column] = 0;
    }
    collector.result.rowStarts[row + 1] = filled - start;
  }
  batch.count = filled;
}
