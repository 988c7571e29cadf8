import { type Arena, withScratch } from "../../kernels/arena.ts";
import { counted } from "../base/wording.ts";
import type { NearNullSpace } from "./aggregation.ts";
import { weightsFor } from "./backward-error.ts";
import { largestOf } from "./components.ts";
import { weightedDot } from "./heap-vector.ts";
import { incompleteLu } from "./incomplete-lu.ts";
import { bicgstab, conjugateGradients, gmres, type KrylovMethod, minres, type Preconditioner } from "./krylov.ts";
import { multigrid } from "./multigrid.ts";
import { allocateResidual, operatorOf, type StoredOperator } from "./operator.ts";
import { iterativeRefinement } from "./refinement.ts";
import { blockPreconditioner } from "./saddle-point.ts";
import type { Scaling } from "./scaling.ts";
import { type Accuracy, type LinearSolver, NoConvergence } from "./solver.ts";
import type { SparseMatrix } from "./sparse.ts";

type Vector = Float64Array;

const METHODS = {
  cg: conjugateGradients,
  minres: minres,
  gmres: gmres,
  bicgstab: bicgstab,
} satisfies Record<string, KrylovMethod>;

export type IterativeMethod = keyof typeof METHODS;
export const ITERATIVE_METHODS = Object.keys(METHODS) as IterativeMethod[];

/**
 * An iteration that stagnates at this error is limited by rounding. The bound on the solution's error allows for it.
 */
const STALLED_ERROR = 1e-9;
/** Once each row's residual is below this fraction of its right side, the size of the solution is known. */
const ESTIMATE_RESIDUAL = 0.5;
/** Multigrid that converges within so many iterations, on a matrix of this contrast, is close to the inverse. */
const NEAR_EXACT_MULTIGRID = { iterations: 40, contrast: 1e6 };

export interface Discretisation {
  nearNullSpace(arena: Arena): NearNullSpace;
}

export interface IterativeSolver extends LinearSolver {
  readonly operator: StoredOperator;
}

/** `coversAllModes` says that the preconditioner also acts on the modes of lowest energy. */
function preconditionerFor(
  arena: Arena,
  matrix: SparseMatrix,
  scaling: Scaling,
  method: IterativeMethod,
  discretisation: Discretisation,
): { precondition: Preconditioner; operator: StoredOperator; coversAllModes?: boolean } {
  return withScratch((scratch) => {
    const operator = operatorOf(matrix);
    if (method === "minres")
      return {
        precondition: blockPreconditioner(arena, matrix, scaling, discretisation.nearNullSpace(scratch)),
        operator,
      };
    if (method !== "cg") return { precondition: incompleteLu(arena, matrix, scaling), operator };
    const components = scaling.hasOneUnit ? undefined : scaling.components.of;
    const level = multigrid(arena, matrix, discretisation.nearNullSpace(scratch), components);
    return { precondition: level.cycle, operator: level.smoother ?? operator, coversAllModes: !level.isDeficient };
  });
}

/**
 * Restarts the method from the true residual until that, not the method's estimate of it, is small.
 * Conjugate gradients overwrite the matrix, which must belong to the arena, and never multiply by it.
 */
export function iterativeSolver(
  arena: Arena,
  matrix: SparseMatrix,
  scaling: Scaling,
  method: IterativeMethod,
  discretisation: Discretisation,
  maxIterations: number,
): IterativeSolver {
  const { precondition, operator, coversAllModes } = preconditionerFor(arena, matrix, scaling, method, discretisation);
  let longestIterationCount = 0;

  const correct = (solution: Vector, residual: Vector, reduction: number, iterationsLeft: number): number[] =>
    withScratch((scratch) => {
      const weights = weightsFor(scratch, scaling, residual);
      const size = Math.sqrt(weightedDot(residual, residual, weights));
      if (size === 0) return [0];
      const problem = {
        matrix,
        precondition,
        solution,
        residual,
        weights,
        target: reduction * size,
        maxIterations: iterationsLeft,
      };
      return METHODS[method]({ ...problem, arena: scratch }).map((estimate) => estimate / size);
    });

  const solveInto = (solution: Vector, rightSide: Vector, tolerance: number): Accuracy => {
    const found = iterativeRefinement({ operator, scaling, correct, maxIterations }, solution, rightSide, tolerance);
    const iterations = found.history.length;
    longestIterationCount = Math.max(longestIterationCount, iterations);
    if (found.error <= Math.max(tolerance, STALLED_ERROR)) return found;
    const outcome = Number.isFinite(found.error)
      ? `the relative residual is ${found.error.toExponential(1)}`
      : "it broke down";
    throw new NoConvergence(
      `The solver "${method}" did not converge: ${outcome} after ${counted(iterations, "iteration")}. Try solver = "direct".`,
    );
  };

  const estimateInto = (solution: Vector, rightSide: Vector): boolean => {
    if (
      coversAllModes &&
      longestIterationCount <= NEAR_EXACT_MULTIGRID.iterations &&
      scaling.contrast <= NEAR_EXACT_MULTIGRID.contrast
    ) {
      precondition(rightSide, solution);
      return true;
    }
    return withScratch((scratch) => {
      const residual = allocateResidual(scratch, solution.length);
      // Every row is checked, since a norm would hide a small part of the domain that is only weakly held.
      const loads = scratch.copy(rightSide.map((entry) => entry || Infinity));
      solution.fill(0);
      for (let left = 300 + 5 * longestIterationCount; ; ) {
        operator.residualInto(residual, solution, rightSide);
        const worst = Math.max(...largestOf(scaling.components, residual.values, loads));
        if (worst <= ESTIMATE_RESIDUAL || !(left > 0 && worst < Infinity)) return worst <= ESTIMATE_RESIDUAL;
        left -= correct(solution, residual.values, 0.1 * (ESTIMATE_RESIDUAL / worst), left).length || left;
      }
    });
  };
  return { method, operator, scaling, isDirect: false, solveInto, estimateInto };
}
