import { type Arena, withScratch } from "../../kernels/arena.ts";
import { InputError } from "../base/errors.ts";
import type { NearKernel } from "./aggregation.ts";
import { type Accuracy, isAtRoundingLevel, type LinearSolver } from "./direct.ts";
import { norm } from "./heap-vector.ts";
import { incompleteLu } from "./incomplete-lu.ts";
import {
  conjugateGradients,
  generalizedResiduals,
  type KrylovMethod,
  minimalResiduals,
  stabilizedBiconjugateGradients,
} from "./krylov.ts";
import { blockPreconditioner } from "./saddle-point.ts";
import { residualInto, type SparseMatrix } from "./sparse.ts";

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
  arena: Arena,
  matrix: SparseMatrix,
  method: IterativeMethod,
  structure: { nearKernel(arena: Arena): NearKernel },
  mostIterations: number,
): LinearSolver {
  const isSymmetricMethod = method === "cg" || method === "minres";
  const precondition = isSymmetricMethod
    ? withScratch((scratch) => blockPreconditioner(arena, matrix, structure.nearKernel(scratch)))
    : incompleteLu(arena, matrix);

  const solve = (scratch: Arena, solution: Float64Array, rightSide: Float64Array, tolerance: number): Accuracy => {
    solution.fill(0);
    const residual = scratch.copy(rightSide);
    const history: number[] = [];
    let size = norm(residual);
    const scale = size || 1;
    for (let before = Infinity; size > tolerance * scale; ) {
      if (!(size < 0.99 * before) || history.length >= mostIterations) {
        if (size < 1e-6 * scale && isAtRoundingLevel(matrix, solution, size)) break;
        throw new NoConvergence(
          `The solver "${method}" did not converge: the relative residual is ${(size / scale).toExponential(1)} after ${history.length} iterations. Try solver = "direct".`,
        );
      }
      const task = { matrix, precondition, solution, residual, target: 0.9 * tolerance * scale };
      const left = mostIterations - history.length;
      const estimates = withScratch((own) => METHODS[method]({ ...task, arena: own, mostIterations: left }));
      for (const estimate of estimates) history.push(estimate / scale);
      [before, size] = [size, residualInto(residual, matrix, solution, rightSide)];
      if (Number.isNaN(size)) size = Infinity;
    }
    return { residual: size / scale, history };
  };
  return { method, solveInto: (...given) => withScratch((scratch) => solve(scratch, ...given)) };
}
