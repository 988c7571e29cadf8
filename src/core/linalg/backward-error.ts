import { type Arena, withScratch } from "../../kernels/arena.ts";
import { parallelLoop, serialLoop } from "../../kernels/call.ts";
import { largestOf } from "./components.ts";
import type { Residual } from "./operator.ts";
import type { Scaling } from "./scaling.ts";

type Vector = Float64Array;

const measureResiduals = serialLoop<[Vector, Int32Array, Vector, Vector, Vector, number]>("measureResiduals");
const clearSmallResiduals = parallelLoop<[Vector, Vector, Int32Array, Vector, Vector]>("clearSmallResiduals");
const fillWeights = parallelLoop<[Vector, Int32Array, Vector, Vector]>("fillWeights");

/** The fraction of a row's magnitude that the rounding of its sum can explain. */
export const ROW_ROUNDING = 8 * Number.EPSILON;
/** The fields of the kernels' `ResidualSizes`. */
const FIELDS = 5;

/** The residual of one component. All but `rowwise` are divided by the pivots, and so are in the component's unit. */
export interface ResidualSizes {
  readonly norm: number;
  /** The norm of the part that rounding cannot explain. */
  readonly excess: number;
  /** The componentwise backward error of Oettli and Prager [Oettli1964], for that part. */
  readonly rowwise: number;
  /** The largest entry, with its rounding error. */
  readonly uncertainty: number;
}

/**
 * What is added to the magnitude of each row of a component of a given size, so that rows where the solution has all
 * but vanished need not be solved to every digit. It comes from the smallest pivot, and so hides no row.
 */
export function floorsFor({ smallestPivots }: Scaling, sizes: readonly number[]): number[] {
  return sizes.map((size, component) => size * smallestPivots[component]);
}

export function measureResidual(
  { components, pivots }: Scaling,
  { values, magnitudes }: Residual,
  floors: readonly number[],
  rounding: number = ROW_ROUNDING,
): ResidualSizes[] {
  return withScratch((scratch) => {
    const table = scratch.zeros(FIELDS * floors.length);
    for (const [component, floor] of floors.entries()) table[FIELDS * component] = floor;
    measureResiduals(values.length, table, components.of, values, magnitudes, pivots, rounding);
    return floors.map((_, component) => {
      const [, square, excessSquare, rowwise, uncertainty] = table.subarray(FIELDS * component);
      return { norm: Math.sqrt(square), excess: Math.sqrt(excessSquare), rowwise, uncertainty };
    });
  });
}

/** Sets to 0 the rows whose backward error is below their component's threshold. */
export function clearSmallRows(
  { components }: Scaling,
  { values, magnitudes }: Residual,
  thresholds: readonly number[],
  floors: readonly number[],
): void {
  const limits = [Float64Array.from(thresholds), Float64Array.from(floors)] as const;
  clearSmallResiduals(values.length, values, magnitudes, components.of, ...limits);
}

/** Weights that give the rows of a residual equal importance, and its components too. */
export function weightsFor(arena: Arena, scaling: Scaling, residual: Vector): Vector {
  const { components, pivots } = scaling;
  const sizes = scaling.propagate(largestOf(components, residual, pivots));
  const weights = arena.floats(residual.length);
  const factors = Float64Array.from(sizes, (size) => (size > 0 ? 1 / size : 0));
  fillWeights(residual.length, weights, components.of, factors, pivots);
  return weights;
}
