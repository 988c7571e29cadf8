import { withScratch } from "../../../kernels/arena.ts";
import { largestOf } from "../../linalg/components.ts";
import { addMultiple, allFinite, innerProduct } from "../../linalg/dense-vector.ts";
import { type LinearSolver, NoConvergence } from "../../linalg/solver.ts";
import { scaleComponents } from "../../linalg/symmetrise.ts";
import { Sizes } from "./sizes.ts";
import type { System } from "./system.ts";

type Vector = Float64Array;

const MAX_CORRECTIONS = 30;
/** So many corrections in a row may fail to halve, while the acceleration collects the modes that the matrix has wrong. */
const MAX_STALLED_STEPS = 4;
const REMEMBERED_STEPS = 8;
const CORRECTION_TOLERANCE = 1e-4;

/** Anderson's acceleration [Anderson1965] of x ← x - δ(x). It converges even if the matrix has a few modes quite wrong. */
class AndersonAcceleration {
  /** Differences of the weighted corrections, made orthonormal, and those of x - δ that go with them. */
  private readonly differences: { readonly weighted: Vector; readonly image: Vector }[] = [];
  private last: { readonly weighted: Vector; readonly image: Vector } | undefined;

  /** Takes a state's correction, with its components weighted, and the state less its correction. */
  next(weighted: Vector, image: Vector): Vector {
    if (this.last) {
      const difference = this.orthogonalise(
        addMultiple(weighted.slice(), this.last.weighted, -1),
        addMultiple(image.slice(), this.last.image, -1),
      );
      const length = Math.sqrt(innerProduct(difference.weighted, difference.weighted));
      const unit = (vector: Vector): Vector => vector.map((entry) => entry / length);
      if (length > 0) this.differences.push({ weighted: unit(difference.weighted), image: unit(difference.image) });
      if (this.differences.length > REMEMBERED_STEPS) this.differences.shift();
    }
    this.last = { weighted, image };
    return this.orthogonalise(weighted.slice(), image.slice()).image;
  }

  private orthogonalise(weighted: Vector, image: Vector): { weighted: Vector; image: Vector } {
    for (const known of this.differences) {
      const projection = innerProduct(weighted, known.weighted);
      addMultiple(weighted, known.weighted, -projection);
      addMultiple(image, known.image, -projection);
    }
    return { weighted, image };
  }
}

/** Gives nothing unless the solve was accurate enough to see the softest mode, which amplifies its error so much. */
function correctionOf(system: System, solver: LinearSolver, state: Vector, amplification: number): Vector | undefined {
  const tolerance = Math.max(Math.min(CORRECTION_TOLERANCE, 0.01 / amplification), Number.EPSILON);
  return withScratch((scratch) => {
    const correction = scratch.floats(state.length);
    try {
      const { error } = solver.solveInto(correction, scratch.copy(system.residual(state)), tolerance);
      const isAccurate = solver.isDirect || error === 0 || error * amplification < 0.5;
      return isAccurate && allFinite(correction) ? correction.slice() : undefined;
    } catch (error) {
      if (error instanceof NoConvergence) return undefined;
      throw error;
    }
  });
}

/** What is known of a solution's error before it is corrected. */
export interface ErrorEvidence {
  /** Relative, for each component. */
  readonly bounds: readonly number[];
  /** The most by which they exceed the residual that causes them. */
  readonly amplification: number;
  /** Whether the matrix is close enough to the weak form that a small correction means a small error. */
  readonly isReliable: boolean;
}

/**
 * Improves the solution of a linear problem in place. Gives the relative error that is left in each component, and the
 * largest that there was. The residual comes from the weak form, which takes gradients before it multiplies by
 * coefficients. So it is free of the rounding of the matrix, which is what ill-conditioning amplifies.
 */
export function correctDefect(
  system: System,
  solver: LinearSolver,
  state: Vector,
  { bounds, amplification, isReliable }: ErrorEvidence,
  tolerance: number,
): { errors: number[]; before: number } {
  const { scaling } = solver;
  const { components } = scaling;
  const weights = Sizes.of(system, scaling, state).scales.map((scale) => (scale > 0 ? 1 / scale : 0));
  const acceleration = new AndersonAcceleration();
  let current: Vector = state.slice();
  let errors = [...bounds];
  let [least, before] = [Infinity, 0];
  for (let count = 0, idle = 0; count < MAX_CORRECTIONS && idle < (isReliable ? 1 : MAX_STALLED_STEPS); count++) {
    const correction = correctionOf(system, solver, current, amplification);
    if (!correction) break;
    const weighted = scaleComponents(new Float64Array(state.length), correction, components, weights);
    const next = acceleration.next(weighted, addMultiple(current.slice(), correction, -1));
    const steps = largestOf(components, addMultiple(next.slice(), current, -1));
    const changes = largestOf(components, correction).map((size, component) => Math.max(size, steps[component]));
    const sizes = Sizes.of(system, scaling, next);
    const relative = sizes.relative(changes);
    const worst = Math.max(...relative);
    current = next;
    before = Math.max(before, worst);
    idle = worst < least / 2 ? 0 : idle + 1;
    if (worst < least) state.set(next);
    // At the level of rounding, one correction may be small by chance.
    errors = idle === 0 ? relative : errors.map((error, component) => Math.max(error, relative[component]));
    least = Math.min(least, worst);
    if (sizes.haveConverged(changes, tolerance).every(Boolean)) break;
  }
  // A matrix that rounding has made far too stiff gives small corrections too. It must have found an error and removed it.
  const hasConverged = before >= 1e-6 && Math.max(...errors) <= 1e-3 * before;
  if (isReliable || hasConverged) return { errors, before };
  return { errors: errors.map((error, component) => Math.max(error, bounds[component])), before: Infinity };
}
