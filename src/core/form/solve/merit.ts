import { largestOf } from "../../linalg/components.ts";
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
    return this.weightedNorm(this.linearisation.excess(residual), this.residualWeights);
  }

  ofStep(step: Vector): number {
    return this.weightedNorm(step, this.stepWeights);
  }

  private weightedNorm(vector: Vector, weights: readonly number[]): number {
    const { of } = this.linearisation.scaling.components;
    let total = 0;
    for (let row = 0; row < vector.length && of[row] < weights.length; row++)
      total += (weights[of[row]] * vector[row]) ** 2;
    return Math.sqrt(total);
  }
}
