import { indices } from "../base/arrays.ts";
import { memo, memoPerObject } from "../base/memo.ts";
import type { Vector } from "../base/vector.ts";
import { dot } from "../base/vector.ts";
import type { CellType } from "../element/cell.ts";
import { CELLS } from "../element/cell.ts";
import { lagrangeBasis } from "../element/lagrange-basis.ts";
import type { LagrangeField } from "../field/field.ts";
import { lagrangeSpace } from "../field/space.ts";
import { determinantOf, invertDense } from "../linalg/dense.ts";
import { CellMap } from "../mesh/geometry.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { countOf } from "../mesh/mesh.ts";

/** Of the regular cell, whose simplex factors are equilateral: the inverse and the determinant of its metric. */
const regularMetric = memo((type: CellType): { inverse: Float64Array[]; determinant: number } => {
  const { dimension, factors } = CELLS[type];
  const shareFactor = (i: number, j: number): boolean => factors.some((axes) => axes.includes(i) && axes.includes(j));
  const metric = indices(dimension).map((i) =>
    indices(dimension).map((j) => (i === j ? 1 : Number(shareFactor(i, j)) / 2)),
  );
  return { inverse: invertDense(metric), determinant: determinantOf(metric) };
});

/** The mean ratio [Knupp2001] at the worst vertex; negative where the map folds over. */
export const qualityField = memoPerObject((mesh: Mesh): LagrangeField => {
  const map = new CellMap(mesh);
  const size = mesh.mapDimension;
  const tablesOf = memo((type: CellType): Float64Array[] =>
    indices(size).map((axis) =>
      lagrangeBasis(type, mesh.order).tabulate([...CELLS[type].vertices, CELLS[type].centre], [axis]),
    ),
  );
  const products = (a: Vector[], b: Vector[]): number[][] => a.map((row) => b.map((column) => dot(row, column)));
  const values = new Float64Array(countOf(mesh.cells)).map((_, cell) => {
    const { type } = map.select(cell);
    const { inverse, determinant } = regularMetric(type);
    const jacobianAt = (row: number): Vector[] => tablesOf(type).map((table) => map.jacobianColumn(table, row));
    const middle = jacobianAt(CELLS[type].vertices.length);
    const corners =
      CELLS[type].isSimplex && mesh.order === 1 ? [middle] : indices(CELLS[type].vertices.length).map(jacobianAt);
    const ratios = corners.map((jacobian) => {
      const metric = products(jacobian, jacobian);
      const trace = metric.reduce(
        (total, row, i) => total + row.reduce((sum, entry, j) => sum + entry * inverse[j][i], 0),
        0,
      );
      const ratio = (size * (Math.max(determinantOf(metric), 0) / determinant) ** (1 / size)) / (trace || 1);
      return determinantOf(products(jacobian, middle)) < 0 ? -ratio : ratio;
    });
    return Math.min(...ratios);
  });
  return { name: "quality", space: lagrangeSpace(mesh, { degree: 0, continuous: false }), values };
});
