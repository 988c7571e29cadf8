import { identityPermutation } from "../../base/arrays.ts";

const MAX_NEWTON_STEPS = 30;
const MAX_SERIES_TERMS = 200;

/** Van der Corput's sequence, inside (0, 1). */
function bitReversed(index: number): number {
  let fraction = 0;
  for (let rest = index + 1, place = 0.5; rest > 0; rest >>= 1, place /= 2) fraction += (rest & 1) * place;
  return fraction;
}

/** (Φ(x) - 1/2)/φ(x) for the standard normal distribution: x + x³/3 + x⁵/15 + … */
function centralRatio(x: number): number {
  let term = x;
  let total = x;
  for (let index = 1; index < MAX_SERIES_TERMS && Math.abs(term) > 1e-17 * Math.abs(total); index++) {
    term *= (x * x) / (2 * index + 1);
    total += term;
  }
  return total;
}

/** The x with Φ(x) = probability, by Newton's method from Pólya's approximation. */
function normalQuantile(probability: number): number {
  const excess = probability - 0.5;
  let x = Math.sign(excess) * Math.sqrt((-Math.PI / 2) * Math.log1p(-4 * excess ** 2));
  for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
    const correction = excess * Math.sqrt(2 * Math.PI) * Math.exp((x * x) / 2) - centralRatio(x);
    x += correction;
    if (Math.abs(correction) < 1e-6) break;
  }
  return x;
}

/**
 * Normal deviates with little noise, of mean 0 and variance 1: evenly spaced quantiles in bit-reversed order, which is
 * independent of the sequences that place the particles.
 */
export function quietNormals(count: number): Float64Array {
  const keys = new Float64Array(count).map((_, index) => bitReversed(index));
  const order = identityPermutation(count).sort((a, b) => keys[a] - keys[b]);
  const quantiles = new Float64Array(count);
  for (const [rank, index] of order.entries()) quantiles[index] = normalQuantile((rank + 0.5) / count);
  const deviation = Math.sqrt(quantiles.reduce((total, value) => total + value ** 2, 0) / count) || 1;
  return quantiles.map((value) => value / deviation);
}
