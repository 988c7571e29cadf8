import { InputError } from "../base/errors.ts";
import { quote } from "../base/wording.ts";
import { type Approximation, approximationNamed } from "./approximation.ts";

// Pictures and files take fields of the two Lagrange families only, and tell them apart by `continuous`.

const LAGRANGE_FAMILIES = ["lagrange", "discontinuous"] as const;

export type LagrangeFamily = (typeof LAGRANGE_FAMILIES)[number];

/** `P2`, `P1d` or `P0`. */
export interface LagrangeApproximation {
  readonly degree: number;
  readonly continuous: boolean;
}

/** Degree 0 is the same in both families, and is written `P0`. */
export function lagrangeFamily({ degree, continuous }: LagrangeApproximation): LagrangeFamily {
  return continuous || degree === 0 ? "lagrange" : "discontinuous";
}

/** Nothing for any other family. */
export function asLagrangeApproximation({ family, degree }: Approximation): LagrangeApproximation | undefined {
  if (!LAGRANGE_FAMILIES.some((each) => each === family)) return undefined;
  return { degree, continuous: degree > 0 && family === "lagrange" };
}

export function parseLagrangeName(name: string): LagrangeApproximation {
  const named = approximationNamed(name, LAGRANGE_FAMILIES);
  if (named) return asLagrangeApproximation(named) as LagrangeApproximation;
  throw new InputError(
    `The approximation ${quote(name)} is not supported. The Lagrange bases are: P0, P1, P2, … and the discontinuous P1d, P2d, …`,
  );
}
