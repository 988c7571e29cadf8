import type { Arena } from "../../kernels/arena.ts";
import { parallelLoop } from "../../kernels/call.ts";
import { type MatrixRecord, recordOf, rowsOf, type SparseMatrix } from "./sparse.ts";

type Vector = Float64Array;

const computeResidual = parallelLoop<[Vector, Vector, MatrixRecord, Vector, Vector]>("computeResidual");

export interface Residual {
  /** b - A x */
  readonly values: Vector;
  /** |b| + |A| |x|: the size of the terms of each row, and so the scale of its rounding error. */
  readonly magnitudes: Vector;
}

export function allocateResidual(arena: Arena, size: number): Residual {
  return { values: arena.floats(size), magnitudes: arena.floats(size) };
}

/** A matrix as a solver uses it, in whatever form it is stored. */
export interface LinearOperator {
  residualInto(target: Residual, solution: Vector, rightSide: Vector): void;
}

export interface StoredOperator extends LinearOperator {
  wholeMatrix(arena: Arena): SparseMatrix;
}

export function operatorOf(matrix: SparseMatrix): StoredOperator {
  return {
    residualInto({ values, magnitudes }: Residual, solution: Vector, rightSide: Vector): void {
      computeResidual(rowsOf(matrix.pattern), values, magnitudes, recordOf(matrix), solution, rightSide);
    },
    wholeMatrix: () => matrix,
  };
}
