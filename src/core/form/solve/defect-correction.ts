import { largestOf } from "../../linalg/components.ts";
import { addMultiple, allFinite, innerProduct } from "../../linalg/dense-vector.ts";
import { type LinearSolver, NoConvergence, solutionOf } from "../../linalg/solver.ts";
import { scaleComponents } from "../../linalg/symmetrise.ts";
import { UNRELIABLE_BOUND } from "./digits.ts";
import { Sizes } from "./sizes.ts";
import type { System } from "./system.ts";

type Vector = Float64Array;

const MAX_CORRECTIONS = 30;
/** So many corrections in a row may fail to halve. */
const MAX_IDLE = 4;
const REMEMBERED_STEPS = 8;
const CORRECTION_TOLERANCE = 1e-4;

/** Anderson's acceleration of x ← x - δ(x). It converges even if the matrix has a few modes quite wrong. */
class Acceleration {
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

function correctionOf(system: System, solver: LinearSolver, state: Vector): Vector | undefined {
  try {
    const correction = solutionOf(solver, system.residual(state), CORRECTION_TOLERANCE);
    return allFinite(correction) ? correction : undefined;
  } catch (error) {
    if (error instanceof NoConvergence) return undefined;
    throw error;
  }
}

/**
 * Improves the solution of a linear problem in place, and gives the relative error that is left in each component.
 * The residual comes from the weak form, which takes gradients before it multiplies by coefficients. So it is free of
 * the rounding of the matrix, which is what ill-conditioning amplifies. `bounds` are those of the solution as given.
 */
export function correctDefect(
  system: System,
  solver: LinearSolver,
  state: Vector,
  bounds: readonly number[],
  tolerance: number,
): number[] {
  const { scaling } = solver;
  const { components } = scaling;
  const weights = Sizes.of(system, scaling, state).scales.map((scale) => (scale > 0 ? 1 / scale : 0));
  const acceleration = new Acceleration();
  let current: Vector = state.slice();
  let errors = [...bounds];
  let [least, greatest] = [Infinity, 0];
  for (let count = 0, idle = 0; count < MAX_CORRECTIONS && idle < MAX_IDLE; count++) {
    const correction = correctionOf(system, solver, current);
    if (!correction) break;
    const weighted = scaleComponents(new Float64Array(state.length), correction, components, weights);
    const next = acceleration.next(weighted, addMultiple(current.slice(), correction, -1));
    const steps = largestOf(components, addMultiple(next.slice(), current, -1));
    const changes = largestOf(components, correction).map((size, component) => Math.max(size, steps[component]));
    const sizes = Sizes.of(system, scaling, next);
    const relative = sizes.relative(changes);
    const worst = Math.max(...relative);
    current = next;
    greatest = Math.max(greatest, worst);
    idle = worst < least / 2 ? 0 : idle + 1;
    if (worst < least) state.set(next);
    // At the level of rounding, one small correction may be luck.
    errors = idle === 0 ? relative : errors.map((error, component) => Math.max(error, relative[component]));
    least = Math.min(least, worst);
    if (sizes.areSettled(changes, tolerance).every(Boolean)) break;
  }
  const hasConverged = Math.max(...errors) <= 1e-4 * greatest;
  return errors.map((error, component) =>
    bounds[component] > UNRELIABLE_BOUND && !hasConverged ? Math.max(error, bounds[component]) : error,
  );
}
