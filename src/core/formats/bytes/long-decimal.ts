export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

const SPLITTER = 2 ** 27 + 1;
const HEAD_DIGITS = 15;
const TAIL_DIGITS = 5;
const ROUNDING_MARGIN = 1e-9;

/** The exact rounding error of the `product` of a and b [Dekker1971]. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/**
 * Up to twenty digits, between which a point is skipped, divided by a power of ten in double-double arithmetic.
 * It gives NaN if the result is too near a tie to be rounded safely.
 */
export function longDecimal(bytes: Uint8Array, from: number, to: number, power: number): number {
  let head = 0;
  let tail = 0;
  let digits = 0;
  for (let at = from; at < to; at++) {
    const digit = bytes[at] - 48;
    if (digit < 0 || (digit === 0 && digits === 0)) continue;
    if (digits++ < HEAD_DIGITS) head = 10 * head + digit;
    else tail = 10 * tail + digit;
  }
  if (digits < HEAD_DIGITS || digits > HEAD_DIGITS + TAIL_DIGITS || power < 0 || power >= POWERS_OF_TEN.length) {
    return Number.NaN;
  }
  const shift = POWERS_OF_TEN[digits - HEAD_DIGITS];
  const divisor = POWERS_OF_TEN[power];
  const high = head * shift;
  const low = productError(head, shift, high) + tail;
  const quotient = (high + low) / divisor;
  const back = quotient * divisor;
  const correction = (high - back + low - productError(quotient, divisor, back)) / divisor;
  const rounded = quotient + correction * (1 + ROUNDING_MARGIN);
  return rounded === quotient + correction * (1 - ROUNDING_MARGIN) ? rounded : Number.NaN;
}
