// The dense work of the multifrontal method. The host owns the memory and passes addresses.

import { GROUP, subtractColumns, subtractDotProducts } from "./columns";
import { dotProduct, entry, subtractMultiple } from "./product";

export { eliminate, PANEL } from "./eliminate";

/** A front's record: its size, its number of pivots, and the addresses of its rows, columns and values. */
const RECORD_BYTES: usize = 20;

/** Adds a child's Schur complement into a front, at the given row and column positions. */
export function extendAdd(
  front: usize,
  size: i32,
  child: usize,
  childSize: i32,
  rowPositions: usize,
  columnPositions: usize,
  symmetric: bool,
): void {
  let source = child;
  for (let column = 0; column < childSize; column++) {
    const target = entry(front, size, 0, load<i32>(columnPositions + 4 * column));
    for (let row = symmetric ? column : 0; row < childSize; row++) {
      const at = target + 8 * load<i32>(rowPositions + 4 * row);
      store<f64>(at, load<f64>(at) + load<f64>(source));
      source += 8;
    }
  }
}

export function clearFront(front: usize, size: i32, symmetric: bool): void {
  if (!symmetric || size < 64) {
    memory.fill(front, 0, entry(0, size, 0, size));
    return;
  }
  for (let column = 0; column < size; column++) memory.fill(entry(front, size, column, column), 0, 8 * (size - column));
}

/** Moves the Schur complement out to `target`, packed, then closes up the rows of U behind L. */
export function detachComplement(front: usize, size: i32, pivots: i32, target: usize, symmetric: bool): void {
  let to = target;
  for (let column = pivots; column < size; column++) {
    const firstRow = symmetric ? column : pivots;
    const bytes = 8 * (size - firstRow);
    memory.copy(to, entry(front, size, firstRow, column), bytes);
    to += bytes;
  }
  const upper = entry(front, size, 0, pivots);
  for (let column = pivots; !symmetric && column < size; column++) {
    memory.copy(entry(upper, pivots, 0, column - pivots), entry(front, size, 0, column), 8 * pivots);
  }
}

function gather(target: usize, vector: usize, list: usize, from: i32, to: i32): void {
  for (let at = from; at < to; at++) store<f64>(target + 8 * at, load<f64>(vector + 8 * load<i32>(list + 4 * at)));
}

function scatter(source: usize, vector: usize, list: usize, count: i32): void {
  for (let at = 0; at < count; at++) store<f64>(vector + 8 * load<i32>(list + 4 * at), load<f64>(source + 8 * at));
}

function substituteForward(record: usize, rightSide: usize, work: usize): void {
  const size = load<i32>(record);
  const pivots = load<i32>(record, 4);
  const rows = load<usize>(record, 8);
  const values = load<usize>(record, 16);
  gather(work, rightSide, rows, 0, size);
  for (let first = 0; first < pivots; first += GROUP) {
    const isWhole = first + GROUP <= pivots;
    const end = isWhole ? first + GROUP : size;
    for (let step = first; step < min(first + GROUP, pivots); step++) {
      const next = step + 1;
      inline.always(
        subtractMultiple(work + 8 * next, entry(values, size, next, step), load<f64>(work + 8 * step), end - next),
      );
    }
    if (isWhole)
      subtractColumns(work + 8 * end, entry(values, size, end, first), 8 * size, work + 8 * first, size - end);
  }
  scatter(work, rightSide, rows, size);
}

/** Solves with D Lᵀ, a group of columns at a time. */
function solveTransposed(values: usize, size: i32, pivots: i32, work: usize): void {
  for (let step = 0; step < pivots; step++) {
    store<f64>(work + 8 * step, load<f64>(work + 8 * step) / load<f64>(entry(values, size, step, step)));
  }
  for (let last = pivots; last > 0; last -= GROUP) {
    const first = max(last - GROUP, 0);
    const isWhole = last >= GROUP;
    const end = isWhole ? last : size;
    if (isWhole)
      subtractDotProducts(work + 8 * first, entry(values, size, end, first), 8 * size, work + 8 * end, size - end);
    for (let step = last - 1; step >= first; step--) {
      const next = step + 1;
      const product = inline.always(dotProduct(entry(values, size, next, step), work + 8 * next, end - next));
      store<f64>(work + 8 * step, load<f64>(work + 8 * step) - product);
    }
  }
}

function solveUpper(values: usize, size: i32, pivots: i32, work: usize): void {
  const upper = entry(values, size, 0, pivots);
  for (let column = pivots; column < size; column++) {
    subtractMultiple(work, entry(upper, pivots, 0, column - pivots), load<f64>(work + 8 * column), pivots);
  }
  for (let step = pivots - 1; step >= 0; step--) {
    const value = load<f64>(work + 8 * step) / load<f64>(entry(values, size, step, step));
    subtractMultiple(work, entry(values, size, 0, step), value, step);
    store<f64>(work + 8 * step, value);
  }
}

function substituteBackward(record: usize, rightSide: usize, solution: usize, work: usize, symmetric: bool): void {
  const size = load<i32>(record);
  const pivots = load<i32>(record, 4);
  const columns = load<usize>(record, 12);
  const values = load<usize>(record, 16);
  gather(work, rightSide, load<usize>(record, 8), 0, pivots);
  gather(work, solution, columns, pivots, size);
  if (symmetric) solveTransposed(values, size, pivots, work);
  else solveUpper(values, size, pivots, work);
  scatter(work, solution, columns, pivots);
}

/** Solves with the factors of all fronts. The right side is overwritten. */
export function substitute(
  records: usize,
  count: i32,
  rightSide: usize,
  solution: usize,
  work: usize,
  symmetric: bool,
): void {
  for (let front = 0; front < count; front++) substituteForward(records + RECORD_BYTES * front, rightSide, work);
  for (let front = count - 1; front >= 0; front--) {
    substituteBackward(records + RECORD_BYTES * front, rightSide, solution, work, symmetric);
  }
}
