import { addScaled, scale, subtract, type Vector } from "../../base/vector.ts";
import { CELLS, type CellType, digitLists, embed, sideType } from "../../element/cell.ts";
import { interiorLattice } from "../../element/lattice.ts";

/** The edges and faces of a cell in the order and direction in which a format lists their nodes. */
export interface PartOrder {
  readonly vertices?: readonly Vector[];
  readonly edges?: string;
  readonly faces?: string;
}

/** The nodes inside a face or cell in a format's order, in steps of 1/order. */
export type Interior = (type: CellType, order: number) => readonly Vector[];

/** The vertices, then the nodes inside the edges and inside the faces, in steps of 1/order. */
export function surfaceNodes(type: CellType, order: number, layout: PartOrder, interior: Interior): Vector[] {
  const vertices = layout.vertices ?? CELLS[type].vertices;
  const parts = [...digitLists(layout.edges ?? ""), ...digitLists(layout.faces ?? "")];
  const inParts = parts.flatMap((corners) => {
    const part = sideType(corners.length);
    const origin = vertices[corners[0]];
    const axes = CELLS[part].axisVertices.map((corner) => subtract(vertices[corners[corner]], origin));
    const inside = part === "edge" ? interiorLattice(part, order) : interior(part, order);
    return inside.map((node) => embed({ origin: scale(origin, order), axes }, node));
  });
  return [...vertices.map((vertex) => scale(vertex, order)), ...inParts];
}

/** The inside of a cell as a smaller cell of the same kind, whose nodes `nodesOf` lists. */
export function nestedNodes(dimension: number, order: number, nodesOf: (order: number) => readonly Vector[]): Vector[] {
  if (order < 0) return [];
  const inwards: Vector = [1, 1, dimension === 3 ? 1 : 0];
  return order === 0 ? [inwards] : nodesOf(order).map((node) => addScaled(node, inwards, 1));
}
