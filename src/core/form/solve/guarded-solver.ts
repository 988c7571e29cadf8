import { InputError } from "../../base/errors.ts";
import { ROW_ROUNDING } from "../../linalg/backward-error.ts";
import { ratio } from "../../linalg/components.ts";
import { mayLoseSmallTerms } from "../../linalg/direct.ts";
import { ErrorBounds } from "../../linalg/error-bound.ts";
import { type Accuracy, type LinearSolver, SingularMatrix } from "../../linalg/solver.ts";
import { correctDefect } from "./defect-correction.ts";
import { CONDITIONING_CAUSES, describeWorst, needsWarning, UNRELIABLE_BOUND } from "./digits.ts";
import type { Monitor } from "./problem.ts";
import { Sizes } from "./sizes.ts";
import { examineSoftestMode, type SoftestMode } from "./softest-mode.ts";
import type { System } from "./system.ts";

/**
 * A relative bound on the error that is below this, or below a hundred tolerances, needs no further check. That of an
 * iteration is far too large, because it takes a residual that oscillates as if it had one sign.
 */
const ACCEPTED_BOUND = { direct: 1e-8, iterative: 1e-6 };
/** The matrix of a singular problem has a bound above this. */
const SUSPECT_BOUND = 1e-6;
/** Products with a larger value leave the range of numbers. */
const OVERFLOWING = 1e295;
/** A mode that is so many times the solution makes the data negligible. */
const MODE_FACTOR = 1e15;

type Vector = Float64Array;

export interface CheckedSolution {
  readonly state: Vector;
  readonly rightSide: Vector;
  readonly accuracy: Accuracy;
  readonly sizes: Sizes;
  readonly method: string;
}

/** Warns if some relative errors leave few digits, and fails if no unknown has any. */
function reportDigits(system: System, solver: LinearSolver, errors: readonly number[], monitor: Monitor): void {
  const advice = solver.isDirect ? CONDITIONING_CAUSES : 'Try solver = "direct".';
  const message = `The problem is ill-conditioned: ${describeWorst(system, errors)}. ${advice}`;
  const { slots } = system.components;
  const isLost = (slot: number): boolean => errors.some((error, at) => slots[at] === slot && !(error < 0.5));
  if (slots.every(isLost)) throw new InputError(message);
  monitor.warn(message);
}

/** Solves with one matrix, and checks the error of each solution, which may be large even if the residual is small. */
export class GuardedSolver {
  private bounds = new ErrorBounds();
  private softest: SoftestMode | undefined;

  constructor(private readonly solver: LinearSolver) {}

  /** Writes the state, improves it if its error may be large, and reports what is left of that. */
  solveInto(state: Vector, system: System, rightSide: Vector, tolerance: number, monitor: Monitor): CheckedSolution {
    const { solver } = this;
    const accuracy = solver.solveInto(state, rightSide, tolerance);
    const sizes = new Sizes(system, solver.scaling, accuracy.extents);
    const found = { state, rightSide, accuracy, sizes, method: solver.method };
    if (!sizes.largest.every((size) => size < OVERFLOWING)) {
      throw new InputError("The solution is too large for a number. Look for a time step that is unstable.");
    }
    const { isDirect } = solver;
    const errors = state.length > 0 ? this.improve(system, found, tolerance) : [];
    if (!needsWarning(errors, tolerance)) return found;
    if (!isDirect && (solver.isDirect || solver.switchToDirect?.())) {
      [this.bounds, this.softest] = [new ErrorBounds(), undefined];
      return this.solveInto(state, system, rightSide, tolerance, monitor);
    }
    reportDigits(system, solver, errors, monitor);
    return found;
  }

  /** Gives the relative errors that are left, or none if they were small from the start. */
  private improve(system: System, { state, rightSide, accuracy, sizes }: CheckedSolution, tolerance: number): number[] {
    const { solver } = this;
    const absolute = this.bounds.of(solver, state, rightSide, accuracy);
    const bounds = sizes.relative(absolute);
    if (solver.negligible?.length || bounds.some((bound) => !(bound <= SUSPECT_BOUND))) {
      this.softest ??= examineSoftestMode(solver, state, MODE_FACTOR, (mode) => system.residual(mode));
      if (this.softest.isFree) throw new SingularMatrix(this.softest.unknown, !mayLoseSmallTerms(solver.scaling));
    }
    const accepted = Math.max(solver.isDirect ? ACCEPTED_BOUND.direct : ACCEPTED_BOUND.iterative, 100 * tolerance);
    const isAccepted = (bound: number, at: number): boolean =>
      sizes.isSignificant(at) ? absolute[at] <= accepted * sizes.variations[at] : bound <= accepted;
    if (bounds.every(isAccepted)) return [];

    const causes = solver.scaling.propagate(accuracy.uncertainties);
    const amplification = Math.max(...absolute.map((bound, at) => ratio(bound, causes[at])));
    const byRounding = solver.isDirect
      ? Math.max(...bounds)
      : Math.min(Math.max(...bounds), amplification * ROW_ROUNDING);
    const isReliable = this.softest?.isResolved || byRounding <= UNRELIABLE_BOUND;
    const wanted = isReliable ? Math.max(ACCEPTED_BOUND.direct, tolerance) : tolerance;
    const { errors, before } = correctDefect(system, solver, state, { bounds, amplification, isReliable }, wanted);
    // A time loop need not repeat at every step a correction that gains nothing, or only flattens a constant.
    const { variations, largest } = Sizes.of(system, solver.scaling, state);
    const isConstant = bounds.every((bound, at) => isAccepted(bound, at) || variations[at] <= before * largest[at]);
    const isFutile = before <= 10 * Math.max(...errors) || isConstant;
    if (isFutile && !needsWarning(errors, tolerance)) this.bounds.dismiss();
    return errors;
  }
}
