import { InputError } from "../base/errors.ts";
import type { NearKernel } from "./aggregation.ts";
import { addMultiple, euclideanNorm } from "./dense-vector.ts";
import { isAtRoundingLevel, type LinearSolver, residualOf, type Solution } from "./direct.ts";
import { incompleteLu } from "./incomplete-lu.ts";
import {
  conjugateGradients,
  generalizedResiduals,
  type KrylovMethod,
  minimalResiduals,
  stabilizedBiconjugateGradients,
} from "./krylov.ts";
import { blockPreconditioner } from "./saddle-point.ts";
import type { SparseMatrix } from "./sparse.ts";

const METHODS = {
  cg: conjugateGradients,
  minres: minimalResiduals,
  gmres: generalizedResiduals,
  bicgstab: stabilizedBiconjugateGradients,
} satisfies Record<string, KrylovMethod>;

export type IterativeMethod = keyof typeof METHODS;
export const ITERATIVE_METHODS = Object.keys(METHODS) as IterativeMethod[];

export class NoConvergence extends InputError {}

/** Restarts the method from the true residual until that, not the method's estimate of it, is small. */
export function iterativeSolver(
  matrix: SparseMatrix,
  method: IterativeMethod,
  kernel: () => NearKernel,
  mostIterations: number,
): LinearSolver {
  const isSymmetricMethod = method === "cg" || method === "minres";
  const precondition = isSymmetricMethod ? blockPreconditioner(matrix, kernel()) : incompleteLu(matrix);

  const solve = (rightSide: Float64Array, tolerance: number): Solution => {
    const scale = euclideanNorm(rightSide) || 1;
    const values = new Float64Array(rightSide.length);
    const history: number[] = [];
    let residual: Float64Array = rightSide.slice();
    let size = euclideanNorm(residual);
    for (let before = Infinity; size > tolerance * scale; ) {
      if (!(size < 0.99 * before) || history.length >= mostIterations) {
        if (size < 1e-6 * scale && isAtRoundingLevel(matrix, values, size)) break;
        throw new NoConvergence(
          `The solver "${method}" did not converge: the relative residual is ${(size / scale).toExponential(1)} after ${history.length} iterations. Try solver = "direct".`,
        );
      }
      const target = 0.9 * tolerance * scale;
      const run = METHODS[method]({
        matrix,
        precondition,
        residual,
        target,
        mostIterations: mostIterations - history.length,
      });
      for (const estimate of run.history) history.push(estimate / scale);
      residual = residualOf(matrix, addMultiple(values, run.solution, 1), rightSide);
      [before, size] = [size, euclideanNorm(residual)];
      if (Number.isNaN(size)) size = Infinity;
    }
    return { values, residual: size / scale, history };
  };
  return { method, solve };
}
