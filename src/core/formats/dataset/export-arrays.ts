import { InputError } from "../../base/errors.ts";
import type { Vector } from "../../base/vector.ts";
import type { CellType } from "../../element/cell.ts";
import type { LagrangeApproximation } from "../../element/lagrange-approximation.ts";
import { lattice } from "../../element/lattice.ts";
import { componentCount, componentNames, tensorComponent } from "../../field/components.ts";
import type { LagrangeField } from "../../field/field.ts";
import { nodeCoordinates, resample } from "../../field/resample.ts";
import type {} from "../../field/space.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { STORED_COMPONENTS } from "./arrays.ts";
import { indicesAmong, mirroredNode } from "./shapes.ts";

/** Gmsh and VTK have one order for a mesh and its values, so both are raised to the highest. That changes neither. */
export function commonOrder(mesh: Mesh, fields: readonly LagrangeField[]): number {
  if (fields.some(({ space }) => space.mesh !== mesh)) {
    throw new InputError("These fields are on different meshes, so they cannot go into one file. Choose one of them.");
  }
  return Math.max(mesh.order, ...fields.map(({ space }) => space.degree));
}

/** Rows of `from` numbers as rows of `sources.length`. A source of -1 gives 0. */
function rearranged(values: Float64Array, from: number, sources: readonly number[]): Float64Array {
  const rows = values.length / from;
  const result = new Float64Array(rows * sources.length);
  for (const [column, source] of sources.entries()) {
    for (let row = 0; source >= 0 && row < rows; row++)
      result[row * sources.length + column] = values[row * from + source];
  }
  return result;
}

/** Three coordinates for each node of a Lagrange space. */
export function pointsInSpace(mesh: Mesh, approximation: LagrangeApproximation): Float64Array {
  const axes = [0, 1, 2].map((axis) => (axis < mesh.dimension ? axis : -1));
  return rearranged(nodeCoordinates(mesh, approximation), mesh.dimension, axes);
}

/** A field at the nodes of a space, or on the cells if it has degree 0, with the components of three dimensions. */
export function arrayInSpace(
  field: LagrangeField,
  approximation: LagrangeApproximation,
  symmetricComponents: 6 | 9,
): { components: number; values: Float64Array } {
  const { space } = field;
  const { values } = space.degree === 0 ? field : resample(field, approximation);
  if (space.valued === "scalar") return { components: 1, values };
  const components = { vector: 3, tensor: symmetricComponents, unsymmetric_tensor: 9 }[space.valued];
  const sources = STORED_COMPONENTS[components].map((digits) =>
    space.valued === "vector"
      ? componentNames(space).indexOf(digits)
      : tensorComponent(space, Number(digits[0]), Number(digits[1])),
  );
  return { components, values: rearranged(values, componentCount(space), sources) };
}

/** Our local node for each of those that a format lists; with `isMirrored`, of the mirrored cell. */
export function localsOf(
  type: CellType,
  order: number,
  nodes: readonly Vector[],
  isMirrored: boolean = false,
): number[] {
  return indicesAmong(lattice(type, order), isMirrored ? nodes.map((node) => mirroredNode(type, order, node)) : nodes);
}
