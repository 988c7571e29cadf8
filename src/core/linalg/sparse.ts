import { type Arena, withScratch } from "../../kernels/arena.ts";
import { type IterationRange, type KernelArgument, parallelLoop, serialLoop } from "../../kernels/call.ts";

/** Compressed rows. Columns increase within a row, unless it is said that they do not. */
export interface Pattern {
  readonly size: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
}

/** A square matrix whose pattern is symmetric, though its values need not be. It lasts as long as its arena. */
export interface SparseMatrix {
  readonly pattern: Pattern;
  readonly values: Float64Array;
}

/** A matrix of `pattern.size` rows and `width` columns. */
export interface RectangularMatrix extends SparseMatrix {
  readonly width: number;
}

/** The kernels' `Matrix`. */
export type MatrixRecord = readonly KernelArgument[];

export function recordOf({ pattern, values }: { pattern: Pattern; values?: Float64Array }): MatrixRecord {
  return [pattern.size, pattern.rowStarts, pattern.columns, values];
}

export function rowsOf({ size, columns }: Pattern): IterationRange {
  return { count: size, work: size + columns.length };
}

type Vector = Float64Array;

const multiplyRows = parallelLoop<[Vector, Vector | undefined, number, MatrixRecord, Vector]>("multiplyRows");
const takeDiagonal = parallelLoop<[Vector, MatrixRecord]>("takeDiagonal");
const countInSquares = serialLoop<[Int32Array, number, MatrixRecord]>("countInSquares");
export const accumulateLengths = serialLoop<[Int32Array]>("accumulateLengths");

/** In two passes: `measure` writes the length of each row and returns their sum, and `fill` writes the rows. */
export function buildSparseMatrix(
  arena: Arena,
  size: number,
  measure: (lengths: Int32Array) => number,
  fill: (result: MatrixRecord) => void,
): SparseMatrix {
  const rowStarts = arena.integers(size + 1).fill(0);
  const entries = measure(rowStarts.subarray(1));
  const matrix = { pattern: { size, rowStarts, columns: arena.integers(entries) }, values: arena.floats(entries) };
  accumulateLengths(size, rowStarts);
  fill(recordOf(matrix));
  return matrix;
}

/** A matrix of the arena whose rows have been shortened in place, with the memory after them freed. */
export function trimmed<Matrix extends SparseMatrix>(arena: Arena, matrix: Matrix): Matrix {
  const { size, rowStarts, columns } = matrix.pattern;
  const pattern = { size, rowStarts, columns: arena.truncate(columns, rowStarts[size]) };
  return { ...matrix, pattern, values: arena.truncate(matrix.values, rowStarts[size]) };
}

export function zeroMatrix(arena: Arena, pattern: Pattern): SparseMatrix {
  return { pattern, values: arena.zeros(pattern.columns.length) };
}

export function matrixInHeap<Matrix extends SparseMatrix>(arena: Arena, matrix: Matrix): Matrix {
  const { size, rowStarts, columns } = matrix.pattern;
  const pattern = { size, rowStarts: arena.ensureInHeap(rowStarts), columns: arena.ensureInHeap(columns) };
  return { ...matrix, pattern, values: arena.ensureInHeap(matrix.values) };
}

/** The position of an entry that the pattern has. */
export function findEntry({ rowStarts, columns }: Pattern, row: number, column: number): number {
  return columns.indexOf(column, rowStarts[row]);
}

/** target = base + factor · matrix · vector, for a target in the heap. Returns its norm. */
export function multiplyInto(
  target: Vector,
  matrix: SparseMatrix,
  vector: Vector,
  { base, factor = 1 }: { base?: Vector; factor?: number } = {},
): number {
  return Math.sqrt(multiplyRows(rowsOf(matrix.pattern), target, base, factor, recordOf(matrix), vector));
}

/** The product, as an ordinary array. */
export function multiply(matrix: SparseMatrix, vector: Vector): Vector {
  return withScratch((scratch) => {
    const product = scratch.floats(matrix.pattern.size);
    multiplyInto(product, matrix, vector);
    return product.slice();
  });
}

export function diagonalOf(arena: Arena, matrix: SparseMatrix): Vector {
  const diagonal = arena.floats(matrix.pattern.size);
  takeDiagonal(rowsOf(matrix.pattern), diagonal, recordOf(matrix));
  return diagonal;
}

/** A picture of a pattern: the number of entries in each of `side` × `side` squares. */
export interface Sparsity {
  readonly side: number;
  readonly counts: Uint32Array;
}

const SPARSITY_SIDE = 256;

export function sparsityOf(pattern: Pattern): Sparsity {
  const side = Math.min(pattern.size, SPARSITY_SIDE);
  return withScratch((scratch) => {
    const counts = scratch.integers(side * side).fill(0);
    countInSquares(rowsOf(pattern), counts, side, recordOf({ pattern }));
    return { side, counts: new Uint32Array(counts) };
  });
}
