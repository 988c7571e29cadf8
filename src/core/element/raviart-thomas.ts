import { indices, sum } from "../base/arrays.ts";
import { memo } from "../base/memo.ts";
import { dot, subtract, type Vector, vectorOf } from "../base/vector.ts";
import { invertDense } from "../linalg/dense.ts";
import { CELLS, type CellType, embed, embeddingOf, scaledNormal } from "./cell.ts";
import { type Element, polynomialElement } from "./element.ts";
import { interiorLattice, lattice } from "./lattice.ts";
import { quadrature } from "./quadrature.ts";

/** The monomial basis that this element is built from is too ill-conditioned beyond. */
export const HIGHEST_FLUX_DEGREE = 4;

type VectorFunction = (point: Vector) => Vector;

/** The fluxes through a side are taken at the interior nodes of the lattice of this degree. */
export function fluxLatticeDegree(side: CellType, degree: number): number {
  return degree + (side === "triangle" ? 3 : 2);
}

/** In the side's own reference cell. */
export function fluxPoints(side: CellType, degree: number): Vector[] {
  const steps = fluxLatticeDegree(side, degree);
  return interiorLattice(side, steps).map(([i, j]) => [i / steps, j / steps, 0]);
}

/** For each simplex factor of the cell: P_k along each of its axes, plus x times the top terms of P_k. */
function monomialFields(type: CellType, degree: number): { space: VectorFunction[]; moments: VectorFunction[] } {
  const { factors, centre } = CELLS[type];
  const space: VectorFunction[] = [];
  const moments: VectorFunction[] = [];
  for (const axes of factors) {
    for (const powers of lattice(type, degree)) {
      const field =
        (direction: (offset: Vector, axis: number) => number): VectorFunction =>
        (point) => {
          const offset = subtract(point, centre);
          const monomial = offset[0] ** powers[0] * offset[1] ** powers[1] * offset[2] ** powers[2];
          return vectorOf(indices(3).map((axis) => monomial * direction(offset, axis)));
        };
      const alongAxes = axes.map((along) => field((_, axis) => Number(axis === along)));
      space.push(...alongAxes);
      if (sum(axes.map((axis) => powers[axis])) < degree) moments.push(...alongAxes);
      else space.push(field((offset, axis) => (axes.includes(axis) ? offset[axis] : 0)));
    }
  }
  return { space, moments };
}

/** Its degrees of freedom: the outward flux density at points of each side in turn, then interior moments. */
export const raviartThomasElement = memo((type: CellType, degree: number): Element => {
  const { parts, dimension, centre } = CELLS[type];
  const { space, moments } = monomialFields(type, degree);
  const fluxes = parts[dimension - 1].flatMap((side) =>
    fluxPoints(side.type, degree).map((local) => ({
      point: embed(embeddingOf(type, side), local),
      normal: scaledNormal(type, side),
    })),
  );
  const { points, weights } = quadrature(type, 2 * degree + 1);
  const functionals = [
    ...fluxes.map(({ point, normal }) => space.map((field) => dot(field(point), normal))),
    ...moments.map((moment) =>
      space.map((field) => sum(points.map((point, at) => weights[at] * dot(field(point), moment(point))))),
    ),
  ];
  const coefficients = invertDense(functionals);
  const nodes = [...fluxes.map(({ point }) => point), ...moments.map(() => centre)];
  return polynomialElement(type, degree + 1, nodes, (point, component) => {
    const monomials = space.map((field) => field(point)[component]);
    return nodes.map((_, shape) => sum(monomials.map((value, term) => value * coefficients[term][shape])));
  });
});
