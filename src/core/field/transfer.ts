import { memoPerObject } from "../base/memo.ts";
import { vectorOf } from "../base/vector.ts";
import { type CellPoint, locateNearby } from "../mesh/locate.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { componentCount } from "./components.ts";
import { spaceNodeCount } from "./dofs.ts";
import { evaluateInCell, type LagrangeField } from "./field.ts";
import { nodeCoordinates } from "./resample.ts";
import { type LagrangeSpace, lagrangeSpace } from "./space.ts";

/** Where the nodes of a space lie in another mesh. */
const nodesWithin = memoPerObject((source: Mesh) =>
  memoPerObject((space: LagrangeSpace): (CellPoint | undefined)[] => {
    const { mesh } = space;
    const coordinates = nodeCoordinates(mesh, space);
    return Array.from({ length: spaceNodeCount(space) }, (_, node) =>
      locateNearby(source, vectorOf(coordinates.subarray(node * mesh.dimension, (node + 1) * mesh.dimension))),
    );
  }),
);

const transfers = memoPerObject((field: LagrangeField) =>
  memoPerObject((mesh: Mesh): LagrangeField | undefined => {
    const { continuous, valued } = field.space;
    const degree = Math.max(field.space.degree, Number(continuous));
    const cellPoints = nodesWithin(field.space.mesh)(lagrangeSpace(mesh, { degree, continuous }));
    const space = lagrangeSpace(mesh, { degree, continuous }, valued);
    const components = componentCount(space);
    if (components !== componentCount(field.space) || cellPoints.includes(undefined)) return undefined;
    const values = new Float64Array(components * cellPoints.length);
    for (const [node, cellPoint] of cellPoints.entries())
      values.set(evaluateInCell(field, cellPoint as CellPoint), node * components);
    return { name: field.name, space, values };
  }),
);

/** A field interpolated on another mesh, if that lies within its own. */
export function fieldOnMesh(field: LagrangeField, mesh: Mesh): LagrangeField | undefined {
  return field.space.mesh === mesh ? field : transfers(field)(mesh);
}
