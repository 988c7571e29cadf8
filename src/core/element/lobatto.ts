import { memo } from "../base/memo.ts";
import { CELLS, type CellType } from "./cell.ts";
import { jacobi } from "./jacobi.ts";
import { lagrangeBasis } from "./lagrange-basis.ts";
import { latticePoints } from "./lattice.ts";
import { extendRule, gaussJacobi, type LineRule, POINT_RULE, type Quadrature, quadrature } from "./quadrature.ts";

/** Gauss-Lobatto on [0, 1]: the ends and the extrema of a Legendre polynomial, found by Newton's method. */
export const lobattoLine = memo((count: number): LineRule => {
  const n = count - 1;
  const gauss = gaussJacobi(n, 0);
  const inside = gauss.slice(1).map(({ point }, index) => {
    let x = point + gauss[index].point - 1;
    for (let iteration = 0; iteration < 30; iteration++) {
      const { value, slope } = jacobi(n, 0, x);
      x -= (slope * (1 - x * x)) / (2 * x * slope - n * (n + 1) * value);
    }
    return { point: (x + 1) / 2, weight: 1 / (n * (n + 1) * jacobi(n, 0, x).value ** 2) };
  });
  const end = 1 / (n * (n + 1));
  return [{ point: 0, weight: end }, ...inside, { point: 1, weight: end }];
});

/** The rule whose points are the Lagrange nodes of a degree. */
function newtonCotes(type: CellType, degree: number): Quadrature {
  const basis = lagrangeBasis(type, degree);
  const exact = quadrature(type, degree);
  const table = basis.tabulate(exact.points);
  const points = latticePoints(type, degree);
  const weights = points.map((_, node) =>
    exact.weights.reduce((total, weight, point) => total + weight * table[point * basis.size + node], 0),
  );
  return { points, weights };
}

/** A rule that includes the vertices: Gauss-Lobatto on products of edges, and Newton-Cotes on other cells. */
export const lobattoQuadrature = memo((type: CellType, degree: number): Quadrature => {
  const { factors } = CELLS[type];
  if (factors.some((axes) => axes.length > 1)) return newtonCotes(type, Math.min(Math.max(degree, 1), 12));
  const line = lobattoLine(Math.floor(degree / 2) + 2);
  return factors.reduce((rule, [axis]) => extendRule(rule, axis, [], line), POINT_RULE);
});
