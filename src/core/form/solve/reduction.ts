import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { addMultiple } from "../../linalg/dense-vector.ts";
import { sparseProduct } from "../../linalg/product.ts";
import { shrinkMatrix, submatrix, transposeMatrix, withSortedRows } from "../../linalg/rearrange.ts";
import { multiply, type RectangularMatrix, type SparseMatrix } from "../../linalg/sparse.ts";

/** The matrix T of x = lifting + T y, where y are the free unknowns. */
export interface Reduction {
  readonly size: number;
  /** For each free unknown, a degree of freedom that it moves. They increase. */
  readonly origins: Int32Array;
  /** lifting + T · free */
  expand(free: Float64Array, lifting: Float64Array): Float64Array;
  /** Writes Tᵀ · vector, and gives the target. */
  restrict(target: Float64Array, vector: Float64Array): Float64Array;
  /** Writes the free unknowns whose expansion is nearest to `vector`. */
  project(target: Float64Array, vector: Float64Array): void;
  /** Tᵀ · matrix · T */
  reduce(arena: Arena, matrix: SparseMatrix): SparseMatrix;
  /** The same less its zeros, made in the place of a matrix that belongs to the arena, given each row's component. */
  shrink?(arena: Arena, matrix: SparseMatrix, components: Int32Array): SparseMatrix;
}

/** The places where a run of consecutive numbers begins, and then the end. */
function runStarts(numbers: Int32Array): number[] {
  const starts: number[] = [];
  for (let at = 0; at < numbers.length; at++) if (at === 0 || numbers[at] !== numbers[at - 1] + 1) starts.push(at);
  return [...starts, numbers.length];
}

/** Below this length a loop is faster than a copy. */
const SHORT_RUN = 32;

function copyRun(target: Float64Array, place: number, source: Float64Array, first: number, length: number): void {
  if (length >= SHORT_RUN) target.set(source.subarray(first, first + length), place);
  else for (let at = 0; at < length; at++) target[place + at] = source[first + at];
}

/** Where each free unknown is one degree of freedom, with no slip wall, period or tie. A lifting is 0 at those. */
export function selection(origins: Int32Array): Reduction {
  const starts = runStarts(origins);
  const forEachRun = (visit: (index: number, dof: number, length: number) => void): void => {
    for (let run = 1; run < starts.length; run++)
      visit(starts[run - 1], origins[starts[run - 1]], starts[run] - starts[run - 1]);
  };
  const restrict = (target: Float64Array, vector: Float64Array): Float64Array => {
    forEachRun((index, dof, length) => copyRun(target, index, vector, dof, length));
    return target;
  };
  return {
    size: origins.length,
    origins,
    expand(free: Float64Array, lifting: Float64Array): Float64Array {
      const whole = lifting.slice();
      forEachRun((index, dof, length) => copyRun(whole, dof, free, index, length));
      return whole;
    },
    restrict,
    project: restrict,
    reduce: (arena, matrix) => submatrix(arena, matrix, origins, origins),
    shrink: (arena, matrix, components) => shrinkMatrix(arena, matrix, origins, components),
  };
}

export function combination(expansion: RectangularMatrix, origins: Int32Array): Reduction {
  const transposed = withScratch((scratch): SparseMatrix => {
    const { pattern, values } = transposeMatrix(scratch, expansion);
    const { size, rowStarts, columns } = pattern;
    return { pattern: { size, rowStarts: rowStarts.slice(), columns: columns.slice() }, values: values.slice() };
  });
  const restrict = (target: Float64Array, vector: Float64Array): Float64Array => {
    target.set(multiply(transposed, vector));
    return target;
  };
  const squares = multiply(transposed, multiply(expansion, new Float64Array(origins.length).fill(1)));
  return {
    size: origins.length,
    origins,
    expand: (free, lifting) => addMultiple(multiply(expansion, free), lifting, 1),
    restrict,
    project(target: Float64Array, vector: Float64Array): void {
      restrict(target, vector);
      for (let index = 0; index < squares.length; index++) target[index] /= squares[index];
    },
    reduce: (arena, matrix) =>
      withScratch((scratch) =>
        withSortedRows(
          arena,
          sparseProduct(scratch, {
            left: transposed,
            middle: matrix,
            right: expansion,
            entries: 1.1 * matrix.values.length,
          }),
        ),
      ),
  };
}
