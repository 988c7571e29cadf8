import { lagrangeBasis } from "../element/lagrange.ts";
import { cellNodes } from "../field/space.ts";
import { CellMap } from "../mesh/geometry.ts";
import { pointGeometry, ruleDegreeFor, tabulation } from "../mesh/integration.ts";
import { type Quantity, tabulatedQuantity } from "./quantity.ts";

export interface Integrals {
  readonly integral: number;
  readonly mean: number;
  readonly l2: number;
}

/** Over the cells whose values are finite, with the weight r on an axisymmetric mesh. */
export function integralsOf(quantity: Quantity): Integrals {
  const { mesh, degree } = quantity.space;
  const ruleDegree = ruleDegreeFor(mesh, 2 * degree + (quantity.reduce === "identity" || degree === 0 ? 0 : 2));
  const map = new CellMap(mesh);
  let measure = 0;
  let integral = 0;
  let squares = 0;
  cellNodes(quantity.space).tables.forEach((table, index) => {
    const { type, first, count } = mesh.cells[index];
    const shape = tabulation(type, mesh.order, ruleDegree);
    const basis = tabulation(type, degree, ruleDegree).values;
    const { size } = lagrangeBasis(type, degree);
    for (let row = 0; row < count; row++) {
      const nodes = table.subarray(row * size, (row + 1) * size);
      map.select(first + row);
      for (let point = 0; point < shape.weights.length; point++) {
        const value = tabulatedQuantity(quantity, nodes, basis, point);
        if (!Number.isFinite(value)) continue;
        const { weight, radius } = pointGeometry(map, shape, point);
        measure += weight * radius;
        integral += weight * radius * value;
        squares += weight * radius * value * value;
      }
    }
  });
  return { integral, mean: integral / measure, l2: Math.sqrt(squares) };
}
