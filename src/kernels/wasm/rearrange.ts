// Matrices made of the entries of others. Each takes two passes: one measures the rows, and one fills them.

import { Floats, Ints } from "./arrays";
import { Matrix, ROUNDOFF } from "./sparse";

export function invertOrder(from: i32, to: i32, ranks: Ints, order: Ints): void {
  for (let rank = from; rank < to; rank++) ranks[order[rank]] = rank;
}

/** `rows` lists the rows to keep, unless all are kept, and `numbers` gives each column a new number, or -1. */
export function measureSelected(
  from: i32,
  to: i32,
  lengths: Ints,
  matrix: Matrix,
  rows: Ints | null,
  numbers: Ints,
): f64 {
  const columns = matrix.columns;
  let total: f64 = 0;
  for (let row = from; row < to; row++) {
    let count = 0;
    const source = rows ? rows[row] : row;
    for (let at = matrix.rowStarts[source], end = matrix.rowStarts[source + 1]; at < end; at++) {
      count += i32(numbers[columns[at]] >= 0);
    }
    lengths[row] = count;
    total += count;
  }
  return total;
}

export function fillSelected(
  from: i32,
  to: i32,
  result: Matrix,
  matrix: Matrix,
  rows: Ints | null,
  numbers: Ints,
): void {
  const columns = matrix.columns;
  const values = matrix.values;
  for (let row = from; row < to; row++) {
    const end = result.rowStarts[row + 1];
    for (let place = result.rowStarts[row], at = matrix.rowStarts[rows ? rows[row] : row]; place < end; at++) {
      const column = numbers[columns[at]];
      result.columns[place] = column;
      result.values[place] = values[at];
      place += i32(column >= 0);
    }
  }
}

const DROPPED = -1;

/**
 * Keeps the rows and columns that have `numbers`, in place. It also drops each pair of mirror entries that are both
 * zero but for rounding. Between two components, whose units may differ, they must be exactly zero.
 * `starts` receives the new row starts, and `mirrors` begins as a copy of the old ones.
 */
export function compactRows(
  from: i32,
  to: i32,
  matrix: Matrix,
  numbers: Ints,
  diagonal: Floats,
  components: Ints,
  mirrors: Ints,
  starts: Ints,
  filled: Ints,
): void {
  const columns = matrix.columns;
  const values = matrix.values;
  let place = filled[0];
  for (let row = from; row < to; row++) {
    const isKept = numbers[row] >= 0;
    const own = abs(diagonal[row]);
    for (let at = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; at < end; at++) {
      const column = columns[at];
      if (column === DROPPED) continue;
      const value = values[at];
      if (column > row) {
        const mirror = mirrors[column];
        mirrors[column] = mirror + 1;
        const size = abs(value) + abs(values[mirror]);
        const isRoundoff = size < ROUNDOFF * own && size < ROUNDOFF * abs(diagonal[column]);
        if (isRoundoff && (size === 0 || components[row] === components[column])) {
          columns[mirror] = DROPPED;
          continue;
        }
      }
      columns[place] = numbers[column];
      values[place] = value;
      place += i32(isKept) & i32(numbers[column] >= 0);
    }
    if (isKept) starts[numbers[row] + 1] = place;
  }
  filled[0] = place;
}

function rowLength(matrix: Matrix, row: i32): i32 {
  return row < matrix.size ? matrix.rowStarts[row + 1] - matrix.rowStarts[row] : 0;
}

function copyEntries(result: Matrix, place: i32, matrix: Matrix, first: i32, count: i32): void {
  for (let index = 0; index < count; index++) {
    result.columns[place + index] = matrix.columns[first + index];
    result.values[place + index] = matrix.values[first + index];
  }
}

/** Each row is that of `left`, then that of `right` less its first `skipped` entries. */
export function measureJoined(from: i32, to: i32, lengths: Ints, left: Matrix, right: Matrix, skipped: i32): f64 {
  let total: f64 = 0;
  for (let row = from; row < to; row++) {
    lengths[row] = rowLength(left, row) + rowLength(right, row) - skipped;
    total += lengths[row];
  }
  return total;
}

export function fillJoined(from: i32, to: i32, result: Matrix, left: Matrix, right: Matrix, skipped: i32): void {
  for (let row = from; row < to; row++) {
    const place = result.rowStarts[row];
    const count = rowLength(left, row);
    if (count > 0) copyEntries(result, place, left, left.rowStarts[row], count);
    copyEntries(result, place + count, right, right.rowStarts[row] + skipped, rowLength(right, row) - skipped);
  }
}
