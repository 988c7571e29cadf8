import { identityPermutation, indices, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { scale } from "../../base/vector.ts";
import { CELL_TYPES, CELLS, type CellType } from "../../element/cell.ts";
import { lagrangeBasis } from "../../element/lagrange-basis.ts";
import { lattice } from "../../element/lattice.ts";
import { cellNodes, spaceNodeCount } from "../../field/dofs.ts";
import { type LagrangeSpace, lagrangeSpace } from "../../field/space.ts";
import type { Block, Mesh } from "../../mesh/mesh.ts";
import { checkCount, MAX_ENTITIES } from "../limits.ts";
import { type DataArray, type Dataset, type ElementBlock, topDimension } from "./dataset.ts";
import { mirroredNode, type NodeWeights, nodeWeightsOf } from "./shapes.ts";
import { type CellOrder, FEW_POINTS, SpatialOrder } from "./spatial-order.ts";

/** The consecutive cells that come from one subcell of each element of a block. */
interface PlacedBlock {
  readonly elementBlock: ElementBlock;
  readonly subcell: number;
  readonly type: CellType;
  readonly first: number;
  /** The row of each cell. */
  readonly rows: Int32Array;
  /** Counted from `first`. Rows that repeat one another share a cell. */
  readonly cellOfRow: Int32Array;
  /** 1 for a cell that the file lists with a negative orientation. */
  readonly isInverted: Uint8Array;
}

/** A mesh, and how it came from the elements of a file. */
export interface BuiltMesh {
  readonly mesh: Mesh;
  readonly placedBlocks: readonly PlacedBlock[];
  /** For each point of the file, or -1. */
  readonly vertexOfPoint: Int32Array;
}

/** Elements are put in linked lists by their lowest node, so that each is compared with a few others only. */
function distinctRows({ shape, nodes, sources }: ElementBlock, pointCount: number): CellOrder {
  const { size } = shape;
  const { items } = nodes;
  const heads = new Int32Array(pointCount).fill(-1);
  const [next, rows, cellOfRow] = indices(3).map(() => new Int32Array(sources.length));
  const totals = new Float64Array(sources.length);
  const sortedNodes = (row: number): string =>
    items
      .slice(row * size, (row + 1) * size)
      .sort()
      .join();
  let count = 0;
  for (let row = 0; row < sources.length; row++) {
    let lowest = pointCount;
    for (let at = row * size; at < (row + 1) * size; at++) {
      lowest = Math.min(lowest, items[at]);
      totals[row] += items[at] * items[at];
    }
    let twin = heads[lowest];
    while (twin >= 0 && (totals[twin] !== totals[row] || sortedNodes(twin) !== sortedNodes(row))) twin = next[twin];
    cellOfRow[row] = twin < 0 ? count : cellOfRow[twin];
    if (twin >= 0) continue;
    rows[count++] = row;
    next[row] = heads[lowest];
    heads[lowest] = row;
  }
  return { rows: rows.slice(0, count), cellOfRow };
}

/** The element's own nodes that are the vertices of a subcell. */
export function cornersOf({ shape }: ElementBlock, subcell: number, isMirrored: boolean = false): number[] {
  const count = CELLS[shape.subcells[subcell].type].vertices.length;
  return nodeWeightsOf(shape, subcell, shape.order, isMirrored)
    .slice(0, count)
    .map(({ locals }) => locals[0]);
}

/** Flags the cells whose straight map has a negative determinant at its centre. */
function invertedCells(
  points: Float64Array,
  elementBlock: ElementBlock,
  subcell: number,
  rows: Int32Array,
): Uint8Array {
  const { type } = elementBlock.shape.subcells[subcell];
  const { dimension, centre } = CELLS[type];
  const corners = cornersOf(elementBlock, subcell);
  const slopes = indices(dimension).map((axis) => lagrangeBasis(type, 1).derivatives(centre, axis));
  // A column of the Jacobian is a sum over the corners whose shape functions vary along its axis.
  const terms = slopes.map((own) =>
    Int32Array.from(indices(corners.length).filter((corner) => corner > 0 && own[corner] !== 0)),
  );
  const nodes = elementBlock.nodes.items;
  const m = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  const flags = new Uint8Array(rows.length);
  for (let cell = 0; cell < rows.length; cell++) {
    const start = rows[cell] * elementBlock.shape.size;
    const origin = 3 * nodes[start + corners[0]];
    for (let along = 0; along < dimension; along++) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let term = 0; term < terms[along].length; term++) {
        const corner = terms[along][term];
        const point = 3 * nodes[start + corners[corner]];
        x += slopes[along][corner] * (points[point] - points[origin]);
        y += slopes[along][corner] * (points[point + 1] - points[origin + 1]);
        z += slopes[along][corner] * (points[point + 2] - points[origin + 2]);
      }
      m[3 * along] = x;
      m[3 * along + 1] = y;
      m[3 * along + 2] = z;
    }
    const determinant =
      m[0] * (m[4] * m[8] - m[5] * m[7]) - m[1] * (m[3] * m[8] - m[5] * m[6]) + m[2] * (m[3] * m[7] - m[4] * m[6]);
    flags[cell] = determinant < 0 ? 1 : 0;
  }
  return flags;
}

