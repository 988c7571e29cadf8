// The values of a branch's parameter. A position is the index of a frame, or lies between two of them.
import { memoPerObject } from "../../base/memo.ts";
import { clamp } from "../../base/vector.ts";

/** Steps that differ from their mean by less than this share are even, apart from the rounding in a file. */
const STEP_TOLERANCE = 0.02;

/** Whether the values only rise or only fall. One may be repeated, as after a restart. */
export const isMonotonic = memoPerObject((values: readonly number[]): boolean => {
  const direction = Math.sign(values[values.length - 1] - values[0]);
  if (!direction || !values.every(Number.isFinite)) return false;
  return values.every((value, at) => at === 0 || direction * (value - values[at - 1]) >= 0);
});

/** Whether playing in proportion to the parameter is possible, and would make a difference. */
export const hasUnevenSteps = memoPerObject((values: readonly number[]): boolean => {
  if (!isMonotonic(values)) return false;
  const mean = (values[values.length - 1] - values[0]) / (values.length - 1);
  return values.some((value, at) => at > 0 && Math.abs((value - values[at - 1]) / mean - 1) > STEP_TOLERANCE);
});

export function valueAt(values: readonly number[], position: number): number {
  const before = Math.floor(position);
  if (before === position) return values[before];
  return values[before] + (position - before) * (values[before + 1] - values[before]);
}

/** The inverse of `valueAt` for monotonic values, by bisection. A value beyond them gives the nearer end. */
export function positionOf(values: readonly number[], value: number): number {
  let [low, high] = [0, values.length - 1];
  const direction = Math.sign(values[high] - values[low]);
  if (direction * (value - values[high]) >= 0) return high;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (direction * (value - values[middle]) >= 0) low = middle;
    else high = middle;
  }
  return low + clamp((value - values[low]) / (values[high] - values[low]), 0, 1);
}

export function nearestFrame(values: readonly number[], wanted: number): number {
  const distance = (frame: number): number => Math.abs(values[frame] - wanted);
  return values.reduce((best, _, frame) => (distance(frame) < distance(best) ? frame : best), 0);
}
