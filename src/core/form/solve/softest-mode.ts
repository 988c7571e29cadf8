import { withScratch } from "../../../kernels/arena.ts";
import { largestOf } from "../../linalg/components.ts";
import { addMultiple, pseudoRandomVector } from "../../linalg/dense-vector.ts";
import type { LinearSolver } from "../../linalg/solver.ts";
import { scaleComponents } from "../../linalg/symmetrise.ts";

type Vector = Float64Array;

/** The weak form is less stiff than the matrix by this factor only in a mode where it has no stiffness at all. */
const SINGULAR_RATIO = 1e-7;
/** A factorisation that gives a mode back with less than this error is close to the inverse of the weak form. */
const RESOLVED_ERROR = 0.1;

export interface SoftestMode {
  /** Nothing resists it. */
  readonly isFree: boolean;
  /** The matrix resists it as the weak form does, so that a small correction means a small error. */
  readonly isResolved: boolean;
  /** An unknown that it moves as far as any. */
  readonly unknown?: number;
}

/**
 * Tells a singular problem from an ill-conditioned one, and that from one whose bound is only pessimistic, which a
 * rounded matrix cannot. Inverse iteration finds the matrix's softest mode, at `share` times the size of the solution.
 * `loadOf` gives the change that a mode makes in the weak form's residual, which is free of the matrix's rounding.
 */
export function examineSoftestMode(
  solver: LinearSolver,
  solution: Vector,
  share: number,
  loadOf: (mode: Vector) => Vector,
): SoftestMode {
  const { components, pivots } = solver.scaling;
  const units = solver.scaling.balancedUnits();
  const sizeOf = (vector: Vector): number =>
    Math.max(...largestOf(components, vector).map((size, component) => size / units[component]));
  const size = share * (sizeOf(solution) || 1);
  return withScratch((scratch) => {
    const mode = pseudoRandomVector(solution.length, 1);
    scaleComponents(mode, mode, components, units);
    const response = scratch.floats(solution.length);
    const respondTo = (load: Vector): boolean => solver.estimateInto(response, scratch.copy(load));
    const undecided = { isFree: false, isResolved: false };
    for (let step = 0; step < 2; step++) {
      if (!respondTo(mode.map((entry, row) => entry * pivots[row]))) return undecided;
      const factor = size / sizeOf(response);
      mode.set(response.map((entry) => entry * factor));
    }
    if (!respondTo(loadOf(mode))) return undecided;
    const freest = mode.findIndex((entry, row) => Math.abs(entry) > (size * units[components.of[row]]) / 2);
    return {
      isFree: sizeOf(response) <= SINGULAR_RATIO * size,
      isResolved: solver.isDirect && sizeOf(addMultiple(response, mode, -1)) <= RESOLVED_ERROR * size,
      unknown: freest < 0 ? undefined : freest,
    };
  });
}
