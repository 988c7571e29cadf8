import { dofMapOf, type NodeTables } from "./dof-map.ts";
import { blockIndexOf, type Mesh } from "./mesh.ts";

// The nodes of continuous Lagrange elements, which are also those of the mesh's own maps.

export function nodesOf({ blocks, tables }: NodeTables, entity: number): Int32Array {
  const index = blockIndexOf(blocks, entity);
  const size = tables[index].length / blocks[index].count;
  const start = (entity - blocks[index].first) * size;
  return tables[index].subarray(start, start + size);
}

export function continuousNodeCount(mesh: Mesh, degree: number): number {
  return dofMapOf(mesh, { family: "lagrange", degree }).count;
}

/** The continuous Lagrange nodes of a degree, on the entities of a dimension. */
export function continuousNodes(mesh: Mesh, degree: number, dimension: number): NodeTables {
  return dofMapOf(mesh, { family: "lagrange", degree }).tablesOn(dimension);
}

/** The nodes that define the maps of the entities of a dimension. */
export function geometryNodes(mesh: Mesh, dimension: number = mesh.mapDimension): NodeTables {
  return continuousNodes(mesh, mesh.order, dimension);
}
