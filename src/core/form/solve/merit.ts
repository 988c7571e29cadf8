import { sum } from "../../base/arrays.ts";
import { extentsOf, largestOf } from "../../linalg/components.ts";
import type { Linearisation } from "./linearisation.ts";
import type { System } from "./system.ts";

type Vector = Float64Array;

/**
 * The norms by which one step of Newton's method is damped. Within an unknown they are Euclidean. Between unknowns
 * they are weighted by the size of each, so that no choice of units makes one hide another.
 */
export class Merit {
  /** Of each component, before or after the step. */
  readonly scales: readonly number[];
  private readonly stepWeights: readonly number[];
  private readonly residualWeights: readonly number[];

  constructor(
    { components: { slots } }: System,
    private readonly linearisation: Linearisation,
    state: Vector,
    step: Vector,
  ) {
    const { scaling } = linearisation;
    const moves = largestOf(scaling.components, step);
    this.scales = scaling.propagate(largestOf(scaling.components, state).map((size, at) => Math.max(size, moves[at])));
    const weightsBySlot = (sizes: readonly number[]): number[] =>
      slots.map((slot) => 1 / (Math.max(...sizes.filter((_, component) => slots[component] === slot)) || Infinity));
    this.stepWeights = weightsBySlot(this.scales);
    this.residualWeights = weightsBySlot(this.scales.map((scale, at) => scale * scaling.smallestPivots[at]));
  }

  /** What rounding can explain is left out, for in the rows of a penalty that is more than all the rest. */
  ofResidual(residual: Vector): number {
    const squares = this.linearisation.excessSquares(residual);
    return Math.sqrt(sum(this.residualWeights.map((weight, component) => weight ** 2 * squares[component])));
  }

  ofStep(step: Vector): number {
    const extents = extentsOf(this.linearisation.scaling.components, step);
    return Math.hypot(...this.stepWeights.map((weight, component) => weight * extents[component].norm));
  }
}
