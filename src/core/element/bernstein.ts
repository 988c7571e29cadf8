import { dot, type Vector } from "../base/vector.ts";
import { CELLS, type CellType } from "./cell.ts";
import { lagrangeBasis } from "./lagrange.ts";

export function factorial(count: number): number {
  return count < 2 ? 1 : count * factorial(count - 1);
}

/** The Bernstein polynomials at a point, in the order of the Lagrange nodes: k! Π λⁿ/n! on each simplex factor. */
export function bernsteinValues(type: CellType, degree: number, point: Vector): number[] {
  const { barycentrics, factors } = CELLS[type];
  const lambdas = barycentrics.map(({ constant, slope }) => constant + dot(slope, point));
  const scale = factorial(degree) ** factors.length;
  return lagrangeBasis(type, degree).exponents.map((powers) =>
    powers.reduce((product, power, at) => (product * lambdas[at] ** power) / factorial(power), scale),
  );
}
