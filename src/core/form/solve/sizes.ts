import { type ComponentSizes, componentSizes, ratio } from "../../linalg/components.ts";
import type { Scaling } from "../../linalg/scaling.ts";
import type { System } from "./system.ts";

/** A component far below its scale is zero but for the rounding of the others. It is measured against this share. */
const SCALE_SHARE = 1e-2;
/** A correction below this share of the scale means that such a component has converged. */
const NEGLIGIBLE_SHARE = 1e-13;
/** An iteration towards zero measures its corrections against this share of where it started. */
const START_SHARE = 1e-6;
/** Below this, products lose digits to underflow, so nothing smaller counts. */
export const UNDERFLOWING = 1e-280;

/** What the errors of each component of a state are measured against. Multipliers are left out. */
export class Sizes {
  readonly largest: readonly number[];
  /** The difference of the extremes, which a large constant does not change. */
  readonly variations: readonly number[];
  /** At least what the other components contribute to its equation. */
  readonly scales: readonly number[];

  constructor(
    system: System,
    readonly scaling: Scaling,
    extents: readonly ComponentSizes[],
    /** The largest entries of the state from which an iteration started. */
    private readonly starts: readonly number[] = [],
  ) {
    const ofFields = extents.slice(0, system.components.slots.length);
    this.largest = ofFields.map(({ largest }) => largest);
    this.variations = ofFields.map(({ least, greatest }) => greatest - least);
    this.scales = scaling.propagate(extents.map(({ largest }) => largest));
  }

  static of(system: System, scaling: Scaling, state: Float64Array, starts?: readonly number[]): Sizes {
    return new Sizes(system, scaling, componentSizes(scaling.components, state), starts);
  }

  /** Whether a component is more than the rounding error of the others could be. */
  isSignificant(component: number): boolean {
    return this.largest[component] > 1e-6 * this.scales[component];
  }

  /** Some errors over the size of each component. Their logarithms are the digits that are right. */
  relative(errors: readonly number[]): number[] {
    return this.largest.map((largest, component) => {
      const floor = Math.max(SCALE_SHARE * this.scales[component], START_SHARE * (this.starts[component] ?? 0));
      return ratio(errors[component], Math.max(largest, floor, UNDERFLOWING));
    });
  }

  /** Whether each component's correction is below the tolerance times its variation, or too small to matter. */
  haveConverged(corrections: readonly number[], tolerance: number): boolean[] {
    return this.largest.map((largest, component) => {
      const rounding = this.isSignificant(component)
        ? 4 * Number.EPSILON * largest
        : NEGLIGIBLE_SHARE * this.scales[component];
      const start = this.starts[component] ?? 0;
      const hasVanished = largest < START_SHARE * start;
      const reference = hasVanished ? START_SHARE * start : this.variations[component];
      return corrections[component] <= Math.max(tolerance * reference, rounding, UNDERFLOWING);
    });
  }
}
