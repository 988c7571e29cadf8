import { HEAP_LIMIT } from "../../kernels/heap.ts";
import { InputError } from "../base/errors.ts";
import type { NearKernel } from "./aggregation.ts";
import { allPositive } from "./dense-vector.ts";
import { directSolver, type LinearSolver, type Solution } from "./direct.ts";
import type { EliminationPlan } from "./fronts.ts";
import { ITERATIVE_METHODS, type IterativeMethod, iterativeSolver, NoConvergence } from "./iterative.ts";
import { factorBytes } from "./multifrontal.ts";
import { diagonalOf, isSymmetric, type SparseMatrix } from "./sparse.ts";

export const SOLVERS = ["auto", "direct", ...ITERATIVE_METHODS] as const;
export type SolverName = (typeof SOLVERS)[number];

/** What the discretisation can tell about its unknowns. Each part is built only if it is asked for. */
export interface Structure {
  /** Of the cells. */
  readonly dimension: number;
  plan(): EliminationPlan;
  nearKernel(): NearKernel;
}

/** By dimension: the number of unknowns above which multigrid is likely to beat a factorisation. */
const MULTIGRID_FROM = [Infinity, Infinity, 150_000, 15_000];
/** A factorisation that takes more multiplications than this is left until iteration has failed. */
const AFFORDABLE_MULTIPLICATIONS = 1e11;
/** After so many solves with one matrix, a factorisation in the plane pays for itself. */
const SOLVES_BEFORE_FACTORING = 2;
const PATIENT_ITERATIONS = 5000;
const TRIAL_ITERATIONS = 300;

function firstChoice(matrix: SparseMatrix, structure: Structure, symmetric: boolean): IterativeMethod | undefined {
  if (matrix.pattern.size < MULTIGRID_FROM[structure.dimension]) return undefined;
  if (symmetric && allPositive(diagonalOf(matrix))) return "cg";
  const plan = structure.plan();
  const isAffordable = plan.multiplications < AFFORDABLE_MULTIPLICATIONS && factorBytes(plan, symmetric) < HEAP_LIMIT;
  if (isAffordable) return undefined;
  return symmetric ? "minres" : "gmres";
}

/** Iterates where that promises to be faster, and falls back on a factorisation. */
function automaticSolver(matrix: SparseMatrix, structure: Structure, symmetric: boolean): LinearSolver {
  const factor = (): LinearSolver => directSolver(matrix, structure.plan(), symmetric);
  const method = firstChoice(matrix, structure, symmetric);
  if (!method) return factor();
  const patience = method === "cg" && structure.dimension < 3 ? TRIAL_ITERATIONS : PATIENT_ITERATIONS;
  let current = iterativeSolver(matrix, method, () => structure.nearKernel(), patience);
  let solves = 0;
  return {
    get method(): string {
      return current.method;
    },
    solve(rightSide: Float64Array, tolerance: number): Solution {
      const isReused = solves++ === SOLVES_BEFORE_FACTORING && structure.dimension < 3 && current.method === method;
      if (isReused && factorBytes(structure.plan(), symmetric) < HEAP_LIMIT / 2) current = factor();
      try {
        return current.solve(rightSide, tolerance);
      } catch (error) {
        if (!(error instanceof NoConvergence)) throw error;
        current = factor();
        return current.solve(rightSide, tolerance);
      }
    },
  };
}

export function chooseSolver(matrix: SparseMatrix, name: SolverName, structure: Structure): LinearSolver {
  const symmetric = isSymmetric(matrix);
  if (name === "auto") return automaticSolver(matrix, structure, symmetric);
  if (name === "direct") return directSolver(matrix, structure.plan(), symmetric);
  if ((name === "cg" || name === "minres") && !symmetric) {
    throw new InputError(
      `The solver "${name}" needs a symmetric matrix, and this one is not. Use "gmres" or "direct".`,
    );
  }
  if (name === "cg" && !allPositive(diagonalOf(matrix))) {
    throw new InputError('The solver "cg" needs a positive definite matrix, and this one is not. Use "minres".');
  }
  return iterativeSolver(matrix, name, () => structure.nearKernel(), PATIENT_ITERATIONS);
}
