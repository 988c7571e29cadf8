import { GrowingArray } from "../base/arrays.ts";
import type { SparseMatrix } from "./sparse.ts";

/** A matrix of `pattern.size` rows and `width` columns. */
export interface RectangularMatrix extends SparseMatrix {
  readonly width: number;
}

/** Collects a matrix row by row. Room that is never written to costs no memory, so guess generously. */
export class RowBuilder {
  columns: Int32Array;
  values: Float64Array;
  count = 0;
  private readonly starts = new GrowingArray<Int32Array>(Int32Array);

  constructor(expectedEntries: number) {
    this.columns = new Int32Array(expectedEntries);
    this.values = new Float64Array(expectedEntries);
    this.starts.push(0);
  }

  /** Makes room for so many more entries, which may replace `columns` and `values`. */
  reserve(entries: number): void {
    if (this.count + entries <= this.columns.length) return;
    const { columns, values, count } = this;
    this.columns = new Int32Array(2 * (count + entries));
    this.values = new Float64Array(2 * (count + entries));
    this.columns.set(columns.subarray(0, count));
    this.values.set(values.subarray(0, count));
  }

  add(column: number, value: number): void {
    this.reserve(1);
    this.columns[this.count] = column;
    this.values[this.count++] = value;
  }

  endRow(): void {
    this.starts.push(this.count);
  }

  finish(width: number): RectangularMatrix {
    const rowStarts = this.starts.finish();
    const pattern = { size: rowStarts.length - 1, rowStarts, columns: this.columns.subarray(0, this.count) };
    return { pattern, values: this.values.subarray(0, this.count), width };
  }
}

/** The rows of the result are sorted. */
export function transposeMatrix({ pattern, values, width }: RectangularMatrix): RectangularMatrix {
  const { size, rowStarts, columns } = pattern;
  const starts = new Int32Array(width + 1);
  for (let at = 0; at < columns.length; at++) starts[columns[at] + 1]++;
  for (let column = 0; column < width; column++) starts[column + 1] += starts[column];
  const next = starts.slice(0, width);
  const rows = new Int32Array(columns.length);
  const moved = new Float64Array(columns.length);
  for (let row = 0; row < size; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      const to = next[columns[at]]++;
      rows[to] = row;
      moved[to] = values[at];
    }
  }
  return { pattern: { size: width, rowStarts: starts, columns: rows }, values: moved, width: size };
}

export function withSortedRows(matrix: RectangularMatrix): RectangularMatrix {
  return transposeMatrix(transposeMatrix(matrix));
}

/** Gustavson's row-by-row product, whose rows are not sorted. Entries that cancel stay in the pattern. */
export function matrixProduct(
  left: SparseMatrix,
  right: RectangularMatrix,
  part: "whole" | "lower" = "whole",
): RectangularMatrix {
  const { size, rowStarts, columns } = left.pattern;
  const { rowStarts: rightStarts, columns: rightColumns } = right.pattern;
  const [leftValues, rightValues, { width }] = [left.values, right.values, right];
  const places = new Int32Array(width).fill(-1);
  const builder = new RowBuilder(2 * columns.length + width);
  for (let row = 0; row < size; row++) {
    builder.reserve(width);
    const { columns: found, values: sums, count: first } = builder;
    const lastColumn = part === "lower" ? row : width;
    let count = first;
    for (let at = rowStarts[row], rowEnd = rowStarts[row + 1]; at < rowEnd; at++) {
      const factor = leftValues[at];
      const middle = columns[at];
      for (let inner = rightStarts[middle], end = rightStarts[middle + 1]; inner < end; inner++) {
        const column = rightColumns[inner];
        if (column > lastColumn) continue;
        const place = places[column];
        if (place >= first) sums[place] += factor * rightValues[inner];
        else {
          places[column] = count;
          found[count] = column;
          sums[count++] = factor * rightValues[inner];
        }
      }
    }
    builder.count = count;
    builder.endRow();
  }
  return builder.finish(width);
}

/** Pᵀ A P for a symmetric A. One triangle is computed and mirrored, so the result is exactly symmetric. */
export function galerkinProduct(matrix: SparseMatrix, prolongation: RectangularMatrix): SparseMatrix {
  const upper = transposeMatrix(
    matrixProduct(transposeMatrix(prolongation), matrixProduct(matrix, prolongation), "lower"),
  );
  const lower = transposeMatrix(upper);
  const builder = new RowBuilder(2 * upper.values.length);
  const copyRow = ({ pattern: { rowStarts, columns }, values }: SparseMatrix, row: number, skipped: number): void => {
    for (let at = rowStarts[row] + skipped; at < rowStarts[row + 1]; at++) builder.add(columns[at], values[at]);
  };
  for (let row = 0; row < upper.width; row++) {
    copyRow(lower, row, 0);
    copyRow(upper, row, 1);
    builder.endRow();
  }
  return builder.finish(upper.width);
}

/** The matrix with one more row and column for each of `vectors`, and zeros in the corner. */
export function bordered({ pattern, values }: SparseMatrix, vectors: readonly Float64Array[]): SparseMatrix {
  const { size, rowStarts, columns } = pattern;
  const builder = new RowBuilder(values.length + 2 * size * vectors.length + vectors.length);
  for (let row = 0; row < size; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) builder.add(columns[at], values[at]);
    for (let index = 0; index < vectors.length; index++) {
      if (vectors[index][row] !== 0) builder.add(size + index, vectors[index][row]);
    }
    builder.endRow();
  }
  for (const [index, vector] of vectors.entries()) {
    for (let column = 0; column < size; column++) if (vector[column] !== 0) builder.add(column, vector[column]);
    builder.add(size + index, 0);
    builder.endRow();
  }
  return builder.finish(size + vectors.length);
}
