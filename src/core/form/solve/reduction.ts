import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { addMultiple } from "../../linalg/dense-vector.ts";
import { matrixProduct } from "../../linalg/product.ts";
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

/** Where each free unknown is one degree of freedom, with no slip wall, period or tie. */
export function selection(origins: Int32Array): Reduction {
  const restrict = (target: Float64Array, vector: Float64Array): Float64Array => {
    for (let index = 0; index < origins.length; index++) target[index] = vector[origins[index]];
    return target;
  };
  return {
    size: origins.length,
    origins,
    expand(free: Float64Array, lifting: Float64Array): Float64Array {
      const whole = lifting.slice();
      for (let index = 0; index < origins.length; index++) whole[origins[index]] += free[index];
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
          matrixProduct(scratch, {
            left: transposed,
            middle: matrix,
            right: expansion,
            entries: 1.1 * matrix.values.length,
          }),
        ),
      ),
  };
}
