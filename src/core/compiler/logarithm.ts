import type { FunctionWriter } from "./wasm.ts";

function withBits(pattern: bigint): number {
  return new Float64Array(BigUint64Array.of(pattern).buffer)[0];
}

const MANTISSA_BITS = 52;
const MANTISSA_MASK = withBits(0x000fffffffffffffn);
const EXPONENT_BIAS = 1023;
/** The bits of 1 less those of √½. Added to a double as an integer, it carries into the exponent from √2 on. */
const CARRY_OFFSET = withBits(0x3ff0000000000000n - 0x3fe6a09e667f3bcdn);
const SMALLEST_NORMAL = 2 ** -1022;
/** So many terms of the series of atanh follow the first. They reach the last digit for m from √½ to √2. */
const SERIES_TERMS = 9;

/**
 * The natural logarithm in SIMD instructions, because the entropy-conserving fluxes of a gas take so many logarithms
 * that calls to `Math.log` would dominate their cost. With x = 2ᵏ m, it is k log 2 + 2 atanh((m - 1)/(m + 1)).
 * It is within two units in the last place of `Math.log`, and equal to it at 1, 0, infinity, NaN and negative numbers.
 *
 * The function that is returned pushes the logarithm of a vector local.
 */
export function logarithmWriter(
  writer: FunctionWriter,
  pushConstant: (value: number) => FunctionWriter,
): (x: number) => FunctionWriter {
  const [isSubnormal, bits, f, s, square] = Array.from({ length: 5 }, () => writer.newVector());

  /** Scales a subnormal x by 2⁵², and sets f = m - 1. */
  const reduceArgument = (x: number): void => {
    writer.get(x);
    pushConstant(SMALLEST_NORMAL).simd("less").set(isSubnormal);
    writer.get(x).get(isSubnormal);
    pushConstant(2 ** MANTISSA_BITS - 1).simd("and");
    pushConstant(1).simd("add").simd("multiply");
    pushConstant(CARRY_OFFSET).simd("addIntegers").set(bits);
    pushConstant(MANTISSA_MASK).get(bits).simd("and");
    pushConstant(Math.SQRT1_2).simd("addIntegers");
    pushConstant(1).simd("subtract").set(f);
  };

  /** With s = f/(f + 2), log m = 2s + s R(s²) = f - s (f - R), in which the largest term has no rounding error. */
  const pushLogOfMantissa = (): void => {
    writer.get(f).get(f);
    pushConstant(2).simd("add").simd("divide").set(s);
    writer.get(s).get(s).simd("multiply").set(square);
    writer.get(f).get(s).get(f);
    for (let term = SERIES_TERMS; term > 0; term--) {
      pushConstant(2 / (2 * term + 1));
      if (term < SERIES_TERMS) writer.simd("add");
      writer.get(square).simd("multiply");
    }
    writer.simd("subtract").simd("multiply").simd("subtract");
  };

  /** Pushes k. An integer that is written into the mantissa of 2⁵² is added to that number. */
  const pushExponent = (): void => {
    writer.get(bits).integer(MANTISSA_BITS).simd("shiftRight");
    pushConstant(2 ** MANTISSA_BITS).simd("or");
    pushConstant(2 ** MANTISSA_BITS + EXPONENT_BIAS).simd("subtract");
    pushConstant(MANTISSA_BITS).get(isSubnormal).simd("and").simd("subtract");
  };

  /** Pushes 0 for a positive, finite x, and otherwise log x. A mask with all bits set is a NaN. */
  const pushSpecialValue = (x: number): void => {
    writer.get(x).get(x);
    pushConstant(Infinity).simd("less").simd("andNot");
    pushConstant(0).get(x).simd("equal");
    pushConstant(-Infinity).simd("and").simd("or");
    writer.get(x);
    pushConstant(0).simd("less").simd("or");
  };

  return (x: number): FunctionWriter => {
    reduceArgument(x);
    pushExponent();
    pushConstant(Math.LN2).simd("multiply");
    pushSpecialValue(x);
    writer.simd("add");
    pushLogOfMantissa();
    return writer.simd("add");
  };
}
