// Integrals of a field over its mesh. On an axisymmetric mesh they carry the weight r, without 2π.
import { dot, dualBasis, ORIGIN, type Vector, vectorOf } from "../base/vector.ts";
import { embed } from "../element/cell.ts";
import { componentMultiplicities } from "../field/components.ts";
import { cellNodes } from "../field/dofs.ts";
import type { LagrangeField } from "../field/field.ts";
import type { LagrangeSpace } from "../field/space.ts";
import { CellMap } from "../mesh/geometry.ts";
import { pointGeometry, ruleDegreeFor, type Tabulation, tabulation } from "../mesh/integration.ts";
import { type Quantity, tabulatedQuantity } from "./quantity.ts";

/** Adds one quadrature point to some sums. `nodes` are those of its cell, and `point` is its row in `basis`. */
type Accumulate = (
  nodes: Int32Array,
  basis: Tabulation,
  point: number,
  weight: number,
  jacobian: readonly Vector[],
) => void;

/** The rule is exact for an integrand of this degree on affine cells. */
function forEachQuadraturePoint(space: LagrangeSpace, integrandDegree: number, accumulate: Accumulate): void {
  const { mesh, degree } = space;
  const ruleDegree = ruleDegreeFor(mesh, integrandDegree);
  const map = new CellMap(mesh);
  for (const [block, table] of cellNodes(space).tables.entries()) {
    const { type, first, count } = mesh.cells[block];
    const geometry = tabulation(type, mesh.order, ruleDegree);
    const basis = tabulation(type, degree, ruleDegree);
    const size = table.length / count;
    for (let row = 0; row < count; row++) {
      const nodes = table.subarray(row * size, (row + 1) * size);
      map.select(first + row);
      for (let point = 0; point < geometry.weights.length; point++) {
        const { weight, radius, jacobian } = pointGeometry(map, geometry, point);
        // The Jacobian of a flat cell has no inverse.
        if (weight !== 0) accumulate(nodes, basis, point, weight * radius, jacobian);
      }
    }
  }
}

export interface Integrals {
  readonly integral: number;
  readonly mean: number;
  readonly l2: number;
}

/** Of the scalar that is drawn, over the cells in which it is finite. */
export function integralsOf(quantity: Quantity): Integrals {
  const { space, reduce } = quantity;
  const isPolynomial = reduce === "identity" || space.degree === 0;
  const sums = { measure: 0, values: 0, squares: 0 };
  forEachQuadraturePoint(space, 2 * space.degree + (isPolynomial ? 0 : 2), (nodes, basis, point, weight) => {
    const value = tabulatedQuantity(quantity, nodes, basis.values, point);
    if (!Number.isFinite(value)) return;
    sums.measure += weight;
    sums.values += weight * value;
    sums.squares += weight * value * value;
  });
  return { integral: sums.values, mean: sums.values / sums.measure, l2: Math.sqrt(sums.squares) };
}

export interface Norms {
  readonly l2: number;
  /** The seminorm, cell by cell, with the tangential gradient on a curve or surface. */
  readonly h1: number;
}

/** Of all components together. They are not finite if a value is not. */
export function norms({ space, values }: LagrangeField): Norms {
  const multiplicities = componentMultiplicities(space);
  const components = multiplicities.length;
  const interpolate = (table: Float64Array, point: number, nodes: Int32Array, component: number): number => {
    let total = 0;
    for (let local = 0; local < nodes.length; local++) {
      total += table[point * nodes.length + local] * values[nodes[local] * components + component];
    }
    return total;
  };
  const squares = { values: 0, gradients: 0 };
  forEachQuadraturePoint(space, 2 * space.degree, (nodes, basis, point, weight, jacobian) => {
    const inverseJacobian = { origin: ORIGIN, axes: dualBasis(jacobian) };
    for (let component = 0; component < components; component++) {
      const value = interpolate(basis.values, point, nodes, component);
      const derivatives = basis.derivatives.map((table) => interpolate(table, point, nodes, component));
      const gradient = embed(inverseJacobian, vectorOf(derivatives));
      squares.values += weight * multiplicities[component] * value * value;
      squares.gradients += weight * multiplicities[component] * dot(gradient, gradient);
    }
  });
  return { l2: Math.sqrt(squares.values), h1: Math.sqrt(squares.gradients) };
}
