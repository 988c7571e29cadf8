import { type Arena, withScratch } from "../../kernels/arena.ts";
import { parallelLoop, serialLoop } from "../../kernels/call.ts";
import { RowBuilder } from "./row-builder.ts";
import {
  accumulateLengths,
  buildSparseMatrix,
  diagonalOf,
  type MatrixRecord,
  matrixInHeap,
  type Pattern,
  type RectangularMatrix,
  recordOf,
  rowsOf,
  type SparseMatrix,
  trimmed,
} from "./sparse.ts";

const countColumns = serialLoop<[Int32Array, Int32Array]>("countColumns");
const transposeRows = serialLoop<[MatrixRecord, MatrixRecord, Int32Array]>("transposeRows");
const measureSelected = parallelLoop<[Int32Array, MatrixRecord, Int32Array | undefined, Int32Array]>("measureSelected");
const fillSelected = parallelLoop<[MatrixRecord, MatrixRecord, Int32Array | undefined, Int32Array]>("fillSelected");
const invertOrder = parallelLoop<[Int32Array, Int32Array]>("invertOrder");
const compactRows = serialLoop<[MatrixRecord, Int32Array, Float64Array, ...Int32Array[]]>("compactRows");
const measureJoined = parallelLoop<[Int32Array, MatrixRecord, MatrixRecord, number]>("measureJoined");
const fillJoined = parallelLoop<[MatrixRecord, MatrixRecord, MatrixRecord, number]>("fillJoined");

/** Transposes a pattern, with sorted rows. If `values` is given, it receives the transposed values. */
export function transposePattern(
  arena: Arena,
  source: { pattern: Pattern; values?: Float64Array; width: number },
  values?: Float64Array,
): Pattern {
  const { columns } = source.pattern;
  const rowStarts = arena.integers(source.width + 1).fill(0);
  countColumns(columns.length, rowStarts, columns);
  accumulateLengths(source.width, rowStarts);
  const pattern = { size: source.width, rowStarts, columns: arena.integers(columns.length) };
  withScratch((scratch) =>
    transposeRows(rowsOf(source.pattern), recordOf({ pattern, values }), recordOf(source), scratch.copy(rowStarts)),
  );
  return pattern;
}

export function transposeMatrix(arena: Arena, matrix: RectangularMatrix): RectangularMatrix {
  const values = arena.floats(matrix.values.length);
  return { pattern: transposePattern(arena, matrix, values), values, width: matrix.pattern.size };
}

export function withSortedRows(arena: Arena, matrix: RectangularMatrix): RectangularMatrix {
  return withScratch((scratch) => transposeMatrix(arena, transposeMatrix(scratch, matrix)));
}

/** The inverse of a list of distinct numbers below `size`: the position of each number in it, or -1. */
export function inverseIndices(arena: Arena, list: Int32Array, size: number): Int32Array {
  const places = arena.integers(size).fill(-1);
  invertOrder(list.length, places, list);
  return places;
}

/** Some rows of a matrix, or all of them, with only some columns. The rows stay sorted if those increase. */
export function submatrix(
  arena: Arena,
  matrix: SparseMatrix,
  rows: Int32Array | undefined,
  columns: Int32Array,
): SparseMatrix {
  const range = { count: rows?.length ?? matrix.pattern.size, work: matrix.values.length };
  return withScratch((scratch) => {
    const numbers = inverseIndices(scratch, columns, matrix.pattern.size);
    const given = [recordOf(matrixInHeap(scratch, matrix)), rows && scratch.ensureInHeap(rows), numbers] as const;
    return buildSparseMatrix(
      arena,
      range.count,
      (lengths) => measureSelected(range, lengths, ...given),
      (result) => fillSelected(range, result, ...given),
    );
  });
}

/**
 * Turns a matrix that belongs to the arena into a principal submatrix, which needs no second copy. Entries that are
 * zero but for rounding go too, such as those across a right angle, unless their row or column has a zero diagonal.
 * `components` gives that of each row.
 */
export function shrinkMatrix(
  arena: Arena,
  matrix: SparseMatrix,
  kept: Int32Array,
  components: Int32Array,
): SparseMatrix {
  const { pattern } = matrix;
  const rowStarts = arena.integers(kept.length + 1).fill(0, 0, 1);
  withScratch((scratch) => {
    const [numbers, diagonal] = [inverseIndices(scratch, kept, pattern.size), diagonalOf(scratch, matrix)];
    const filled = scratch.integers(1).fill(0);
    compactRows(
      rowsOf(pattern),
      recordOf(matrix),
      numbers,
      diagonal,
      components,
      scratch.copy(pattern.rowStarts),
      rowStarts,
      filled,
    );
  });
  arena.truncate(pattern.rowStarts, 0);
  return trimmed(arena, { ...matrix, pattern: { size: kept.length, rowStarts, columns: pattern.columns } });
}

/** Each row is that of `left`, which may have fewer, then that of `right` less its first `skipped` entries. */
export function joinRows(arena: Arena, left: SparseMatrix, right: SparseMatrix, skipped: number): SparseMatrix {
  const { size } = right.pattern;
  const range = { count: size, work: left.values.length + right.values.length };
  return buildSparseMatrix(
    arena,
    size,
    (lengths) => measureJoined(range, lengths, recordOf(left), recordOf(right), skipped),
    (result) => fillJoined(range, result, recordOf(left), recordOf(right), skipped),
  );
}

/** The matrix with one more row and column for each of `vectors`, and zeros in the corner. */
export function bordered(arena: Arena, matrix: SparseMatrix, vectors: readonly Float64Array[]): SparseMatrix {
  const { size } = matrix.pattern;
  const border = new RowBuilder(size + vectors.length, (2 * size + 1) * vectors.length);
  for (let row = 0; row < size; row++) {
    for (let index = 0; index < vectors.length; index++) {
      if (vectors[index][row] !== 0) border.add(size + index, vectors[index][row]);
    }
    border.endRow();
  }
  for (const [index, vector] of vectors.entries()) {
    for (let column = 0; column < size; column++) if (vector[column] !== 0) border.add(column, vector[column]);
    border.add(size + index, 0);
    border.endRow();
  }
  return joinRows(arena, matrix, border.finish(size + vectors.length), 0);
}
