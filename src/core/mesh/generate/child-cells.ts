import { subtract, type Vector } from "../../base/vector.ts";
import { CELLS, type CellType, embed } from "../../element/cell.ts";
import type { Mesh } from "../mesh.ts";
import { buildMesh, byType, curved, type DomainLists, type MeshDescription } from "./build-mesh.ts";

/** A cell that is an affine image of a part of its parent. */
export interface ChildCell {
  readonly type: CellType;
  readonly vertices: readonly number[];
  readonly parent: number;
  /** Its vertices in the parent's reference coordinates. */
  readonly corners: readonly Vector[];
}

export interface ChildCells extends Omit<MeshDescription, "cells" | "domains"> {
  readonly children: readonly ChildCell[];
  /** Its lists of cells name parents. */
  readonly domains: DomainLists;
  readonly order: number;
  mapOf(parent: number): (reference: Vector) => Vector;
}

/** A mesh whose cells take their shape and their domains from those of others. */
export function meshOfChildren({ children, order, mapOf, ...description }: ChildCells): Mesh {
  const { sorted, lists } = byType(children);
  for (const [name, parents] of description.domains.cells) {
    const isMember = new Set(parents);
    const members = sorted.flatMap(({ parent }, cell) => (isMember.has(parent) ? [cell] : []));
    if (members.length > 0) description.domains.cells.set(name, members);
    else description.domains.cells.delete(name);
  }
  return curved(buildMesh({ ...description, cells: lists }), order, (cell) => {
    const { type, parent, corners } = sorted[cell];
    const axes = CELLS[type].axisVertices.map((vertex) => subtract(corners[vertex], corners[0]));
    const map = mapOf(parent);
    return (reference) => map(embed({ origin: corners[0], axes }, reference));
  });
}

const MIRRORED: Record<CellType, readonly number[]> = {
  point: [0],
  edge: [1, 0],
  triangle: [0, 2, 1],
  quadrangle: [0, 3, 2, 1],
  tetrahedron: [0, 2, 1, 3],
  prism: [0, 2, 1, 3, 5, 4],
  hexahedron: [0, 3, 2, 1, 4, 7, 6, 5],
};

/** The same cell with the opposite orientation. */
export function mirroredCell(child: ChildCell): ChildCell {
  const order = MIRRORED[child.type];
  return {
    ...child,
    vertices: order.map((local) => child.vertices[local]),
    corners: order.map((local) => child.corners[local]),
  };
}

/** Each cell of a mesh as its own child. */
export function cellsAsChildren(mesh: Mesh): ChildCell[] {
  return mesh.cells.flatMap(({ type, first, count, vertices }) => {
    const corners = CELLS[type].vertices;
    return Array.from({ length: count }, (_, row) => ({
      type,
      parent: first + row,
      corners,
      vertices: Array.from(vertices.subarray(row * corners.length, (row + 1) * corners.length)),
    }));
  });
}
