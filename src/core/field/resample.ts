import { elementOf } from "../element/approximation.ts";
import type { CellType } from "../element/cell.ts";
import type { Element } from "../element/element.ts";
import type { LagrangeApproximation } from "../element/lagrange-approximation.ts";
import { latticePoints } from "../element/lattice.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { componentCount } from "./components.ts";
import { cellNodes, spaceNodeCount } from "./dofs.ts";
import type { LagrangeField } from "./field.ts";
import { type LagrangeSpace, lagrangeSpace, type Space, typicalElement } from "./space.ts";

/**
 * Takes values from the nodes of one space to those of another on the same mesh. `matrixOf` has a row for each
 * local node of the second, and a column for each of the first.
 */
export function mapCellwise(
  values: Float64Array,
  from: Space,
  to: LagrangeSpace,
  matrixOf: (type: CellType) => Float64Array,
): Float64Array {
  const components = values.length / spaceNodeCount(from);
  const mapped = new Float64Array(spaceNodeCount(to) * components);
  // A vertex that no cell uses keeps its value.
  const hasVertexValues = typicalElement(from).sobolevSpace === "H1" && to.continuous;
  if (hasVertexValues) mapped.set(values.subarray(0, from.mesh.vertexCount * components));
  for (const [block, { type, count }] of from.mesh.cells.entries()) {
    const matrix = matrixOf(type);
    const sources = cellNodes(from).tables[block];
    const targets = cellNodes(to).tables[block];
    const [columns, rows] = [sources.length / count, targets.length / count];
    for (let at = 0; at < targets.length; at++) {
      const first = Math.floor(at / rows) * columns;
      for (let component = 0; component < components; component++) {
        let total = 0;
        for (let column = 0; column < columns; column++) {
          const weight = matrix[(at % rows) * columns + column];
          if (weight !== 0) total += weight * values[sources[first + column] * components + component];
        }
        mapped[targets[at] * components + component] = total;
      }
    }
  }
  return mapped;
}

/** The basis functions of a scalar element at the Lagrange nodes of a degree: a row for each node. */
export function basisAtLattice(element: Element, degree: number): Float64Array {
  return element
    .tabulate(latticePoints(element.cell, degree), [], 0)
    .map((weight) => (Math.abs(weight - Math.round(weight)) < 1e-13 ? Math.round(weight) : weight));
}

function interpolate(values: Float64Array, from: LagrangeSpace, to: LagrangeSpace): Float64Array {
  if (from.degree === to.degree && from.continuous === to.continuous) return values;
  return mapCellwise(values, from, to, (type) => basisAtLattice(elementOf(from, type), to.degree));
}

/** The field at the nodes of another Lagrange space: the same function, if that space holds it. */
export function resample({ name, space, values }: LagrangeField, approximation: LagrangeApproximation): LagrangeField {
  const target = lagrangeSpace(space.mesh, approximation, space.valued);
  return { name, space: target, values: interpolate(values, space, target) };
}

/** The coordinates of the nodes of a Lagrange space. */
export function nodeCoordinates(mesh: Mesh, approximation: LagrangeApproximation): Float64Array {
  const geometry = lagrangeSpace(mesh, { degree: mesh.order, continuous: true });
  return interpolate(mesh.nodes, geometry, lagrangeSpace(mesh, approximation));
}

/** One stored component at every node. */
export function componentValues(values: Float64Array, space: LagrangeSpace, component: number): Float64Array {
  const components = componentCount(space);
  return new Float64Array(values.length / components).map((_, node) => values[node * components + component]);
}
