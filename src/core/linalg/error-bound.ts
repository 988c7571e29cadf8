import { withScratch } from "../../kernels/arena.ts";
import { parallelLoop } from "../../kernels/call.ts";
import { componentSizes, largestOf, ratio } from "./components.ts";
import { pseudoRandom } from "./heap-vector.ts";
import { allocateResidual } from "./operator.ts";
import type { Accuracy, LinearSolver } from "./solver.ts";

type Vector = Float64Array;

const perturbLoad = parallelLoop<[Vector, Vector, Vector, Vector, Vector, Int32Array, Vector, number]>("perturbLoad");

/**
 * Estimates |A⁻¹| (|r| + ε |A| |x| + ε |b|), the bound of [Arioli1989], for each component: the error that
 * the residual and the rounding of the matrix can leave in a solution. It is infinite if the solver cannot tell.
 */
export function errorBounds(solver: LinearSolver, solution: Vector, rightSide: Vector): number[] {
  const { scaling } = solver;
  const { components, pivots } = scaling;
  return withScratch((scratch) => {
    const residual = allocateResidual(scratch, solution.length);
    const { values, magnitudes } = residual;
    solver.operator.residualInto(residual, solution, rightSide);
    const sizes = largestOf(components, solution);
    const typical = componentSizes(components, values, pivots).map(({ norm, largest }, component) =>
      Math.max(Math.min(norm / Math.sqrt(values.length), largest), Number.EPSILON * sizes[component]),
    );
    // An iterative solver cannot resolve a component's right side that is tiny beside what the others contribute.
    const levels = Float64Array.from(solver.isDirect ? typical : scaling.propagate(typical));
    // The right side is scaled to a moderate size, so that its squares neither overflow nor underflow.
    const unit = Math.max(...levels, 1e-290);
    withScratch((temporary) => {
      const random = pseudoRandom(temporary, values.length);
      perturbLoad(values.length, values, magnitudes, solution, random, pivots, components.of, levels, 1 / unit);
    });
    const response = magnitudes;
    const isFound = solver.estimateInto(response, values);
    return largestOf(components, response).map((bound) => (isFound && bound >= 0 ? unit * bound : Infinity));
  });
}

/** The bounds for a series of solves with one matrix. Most are scaled from an earlier one, which costs nothing. */
export class ErrorBounds {
  private solves = 0;
  private amplifications: readonly number[] = [];

  of(solver: LinearSolver, solution: Vector, rightSide: Vector, { uncertainties }: Accuracy): number[] {
    const sizes = solver.scaling.propagate(uncertainties);
    const isPowerOfTwo = Number.isInteger(Math.log2(++this.solves));
    const isKnown = sizes.every((size, component) => size === 0 || this.amplifications[component] > 0);
    if (isKnown && !isPowerOfTwo) return sizes.map((size, component) => size && size * this.amplifications[component]);
    const bounds = errorBounds(solver, solution, rightSide);
    this.amplifications = bounds.map((bound, component) => ratio(bound, sizes[component]));
    return bounds;
  }

  /** The last bounds have proved too pessimistic to act on. Those that would be scaled from them are 0. */
  dismiss(): void {
    this.amplifications = this.amplifications.map((amplification) => Math.sign(amplification) * Number.MIN_VALUE);
  }
}
