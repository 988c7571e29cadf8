import { indices } from "../base/arrays.ts";

/** Round values on an axis or a colour bar, all written in one format. */
export interface Ticks {
  readonly values: readonly number[];
  readonly labels: readonly string[];
  /** What has been taken off every label, when they would differ only in their last digits. */
  readonly offset?: string;
}

const MAX_DIGITS = 10;

function withMinusSigns(text: string): string {
  return text
    .replace(/^-(?=[0.]*(e|$))/, "")
    .replaceAll("-", "−")
    .replace("e+", "e");
}

function exponentOf(value: number): number {
  return Math.floor(Math.log10(Math.abs(value)) + 1e-12);
}

/** A number with at most this many significant digits. */
export function formatNumber(value: number, digits: number = 6): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : `${value < 0 ? "−" : ""}∞`;
  const rounded = Number(value.toPrecision(Math.min(digits, 17)));
  const isPlain = rounded === 0 || (exponentOf(rounded) >= -4 && exponentOf(rounded) < Math.max(digits, 6));
  return withMinusSigns(isPlain ? String(rounded) : rounded.toExponential());
}

/** A number with enough digits to tell apart a hundred thousand values between `low` and `high`. */
export function formatWithin(value: number, low: number, high: number, digits: number = 5): string {
  const span = high - low;
  if (!(span > 0) || value === 0 || !Number.isFinite(value)) return formatNumber(value, digits + 1);
  return formatNumber(value, Math.max(digits, exponentOf(value) - exponentOf(span) + digits));
}

/** The nearest of 1, 2 and 5 times a power of ten. */
export function roundStep(rough: number): number {
  const exponent = exponentOf(rough);
  const mantissa = rough / 10 ** exponent;
  const digit = [1, 2, 5].find((_, index) => mantissa < [1.5, 3.2, 7.1][index]) ?? 10;
  return Number(`${digit}e${exponent}`);
}

/** Writes multiples of `step` with the same number of decimals and the same exponent. */
function commonFormat(step: number, largest: number): (value: number) => string {
  const magnitude = exponentOf(largest || step);
  const exponent = exponentOf(step) < -MAX_DIGITS || magnitude < -3 || exponentOf(step) >= 5 ? magnitude : 0;
  const decimals = Math.max(exponent - exponentOf(step), 0);
  return (value: number): string => {
    if (exponent === 0) return withMinusSigns(value.toFixed(decimals));
    return value === 0 ? "0" : withMinusSigns(`${(value / 10 ** exponent).toFixed(decimals)}e${exponent}`);
  };
}

export function linearTicks(low: number, high: number, wanted: number, smallestStep: number = 0): Ticks {
  const step = Math.max(roundStep((high - low) / Math.max(wanted, 1)), smallestStep);
  const first = Math.ceil(low / step - 1e-7);
  const count = Math.floor(high / step + 1e-7) - first + 1;
  if (!(count > 0 && count < 1000)) return { values: [low], labels: [formatNumber(low, 12)] };
  const values = indices(count).map((index) => (first + index) * step);
  const largest = Math.max(...values.map(Math.abs));
  if (largest === 0 || exponentOf(largest) - exponentOf(step) < MAX_DIGITS) {
    return { values, labels: values.map(commonFormat(step, largest)) };
  }
  const format = commonFormat(step, (count - 1) * step);
  return { values, labels: values.map((_, index) => format(index * step)), offset: `+ ${formatNumber(values[0], 15)}` };
}

/** Powers of ten, with 2 and 5 between them on a short range. */
export function logTicks(low: number, high: number, wanted: number): Ticks {
  const decades = Math.log10(high / low);
  if (decades < 0.8) return linearTicks(low, high, wanted);
  const stride = Math.max(Math.round(decades / wanted), 1);
  const digits = 3 * decades <= wanted + 2 ? [1, 2, 5] : [1];
  const exponents = indices(Math.ceil(decades) + 2).map((index) => exponentOf(low) + index);
  const values = exponents
    .filter((exponent) => exponent % stride === 0)
    .flatMap((exponent) => digits.map((digit) => Number(`${digit}e${exponent}`)))
    .filter((value) => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9));
  const isPlain = values.every((value) => value >= 1e-3 && value <= 1e4);
  return { values, labels: values.map((value) => withMinusSigns(isPlain ? String(value) : value.toExponential())) };
}
