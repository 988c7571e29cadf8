import { type Arena, withScratch } from "../../kernels/arena.ts";
import { magnitudesInto, multiplyInto, type SparseMatrix } from "./sparse.ts";

/** What a solver needs of its matrix, in whatever form it has kept that. */
export interface Operator {
  /** target = rightSide - A · solution. Gives its norm. */
  residualInto(target: Float64Array, solution: Float64Array, rightSide: Float64Array): number;
  /** The norm of |A| · |solution|. */
  roundingScale(solution: Float64Array): number;
  wholeMatrix(arena: Arena): SparseMatrix;
}

export function operatorOf(matrix: SparseMatrix): Operator {
  return {
    residualInto: (target, solution, rightSide) =>
      multiplyInto(target, matrix, solution, { base: rightSide, factor: -1 }),
    roundingScale: (solution) =>
      withScratch((scratch) => magnitudesInto(scratch.floats(solution.length), matrix, solution)),
    wholeMatrix: () => matrix,
  };
}

/** Whether a residual is as small as rounding allows. On a fine mesh that can be above the tolerance. */
export function isAtRoundingLevel(operator: Operator, solution: Float64Array, residualNorm: number): boolean {
  return residualNorm <= 4 * Number.EPSILON * operator.roundingScale(solution);
}
