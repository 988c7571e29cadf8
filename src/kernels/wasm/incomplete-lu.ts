// Gaussian elimination that keeps only the entries of the pattern: ILU(0).

import { Floats, Ints } from "./arrays";
import { findColumn, Matrix } from "./sparse";

/** In place. `pivots` has the size to expect of each, `diagonals` receives its place, and `placeInRow` begins as -1. */
export function factorIncompletely(
  from: i32,
  to: i32,
  factors: Matrix,
  pivots: Floats,
  diagonals: Ints,
  placeInRow: Ints,
): void {
  const columns = factors.columns;
  const values = factors.values;
  for (let row = from; row < to; row++) {
    const first = factors.rowStarts[row];
    const end = factors.rowStarts[row + 1];
    const diagonal = findColumn(columns, first, end - first, row);
    diagonals[row] = diagonal;
    for (let at = first; at < end; at++) placeInRow[columns[at]] = at;
    for (let at = first; at < diagonal; at++) {
      const earlier = columns[at];
      const multiplier = values[at] / values[diagonals[earlier]];
      values[at] = multiplier;
      for (let upper = diagonals[earlier] + 1; upper < factors.rowStarts[earlier + 1]; upper++) {
        const target = placeInRow[columns[upper]];
        if (target >= first) values[target] -= multiplier * values[upper];
      }
    }
    if (abs(values[diagonal]) <= 1e-10 * pivots[row]) values[diagonal] = pivots[row];
  }
}

function remainder(value: f64, factors: Matrix, from: i32, to: i32, vector: Floats): f64 {
  let rest = value;
  for (let at = from; at < to; at++) rest -= factors.values[at] * vector[factors.columns[at]];
  return rest;
}

export function solveIncompletely(factors: Matrix, diagonals: Ints, rightSide: Floats, result: Floats): void {
  for (let row = 0; row < factors.size; row++) {
    result[row] = remainder(rightSide[row], factors, factors.rowStarts[row], diagonals[row], result);
  }
  for (let row = factors.size - 1; row >= 0; row--) {
    const rest = remainder(result[row], factors, diagonals[row] + 1, factors.rowStarts[row + 1], result);
    result[row] = rest / factors.values[diagonals[row]];
  }
}
