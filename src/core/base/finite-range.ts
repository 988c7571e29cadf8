/** The extremes of the finite values, and how many others there are. With none, `min` exceeds `max`. */
export interface FiniteRange {
  readonly min: number;
  readonly max: number;
  readonly nonFinite: number;
}

export function finiteRangeOf(values: ArrayLike<number>): FiniteRange {
  let min = Infinity;
  let max = -Infinity;
  let nonFinite = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (!Number.isFinite(value)) {
      nonFinite++;
      continue;
    }
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { min, max, nonFinite };
}
