import { sum } from "../base/arrays.ts";
import { foldGraph, type Scalar } from "./graph.ts";

/** For a function that is not a polynomial, `degree` is that of what it is made from. */
export interface Degree {
  readonly degree: number;
  readonly isPolynomial: boolean;
}

const EXTRA_DEGREES = 2;
const MAX_DEFAULT_DEGREE = 44;

function combine({ operation }: Scalar, operands: readonly Degree[]): Degree {
  const degrees = operands.map(({ degree }) => degree);
  const varies = operands.map(({ degree, isPolynomial }) => degree > 0 || !isPolynomial);
  const keepsPolynomials =
    ["add", "subtract", "multiply", "negate", "identity"].includes(operation) ||
    (operation === "divide" && !varies[1]) ||
    (operation === "select" && !varies[0]) ||
    !varies.includes(true);
  return {
    degree: operation === "multiply" ? sum(degrees) : Math.max(0, ...degrees),
    isPolynomial: keepsPolynomials && operands.every(({ isPolynomial }) => isPolynomial),
  };
}

/** The degree of a rule that is exact for a polynomial, and two higher for any other function. */
export function quadratureDegree(integrand: Scalar, known: (node: Scalar) => Degree | undefined): number {
  const degreeOf = foldGraph<Degree>([integrand], (node, operands) => known(node) ?? combine(node, operands));
  const { degree, isPolynomial } = degreeOf(integrand);
  return Math.min(degree + (isPolynomial ? 0 : EXTRA_DEGREES), MAX_DEFAULT_DEGREE);
}
