import type { Arena } from "../../kernels/arena.ts";
import { heap } from "../../kernels/heap.ts";
import { sum } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { directSolver } from "./direct.ts";
import type { EliminationPlan } from "./fronts.ts";
import { type Discretisation, ITERATIVE_METHODS, type IterativeMethod, iterativeSolver } from "./iterative.ts";
import { factorBytes } from "./multifrontal.ts";
import { Scaling } from "./scaling.ts";
import { type Accuracy, type LinearSolver, NoConvergence, SingularMatrix } from "./solver.ts";
import type { SparseMatrix } from "./sparse.ts";
import { diagonalSigns, scaleRows, symmetrisingFactors, withRowFactors } from "./symmetrise.ts";

type Vector = Float64Array;

export const SOLVERS = ["auto", "direct", ...ITERATIVE_METHODS] as const;
export type SolverName = (typeof SOLVERS)[number];

/** What the discretisation can tell about its unknowns. Each part is built only if it is asked for. */
export interface SystemStructure extends Discretisation {
  /** The dimension of the cells. */
  readonly dimension: number;
  plan(matrix: SparseMatrix): EliminationPlan;
}

/** By dimension: the number of unknowns above which multigrid is likely to beat a factorisation. */
const MIN_MULTIGRID_SIZE = [Infinity, Infinity, 150_000, 15_000];
/** A factorisation that takes more multiplications than this is left until iteration has failed. */
const MAX_FACTOR_MULTIPLICATIONS = 1e11;
/** After so many solves with one matrix, a factorisation in the plane pays for itself. */
const SOLVES_BEFORE_FACTORING = 2;
/** A solve to this tolerance or a looser one takes too few iterations to count among them. */
const LOOSE_TOLERANCE = 1e-4;
const MAX_ITERATIONS = 5000;
const MAX_ITERATIONS_IN_2D = 300;

function fitsInHeap(plan: EliminationPlan, symmetric: boolean): boolean {
  const bytes = 1.3 * factorBytes(plan, symmetric);
  return bytes < heap().limit && sum(heap().freeBlockSizes(bytes)) >= bytes;
}

function preferredIterativeMethod(
  matrix: SparseMatrix,
  structure: SystemStructure,
  scaling: Scaling,
): IterativeMethod | undefined {
  const symmetric = scaling.isSymmetric;
  if (matrix.pattern.size < MIN_MULTIGRID_SIZE[structure.dimension]) return undefined;
  if (symmetric && scaling.hasPositiveDiagonal) return "cg";
  const plan = structure.plan(matrix);
  const isAffordable = plan.multiplications < MAX_FACTOR_MULTIPLICATIONS && fitsInHeap(plan, symmetric);
  if (isAffordable) return undefined;
  return symmetric ? "minres" : "gmres";
}

/** Iterates where that promises to be faster, and falls back on a factorisation. */
function automaticSolver(
  arena: Arena,
  matrix: SparseMatrix,
  structure: SystemStructure,
  scaling: Scaling,
): LinearSolver {
  const method = preferredIterativeMethod(matrix, structure, scaling);
  if (!method) return directSolver(arena, matrix, structure.plan(matrix), scaling);
  const maxIterations = method === "cg" && structure.dimension < 3 ? MAX_ITERATIONS_IN_2D : MAX_ITERATIONS;
  const iterative = iterativeSolver(arena, matrix, scaling, method, structure, maxIterations);
  let current: LinearSolver = iterative;
  const factor = (isOptional: boolean): void => {
    const storage = arena.child();
    const whole = iterative.operator.wholeMatrix(storage);
    const plan = structure.plan(whole);
    if (isOptional && !fitsInHeap(plan, scaling.isSymmetric)) storage.release();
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
    switchToDirect: turnDirect,
    get isDirect(): boolean {
      return current.isDirect;
    },
    get negligible(): readonly number[] | undefined {
      return current.negligible;
    },
    solveInto(solution: Vector, rightSide: Vector, tolerance: number): Accuracy {
      const isReused = tolerance < LOOSE_TOLERANCE && solves++ === SOLVES_BEFORE_FACTORING;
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
  structure: SystemStructure,
): LinearSolver {
  const { components } = original;
  const isAlreadySymmetric = original.isSymmetric && original.hasPositiveDiagonal;
  const factors = isAlreadySymmetric
    ? []
    : symmetrisingFactors([matrix], components, diagonalSigns(matrix, components));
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
  const solver = iterativeSolver(arena, matrix, scaling, name, structure, MAX_ITERATIONS);
  return isScaled ? withRowFactors(solver, original, factors) : solver;
}

/** The matrix must belong to the arena, and the solver may overwrite it. `scaling` must be that of this matrix. */
export function chooseSolver(
  arena: Arena,
  matrix: SparseMatrix,
  scaling: Scaling,
  name: SolverName,
  structure: SystemStructure,
): LinearSolver {
  if (scaling.emptyRow !== undefined) throw new SingularMatrix(scaling.emptyRow);
  if (name === "auto") return automaticSolver(arena, matrix, structure, scaling);
  if (name === "direct") return directSolver(arena, matrix, structure.plan(matrix), scaling);
  if (name === "cg" || name === "minres") return symmetricSolver(arena, matrix, scaling, name, structure);
  return iterativeSolver(arena, matrix, scaling, name, structure, MAX_ITERATIONS);
}
