// Partial factorisation of one dense front with threshold pivoting (Duff and Reid). A pivot that is too
// small for its column is left for the parent front. Columns are updated lazily within a panel.

import { entry, packed, packLine, subtractMultiple, subtractProduct } from "./product";

export const PANEL: i32 = 48;
const THRESHOLD: f64 = 0.01;
/** The matrix is scaled to a unit diagonal, so a smaller pivot is rounding error. */
const NEGLIGIBLE: f64 = 1e-13;

function swapNumbers(a: usize, b: usize): void {
  const kept = load<f64>(a);
  store<f64>(a, load<f64>(b));
  store<f64>(b, kept);
}

function swapIndices(list: usize, a: i32, b: i32): void {
  const kept = load<i32>(list + 4 * a);
  store<i32>(list + 4 * a, load<i32>(list + 4 * b));
  store<i32>(list + 4 * b, kept);
}

function largestMagnitude(values: usize, from: i32, to: i32): f64 {
  let largest: f64 = 0;
  for (let at = from; at < to; at++) {
    const magnitude = abs(load<f64>(values + 8 * at));
    if (magnitude > largest) largest = magnitude;
  }
  return largest;
}

function isStable(column: usize, pivotRow: i32, from: i32, size: i32): bool {
  const pivot = abs(load<f64>(column + 8 * pivotRow));
  return pivot > NEGLIGIBLE && pivot >= THRESHOLD * largestMagnitude(column, from, size);
}

/** Stores the pivot on the diagonal and the multipliers below it. */
function storeColumn(front: usize, size: i32, step: i32, column: usize): void {
  const pivot = load<f64>(column + 8 * step);
  const inverse = 1 / pivot;
  const target = entry(front, size, 0, step);
  store<f64>(target + 8 * step, pivot);
  for (let row = step + 1; row < size; row++) store<f64>(target + 8 * row, load<f64>(column + 8 * row) * inverse);
}

/** Exchanges unknowns a < b of a symmetric matrix of which only the lower triangle is kept. */
function swapSymmetric(front: usize, size: i32, a: i32, b: i32): void {
  for (let at = 0; at < a; at++) swapNumbers(entry(front, size, a, at), entry(front, size, b, at));
  for (let at = a + 1; at < b; at++) swapNumbers(entry(front, size, at, a), entry(front, size, b, at));
  for (let at = b + 1; at < size; at++) swapNumbers(entry(front, size, at, a), entry(front, size, at, b));
  swapNumbers(entry(front, size, a, a), entry(front, size, b, b));
}

function trySymmetricPivot(front: usize, size: i32, panel: i32, step: i32, column: usize): bool {
  const below = size - step;
  memory.copy(column + 8 * step, entry(front, size, step, step), 8 * below);
  for (let earlier = panel; earlier < step; earlier++) {
    const multipliers = entry(front, size, step, earlier);
    const factor = load<f64>(multipliers) * load<f64>(entry(front, size, earlier, earlier));
    subtractMultiple(column + 8 * step, multipliers, factor, below);
  }
  if (!isStable(column, step, step, size)) return false;
  storeColumn(front, size, step, column);
  return true;
}

/** Applies the panel's eliminations to rows `panel` up to `endRow` of one column. */
function forwardSubstitute(front: usize, size: i32, panel: i32, step: i32, column: usize, endRow: i32): void {
  for (let earlier = panel; earlier < step; earlier++) {
    const factor = load<f64>(column + 8 * earlier);
    const next = earlier + 1;
    if (factor !== 0) subtractMultiple(column + 8 * next, entry(front, size, next, earlier), factor, endRow - next);
  }
}

function tryPivot(front: usize, size: i32, candidates: i32, panel: i32, step: i32, rows: usize, column: usize): bool {
  memory.copy(column + 8 * panel, entry(front, size, panel, step), 8 * (size - panel));
  forwardSubstitute(front, size, panel, step, column, size);
  let best = step;
  for (let row = step + 1; row < candidates; row++) {
    if (abs(load<f64>(column + 8 * row)) > abs(load<f64>(column + 8 * best))) best = row;
  }
  if (!isStable(column, best, step, size)) return false;
  if (best !== step) {
    for (let at = 0; at < size; at++) swapNumbers(entry(front, size, step, at), entry(front, size, best, at));
    swapNumbers(column + 8 * step, column + 8 * best);
    swapIndices(rows, step, best);
  }
  memory.copy(entry(front, size, panel, step), column + 8 * panel, 8 * (step - panel));
  storeColumn(front, size, step, column);
  return true;
}

function updateTrailing(front: usize, size: i32, panel: i32, step: i32, work: usize, symmetric: bool): void {
  const depth = step - panel;
  const count = size - step;
  const left = work;
  const right = work + 8 * PANEL * (size + 4);
  for (let line = 0; line < depth; line++) {
    const multipliers = entry(front, size, step, panel + line);
    const pivot = load<f64>(entry(front, size, panel + line, panel + line));
    packLine(left, depth, line, multipliers, count, 1);
    if (symmetric) packLine(right, depth, line, multipliers, count, pivot);
  }
  for (let index = 0; !symmetric && index < count; index++) {
    const column = entry(front, size, 0, step + index);
    forwardSubstitute(front, size, panel, step, column, step);
    for (let line = 0; line < depth; line++) {
      store<f64>(packed(right, depth, index, line), load<f64>(column + 8 * (panel + line)));
    }
  }
  subtractProduct(front, size, step, left, right, depth, symmetric);
}

function postpone(front: usize, size: i32, step: i32, last: i32, columns: usize, symmetric: bool): void {
  if (step === last) return;
  swapIndices(columns, step, last);
  if (symmetric) swapSymmetric(front, size, step, last);
  for (let row = 0; !symmetric && row < size; row++) {
    swapNumbers(entry(front, size, row, step), entry(front, size, row, last));
  }
}

/**
 * Eliminates as many of the first `candidates` unknowns as is stable, as LDLᵀ or LU, and gives their
 * number. The lists `rows` and `columns` follow the exchanges; they are one list when symmetric.
 */
export function eliminate(
  front: usize,
  size: i32,
  candidates: i32,
  rows: usize,
  columns: usize,
  work: usize,
  symmetric: bool,
): i32 {
  let step = 0;
  // Eliminations change the postponed pivots, so they are tried again for as long as any succeeds.
  for (let sweepStart = -1; sweepStart < step && step < candidates; ) {
    sweepStart = step;
    for (let end = candidates; step < end; ) {
      const panel = step;
      while (step < end && step - panel < PANEL) {
        const accepted = symmetric
          ? trySymmetricPivot(front, size, panel, step, work)
          : tryPivot(front, size, candidates, panel, step, rows, work);
        if (accepted) step++;
        else postpone(front, size, step, --end, columns, symmetric);
      }
      if (step > panel) updateTrailing(front, size, panel, step, work, symmetric);
    }
  }
  return step;
}
