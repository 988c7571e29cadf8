/** A result, and the spacing that gave it. */
export interface GridResult {
  readonly spacing: number;
  readonly value: number;
}

/** The grid convergence index [Roache1994], in the notation of [Celik2008]. Errors are relative to the values. */
export interface Estimate {
  readonly extrapolated: number;
  readonly approximateError: number;
  readonly extrapolatedError: number;
  readonly gciFine: number;
  readonly gciCoarse: number;
}

export const SAFETY_FACTORS = { observedOrder: 1.25, assumedOrder: 3 };

const MAX_ORDER = 200;

/**
 * The p of f + C hᵖ through three levels, the finest first. If they oscillate, the sign of C alternates. It is
 * negative if they move apart. Bisection solves the equation of [Celik2008], whose fixed-point iteration may fail.
 */
export function observedOrder([fine, middle, coarse]: readonly GridResult[]): number {
  const growth = (coarse.value - middle.value) / (middle.value - fine.value);
  const [inner, outer] = [Math.log(middle.spacing / fine.spacing), Math.log(coarse.spacing / middle.spacing)];
  const offset = growth < 0 ? 2 : 0;
  const growthAt = (order: number): number =>
    (Math.exp(order * inner) * (Math.expm1(order * outer) + offset)) / (Math.expm1(order * inner) + offset);
  const limit = MAX_ORDER / Math.max(inner, outer, 1);
  // The bracket is asymmetric so that no midpoint is 0, where the quotient is 0/0.
  let [low, high] = [-limit / Math.PI, limit];
  for (let halving = 0; halving < 80; halving++) {
    const order = (low + high) / 2;
    if (growthAt(order) < Math.abs(growth)) low = order;
    else high = order;
  }
  return (low + high) / 2;
}

/** The slope of the error between two levels. */
export function orderTowards(exact: number, [fine, coarse]: readonly GridResult[]): number {
  return Math.log(Math.abs((coarse.value - exact) / (fine.value - exact))) / Math.log(coarse.spacing / fine.spacing);
}

export function estimate([fine, coarse]: readonly GridResult[], order: number, safetyFactor: number): Estimate {
  const errorRatio = (coarse.spacing / fine.spacing) ** order;
  const extrapolated = fine.value + (fine.value - coarse.value) / (errorRatio - 1);
  const approximateError = Math.abs((fine.value - coarse.value) / fine.value);
  const gciFine = (safetyFactor * approximateError) / (errorRatio - 1);
  const extrapolatedError = Math.abs((extrapolated - fine.value) / extrapolated);
  return { extrapolated, approximateError, extrapolatedError, gciFine, gciCoarse: errorRatio * gciFine };
}