/** Trailing coordinates that are 0 on every cell do not count. */
function spaceDimension(points: Float64Array, elementBlocks: readonly ElementBlock[], least: number): number {
  let dimension = Math.max(elementBlocks[0].shape.dimension, least);
  for (const { nodes } of elementBlocks) {
    for (let at = 0; at < nodes.length && dimension < 3; at++) {
      if (points[3 * nodes.items[at] + 2] !== 0) dimension = 3;
      else if (points[3 * nodes.items[at] + 1] !== 0) dimension = 2;
    }
  }
  return dimension;
}

function placeCells(
  { points, repeatsCells }: Dataset,
  elementBlocks: readonly ElementBlock[],
  dimension: number,
  spatial?: SpatialOrder,
): PlacedBlock[] {
  const unplaced = elementBlocks.flatMap((elementBlock) => {
    const all = identityPermutation(elementBlock.sources.length);
    const listed = repeatsCells ? distinctRows(elementBlock, points.length / 3) : { rows: all, cellOfRow: all };
    const { rows, cellOfRow } = spatial?.sort(elementBlock, listed) ?? listed;
    return elementBlock.shape.subcells.map(({ type }, subcell) => {
      const isOriented = elementBlock.shape.dimension === dimension;
      const isInverted = isOriented ? invertedCells(points, elementBlock, subcell, rows) : new Uint8Array(rows.length);
      return { elementBlock, subcell, type, rows, cellOfRow, isInverted };
    });
  });
  unplaced.sort((a, b) => CELL_TYPES.indexOf(a.type) - CELL_TYPES.indexOf(b.type));
  return unplaced.map((each, at) => ({ ...each, first: sum(unplaced.slice(0, at).map(({ rows }) => rows.length)) }));
}

/** Its vertices are still numbered as the file's points. */
function blockOf(placedBlocks: readonly PlacedBlock[]): Block {
  const [{ type, first }] = placedBlocks;
  const count = sum(placedBlocks.map(({ rows }) => rows.length));
  const vertices = new Int32Array(count * CELLS[type].vertices.length);
  let filled = 0;
  for (const { elementBlock, subcell, rows, isInverted } of placedBlocks) {
    const corners = [false, true].map((isMirrored) => cornersOf(elementBlock, subcell, isMirrored));
    const nodes = elementBlock.nodes.items;
    for (let cell = 0; cell < rows.length; cell++) {
      const start = rows[cell] * elementBlock.shape.size;
      const own = corners[isInverted[cell]];
      for (let at = 0; at < own.length; at++) vertices[filled++] = nodes[start + own[at]];
    }
  }
  return { type, first, count, vertices };
}

/** Numbers the points that are vertices, by default in the file's order, and gives the blocks those numbers. */
function numberVertices(
  blocks: readonly Block[],
  pointCount: number,
  spatial?: SpatialOrder,
): { vertexOfPoint: Int32Array; count: number } {
  const vertexOfPoint = new Int32Array(pointCount);
  for (const { vertices } of blocks) for (let at = 0; at < vertices.length; at++) vertexOfPoint[vertices[at]] = 1;
  let count = 0;
  for (let place = 0; place < pointCount; place++) {
    const point = spatial ? spatial.pointAt(place) : place;
    vertexOfPoint[point] = vertexOfPoint[point] ? count++ : -1;
  }
  for (const { vertices } of blocks) {
    for (let at = 0; at < vertices.length; at++) vertices[at] = vertexOfPoint[vertices[at]];
  }
  return { vertexOfPoint, count };
}

function vertexCoordinates(
  points: Float64Array,
  vertexOfPoint: Int32Array,
  { dimension, vertexCount }: Mesh,
): Float64Array {
  const coordinates = new Float64Array(dimension * vertexCount);
  for (let point = 0; point < vertexOfPoint.length; point++) {
    const vertex = vertexOfPoint[point];
    for (let axis = 0; vertex >= 0 && axis < dimension; axis++)
      coordinates[dimension * vertex + axis] = points[3 * point + axis];
  }
  return coordinates;
}

