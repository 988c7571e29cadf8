import type { Arena } from "../../kernels/arena.ts";
import { heap } from "../../kernels/heap.ts";
import { sum } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { NearKernel } from "./aggregation.ts";
import { directSolver } from "./direct.ts";
import type { EliminationPlan } from "./fronts.ts";
import { ITERATIVE_METHODS, type IterativeMethod, iterativeSolver } from "./iterative.ts";
import { factorBytes } from "./multifrontal.ts";
import { Scaling } from "./scaling.ts";
import { type Accuracy, type LinearSolver, NoConvergence, SingularMatrix } from "./solver.ts";
import type { SparseMatrix } from "./sparse.ts";
import { diagonalSigns, scaleRows, symmetrisingFactors, withRowFactors } from "./symmetrise.ts";

type Vector = Float64Array;

export const SOLVERS = ["auto", "direct", ...ITERATIVE_METHODS] as const;
export type SolverName = (typeof SOLVERS)[number];

/** What the discretisation can tell about its unknowns. Each part is built only if it is asked for. */
export interface Structure {
  /** Of the cells. */
  readonly dimension: number;
  plan(matrix: SparseMatrix): EliminationPlan;
  nearKernel(arena: Arena): NearKernel;
}

/** By dimension: the number of unknowns above which multigrid is likely to beat a factorisation. */
const MULTIGRID_FROM = [Infinity, Infinity, 150_000, 15_000];
/** A factorisation that takes more multiplications than this is left until iteration has failed. */
const AFFORDABLE_MULTIPLICATIONS = 1e11;
/** After so many solves with one matrix, a factorisation in the plane pays for itself. */
const SOLVES_BEFORE_FACTORING = 2;
/** A solve to this tolerance or a looser one takes too few iterations to count among them. */
const ROUGH_TOLERANCE = 1e-4;
const PATIENT_ITERATIONS = 5000;
const TRIAL_ITERATIONS = 300;

function fits(plan: EliminationPlan, symmetric: boolean): boolean {
  const bytes = 1.3 * factorBytes(plan, symmetric);
  return bytes < heap().limit && sum(heap().gapsFor(bytes)) >= bytes;
}

function firstChoice(matrix: SparseMatrix, structure: Structure, scaling: Scaling): IterativeMethod | undefined {
  const symmetric = scaling.isSymmetric;
  if (matrix.pattern.size < MULTIGRID_FROM[structure.dimension]) return undefined;
  if (symmetric && scaling.hasPositiveDiagonal) return "cg";
  const plan = structure.plan(matrix);
  const isAffordable = plan.multiplications < AFFORDABLE_MULTIPLICATIONS && fits(plan, symmetric);
  if (isAffordable) return undefined;
  return symmetric ? "minres" : "gmres";
}

/** Iterates where that promises to be faster, and falls back on a factorisation. */
function automaticSolver(arena: Arena, matrix: SparseMatrix, structure: Structure, scaling: Scaling): LinearSolver {
  const method = firstChoice(matrix, structure, scaling);
  if (!method) return directSolver(arena, matrix, structure.plan(matrix), scaling);
  const patience = method === "cg" && structure.dimension < 3 ? TRIAL_ITERATIONS : PATIENT_ITERATIONS;
  const iterative = iterativeSolver(arena, matrix, scaling, method, structure, patience);
  let current: LinearSolver = iterative;
  const factor = (isOptional: boolean): void => {
    const home = arena.child();
    const whole = iterative.operator.wholeMatrix(home);
    const plan = structure.plan(whole);
    if (isOptional && !fits(plan, scaling.isSymmetric)) home.release();
    else current = directSolver(arena, whole, plan, scaling);
  };
  const turnDirect = (): boolean => {
    if (current.isDirect) return false;
    factor(true);
    return current.isDirect;
  };
  let solves = 0;
  return {
    scaling,
    operator: iterative.operator,
    get method(): string {
      return current.method;
    },
    turnDirect,
    get isDirect(): boolean {
      return current.isDirect;
    },
    get negligible(): readonly number[] | undefined {
      return current.negligible;
    },
    solveInto(solution: Vector, rightSide: Vector, tolerance: number): Accuracy {
      const isReused = tolerance < ROUGH_TOLERANCE && solves++ === SOLVES_BEFORE_FACTORING;
      if (isReused && structure.dimension < 3) turnDirect();
      try {
        return current.solveInto(solution, rightSide, tolerance);
      } catch (error) {
        if (!(error instanceof NoConvergence)) throw error;
        factor(false);
        return current.solveInto(solution, rightSide, tolerance);
      }
    },
    estimateInto(solution: Vector, rightSide: Vector): boolean {
      return current.estimateInto(solution, rightSide) || (turnDirect() && current.estimateInto(solution, rightSide));
    },
  };
}

/** The sign and the factor with which each equation was written do not decide whether a matrix is symmetric. */
function symmetricSolver(
  arena: Arena,
  matrix: SparseMatrix,
  original: Scaling,
  name: "cg" | "minres",
  structure: Structure,
): LinearSolver {
  const { components } = original;
  const isReady = original.isSymmetric && original.hasPositiveDiagonal;
  const factors = isReady ? [] : symmetrisingFactors([matrix], components, diagonalSigns(matrix, components));
  const isScaled = factors.some((factor) => factor !== 1);
  if (isScaled) scaleRows(matrix, components, factors);
  const scaling = isScaled ? new Scaling(arena, matrix, components) : original;
  if (!scaling.isSymmetric) {
    throw new InputError(
      `The solver "${name}" needs a symmetric matrix, and this one is not. Use "gmres" or "direct".`,
    );
  }
  if (name === "cg" && !scaling.hasPositiveDiagonal) {
    throw new InputError('The solver "cg" needs a positive definite matrix, and this one is not. Use "minres".');
  }
  const solver = iterativeSolver(arena, matrix, scaling, name, structure, PATIENT_ITERATIONS);
  return isScaled ? withRowFactors(solver, original, factors) : solver;
}

/** The matrix must belong to the arena, and the solver may take it over. The scaling is the matrix's. */
export function chooseSolver(
  arena: Arena,
  matrix: SparseMatrix,
  scaling: Scaling,
  name: SolverName,
  structure: Structure,
): LinearSolver {
  if (scaling.emptyRow !== undefined) throw new SingularMatrix(scaling.emptyRow);
  if (name === "auto") return automaticSolver(arena, matrix, structure, scaling);
  if (name === "direct") return directSolver(arena, matrix, structure.plan(matrix), scaling);
  if (name === "cg" || name === "minres") return symmetricSolver(arena, matrix, scaling, name, structure);
  return iterativeSolver(arena, matrix, scaling, name, structure, PATIENT_ITERATIONS);
}
