import { withScratch } from "../../kernels/arena.ts";
import { parallelLoop } from "../../kernels/call.ts";
import { largestOf, ratio } from "./components.ts";
import { noise } from "./heap-vector.ts";
import { allocateResidual } from "./operator.ts";
import type { Accuracy, LinearSolver } from "./solver.ts";

type Vector = Float64Array;

const perturbLoad = parallelLoop<[Vector, Vector, Vector, Vector, Vector, Int32Array, Vector]>("perturbLoad");

/**
 * Estimates |A⁻¹| (|r| + ε |A| |x| + ε |b|), the bound of Arioli, Demmel and Duff, for each component: the error that
 * the residual and the rounding of the matrix can leave in a solution. It is infinite if the solver cannot tell.
 */
export function errorBounds(solver: LinearSolver, solution: Vector, rightSide: Vector): number[] {
  const { components, pivots } = solver.scaling;
  return withScratch((scratch) => {
    const residual = allocateResidual(scratch, solution.length);
    const { values, magnitudes } = residual;
    solver.operator.residualInto(residual, solution, rightSide);
    const sizes = Float64Array.from(largestOf(components, solution));
    withScratch((own) => {
      const random = noise(own, values.length);
      perturbLoad(values.length, values, magnitudes, solution, random, pivots, components.of, sizes);
    });
    const response = magnitudes;
    const isFound = solver.estimateInto(response, values);
    return largestOf(components, response).map((bound) => (isFound && bound >= 0 ? bound : Infinity));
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
}
