import { GrowingArray } from "../base/arrays.ts";
import type { SparseMatrix } from "./sparse.ts";

/** A matrix of `pattern.size` rows and `width` columns. */
export interface RectangularMatrix extends SparseMatrix {
  readonly width: number;
}

/** Collects a matrix row by row. Entries must come in increasing order of column. */
export class RowBuilder {
  private readonly starts = new GrowingArray<Int32Array>(Int32Array);
  private readonly columns: GrowingArray<Int32Array>;
  private readonly values: GrowingArray<Float64Array>;

  constructor(expectedEntries: number) {
    this.columns = new GrowingArray<Int32Array>(Int32Array, expectedEntries);
    this.values = new GrowingArray<Float64Array>(Float64Array, expectedEntries);
    this.starts.push(0);
  }

  add(column: number, value: number): void {
    this.columns.push(column);
    this.values.push(value);
  }

  endRow(): void {
    this.starts.push(this.columns.length);
  }

  finish(width: number): RectangularMatrix {
    const pattern = { size: this.starts.length - 1, rowStarts: this.starts.finish(), columns: this.columns.finish() };
    return { pattern, values: this.values.finish(), width };
  }
}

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

function sortPrefix(items: Int32Array, count: number): void {
  if (count > 40) {
    items.subarray(0, count).sort();
    return;
  }
  for (let sorted = 1; sorted < count; sorted++) {
    const item = items[sorted];
    let place = sorted;
    for (; place > 0 && items[place - 1] > item; place--) items[place] = items[place - 1];
    items[place] = item;
  }
}

/** Gustavson's row-by-row product. Entries that cancel stay in the pattern. */
export function matrixProduct(left: SparseMatrix, right: RectangularMatrix): RectangularMatrix {
  const { size, rowStarts, columns } = left.pattern;
  const { rowStarts: rightStarts, columns: rightColumns } = right.pattern;
  const sums = new Float64Array(right.width);
  const lastSeenIn = new Int32Array(right.width).fill(-1);
  const found = new Int32Array(right.width);
  const builder = new RowBuilder(columns.length);
  for (let row = 0; row < size; row++) {
    let count = 0;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      const factor = left.values[at];
      for (let inner = rightStarts[columns[at]], end = rightStarts[columns[at] + 1]; inner < end; inner++) {
        const column = rightColumns[inner];
        if (lastSeenIn[column] !== row) {
          lastSeenIn[column] = row;
          found[count++] = column;
          sums[column] = 0;
        }
        sums[column] += factor * right.values[inner];
      }
    }
    sortPrefix(found, count);
    for (let at = 0; at < count; at++) builder.add(found[at], sums[found[at]]);
    builder.endRow();
  }
  return builder.finish(right.width);
}

/** The matrix with one more row and column for each of `vectors`, and zeros in the corner. */
export function bordered({ pattern, values }: SparseMatrix, vectors: readonly Float64Array[]): SparseMatrix {
  const { size, rowStarts, columns } = pattern;
  const builder = new RowBuilder(values.length + 2 * size * vectors.length + vectors.length);
  for (let row = 0; row < size; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) builder.add(columns[at], values[at]);
    for (const [index, vector] of vectors.entries()) if (vector[row] !== 0) builder.add(size + index, vector[row]);
    builder.endRow();
  }
  for (const [index, vector] of vectors.entries()) {
    for (let column = 0; column < size; column++) if (vector[column] !== 0) builder.add(column, vector[column]);
    builder.add(size + index, 0);
    builder.endRow();
  }
  return builder.finish(size + vectors.length);
}
