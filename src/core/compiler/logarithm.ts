import type { FunctionWriter } from "./wasm.ts";

function withBits(pattern: bigint): number {
  return new Float64Array(BigUint64Array.of(pattern).buffer)[0];
}

/** As integers, the bits of 1 less those of √½. */
const FROM_ROOT_HALF = withBits(0x3ff0000000000000n - 0x3fe6a09e667f3bcdn);
const MANTISSA = withBits(0x000fffffffffffffn);
const SMALLEST_NORMAL = 2 ** -1022;
/** Of the series of atanh, which then reaches the last digit for mantissas from √½ to √2. */
const TERMS = 10;

/**
 * Pushes the logarithm of a vector local without calling out: x = 2ᵏ m, and log m = 2 atanh((m - 1)/(m + 1)).
 * A subnormal counts as 0, and infinity gives NaN. `pushNumber` pushes a constant.
 */
export function pushLogarithm(writer: FunctionWriter, x: number, pushNumber: (value: number) => FunctionWriter): void {
  const [shifted, mantissa, ratio, square] = [0, 1, 2, 3].map(() => writer.newVector());
  pushNumber(FROM_ROOT_HALF).get(x).simd("addIntegers").set(shifted);
  pushNumber(MANTISSA).get(shifted).simd("and");
  pushNumber(Math.SQRT1_2).simd("addIntegers").set(mantissa);
  for (const sign of ["subtract", "add"] as const) {
    writer.get(mantissa);
    pushNumber(1).simd(sign);
  }
  writer.simd("divide").set(ratio);
  writer.get(ratio).get(ratio).simd("multiply").set(square);

  pushNumber(Number.NaN);
  pushNumber(-Infinity).get(x);
  pushNumber(0).simd("less").simd("bitselect");

  pushNumber(2 / (2 * TERMS - 1));
  for (let term = TERMS - 1; term > 0; term--) {
    writer.get(square).simd("multiply");
    pushNumber(2 / (2 * term - 1)).simd("add");
  }
  writer.get(ratio).simd("multiply");
  // An integer that is put in the mantissa of 2⁵² is added to it.
  pushNumber(2 ** 52)
    .get(shifted)
    .integer(52)
    .simd("shiftRight")
    .simd("or");
  pushNumber(2 ** 52 + 1023).simd("subtract");
  pushNumber(Math.LN2).simd("multiply").simd("add");
  writer.get(x).get(x).simd("subtract").simd("add");

  writer.get(x);
  pushNumber(SMALLEST_NORMAL).simd("less").simd("bitselect");
}
