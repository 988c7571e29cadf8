import { withScratch } from "../../kernels/arena.ts";
import { serialLoop } from "../../kernels/call.ts";

type Vector = Float64Array;

const measureExtents = serialLoop<[Vector, Int32Array, Vector, Vector | undefined]>("measureExtents");

/** The unknowns of one component share a unit. A scalar field has one, a vector field several, and a multiplier one. */
export interface Components {
  /** The component of each unknown. */
  readonly of: Int32Array;
  /** For each component. It can be a constraint only on those of a lower rank, as a pressure is on a velocity. */
  readonly ranks: readonly number[];
}

/** The sizes of one component of a vector. */
export interface ComponentSizes {
  readonly least: number;
  readonly greatest: number;
  /** The largest magnitude. It is NaN if any entry is. */
  readonly largest: number;
  readonly norm: number;
}

/** The sizes of each component of a vector, or of its entries divided by `divisors`. */
export function componentSizes({ of, ranks }: Components, vector: Vector, divisors?: Vector): ComponentSizes[] {
  return withScratch((scratch) => {
    const table = scratch.copy(Float64Array.from(ranks.flatMap(() => [Infinity, -Infinity, 0])));
    measureExtents(of.length, table, of, vector, divisors);
    return ranks.map((_, component) => {
      const [least, greatest, square] = table.subarray(3 * component);
      if (Number.isNaN(square)) return { least: square, greatest: square, largest: square, norm: square };
      if (least > greatest) return { least: 0, greatest: 0, largest: 0, norm: 0 };
      return { least, greatest, largest: Math.max(-least, greatest), norm: Math.sqrt(square) };
    });
  });
}

/** The largest magnitude in each component. */
export function largestOf(components: Components, vector: Vector, divisors?: Vector): number[] {
  return componentSizes(components, vector, divisors).map(({ largest }) => largest);
}

/** size / reference, with 0/0 taken as 0. */
export function ratio(size: number, reference: number): number {
  return size === 0 ? 0 : size / reference;
}
