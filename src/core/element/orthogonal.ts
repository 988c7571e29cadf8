import { indices, sum } from "../base/arrays.ts";
import { memo } from "../base/memo.ts";
import type { Vector } from "../base/vector.ts";
import { CELLS, type CellType } from "./cell.ts";
import { scaledJacobi } from "./jacobi.ts";
import { lattice } from "./lattice.ts";

export interface OrthogonalPolynomial {
  /** Its total degree on each simplex factor of the cell. */
  readonly degrees: readonly number[];
  valueAt(point: Vector): number;
}

/** A product of Jacobi polynomials in the collapsed coordinates of one simplex [Dubiner1991]. */
function onSimplex(axes: readonly number[], powers: Vector, point: Vector): number {
  let product = 1;
  let alpha = 0;
  for (const [position, axis] of axes.entries()) {
    const width = 1 - sum(axes.slice(position + 1).map((later) => point[later]));
    const normalisation = Math.sqrt(2 * powers[axis] + alpha + 1);
    product *= normalisation * scaledJacobi(powers[axis], alpha, 2 * point[axis] - width, width);
    alpha += 2 * powers[axis] + 1;
  }
  return product;
}

/** An orthonormal basis, in L2 of the reference cell, of the Lagrange space of a degree. */
export const orthogonalPolynomials = memo((type: CellType, degree: number): OrthogonalPolynomial[] => {
  const { factors } = CELLS[type];
  return lattice(type, degree).map((powers) => ({
    degrees: factors.map((axes) => sum(axes.map((axis) => powers[axis]))),
    valueAt: (point) => factors.reduce((product, axes) => product * onSimplex(axes, powers, point), 1),
  }));
});

/** The same polynomials, as the span of a scalar element. */
export function scalarPolynomials(type: CellType, degree: number): ((point: Vector) => number[])[] {
  return orthogonalPolynomials(type, degree).map(({ valueAt }) => {
    return (point) => [valueAt(point)];
  });
}

/** A scalar function as one component of a vector on a cell. */
export function alongAxis(
  type: CellType,
  axis: number,
  scalar: (point: Vector) => number,
): (point: Vector) => number[] {
  return (point) => indices(CELLS[type].dimension).map((each) => (each === axis ? scalar(point) : 0));
}
