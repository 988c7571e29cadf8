/** Of the finite values. With none, `min` exceeds `max`. */
export interface ValueRange {
  readonly min: number;
  readonly max: number;
  readonly smallestPositive: number;
}

export const EMPTY_RANGE: ValueRange = { min: Infinity, max: -Infinity, smallestPositive: Infinity };

export function mergeRanges(a: ValueRange, b: ValueRange): ValueRange {
  const smallestPositive = Math.min(a.smallestPositive, b.smallestPositive);
  return { min: Math.min(a.min, b.min), max: Math.max(a.max, b.max), smallestPositive };
}

export function isConstantRange({ min, max }: ValueRange): boolean {
  return !(max - min > 1e-13 * Math.max(Math.abs(min), Math.abs(max)));
}
