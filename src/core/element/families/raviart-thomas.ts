import { indices, sum } from "../../base/arrays.ts";
import { memo } from "../../base/memo.ts";
import { subtract, type Vector } from "../../base/vector.ts";
import { CELLS, type CellType, embed, embeddingOf, type Part, scaledNormal } from "../cell.ts";
import { elementFromSpan } from "../construct.ts";
import type { Element } from "../element.ts";
import { type Functional, moment, pointComponent, type ReferenceFunction } from "../functional.ts";
import { interiorLattice, lattice } from "../lattice.ts";
import { alongAxis, orthogonalPolynomials } from "../orthogonal.ts";
import { quadrature } from "../quadrature.ts";

/** The fluxes through a side are taken at the interior nodes of the lattice of this degree. */
export function fluxLatticeDegree(side: CellType, degree: number): number {
  return degree + (side === "triangle" ? 3 : 2);
}

/** For each simplex factor of the cell: P_k along each of its axes, and x times the terms of P_k of top degree. */
function spanOf(cell: CellType, degree: number): ReferenceFunction[] {
  const { factors, centre, dimension } = CELLS[cell];
  return factors.flatMap((axes, factor) =>
    orthogonalPolynomials(cell, degree).flatMap(({ degrees, valueAt }) => {
      const alongAxes = axes.map((axis) => alongAxis(cell, axis, valueAt));
      const radial: ReferenceFunction = (point) =>
        indices(dimension).map((axis) => (axes.includes(axis) ? (point[axis] - centre[axis]) * valueAt(point) : 0));
      return degrees[factor] === degree ? [...alongAxes, radial] : alongAxes;
    }),
  );
}

/** The outward flux density at some points of a side. */
function sideFluxes(cell: CellType, degree: number, side: Part): Functional[] {
  const steps = fluxLatticeDegree(side.type, degree);
  const normal = scaledNormal(cell, side).slice(0, CELLS[cell].dimension);
  return interiorLattice(side.type, steps).map(([i, j]) => ({
    ...pointComponent(embed(embeddingOf(cell, side), [i / steps, j / steps, 0]), normal),
    isOutward: true,
  }));
}

/** Of each component, against the monomials about the centre whose degree on its own factor is below k. */
function interiorMoments(cell: CellType, degree: number): Functional[] {
  const { factors, centre } = CELLS[cell];
  const rule = quadrature(cell, 2 * degree + 1);
  const monomial = (powers: Vector, point: Vector): number =>
    subtract(point, centre).reduce((product, offset, axis) => product * offset ** powers[axis], 1);
  return factors.flatMap((axes) =>
    lattice(cell, degree)
      .filter((powers) => sum(axes.map((axis) => powers[axis])) < degree)
      .flatMap((powers) => axes.map((axis) => alongAxis(cell, axis, (point) => monomial(powers, point))))
      .map((against) => moment(rule, against, centre)),
  );
}

/** Vectors whose normal component is continuous [Raviart1977]. Degree 0 has one flux for each side. */
export const raviartThomasElement = memo((cell: CellType, degree: number): Element => {
  const { dimension } = CELLS[cell];
  return elementFromSpan(
    {
      cell,
      valueShape: [dimension],
      sobolevSpace: "H(div)",
      map: "contravariant Piola",
      degree: degree + 1,
      completeDegree: cell === "edge" ? degree + 1 : degree,
      functionalsOf: (entity) => {
        if (entity.type === cell) return interiorMoments(cell, degree);
        return CELLS[entity.type].dimension === dimension - 1 ? sideFluxes(cell, degree, entity) : [];
      },
    },
    spanOf(cell, degree),
  );
});