function nodeWeightsIn(
  { elementBlock, subcell, type }: PlacedBlock,
  bases: DataArray["bases"],
  degree: number,
  isMirrored: boolean,
): NodeWeights[] {
  const basis = elementBlock.shape.subcells.length === 1 ? bases?.get(type) : undefined;
  if (!basis) return nodeWeightsOf(elementBlock.shape, subcell, degree, isMirrored);
  const nodes = lattice(type, degree).map((node) => (isMirrored ? mirroredNode(type, degree, node) : node));
  return nodes.map((node) => ({ locals: indices(basis.size), weights: basis.valuesAt(scale(node, 1 / degree)) }));
}

/** Interpolates some components of an array, given at points or at the nodes of elements, in a Lagrange space. */
export function gatherNodal(
  { mesh, placedBlocks }: Pick<BuiltMesh, "mesh" | "placedBlocks">,
  { values, components, stride, bases }: Omit<DataArray, "name" | "location">,
  chosen: readonly number[],
  space: LagrangeSpace,
): Float64Array {
  const gathered = new Float64Array(spaceNodeCount(space) * chosen.length);
  // Where elements of two orders meet, those of the higher order are written last, and so are kept.
  for (const placed of placedBlocks.toSorted((a, b) => a.elementBlock.shape.order - b.elementBlock.shape.order)) {
    const { elementBlock, type, first, rows, isInverted } = placed;
    const block = mesh.cells.findIndex((each) => each.type === type);
    const table = cellNodes(space).tables[block];
    const both: NodeWeights[][] = [false, true].map((isMirrored) =>
      nodeWeightsIn(placed, bases, space.degree, isMirrored),
    );
    const nodes = elementBlock.nodes.items;
    let at = (first - mesh.cells[block].first) * both[0].length;
    for (let cell = 0; cell < rows.length; cell++) {
      const start = stride ? elementBlock.sources.items[rows[cell]] * stride : rows[cell] * elementBlock.shape.size;
      for (const { locals, weights } of both[isInverted[cell]]) {
        const to = table[at++] * chosen.length;
        for (let component = 0; component < chosen.length; component++) {
          let total = -0;
          for (let term = 0; term < locals.length; term++) {
            const point = stride ? start + locals[term] : nodes[start + locals[term]];
            total += weights[term] * values[point * components + chosen[component]];
          }
          gathered[to + component] = total;
        }
      }
    }
  }
  return gathered;
}

/** The elements of the highest dimension as a mesh without domains: sorted by type, and positively oriented. */
export function meshOfDataset(
  dataset: Dataset,
  stem: string,
  { mayRenumber, leastDimension = 1 }: { mayRenumber?: boolean; leastDimension?: number } = {},
): BuiltMesh {
  const { points, elements } = dataset;
  const spatial = mayRenumber && points.length > 3 * FEW_POINTS ? new SpatialOrder(points) : undefined;
  // Under another name, its fields are never taken for those of a plain conversion of the file.
  const name = spatial ? `${stem}-renumbered` : stem;
  const mapDimension = topDimension(elements);
  if (mapDimension < 0) throw new InputError("The file holds no cells.");
  const elementBlocks = elements.blocks.filter(({ shape }) => shape.dimension === mapDimension);
  const order = Math.max(...elementBlocks.map(({ shape }) => shape.order));
  const dimension = spaceDimension(points, elementBlocks, leastDimension);
  const placedBlocks = placeCells(dataset, elementBlocks, dimension, spatial);
  const cellNodeCount = sum(placedBlocks.map(({ type, rows }) => rows.length * lattice(type, order).length));
  checkCount(cellNodeCount, "cell node", 8 * MAX_ENTITIES);
  const types = [...new Set(placedBlocks.map(({ type }) => type))];
  const cells = types.map((type) => blockOf(placedBlocks.filter((placed) => placed.type === type)));
  const { vertexOfPoint, count: vertexCount } = numberVertices(cells, points.length / 3, spatial);

  // The nodes are put into the same object, so that the numbering that they need is made once.
  const skeleton = { name, dimension, mapDimension, order, vertexCount, cells, domains: [] };
  const mesh: Mesh & { nodes: Float64Array } = { ...skeleton, coordinates: "cartesian", nodes: new Float64Array() };
  const space = lagrangeSpace(mesh, { degree: order, continuous: true });
  mesh.nodes =
    order === 1
      ? vertexCoordinates(points, vertexOfPoint, mesh)
      : gatherNodal({ mesh, placedBlocks }, { values: points, components: 3 }, indices(dimension), space);
  return { mesh, placedBlocks, vertexOfPoint };
}
