import { InputError } from "../../base/errors.ts";
import { ratio } from "../../linalg/components.ts";
import { ErrorBounds } from "../../linalg/error-bound.ts";
import type { Accuracy, LinearSolver } from "../../linalg/solver.ts";
import { correctDefect } from "./defect-correction.ts";
import { checkRegular } from "./diagnosis.ts";
import { CONDITIONING_CAUSES, describeWorst, needsWarning } from "./digits.ts";
import type { Monitor } from "./problem.ts";
import type { Sizes } from "./sizes.ts";
import type { System } from "./system.ts";

/** A relative bound on the error that is below this, or below a hundred tolerances, needs no further look. */
const ACCEPTED_BOUND = 1e-8;
/** The matrix of a singular problem has a bound above this. */
const SUSPECT_BOUND = 1e-6;

interface Found {
  readonly state: Float64Array;
  readonly rightSide: Float64Array;
  readonly accuracy: Accuracy;
  readonly sizes: Sizes;
}

/** Warns if some relative errors leave few digits, and fails if no unknown has any. */
function reportDigits(system: System, solver: LinearSolver, errors: readonly number[], monitor: Monitor): void {
  const advice = solver.negligible ? CONDITIONING_CAUSES : 'Try solver = "direct".';
  const message = `The problem is ill-conditioned: ${describeWorst(system, errors)}. ${advice}`;
  const { slots } = system.components;
  const isLost = (slot: number): boolean => errors.some((error, at) => slots[at] === slot && !(error < 0.5));
  if (slots.every(isLost)) throw new InputError(message);
  monitor.warn(message);
}

/** Looks after the error of the solutions that one matrix gives, which a small residual does not make small. */
export class ErrorControl {
  private readonly bounds = new ErrorBounds();
  private isKnownRegular = false;

  /** Improves a solution in place if its error may be large, and reports what is left of that. */
  check(system: System, solver: LinearSolver, found: Found, tolerance: number, monitor: Monitor): void {
    const { state, rightSide, accuracy, sizes } = found;
    const absolute = this.bounds.of(solver, state, rightSide, accuracy);
    const bounds = sizes.relative(absolute);
    if (!this.isKnownRegular && (solver.negligible?.length || bounds.some((bound) => !(bound <= SUSPECT_BOUND)))) {
      checkRegular(system, solver, state);
      this.isKnownRegular = true;
    }
    const accepted = Math.max(ACCEPTED_BOUND, 100 * tolerance);
    const isAccepted = (bound: number, at: number): boolean =>
      sizes.isSignificant(at) ? absolute[at] <= accepted * sizes.variations[at] : bound <= accepted;
    if (bounds.every(isAccepted)) return;

    const causes = solver.scaling.propagate(accuracy.uncertainties);
    const amplification = Math.max(...absolute.map((bound, at) => ratio(bound, causes[at])));
    const { errors, before } = correctDefect(system, solver, state, { bounds, amplification }, tolerance);
    if (needsWarning(errors, tolerance)) reportDigits(system, solver, errors, monitor);
    // A time loop need not repeat at every step a correction that gains nothing.
    else if (before <= 10 * Math.max(...errors)) this.bounds.dismiss();
  }
}
