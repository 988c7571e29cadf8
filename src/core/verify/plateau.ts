import { indices, sum } from "../base/arrays.ts";

export interface PlateauTest {
  /** How many of the last values are compared. */
  readonly window: number;
  readonly absolute: number;
  /** Of the size of their mean. */
  readonly relative: number;
  /** At how many steps in a row the test must hold. */
  readonly patience: number;
  /** How many values at the start are left out. */
  readonly delay: number;
  /** The weight of the past in an exponential moving average. */
  readonly smoothing: number;
}

/** Whether the last values of a history all lie within the tolerance of each other. */
export function hasPlateau(history: readonly number[], test: PlateauTest): boolean {
  const { window, absolute, relative, patience, delay, smoothing } = test;
  const needed = window + patience - 1;
  if (history.length - delay < needed) return false;
  // Older values have less weight in the average than a rounding error.
  const memory = Math.ceil(Math.log(Number.EPSILON) / Math.log(smoothing));
  const smoothed = history.slice(Math.max(delay, history.length - needed - memory));
  for (let at = 1; at < smoothed.length; at++) smoothed[at] += smoothing * (smoothed[at - 1] - smoothed[at]);
  return indices(patience).every((stepsAgo) => {
    const last = smoothed.slice(-window - stepsAgo, smoothed.length - stepsAgo).sort((a, b) => a - b);
    return last[window - 1] - last[0] <= absolute + (relative * Math.abs(sum(last))) / window;
  });
}
