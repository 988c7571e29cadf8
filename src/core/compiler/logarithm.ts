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
/** Each has a branch, whose cost to compile grows with the size of the function. Later ones only call `Math.log`. */
const MAX_INLINED = 200;
/**
 * With z = s², 2 atanh(s) = 2s + s z P(z), where P(z) = 2/3 + 2z/5 + 2z²/7 + …. These are the coefficients of the
 * polynomial that interpolates P at the seven Chebyshev points of [0, 0.02944], which holds z for m from √½ to √2.
 * It changes the logarithm by less than 5e-18 of its value.
 */
const COEFFICIENTS = [
  0.666666666666667, 0.3999999999989945, 0.28571428626001427, 0.22222211130560726, 0.18182889433757515,
  0.15331711346672997, 0.14616576421644387,
];

/**
 * The natural logarithm in SIMD instructions, because the entropy-conserving fluxes of a gas take so many logarithms
 * that calls to `Math.log` would dominate their cost. With x = 2ᵏ m, it is k log 2 + 2 atanh((m - 1)/(m + 1)).
 * That is within two units in the last place of `Math.log`, which is still called unless x is a positive normal number.
 *
 * The function that is returned pushes the logarithm of a vector local.
 */
export function logarithmWriter(
  writer: FunctionWriter,
  pushConstant: (value: number) => FunctionWriter,
): (x: number) => FunctionWriter {
  const [bits, f, s, z, zSquared, result, isNormal] = Array.from({ length: 7 }, () => writer.newVector());

  /** Sets f = m - 1. */
  const reduceArgument = (x: number): void => {
    pushConstant(CARRY_OFFSET).get(x).simd("addIntegers").set(bits);
    pushConstant(MANTISSA_MASK).get(bits).simd("and");
    pushConstant(Math.SQRT1_2).simd("addIntegers");
    pushConstant(1).simd("subtract").set(f);
  };

  /** Horner's rule in z², for the even (0) or the odd (1) terms. The processor overlaps the two halves. */
  const pushHalfOfPolynomial = (parity: number): FunctionWriter => {
    const [highest, ...others] = COEFFICIENTS.filter((_, power) => power % 2 === parity).reverse();
    pushConstant(highest);
    for (const coefficient of others) {
      writer.get(zSquared).simd("multiply");
      pushConstant(coefficient).simd("add");
    }
    return writer;
  };

  /** With s = f/(f + 2), log m = f - s (f - z P(z)), in which the largest term has no rounding error. */
  const pushLogOfMantissa = (): void => {
    writer.get(f).get(f);
    pushConstant(2).simd("add").simd("divide").set(s);
    writer.get(s).get(s).simd("multiply").set(z);
    writer.get(z).get(z).simd("multiply").set(zSquared);
    writer.get(f).get(s).get(f);
    pushHalfOfPolynomial(1).get(zSquared).simd("multiply").simd("subtract");
    pushHalfOfPolynomial(0).get(z).simd("multiply").simd("subtract");
    writer.simd("multiply").simd("subtract");
  };

  /** Pushes k. An integer that is written into the mantissa of 2⁵² is added to that number. */
  const pushExponent = (): void => {
    writer.get(bits).integer(MANTISSA_BITS).simd("shiftRight");
    pushConstant(2 ** MANTISSA_BITS).simd("or");
    pushConstant(2 ** MANTISSA_BITS + EXPONENT_BIAS).simd("subtract");
  };

  let inlined = 0;
  return (x: number): FunctionWriter => {
    if (inlined++ >= MAX_INLINED) return writer.callPerLane("log", [x]);
    reduceArgument(x);
    pushLogOfMantissa();
    pushExponent();
    pushConstant(Math.LN2).simd("multiply").simd("add").set(result);

    pushConstant(SMALLEST_NORMAL).get(x).simd("lessOrEqual").get(x);
    pushConstant(Infinity).simd("less").simd("and").set(isNormal);
    writer.unlessAllLanes(isNormal, () => {
      writer.get(result).callPerLane("log", [x]).get(isNormal).simd("bitselect").set(result);
    });
    return writer.get(result);
  };
}
