import { memo } from "../../base/memo.ts";
import { dot, type Vector } from "../../base/vector.ts";
import { invertDense } from "../../linalg/dense.ts";
import { CELLS, type CellType, type Part } from "../cell.ts";
import { elementFromBasis } from "../construct.ts";
import type { Element } from "../element.ts";
import type { Functional } from "../functional.ts";
import { lagrangeBasis } from "../lagrange-basis.ts";
import { interiorLattice, latticePoints, partNodes } from "../lattice.ts";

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

const atLattice = memo((type: CellType, degree: number): number[][] =>
  latticePoints(type, degree).map((point) => bernsteinValues(type, degree, point)),
);

const fromLattice = memo((type: CellType, degree: number) => invertDense(atLattice(type, degree)));

/** The coefficients inside an entity, of the polynomial that interpolates at the entity's Lagrange nodes. */
function coefficientsOn(cell: CellType, degree: number, entity: Part): Functional[] {
  const points = Array.from(partNodes(cell, degree, entity), (local) => latticePoints(cell, degree)[local]);
  const first = points.length - interiorLattice(entity.type, degree).length;
  return fromLattice(entity.type, degree)
    .slice(first)
    .map((row, at) => ({ points, weights: Array.from(row, (weight) => [weight]), node: points[first + at] }));
}

export const bernsteinElement = memo(
  (cell: CellType, degree: number): Element =>
    elementFromBasis(
      {
        cell,
        sobolevSpace: "H1",
        degree,
        completeDegree: degree,
        functionalsOf: (entity) => coefficientsOn(cell, degree, entity),
      },
      () => Float64Array.from(atLattice(cell, degree).flat()),
    ),
);
