import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { forget, keep } from "../../../kernels/keep.ts";
import { InputError } from "../../base/errors.ts";
import { chooseSolver } from "../../linalg/choose.ts";
import { allZero, gather } from "../../linalg/dense-vector.ts";
import { ErrorBounds } from "../../linalg/error-bound.ts";
import { isFiniteVector, scaleInto } from "../../linalg/heap-vector.ts";
import { Scaling } from "../../linalg/scaling.ts";
import type { LinearSolver } from "../../linalg/solver.ts";
import { multiplyInto, type SparseMatrix } from "../../linalg/sparse.ts";
import { RightSideCache } from "../assembly/right-side.ts";
import { correctDefect } from "./defect-correction.ts";
import { checkRegular, findFreeConstant, warnIfIncompatible } from "./diagnosis.ts";
import { reportDigits } from "./digits.ts";
import type { MatrixSummary, Monitor, Solved, SolveOptions } from "./problem.ts";
import { Sizes } from "./sizes.ts";
import { KEPT_SOLVER, type System } from "./system.ts";

/** A relative bound on the error that is below this, or below a hundred tolerances, needs no further look. */
const ACCEPTED_BOUND = 1e-8;
/** The matrix of a singular problem has a bound above this. */
const SUSPECT_BOUND = 1e-6;

interface Prepared {
  /** The matrix's columns for the degrees of freedom that are lifted. */
  readonly liftedColumns: SparseMatrix;
  readonly rightSides: RightSideCache;
  readonly bounds: ErrorBounds;
  readonly summary: MatrixSummary;
  /** Built on first use, after the right side, whose working room it can then have. */
  solver(): LinearSolver;
}

function prepare(arena: Arena, system: System, options: SolveOptions): Prepared {
  const [reduced, liftedColumns] = system.linearMatrices(arena);
  const scaling = new Scaling(arena, reduced, system.components);
  const mistake = findFreeConstant(system, reduced, scaling);
  if (mistake) throw mistake;
  let known: LinearSolver | undefined;
  const solver = (): LinearSolver => {
    try {
      known ??= chooseSolver(arena, reduced, scaling, options.solver, system);
      return known;
    } catch (error) {
      // The attempt may have taken over the matrix.
      forget(system.workspace, KEPT_SOLVER);
      throw error;
    }
  };
  return {
    liftedColumns,
    rightSides: new RightSideCache(arena),
    bounds: new ErrorBounds(),
    summary: system.summary(),
    solver,
  };
}

function rightSideOf(arena: Arena, system: System, { rightSides, liftedColumns }: Prepared): Float64Array {
  const { lifting, lifted } = system.constraints;
  const rightSide = arena.floats(system.size);
  withScratch((scratch) => {
    const residual = scratch.zeros(system.unknowns.size);
    rightSides.addResidual(residual, system.form);
    const prescribed = gather(lifting, lifted);
    if (!allZero(prescribed)) multiplyInto(residual, liftedColumns, prescribed, { base: residual });
    system.reduceResidual(rightSide, residual, lifting);
  });
  if (isFiniteVector(rightSide)) return scaleInto(rightSide, -1, rightSide);
  throw new InputError(
    "The right side is NaN or infinite. Look for a division by zero, a root or logarithm of a negative number, or a time step that is unstable.",
  );
}

/** Improves a solution whose error may be large, and reports what is left of that. */
function safeguard(
  system: System,
  solver: LinearSolver,
  { state, sizes, bounds }: { state: Float64Array; sizes: Sizes; bounds: readonly number[] },
  { tolerance }: SolveOptions,
  monitor: Monitor,
): void {
  const accepted = Math.max(ACCEPTED_BOUND, 100 * tolerance);
  const relative = sizes.relative(bounds);
  if (solver.negligible?.length || relative.some((bound) => !(bound <= SUSPECT_BOUND)))
    checkRegular(system, solver, state);
  const isAccepted = (bound: number, component: number): boolean =>
    sizes.isSignificant(component) ? bounds[component] <= accepted * sizes.variations[component] : bound <= accepted;
  if (relative.every(isAccepted)) return;
  reportDigits(system, correctDefect(system, solver, state, relative, tolerance), tolerance, monitor);
}

/** Assembles and factors the matrix only if something that it depends on has changed. */
export function solveLinear(system: System, options: SolveOptions, monitor: Monitor): Solved {
  const key = [options.solver, ...system.shapeKey, ...monitor.time("assemble", () => system.form.fingerprint())];
  const prepared = keep(system.workspace, KEPT_SOLVER, key, (arena) =>
    monitor.time("assemble", () => prepare(arena, system, options)),
  );
  return withScratch((scratch) => {
    const rightSide = monitor.time("assemble", () => rightSideOf(scratch, system, prepared));
    const solver = monitor.time("solve", prepared.solver);
    const state = scratch.floats(system.size);
    const accuracy = monitor.time("solve", () => solver.solveInto(state, rightSide, options.tolerance));
    const { residual, history, extents } = accuracy;
    const sizes = new Sizes(system, solver.scaling, extents);
    const { method } = solver;
    monitor.time("solve", () => {
      const bounds = prepared.bounds.of(solver, state, rightSide, accuracy);
      safeguard(system, solver, { state, sizes, bounds }, options, monitor);
    });
    warnIfIncompatible(system, { state, rightSide, sizes }, options.tolerance, monitor);
    return {
      fields: system.fieldsOf(state),
      summary: { ...prepared.summary, method, residual, history },
    };
  });
}
