import { memo } from "../base/memo.ts";
import { between, ORIGIN, type Vector, vectorOf } from "../base/vector.ts";
import { CELLS, type CellType, type ReferenceCell } from "./cell.ts";
import { jacobi } from "./jacobi.ts";

export interface Quadrature {
  readonly points: readonly Vector[];
  readonly weights: readonly number[];
}

/** Gauss's rule on [0, 1] for the weight (1 - x)^α. The roots come from Newton's method with deflation. */
export const gaussJacobi = memo((count: number, alpha: number): LineRule => {
  const roots: number[] = [];
  for (let index = 0; index < count; index++) {
    const chebyshev = -Math.cos(((2 * index + 1) * Math.PI) / (2 * count));
    let x = index === 0 ? chebyshev : (chebyshev + roots[index - 1]) / 2;
    for (let iteration = 0; iteration < 100; iteration++) {
      const { value, slope } = jacobi(count, alpha, x);
      const deflation = roots.reduce((total, root) => total + 1 / (x - root), 0);
      const step = value / (slope - deflation * value);
      x -= step;
      if (Math.abs(step) < 1e-15) break;
    }
    roots.push(x);
  }
  return roots.map((x) => ({
    point: (x + 1) / 2,
    weight: 1 / ((1 - x * x) * jacobi(count, alpha, x).slope ** 2),
  }));
});

export type LineRule = readonly { point: number; weight: number }[];

/** Extends a rule along one more axis, shrinking the `collapsed` axes towards a simplex's apex. */
export function extendRule(rule: Quadrature, axis: number, collapsed: readonly number[], line: LineRule): Quadrature {
  const points: Vector[] = [];
  const weights: number[] = [];
  for (const { point: height, weight } of line) {
    rule.points.forEach((base, index) => {
      const point = base.map((value, other) => (collapsed.includes(other) ? value * (1 - height) : value));
      point[axis] = height;
      points.push(vectorOf(point));
      weights.push(weight * rule.weights[index]);
    });
  }
  return { points, weights };
}

export const POINT_RULE: Quadrature = { points: [ORIGIN], weights: [1] };

/** One point towards each vertex of a simplex, which is exact for degree 2 (Hammer and Stroud). */
function secondDegreeRule({ vertices, centre, dimension }: ReferenceCell): Quadrature {
  const points = vertices.map((vertex) => between(centre, vertex, 1 / Math.sqrt(dimension + 2)));
  return { points, weights: points.map(() => (dimension === 2 ? 1 / 6 : 1 / 24)) };
}

/** Stroud's conical product rule, exact for polynomials of this degree on each simplex factor of the cell. */
export const quadrature = memo((type: CellType, degree: number): Quadrature => {
  const cell = CELLS[type];
  if (degree === 2 && cell.isSimplex && cell.dimension > 1) return secondDegreeRule(cell);
  const count = Math.floor(degree / 2) + 1;
  let rule = POINT_RULE;
  for (const axes of cell.factors) {
    for (const [position, axis] of axes.entries()) {
      rule = extendRule(rule, axis, axes.slice(0, position), gaussJacobi(count, position));
    }
  }
  return rule;
});
