import { addScaled, distance, ORIGIN, type Vector } from "../base/vector.ts";
import { CELLS, type Part, wholeCell } from "../element/cell.ts";
import { nodePosition } from "./geometry.ts";
import { type Domain, type Mesh, typeOf, verticesOf } from "./mesh.ts";
import { periodicImages } from "./periodic.ts";
import { entityIndex, findPart, sideNeighbours } from "./topology.ts";

/** A vertex, edge or face, as part of one of its cells. */
export interface CellPart {
  readonly cell: number;
  readonly part: Part;
}

/** The side in its first or second cell. */
export function sideInCell(mesh: Mesh, side: number, slot: 0 | 1): CellPart | undefined {
  const { cells, locals } = sideNeighbours(mesh);
  const cell = cells[2 * side + slot];
  if (cell < 0) return undefined;
  return { cell, part: CELLS[typeOf(mesh.cells, cell)].parts[mesh.mapDimension - 1][locals[2 * side + slot]] };
}

/** The same side in the cell across it, with its vertices in matching order; nothing on the boundary. */
export function acrossSide(mesh: Mesh, side: number, inner: CellPart): (CellPart & { shift: Vector }) | undefined {
  const image = periodicImages(mesh).get(side);
  const isFirst = sideNeighbours(mesh).cells[2 * side] === inner.cell;
  const outer = image ? sideInCell(mesh, image.side, 0) : sideInCell(mesh, side, isFirst ? 1 : 0);
  if (!outer) return undefined;
  const innerVertices = verticesOf(mesh.cells, inner.cell);
  const outerVertices = verticesOf(mesh.cells, outer.cell);
  const matching = (local: number): number => {
    if (!image) return outerVertices.indexOf(innerVertices[local]);
    const target = addScaled(nodePosition(mesh, innerVertices[local]), image.shift, 1);
    const gap = (candidate: number): number => distance(nodePosition(mesh, outerVertices[candidate]), target);
    return outer.part.vertices.reduce((best, candidate) => (gap(candidate) < gap(best) ? candidate : best));
  };
  const part = { type: inner.part.type, vertices: inner.part.vertices.map(matching) };
  return { cell: outer.cell, part, shift: image?.shift ?? ORIGIN };
}

/** The side that is this part of a cell. */
export function sideOf(mesh: Mesh, { cell, part }: CellPart): number {
  return findPart(mesh, entityIndex(mesh, mesh.mapDimension - 1), verticesOf(mesh.cells, cell), 0, part);
}

function entitiesInCells(mesh: Mesh, dimension: number, wanted: Int32Array): (CellPart | undefined)[] {
  const index = entityIndex(mesh, dimension);
  const found = new Map<number, CellPart | undefined>(Array.from(wanted, (entity) => [entity, undefined]));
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
export function domainInCells(mesh: Mesh, { dimension, entities: members }: Domain): (CellPart | undefined)[] {
  if (dimension < mesh.mapDimension - 1) return entitiesInCells(mesh, dimension, members);
  if (dimension < mesh.mapDimension) return Array.from(members, (side) => sideInCell(mesh, side, 0));
  return Array.from(members, (cell) => ({ cell, part: wholeCell(typeOf(mesh.cells, cell)) }));
}
