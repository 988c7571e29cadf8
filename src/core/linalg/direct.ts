import { type Arena, withScratch } from "../../kernels/arena.ts";
import { heap } from "../../kernels/heap.ts";
import { InputError } from "../base/errors.ts";
import { counted, gigabytes } from "../base/wording.ts";
import type { EliminationPlan } from "./fronts.ts";
import { addTo, norm } from "./heap-vector.ts";
import { Factorisation, factorBytes } from "./multifrontal.ts";
import { isAtRoundingLevel, type Operator, operatorOf } from "./operator.ts";
import type { SparseMatrix } from "./sparse.ts";

export class SingularMatrix extends InputError {
  /** `unknown` is one that the equations leave undetermined, if the solver knows of one. */
  constructor(readonly unknown?: number) {
    super("The matrix is singular: the equations do not determine the solution.");
  }
}

export interface Accuracy {
  /** ‖b - Ax‖ / ‖b‖ */
  readonly residual: number;
  /** The relative residual after each iteration of an iterative method. */
  readonly history: readonly number[];
}

/** It lasts as long as its arena and its matrix. */
export interface LinearSolver {
  /** For messages: "LDLT", "LU", "cg". */
  readonly method: string;
  /** Both vectors are in the heap. */
  solveInto(solution: Float64Array, rightSide: Float64Array, tolerance: number): Accuracy;
}

/** For ordinary arrays. */
export function solutionOf(solver: LinearSolver, rightSide: Float64Array, tolerance: number): Float64Array {
  return withScratch((scratch) => {
    const solution = scratch.floats(rightSide.length);
    solver.solveInto(solution, scratch.adopt(rightSide), tolerance);
    return solution.slice();
  });
}

const MOST_REFINEMENTS = 8;

/** Iterative refinement. With a singular matrix the corrections never become small. */
function refine(
  matrix: Operator,
  factors: Factorisation,
  values: Float64Array,
  rightSide: Float64Array,
  tolerance: number,
): Accuracy {
  return withScratch((scratch) => {
    const scale = norm(rightSide) || 1;
    factors.solveInto(values, rightSide);
    const residual = scratch.floats(values.length);
    let change = Infinity;
    for (let round = 0; round <= MOST_REFINEMENTS; round++) {
      const size = matrix.residualInto(residual, values, rightSide);
      const hasSettled = change < 1e-5 && isAtRoundingLevel(matrix, values, size);
      if (size <= tolerance * scale || hasSettled) return { residual: size / scale, history: [] };
      const correction = factors.solveInto(residual, residual);
      change = norm(correction) / addTo(values, 1, correction);
    }
    throw new SingularMatrix();
  });
}

export function factorWithinLimit(
  arena: Arena,
  matrix: SparseMatrix,
  plan: EliminationPlan,
  symmetric: boolean,
): Factorisation {
  const bytes = factorBytes(plan, symmetric);
  if (bytes > heap().limit) {
    throw new InputError(
      `This problem is too large: factoring its ${counted(matrix.pattern.size, "unknown")} needs about ${gigabytes(bytes)}, and the limit is ${gigabytes(heap().limit)}. Use a coarser mesh or a lower degree.`,
    );
  }
  return new Factorisation(arena, matrix, plan, symmetric);
}

export function directSolver(
  arena: Arena,
  matrix: SparseMatrix,
  plan: EliminationPlan,
  symmetric: boolean,
): LinearSolver {
  const home = arena.child();
  const factors = factorWithinLimit(home, matrix, plan, symmetric);
  const [unpivoted] = factors.unpivoted;
  if (unpivoted === undefined) {
    return {
      method: symmetric ? "LDLT" : "LU",
      solveInto: (solution, rightSide, tolerance) =>
        refine(operatorOf(matrix), factors, solution, rightSide, tolerance),
    };
  }
  if (!symmetric) throw new SingularMatrix(unpivoted);
  // LDLᵀ takes its pivots from the diagonal, which some regular matrices do not allow.
  home.release();
  return directSolver(arena, matrix, plan, false);
}
