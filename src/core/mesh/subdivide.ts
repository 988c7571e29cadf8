import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { memo } from "../base/memo.ts";
import { subtract, type Vector, vectorOf } from "../base/vector.ts";
import { counted, formatCount } from "../base/wording.ts";
import { CELLS, type CellType, embed } from "../element/cell.ts";
import { lagrangeBasis } from "../element/lagrange-basis.ts";
import { lattice, latticePoints } from "../element/lattice.ts";
import { subdivision } from "../element/subdivision.ts";
import { determinantOf } from "../linalg/dense.ts";
import { CellMap } from "./geometry.ts";
import { MAX_CELLS } from "./grid.ts";
import { type Block, countOf, type Domain, type Mesh, typeOf, verticesOf } from "./mesh.ts";
import { continuousNodeCount, continuousNodes, geometryNodes, nodesOf } from "./numbering.ts";
import { entities, entityIndex, isOppositelyOriented } from "./topology.ts";

const SIMPLICES: readonly CellType[] = ["point", "edge", "triangle", "tetrahedron"];

/** Freudenthal's pieces of a simplex, each as its corners in steps of 1/pieces, and turned like the whole. */
function simplexPieces(dimension: number, pieces: number): number[][][] {
  const type = SIMPLICES[dimension];
  const { simplices } = subdivision(type, pieces);
  return indices(pieces ** dimension).map((piece) => {
    const locals = simplices.slice(piece * (dimension + 1), (piece + 1) * (dimension + 1));
    const corners = locals.map((local) => lattice(type, pieces)[local].slice(0, dimension));
    const edges = corners.slice(1).map((corner) => corner.map((step, axis) => step - corners[0][axis]));
    return determinantOf(edges) > 0 ? corners : [corners[1], corners[0], ...corners.slice(2)];
  });
}

/** The smaller cells of a cell, each as the Lagrange nodes of degree `pieces` that are its vertices. */
const childrenOf = memo((type: CellType, pieces: number): number[][] => {
  const { factors, vertices } = CELLS[type];
  const places = new Map(lattice(type, pieces).map((node, place) => [node.join(), place]));
  let children: number[][][] = [vertices.map(() => [])];
  for (const axes of factors) {
    const corners = vertices.map((vertex) => axes.findIndex((axis) => vertex[axis] === 1) + 1);
    const simplices = simplexPieces(axes.length, pieces);
    children = children.flatMap((child) =>
      simplices.map((simplex) => child.map((steps, at) => [...steps, ...simplex[corners[at]]])),
    );
  }
  return children.map((child) => child.map((steps) => places.get(vectorOf(steps).join()) as number));
});

function subdivideCells(mesh: Mesh, pieces: number): Block[] {
  const { tables } = continuousNodes(mesh, pieces, mesh.mapDimension);
  const perCell = pieces ** mesh.mapDimension;
  return mesh.cells.map(({ type, first, count }, block) => {
    const locals = childrenOf(type, pieces).flat();
    const size = tables[block].length / count;
    const vertices = new Int32Array(count * locals.length);
    for (let row = 0, filled = 0; row < count; row++) {
      for (const local of locals) vertices[filled++] = tables[block][row * size + local];
    }
    return { type, first: first * perCell, count: count * perCell, vertices };
  });
}

/** The nodes of all the children of a cell, one child after another, in the cell's reference coordinates. */
function childNodes(type: CellType, pieces: number, order: number): Vector[] {
  return childrenOf(type, pieces).flatMap((child) => {
    const corners = child.map((local) => latticePoints(type, pieces)[local]);
    const axes = CELLS[type].axisVertices.map((vertex) => subtract(corners[vertex], corners[0]));
    return latticePoints(type, order).map((point) => embed({ origin: corners[0], axes }, point));
  });
}

function placeNodes(coarse: Mesh, fine: Mesh, pieces: number): Float64Array {
  const { dimension } = coarse;
  const nodes = new Float64Array(continuousNodeCount(fine, fine.order) * dimension);
  const isPlaced = new Uint8Array(nodes.length / dimension).fill(1, 0, coarse.vertexCount);
  nodes.set(coarse.nodes.subarray(0, coarse.vertexCount * dimension));
  const map = new CellMap(coarse);
  for (const [block, { type, first, count }] of coarse.cells.entries()) {
    const points = childNodes(type, pieces, fine.order);
    const shapes = lagrangeBasis(type, coarse.order).tabulate(points);
    const table = geometryNodes(fine).tables[block];
    for (let row = 0; row < count; row++) {
      map.select(first + row);
      for (let point = 0; point < points.length; point++) {
        const node = table[row * points.length + point];
        if (isPlaced[node]) continue;
        isPlaced[node] = 1;
        const position = map.tabulatedPosition(shapes, point);
        for (let axis = 0; axis < dimension; axis++) nodes[node * dimension + axis] = position[axis];
      }
    }
  }
  return nodes;
}

function subdivideDomain(coarse: Mesh, fine: Mesh, pieces: number, domain: Domain): Domain {
  const { name, dimension } = domain;
  if (dimension === 0) return domain;
  const perMember = pieces ** dimension;
  const members = new Int32Array(perMember * domain.entities.length);
  const reversed = new Uint8Array(members.length).map((_, at) => domain.reversed[Math.floor(at / perMember)]);
  const parents = continuousNodes(coarse, pieces, dimension);
  for (const [member, entity] of domain.entities.entries()) {
    const nodes = nodesOf(parents, entity);
    for (const [rank, child] of childrenOf(typeOf(parents.blocks, entity), pieces).entries()) {
      const at = member * perMember + rank;
      if (dimension === coarse.mapDimension) {
        members[at] = entity * perMember + rank;
        continue;
      }
      members[at] = entityIndex(fine, dimension).find(nodes, 0, child);
      if (members[at] < 0)
        throw new InputError(`The domain ${name} is not part of the cells, so it cannot be subdivided.`);
      const listed = child.map((local) => nodes[local]);
      reversed[at] ^= Number(isOppositelyOriented(listed, verticesOf(entities(fine, dimension), members[at])));
    }
  }
  return { name, dimension, entities: members, reversed };
}

/**
 * Cuts every edge into so many pieces, and every cell into cells of its own type, which follow each other. The new
 * vertices are numbered as the Lagrange nodes of that degree. Domains are kept, and with its `order` so is the shape.
 */
export function subdivide(mesh: Mesh, pieces: number, order: number = mesh.order): Mesh {
  const count = countOf(mesh.cells) * pieces ** mesh.mapDimension;
  if (count > MAX_CELLS) {
    throw new InputError(`This would make ${counted(count, "cell")}, and the limit is ${formatCount(MAX_CELLS)}.`);
  }
  const fine: Mesh & { nodes: Float64Array } = {
    ...mesh,
    order,
    vertexCount: continuousNodeCount(mesh, pieces),
    cells: subdivideCells(mesh, pieces),
    edges: undefined,
    faces: undefined,
    domains: [],
  };
  fine.nodes = placeNodes(mesh, fine, pieces);
  for (const domain of mesh.domains) fine.domains.push(subdivideDomain(mesh, fine, pieces, domain));
  return fine;
}
