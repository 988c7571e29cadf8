import { componentSizes } from "../../linalg/components.ts";
import { addMultiple, innerProduct } from "../../linalg/dense-vector.ts";
import type { StateComponents } from "./components.ts";
import type { Sizes } from "./sizes.ts";

/** A state and the parameter, or a direction in their space. */
export interface BranchVector {
  readonly state: Float64Array;
  readonly value: number;
}

/** A coordinate whose range is below this share of the largest would be lost in the length of a step. */
const HIDDEN_SHARE = 1e-2;
/** It is then weighted so that it has this share. */
const WEIGHTED_SHARE = 0.25;
/** A plane whose normal has a smaller cosine with the branch may miss it. */
const STEEP_COSINE = 0.7;

export function along(origin: BranchVector, direction: BranchVector, length: number): BranchVector {
  return {
    state: addMultiple(origin.state.slice(), direction.state, length),
    value: origin.value + length * direction.value,
  };
}

export function scaled({ state, value }: BranchVector, factor: number): BranchVector {
  return { state: state.map((entry) => factor * entry), value: factor * value };
}

/** In the units of the problem. States count by their root mean square, so that a step means the same on any mesh. */
export function unweightedLength({ state, value }: BranchVector): number {
  return Math.sqrt(innerProduct(state, state) / (state.length || 1) + value * value);
}

/**
 * The inner product in which a branch is followed. It is that of `unweightedLength`, but for the parameter or a component
 * whose unit makes it so small beside the others that a fold in it would pass unseen.
 */
export class BranchMetric {
  /** How far each component has moved from the start, at its farthest node. */
  readonly ranges: number[];
  /** The same by the root mean square, and then for the parameter. */
  private readonly meanRanges: number[];
  private readonly weights: number[];

  constructor(
    readonly components: StateComponents,
    private readonly origin: BranchVector,
  ) {
    this.ranges = components.ranks.map(() => 0);
    this.meanRanges = [...this.ranges, 0];
    this.weights = this.meanRanges.map(() => 1);
  }

  get parameterRange(): number {
    return this.meanRanges[this.ranges.length];
  }

  product(a: BranchVector, b: BranchVector): number {
    const { of } = this.components;
    const squares = this.weights.map((weight) => weight * weight);
    let total = 0;
    for (let row = 0; row < of.length; row++) total += squares[of[row]] * a.state[row] * b.state[row];
    return total / (of.length || 1) + squares[this.ranges.length] * a.value * b.value;
  }

  length(direction: BranchVector): number {
    return Math.sqrt(this.product(direction, direction));
  }

  /**
   * The normal, in this metric, of the plane in which a step along a tangent of unit length is corrected. That is the
   * plane of `unweightedLength`, which keeps the step as long as was asked for, unless the branch runs nearly within it.
   */
  normalOf(tangent: BranchVector): BranchVector {
    const { components, weights } = this;
    const written = {
      state: tangent.state.map((entry, row) => entry / weights[components.of[row]] ** 2),
      value: tangent.value / weights[this.ranges.length] ** 2,
    };
    return this.product(written, tangent) > STEEP_COSINE * this.length(written) ? written : tangent;
  }

  /** Takes a point that the branch reaches, and the sizes of a state there. */
  include(point: BranchVector, { scaling, scales }: Sizes): void {
    const { components, ranges, meanRanges, weights } = this;
    const parameter = ranges.length;
    const { state, value } = along(point, this.origin, -1);
    for (const [component, { largest, norm }] of componentSizes(components, state).entries()) {
      ranges[component] = Math.max(ranges[component], largest);
      meanRanges[component] = Math.max(meanRanges[component], norm / Math.sqrt(state.length || 1));
    }
    meanRanges[parameter] = Math.max(meanRanges[parameter], Math.abs(value));
    // A component that is at rest still moves by its own rounding, and by that of the others' moves.
    const noise = scaling.propagate(ranges).map((range, at) => Math.max(1e-6 * range, 1e-12 * scales[at]));
    const widest = Math.max(...meanRanges);
    for (const [at, range] of meanRanges.entries()) {
      const moves = at === parameter || (at < components.slots.length && ranges[at] > noise[at]);
      const isHidden = moves && (weights[at] > 1 || range < HIDDEN_SHARE * widest);
      weights[at] = isHidden ? Math.max((WEIGHTED_SHARE * widest) / range, 1) : 1;
    }
  }
}
