import { InputError } from "../base/errors.ts";
import { memoPerObject } from "../base/memo.ts";
import { addScaled, boxDiagonal, centroid, distance, ORIGIN, scale, type Vector } from "../base/vector.ts";
import { CELLS, type Part } from "../element/cell.ts";
import { BOX, BoxTree } from "./box-tree.ts";
import { boundarySides } from "./domains.ts";
import { meshBounds, nodePosition } from "./geometry.ts";
import { type Domain, type Mesh, typeOf, verticesOf } from "./mesh.ts";
import { entities, entityIndex, findPart, sideNeighbours } from "./topology.ts";

/** A vertex, edge or face, as part of one of its cells. */
export interface Attachment {
  readonly cell: number;
  readonly part: Part;
}

export interface Twin {
  readonly side: number;
  /** From a point of this side to the same point of its twin. */
  readonly shift: Vector;
}

/** The sides that are glued to another across a period of the mesh. */
export const periodicTwins = memoPerObject((mesh: Mesh): ReadonlyMap<number, Twin> => {
  const twins = new Map<number, Twin>();
  if (!mesh.periods?.length) return twins;
  const stored = entities(mesh, mesh.mapDimension - 1);
  const sides = boundarySides(mesh);
  const centres = Array.from(sides, (side) =>
    centroid(Array.from(verticesOf(stored, side), (vertex) => nodePosition(mesh, vertex))),
  );
  const boxes = new Float64Array(BOX * sides.length);
  for (const [index, centre] of centres.entries()) boxes.set([...centre, ...centre], BOX * index);
  const tree = new BoxTree(boxes, meshBounds(mesh));
  const tolerance = 1e-9 * boxDiagonal(meshBounds(mesh));
  for (const period of mesh.periods) {
    const before = twins.size;
    for (const [index, centre] of centres.entries()) {
      const target = addScaled(centre, period, 1);
      const holdsTarget = (all: Float64Array, at: number): boolean =>
        target.every((value, axis) => value >= all[at + axis] - tolerance && value <= all[at + 3 + axis] + tolerance);
      tree.search(holdsTarget, (other) => {
        twins.set(sides[index], { side: sides[other], shift: period });
        twins.set(sides[other], { side: sides[index], shift: scale(period, -1) });
      });
    }
    if (twins.size === before) {
      throw new InputError(`The ends of ${mesh.name} are cut differently, so they cannot be joined periodically.`);
    }
  }
  return twins;
});

/** The side in its first or second cell. */
export function attachSide(mesh: Mesh, side: number, slot: 0 | 1): Attachment | undefined {
  const { cells, locals } = sideNeighbours(mesh);
  const cell = cells[2 * side + slot];
  if (cell < 0) return undefined;
  return { cell, part: CELLS[typeOf(mesh.cells, cell)].parts[mesh.mapDimension - 1][locals[2 * side + slot]] };
}

/** The same side in the cell across it, with its vertices in matching order; nothing on the boundary. */
export function across(mesh: Mesh, side: number, inner: Attachment): (Attachment & { shift: Vector }) | undefined {
  const twin = periodicTwins(mesh).get(side);
  const isFirst = sideNeighbours(mesh).cells[2 * side] === inner.cell;
  const outer = twin ? attachSide(mesh, twin.side, 0) : attachSide(mesh, side, isFirst ? 1 : 0);
  if (!outer) return undefined;
  const innerVertices = verticesOf(mesh.cells, inner.cell);
  const outerVertices = verticesOf(mesh.cells, outer.cell);
  const matching = (local: number): number => {
    if (!twin) return outerVertices.indexOf(innerVertices[local]);
    const target = addScaled(nodePosition(mesh, innerVertices[local]), twin.shift, 1);
    const gap = (candidate: number): number => distance(nodePosition(mesh, outerVertices[candidate]), target);
    return outer.part.vertices.reduce((best, candidate) => (gap(candidate) < gap(best) ? candidate : best));
  };
  const part = { type: inner.part.type, vertices: inner.part.vertices.map(matching) };
  return { cell: outer.cell, part, shift: twin?.shift ?? ORIGIN };
}

/** The side that is this part of a cell. */
export function sideOf(mesh: Mesh, { cell, part }: Attachment): number {
  return findPart(mesh, entityIndex(mesh, mesh.mapDimension - 1), verticesOf(mesh.cells, cell), 0, part);
}

function attachLower(mesh: Mesh, dimension: number, wanted: Int32Array): (Attachment | undefined)[] {
  const index = entityIndex(mesh, dimension);
  const found = new Map<number, Attachment | undefined>(Array.from(wanted, (entity) => [entity, undefined]));
  for (const { type, first, count, vertices } of mesh.cells) {
    for (let row = 0; row < count; row++) {
      for (const part of CELLS[type].parts[dimension]) {
        const entity = findPart(mesh, index, vertices, (row * vertices.length) / count, part);
        if (found.has(entity)) found.set(entity, { cell: first + row, part });
      }
    }
  }
  return Array.from(wanted, (entity) => found.get(entity));
}

/** One cell for each member of a domain, or nothing for a member that no cell has. */
export function attachDomain(mesh: Mesh, { dimension, entities: members }: Domain): (Attachment | undefined)[] {
  if (dimension < mesh.mapDimension - 1) return attachLower(mesh, dimension, members);
  if (dimension < mesh.mapDimension) return Array.from(members, (side) => attachSide(mesh, side, 0));
  return Array.from(members, (cell) => ({ cell, part: CELLS[typeOf(mesh.cells, cell)].parts[dimension][0] }));
}
