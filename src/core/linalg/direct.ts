import { HEAP_LIMIT } from "../../kernels/heap.ts";
import { InputError } from "../base/errors.ts";
import { counted, gigabytes } from "../base/wording.ts";
import { addMultiple, euclideanNorm } from "./dense-vector.ts";
import type { EliminationPlan } from "./fronts.ts";
import { Factorisation, factorBytes } from "./multifrontal.ts";
import { multiply, multiplyMagnitudes, type SparseMatrix } from "./sparse.ts";
import { type Accumulator, accumulator } from "./stored-matrix.ts";

export class SingularMatrix extends InputError {
  /** `unknown` is one that the equations leave undetermined, if the solver knows of one. */
  constructor(readonly unknown?: number) {
    super("The matrix is singular: the equations do not determine the solution.");
  }
}

export interface Solution {
  readonly values: Float64Array;
  /** ‖b - Ax‖ / ‖b‖ */
  readonly residual: number;
  /** The relative residual after each iteration of an iterative method. */
  readonly history?: readonly number[];
}

export interface LinearSolver {
  /** For messages: "LDLT", "LU", "cg". */
  readonly method: string;
  solve(rightSide: Float64Array, tolerance: number): Solution;
}

const MOST_REFINEMENTS = 8;

export function residualOf(matrix: SparseMatrix, solution: Float64Array, rightSide: Float64Array): Float64Array {
  return addMultiple(rightSide.slice(), multiply(matrix, solution), -1);
}

/** Whether a residual is as small as rounding allows. On a fine mesh that can be above the tolerance. */
export function isAtRoundingLevel(matrix: SparseMatrix, solution: Float64Array, residualNorm: number): boolean {
  return residualNorm <= 4 * Number.EPSILON * euclideanNorm(multiplyMagnitudes(matrix, solution));
}

/** Iterative refinement. With a singular matrix the corrections never become small. */
function refine(
  matrix: SparseMatrix,
  factors: Factorisation,
  addProduct: Accumulator,
  rightSide: Float64Array,
  tolerance: number,
): Solution {
  const scale = euclideanNorm(rightSide) || 1;
  const values = factors.solve(rightSide);
  let change = Infinity;
  for (let round = 0; round <= MOST_REFINEMENTS; round++) {
    const residual = addProduct(rightSide.slice(), values, -1);
    const size = euclideanNorm(residual);
    const hasSettled = change < 1e-5 && isAtRoundingLevel(matrix, values, size);
    if (size <= tolerance * scale || hasSettled) return { values, residual: size / scale };
    const correction = factors.solve(residual);
    addMultiple(values, correction, 1);
    change = euclideanNorm(correction) / euclideanNorm(values);
  }
  throw new SingularMatrix();
}

export function factorWithinLimit(matrix: SparseMatrix, plan: EliminationPlan, symmetric: boolean): Factorisation {
  const bytes = factorBytes(plan, symmetric);
  if (bytes > HEAP_LIMIT) {
    throw new InputError(
      `This problem is too large: factoring its ${counted(matrix.pattern.size, "unknown")} needs about ${gigabytes(bytes)}, and the limit is ${gigabytes(HEAP_LIMIT)}. Use a coarser mesh or a lower degree.`,
    );
  }
  return new Factorisation(matrix, plan, symmetric);
}

export function directSolver(matrix: SparseMatrix, plan: EliminationPlan, symmetric: boolean): LinearSolver {
  const factors = factorWithinLimit(matrix, plan, symmetric);
  const [unpivoted] = factors.unpivoted;
  // LDLᵀ takes its pivots from the diagonal, which some regular matrices do not allow.
  if (unpivoted !== undefined && symmetric) return directSolver(matrix, plan, false);
  if (unpivoted !== undefined) throw new SingularMatrix(unpivoted);
  const addProduct = accumulator(matrix);
  return {
    method: symmetric ? "LDLT" : "LU",
    solve: (rightSide: Float64Array, tolerance: number): Solution =>
      refine(matrix, factors, addProduct, rightSide, tolerance),
  };
}
