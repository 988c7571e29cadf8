import { type Arena, withScratch } from "../../kernels/arena.ts";
import { heap } from "../../kernels/heap.ts";
import { InputError } from "../base/errors.ts";
import { counted, gigabytes } from "../base/wording.ts";
import type { EliminationPlan } from "./fronts.ts";
import { addTo } from "./heap-vector.ts";
import { Factorisation, factorBytes } from "./multifrontal.ts";
import { operatorOf } from "./operator.ts";
import { iterativeRefinement } from "./refinement.ts";
import type { Scaling } from "./scaling.ts";
import { type LinearSolver, SingularMatrix } from "./solver.ts";
import type { SparseMatrix } from "./sparse.ts";

type Vector = Float64Array;

/** Beyond this ratio, the small terms of a row are lost in the rounding of its large ones. */
const MAX_RESOLVED_CONTRAST = 1e12;

/** Whether large terms may have made the matrix singular by rounding away the small ones. */
export function mayLoseSmallTerms({ contrast }: Scaling): boolean {
  return contrast > MAX_RESOLVED_CONTRAST;
}

export function factorWithinLimit(
  arena: Arena,
  matrix: SparseMatrix,
  plan: EliminationPlan,
  scaling: Scaling,
  symmetric: boolean,
): Factorisation {
  const bytes = factorBytes(plan, symmetric);
  if (bytes > heap().limit) {
    throw new InputError(
      `This problem is too large: factoring its ${counted(matrix.pattern.size, "unknown")} needs about ${gigabytes(bytes)}, and the solver can have ${gigabytes(heap().limit)} on this device. Use a coarser mesh or a lower degree.`,
    );
  }
  return withScratch(
    (scratch) => new Factorisation(arena, matrix, plan, scaling.pivotScales(scratch, matrix, symmetric)),
  );
}

/**
 * A factorisation with iterative refinement. It returns the best solution found, and the caller judges its accuracy.
 */
export function directSolver(
  arena: Arena,
  matrix: SparseMatrix,
  plan: EliminationPlan,
  scaling: Scaling,
  symmetric: boolean = scaling.isSymmetric,
): LinearSolver {
  const storage = arena.child();
  const factors = factorWithinLimit(storage, matrix, plan, scaling, symmetric);
  if (factors.missingPivots.length > 0) {
    if (!symmetric) throw new SingularMatrix(factors.missingPivots[0], !mayLoseSmallTerms(scaling));
    // LDLᵀ takes its pivots from the diagonal, which some regular matrices do not allow.
    storage.release();
    return directSolver(arena, matrix, plan, scaling, false);
  }
  const operator = operatorOf(matrix);
  const start = (solution: Vector, rightSide: Vector): void => void factors.solveInto(solution, rightSide);
  const correct = (solution: Vector, residual: Vector): number[] => {
    addTo(solution, 1, factors.solveInto(residual, residual));
    return [];
  };
  return {
    method: symmetric ? "LDLT" : "LU",
    operator,
    scaling,
    isDirect: true,
    negligible: factors.negligible,
    solveInto: (...given) =>
      iterativeRefinement({ operator, scaling, start, correct, maxIterations: Infinity }, ...given),
    estimateInto(solution: Vector, rightSide: Vector): boolean {
      start(solution, rightSide);
      return true;
    },
  };
}
