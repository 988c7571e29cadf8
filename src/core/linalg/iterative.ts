import { type Arena, withScratch } from "../../kernels/arena.ts";
import { InputError } from "../base/errors.ts";
import type { NearKernel } from "./aggregation.ts";
import type { Accuracy, LinearSolver } from "./direct.ts";
import { norm } from "./heap-vector.ts";
import { incompleteLu } from "./incomplete-lu.ts";
import {
  conjugateGradients,
  generalizedResiduals,
  type KrylovMethod,
  minimalResiduals,
  type Preconditioner,
  stabilizedBiconjugateGradients,
} from "./krylov.ts";
import { multigrid } from "./multigrid.ts";
import { isAtRoundingLevel, type Operator, operatorOf } from "./operator.ts";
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

interface Discretisation {
  nearKernel(arena: Arena): NearKernel;
}

export interface IterativeSolver extends LinearSolver {
  readonly operator: Operator;
}

function preconditionerFor(
  arena: Arena,
  matrix: SparseMatrix,
  method: IterativeMethod,
  given: Discretisation,
): [Preconditioner, Operator] {
  return withScratch((scratch) => {
    if (method === "minres") return [blockPreconditioner(arena, matrix, given.nearKernel(scratch)), operatorOf(matrix)];
    if (method !== "cg") return [incompleteLu(arena, matrix), operatorOf(matrix)];
    const { cycle, smoother } = multigrid(arena, matrix, given.nearKernel(scratch));
    return [cycle, smoother ?? operatorOf(matrix)];
  });
}

/**
 * Restarts the method from the true residual until that, not the method's estimate of it, is small.
 * Conjugate gradients take over the matrix, which must belong to the arena, and never multiply by it.
 */
export function iterativeSolver(
  arena: Arena,
  matrix: SparseMatrix,
  method: IterativeMethod,
  discretisation: Discretisation,
  mostIterations: number,
): IterativeSolver {
  const [precondition, operator] = preconditionerFor(arena, matrix, method, discretisation);

  const solve = (scratch: Arena, solution: Float64Array, rightSide: Float64Array, tolerance: number): Accuracy => {
    solution.fill(0);
    const residual = scratch.copy(rightSide);
    const history: number[] = [];
    let size = norm(residual);
    const scale = size || 1;
    for (let before = Infinity; size > tolerance * scale; ) {
      if (!(size < 0.99 * before) || history.length >= mostIterations) {
        if (size < 1e-6 * scale && isAtRoundingLevel(operator, solution, size)) break;
        throw new NoConvergence(
          `The solver "${method}" did not converge: the relative residual is ${(size / scale).toExponential(1)} after ${history.length} iterations. Try solver = "direct".`,
        );
      }
      const task = { matrix, precondition, solution, residual, target: 0.9 * tolerance * scale };
      const left = mostIterations - history.length;
      const estimates = withScratch((own) => METHODS[method]({ ...task, arena: own, mostIterations: left }));
      for (const estimate of estimates) history.push(estimate / scale);
      [before, size] = [size, operator.residualInto(residual, solution, rightSide)];
      if (Number.isNaN(size)) size = Infinity;
    }
    return { residual: size / scale, history };
  };
  return { method, operator, solveInto: (...given) => withScratch((scratch) => solve(scratch, ...given)) };
}
