import { memoPerObject } from "../base/memo.ts";
import type { NodeTables } from "../mesh/dof-map.ts";
import { dofMapOf } from "../mesh/dof-map.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { componentCount } from "./components.ts";
import type { Space } from "./space.ts";
import { meshOfSupport } from "./space.ts";

/** Every cell has node 0. */
const singleNode = memoPerObject(
  ({ cells }: Mesh): NodeTables => ({ blocks: cells, tables: cells.map(({ count }) => new Int32Array(count)) }),
);

/** The nodes of each cell of its support. Component c of node n is the degree of freedom n · components + c. */
export const cellNodes = memoPerObject(
  (space: Space): NodeTables =>
    space.support === "whole" ? singleNode(space.mesh) : dofMapOf(meshOfSupport(space), space).cells,
);

export function spaceNodeCount(space: Space): number {
  return space.support === "whole" ? 1 : dofMapOf(meshOfSupport(space), space).count;
}

export function dofCount(space: Space): number {
  return spaceNodeCount(space) * componentCount(space);
}
