import { memoPerObject } from "../base/memo.ts";

/** Compressed rows. Columns increase within a row. */
export interface Pattern {
  readonly size: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
}

/** A square matrix whose pattern is symmetric, though its values need not be. */
export interface SparseMatrix {
  readonly pattern: Pattern;
  readonly values: Float64Array;
}

export function zeroMatrix(pattern: Pattern): SparseMatrix {
  return { pattern, values: new Float64Array(pattern.columns.length) };
}

/** The position of an entry that the pattern has. The search has no branch to mispredict. */
export function findEntry({ rowStarts, columns }: Pattern, row: number, column: number): number {
  let low = rowStarts[row];
  for (let left = rowStarts[row + 1] - low; left > 1; ) {
    const half = left >> 1;
    low += half & ~((column - columns[low + half]) >> 31);
    left -= half;
  }
  return low;
}

export function multiply(
  { pattern: { size, rowStarts, columns }, values }: SparseMatrix,
  vector: Float64Array,
  product: Float64Array = new Float64Array(size),
): Float64Array {
  for (let row = 0; row < size; row++) {
    let total = 0;
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) total += values[at] * vector[columns[at]];
    product[row] = total;
  }
  return product;
}

/** |A| · |x|: the scale of the rounding error in A · x. */
export function multiplyMagnitudes({ pattern, values }: SparseMatrix, vector: Float64Array): Float64Array {
  const { size, rowStarts, columns } = pattern;
  const product = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    let total = 0;
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) {
      total += Math.abs(values[at] * vector[columns[at]]);
    }
    product[row] = total;
  }
  return product;
}

/** Of a matrix whose values will not change again. */
export const diagonalOf = memoPerObject(({ pattern, values }: SparseMatrix): Float64Array => {
  const diagonal = new Float64Array(pattern.size);
  for (let row = 0; row < pattern.size; row++) {
    const at = findEntry(pattern, row, row);
    if (at < pattern.rowStarts[row + 1] && pattern.columns[at] === row) diagonal[row] = values[at];
  }
  return diagonal;
});

/** The values of the transpose, on the same pattern. */
export function transposedValues({ pattern: { size, rowStarts, columns }, values }: SparseMatrix): Float64Array {
  const transposed = new Float64Array(values.length);
  const next = rowStarts.slice(0, size);
  for (let at = 0; at < values.length; at++) transposed[next[columns[at]]++] = values[at];
  return transposed;
}

/** Symmetric but for rounding, measured against each row. */
export function isSymmetric({ pattern: { size, rowStarts, columns }, values }: SparseMatrix): boolean {
  const next = rowStarts.slice(0, size);
  for (let row = 0; row < size; row++) {
    let magnitude = 0;
    let asymmetry = 0;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      magnitude += Math.abs(values[at]);
      asymmetry += Math.abs(values[at] - values[next[columns[at]]++]);
    }
    if (asymmetry > 1e-12 * magnitude) return false;
  }
  return true;
}

/** A principal submatrix: its pattern, and where each of its entries is in the whole. */
export interface Restriction {
  readonly pattern: Pattern;
  readonly entries: Int32Array;
}

/** `kept` must increase. */
export function restrictPattern({ size, rowStarts, columns }: Pattern, kept: Int32Array): Restriction {
  const renumbered = new Int32Array(size).fill(-1);
  for (let row = 0; row < kept.length; row++) renumbered[kept[row]] = row;
  const starts = new Int32Array(kept.length + 1);
  const keptColumns = new Int32Array(columns.length);
  const entries = new Int32Array(columns.length);
  let count = 0;
  for (let row = 0; row < kept.length; row++) {
    for (let at = rowStarts[kept[row]]; at < rowStarts[kept[row] + 1]; at++) {
      if (renumbered[columns[at]] < 0) continue;
      keptColumns[count] = renumbered[columns[at]];
      entries[count++] = at;
    }
    starts[row + 1] = count;
  }
  const pattern = { size: kept.length, rowStarts: starts, columns: keptColumns.subarray(0, count) };
  return { pattern, entries: entries.subarray(0, count) };
}
