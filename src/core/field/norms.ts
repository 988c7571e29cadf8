import { dot, dualBasis, ORIGIN, type Vector, vectorOf } from "../base/vector.ts";
import { embed } from "../element/cell.ts";
import { CellMap } from "../mesh/geometry.ts";
import { pointGeometry, ruleDegreeFor, tabulation } from "../mesh/integration.ts";
import type { Field } from "./field.ts";
import { cellNodes, componentMultiplicities } from "./space.ts";

export interface Norms {
  readonly l2: number;
  /** The seminorm, cell by cell, with the tangential gradient on a curve or surface. */
  readonly h1: number;
}

export function norms({ space, values }: Field): Norms {
  const { mesh } = space;
  const multiplicities = componentMultiplicities(space);
  const components = multiplicities.length;
  const ruleDegree = ruleDegreeFor(mesh, 2 * space.degree);
  const map = new CellMap(mesh);
  let squares = 0;
  let gradientSquares = 0;

  cellNodes(space).tables.forEach((nodes, index) => {
    const { type, first, count } = mesh.cells[index];
    const shape = tabulation(type, mesh.order, ruleDegree);
    const basis = tabulation(type, space.degree, ruleDegree);
    const size = nodes.length / count;
    const combine = (table: Float64Array, point: number, row: number, component: number): number => {
      let total = 0;
      for (let local = 0; local < size; local++) {
        total += table[point * size + local] * values[nodes[row * size + local] * components + component];
      }
      return total;
    };
    for (let row = 0; row < count; row++) {
      map.select(first + row);
      for (let point = 0; point < shape.weights.length; point++) {
        const { weight, radius, tangents } = pointGeometry(map, shape, point);
        if (weight === 0) continue;
        const duals = { origin: ORIGIN, axes: dualBasis(tangents) };
        for (let component = 0; component < components; component++) {
          const value = combine(basis.values, point, row, component);
          const slopes = basis.derivatives.map((table) => combine(table, point, row, component));
          const gradient: Vector = embed(duals, vectorOf(slopes));
          squares += weight * radius * multiplicities[component] * value * value;
          gradientSquares += weight * radius * multiplicities[component] * dot(gradient, gradient);
        }
      }
    }
  });
  return { l2: Math.sqrt(squares), h1: Math.sqrt(gradientSquares) };
}
