import { Floats, Ints, multiplyAdd, sumOfLanes } from "./arrays";

export function innerProduct(from: i32, to: i32, a: Floats, b: Floats): f64 {
  let sums = f64x2.splat(0);
  let at = from;
  for (; at + 1 < to; at += 2) sums = multiplyAdd(sums, a.pair(at), b.pair(at));
  return sumOfLanes(sums) + (at < to ? a[at] * b[at] : 0);
}

/** The inner product of two vectors whose entries are both multiplied by the weights. */
export function weightedProduct(from: i32, to: i32, a: Floats, b: Floats, weights: Floats): f64 {
  let sums = f64x2.splat(0);
  let at = from;
  for (; at + 1 < to; at += 2) {
    const pair = weights.pair(at);
    sums = multiplyAdd(sums, f64x2.mul(a.pair(at), pair), f64x2.mul(b.pair(at), pair));
  }
  return sumOfLanes(sums) + (at < to ? a[at] * weights[at] * (b[at] * weights[at]) : 0);
}

/** target = α a + β b. Returns its square. */
export function combine(from: i32, to: i32, target: Floats, alpha: f64, a: Floats, beta: f64, b: Floats): f64 {
  const alphas = f64x2.splat(alpha);
  const betas = f64x2.splat(beta);
  let squares = f64x2.splat(0);
  let at = from;
  for (; at + 1 < to; at += 2) {
    const result = multiplyAdd(f64x2.mul(alphas, a.pair(at)), betas, b.pair(at));
    target.setPair(at, result);
    squares = multiplyAdd(squares, result, result);
  }
  if (at === to) return sumOfLanes(squares);
  target[at] = alpha * a[at] + beta * b[at];
  return sumOfLanes(squares) + target[at] * target[at];
}

export function divideEach(from: i32, to: i32, target: Floats, source: Floats, divisors: Floats): void {
  for (let at = from; at < to; at++) target[at] = source[at] / divisors[at];
}

export function invertEach(from: i32, to: i32, values: Floats): void {
  for (let at = from; at < to; at++) values[at] = 1 / values[at];
}

export function gatherEntries(from: i32, to: i32, target: Floats, source: Floats, places: Ints): void {
  for (let at = from; at < to; at++) target[at] = source[places[at]];
}

export function scatterEntries(from: i32, to: i32, target: Floats, source: Floats, places: Ints): void {
  for (let at = from; at < to; at++) target[places[at]] = source[at];
}

/** 0 if every entry is finite, and NaN otherwise. */
export function sumTimesZero(from: i32, to: i32, vector: Floats): f64 {
  let total: f64 = 0;
  for (let at = from; at < to; at++) total += 0 * vector[at];
  return total;
}

/** Entries in (-1, 1) from a hash of their place, so that every run gives the same answer. */
export function fillPseudoRandom(from: i32, to: i32, target: Floats): void {
  for (let at = from; at < to; at++) {
    let bits = (at + 1) * 0x2c1b3c6d;
    bits = (bits ^ (bits >>> 15)) * 0x297a2d39;
    target[at] = ((bits ^ (bits >>> 15)) as f64) / 2147483648;
  }
}
