import type { Preconditioner } from "./krylov.ts";
import { findEntry, type SparseMatrix } from "./sparse.ts";

/** Gaussian elimination that keeps only the entries of the pattern: ILU(0). */
export function incompleteLu({ pattern, values }: SparseMatrix): Preconditioner {
  const { size, rowStarts, columns } = pattern;
  const factors = values.slice();
  const diagonals = new Int32Array(size).map((_, row) => findEntry(pattern, row, row));
  const placeInRow = new Int32Array(size).fill(-1);
  for (let row = 0; row < size; row++) {
    let largest = 0;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      placeInRow[columns[at]] = at;
      largest = Math.max(largest, Math.abs(values[at]));
    }
    for (let at = rowStarts[row]; at < diagonals[row]; at++) {
      const earlier = columns[at];
      factors[at] /= factors[diagonals[earlier]];
      for (let upper = diagonals[earlier] + 1; upper < rowStarts[earlier + 1]; upper++) {
        const target = placeInRow[columns[upper]];
        if (target >= rowStarts[row]) factors[target] -= factors[at] * factors[upper];
      }
    }
    if (Math.abs(factors[diagonals[row]]) <= 1e-10 * largest) factors[diagonals[row]] = largest || 1;
  }

  return (residual: Float64Array, result: Float64Array): void => {
    for (let row = 0; row < size; row++) {
      let total = residual[row];
      for (let at = rowStarts[row]; at < diagonals[row]; at++) total -= factors[at] * result[columns[at]];
      result[row] = total;
    }
    for (let row = size - 1; row >= 0; row--) {
      let total = result[row];
      for (let at = diagonals[row] + 1; at < rowStarts[row + 1]; at++) total -= factors[at] * result[columns[at]];
      result[row] = total / factors[diagonals[row]];
    }
  };
}
