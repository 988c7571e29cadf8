import { indices } from "../base/arrays.ts";
import type { Curve } from "./curve.ts";

const PADDING = 4;
const MAX_SAMPLES = 65_536;

/** The radix-2 fast Fourier transform [Cooley1965], in place. */
function fourierTransform(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  for (let index = 1, reversed = 0; index < size; index++) {
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
    if (index >= reversed) continue;
    for (const part of [real, imaginary]) [part[index], part[reversed]] = [part[reversed], part[index]];
  }
  for (let half = 1; half < size; half *= 2) {
    for (let step = 0; step < half; step++) {
      const cosine = Math.cos((Math.PI * step) / half);
      const sine = -Math.sin((Math.PI * step) / half);
      for (let even = step; even < size; even += 2 * half) {
        const odd = even + half;
        const rotatedReal = cosine * real[odd] - sine * imaginary[odd];
        const rotatedImaginary = sine * real[odd] + cosine * imaginary[odd];
        real[odd] = real[even] - rotatedReal;
        imaginary[odd] = imaginary[even] - rotatedImaginary;
        real[even] += rotatedReal;
        imaginary[even] += rotatedImaginary;
      }
    }
  }
}

function resampled({ x, y }: Curve, count: number): number[] {
  let at = 0;
  return indices(count).map((sample) => {
    const position = x[0] + ((x[x.length - 1] - x[0]) * sample) / (count - 1);
    while (at < x.length - 2 && x[at + 1] < position) at++;
    return y[at] + ((y[at + 1] - y[at]) * (position - x[at])) / (x[at + 1] - x[at]);
  });
}

/**
 * The amplitude against the frequency, in cycles per unit: evenly resampled, less the mean, under a Hann
 * window. There is none for a history that is too short, has gaps, or does not move forwards.
 */
export function spectrumOf(curve: Curve): Curve | undefined {
  const { x, y, label } = curve;
  if (x.length < 4 || !y.every(Number.isFinite) || !x.every((value, at) => at === 0 || value > x[at - 1]))
    return undefined;
  const count = Math.min(x.length, MAX_SAMPLES);
  const samples = resampled(curve, count);
  const window = samples.map((_, at) => Math.sin((Math.PI * (at + 0.5)) / count) ** 2);
  const mean = samples.reduce((total, value, at) => total + value * window[at], 0) / (count / 2);
  const size = 2 ** Math.ceil(Math.log2(PADDING * count));
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  real.set(samples.map((value, at) => (value - mean) * window[at]));
  fourierTransform(real, imaginary);
  const interval = (x[x.length - 1] - x[0]) / (count - 1);
  const frequencies = new Float64Array(size / 2 + 1).map((_, bin) => bin / (size * interval));
  return { label, x: frequencies, y: frequencies.map((_, bin) => (4 * Math.hypot(real[bin], imaginary[bin])) / count) };
}
