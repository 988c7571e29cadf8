// The scale of each row of a matrix, measured so that it follows any change in the units of a component or an equation.

import { Floats, Ints } from "./arrays";
import { findColumn, Matrix } from "./sparse";

/** A diagonal entry below this fraction of its row's largest, as in pure convection, does not give the row's scale. */
const WEAK_DIAGONAL_RATIO: f64 = 0.1;
/** A diagonal entry that elimination would raise by more than this belongs to a constraint, perhaps with a penalty. */
const CONSTRAINT_GROWTH: f64 = 100;
/** The number of bins of a histogram. It must match `linalg/scaling.ts`. */
const EXPONENTS: i32 = 512;

export function invertRoots(from: i32, to: i32, values: Floats): void {
  for (let at = from; at < to; at++) values[at] = values[at] === 0 ? 1 : 1 / sqrt(abs(values[at]));
}

/** The size of each row's pivot, judged by the unknowns of its own component. Counts the diagonals that are not positive. */
export function estimatePivots(from: i32, to: i32, pivots: Floats, matrix: Matrix, components: Ints): i32 {
  const columns = matrix.columns;
  const values = matrix.values;
  let others = 0;
  for (let row = from; row < to; row++) {
    const own = components[row];
    const diagonal = matrix.diagonal(row);
    let pivot = abs(diagonal);
    for (let at = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; at < end; at++) {
      const share = WEAK_DIAGONAL_RATIO * abs(values[at]);
      if (share > pivot && components[columns[at]] === own) pivot = share;
    }
    pivots[row] = pivot;
    if (!(diagonal > 0)) others++;
  }
  return others;
}

/** What eliminating the unknown of an entry's column adds to the diagonal of its row. */
function schurTerm(matrix: Matrix, pivots: Floats, row: i32, at: i32): f64 {
  const column = matrix.columns[at];
  if (pivots[column] === 0 || matrix.values[at] === 0) return 0;
  const first = matrix.rowStarts[column];
  const mirror = findColumn(matrix.columns, first, matrix.rowStarts[column + 1] - first, row);
  return abs((matrix.values[at] / pivots[column]) * matrix.values[mirror]);
}

/** Among the rows of one rank, gives constraints the pivot that they get from the unknowns of lower ranks. */
export function estimateConstraintPivots(
  from: i32,
  to: i32,
  pivots: Floats,
  matrix: Matrix,
  components: Ints,
  ranks: Ints,
  rank: i32,
): void {
  for (let row = from; row < to; row++) {
    if (ranks[components[row]] !== rank) continue;
    let largest: f64 = 0;
    for (let at = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; at < end; at++) {
      if (ranks[components[matrix.columns[at]]] < rank) largest = max(largest, schurTerm(matrix, pivots, row, at));
    }
    if (largest > CONSTRAINT_GROWTH * pivots[row]) pivots[row] = largest;
  }
}

/**
 * For rows that are still without a pivot, as where each equation is tested with the other unknown's function.
 * `emptyRow` receives a row of zeros, if there is one.
 */
export function estimateMissingPivots(from: i32, to: i32, pivots: Floats, matrix: Matrix, emptyRow: Ints): void {
  for (let row = from; row < to; row++) {
    if (pivots[row] > 0) continue;
    let largestTerm: f64 = 0;
    let largestEntry: f64 = 0;
    for (let at = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; at < end; at++) {
      largestTerm = max(largestTerm, schurTerm(matrix, pivots, row, at));
      largestEntry = max(largestEntry, abs(matrix.values[at]));
    }
    if (largestEntry === 0) emptyRow[0] = row;
    pivots[row] = largestTerm > 0 ? largestTerm : largestEntry > 0 ? largestEntry : 1;
  }
}

/**
 * For each pair of components: the total magnitude of their block, and a histogram of the binary exponent of each
 * row's part of that total over the row's pivot. `parts` is a buffer of `count` numbers, and begins as zeros.
 */
export function measureCouplings(
  from: i32,
  to: i32,
  totals: Floats,
  histograms: Ints,
  matrix: Matrix,
  components: Ints,
  count: i32,
  pivots: Floats,
  parts: Floats,
): void {
  const columns = matrix.columns;
  const values = matrix.values;
  for (let row = from; row < to; row++) {
    const own = components[row];
    for (let at = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; at < end; at++) {
      parts[components[columns[at]]] += abs(values[at]);
    }
    for (let other = 0; other < count; other++) {
      if (parts[other] === 0) continue;
      const exponent = ((reinterpret<u64>(parts[other] / pivots[row]) >> 52) as i32) - 1023;
      const bin = min(max(exponent + EXPONENTS / 2, 0), EXPONENTS - 1);
      histograms[(own * count + other) * EXPONENTS + bin] += 1;
      totals[own * count + other] += parts[other];
      parts[other] = 0;
    }
  }
}

/**
 * Scales for LU, which compares the entries of a column. With each component in its unit, a row is divided by its
 * diagonal, or by its largest entry if it is a constraint. The columns then make every pivot about 1.
 */
export function scaleForPivoting(
  from: i32,
  to: i32,
  rowScales: Floats,
  columnScales: Floats,
  matrix: Matrix,
  pivots: Floats,
  components: Ints,
  units: Floats,
): void {
  for (let row = from; row < to; row++) {
    let largest: f64 = 0;
    let diagonal: f64 = 0;
    for (let at = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; at < end; at++) {
      const column = matrix.columns[at];
      largest = max(largest, abs(matrix.values[at]) * units[components[column]]);
      if (column === row) diagonal = abs(matrix.values[at]);
    }
    const isConstraint = CONSTRAINT_GROWTH * diagonal < pivots[row] && largest > 0;
    const size = isConstraint ? largest : pivots[row] * units[components[row]];
    rowScales[row] = 1 / size;
    columnScales[row] = size / pivots[row];
  }
}
