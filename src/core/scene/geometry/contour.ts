import { boundsWithin } from "../../analysis/extremes.ts";
import { nodalValues, type Quantity, tabulatedQuantity } from "../../analysis/quantity.ts";
import { GrowingArray } from "../../base/arrays.ts";
import { memo } from "../../base/memo.ts";
import { boxDiagonal, clamp, dot, type Vector } from "../../base/vector.ts";
import { CELLS, type CellType } from "../../element/cell.ts";
import { lagrangeBasis } from "../../element/lagrange-basis.ts";
import { subdivision } from "../../element/subdivision.ts";
import { cellNodes } from "../../field/dofs.ts";
import { lagrangeSpace } from "../../field/space.ts";
import { CellMap, isAffine, meshBounds } from "../../mesh/geometry.ts";
import { type Block, type Mesh, nodeCount } from "../../mesh/mesh.ts";
import type { DrawableGeometry, Plane } from "../picture.ts";
import { GeometryBuffer, type LevelOfDetail } from "./buffer.ts";
import { mixedRows } from "./mixed-rows.ts";
import type { Patches } from "./patches.ts";

/** Where a function takes one value inside some solid cells. Its patches are those cells. */
export interface Contour {
  readonly patches: Patches;
  readonly geometry: DrawableGeometry;
}

/** Simplices that a contour of curved or high-order cells may be cut into, in view and out of it. */
const SIMPLEX_BUDGET = 1_500_000;
const MAX_PIECES = 28;

/** For each set of a tetrahedron's corners below the level: the ends of the edges that its triangles lie on. */
export const CROSSED_EDGES = Array.from({ length: 16 }, (_, mask): number[] => {
  const below = [0, 1, 2, 3].filter((corner) => mask & (1 << corner));
  const above = [0, 1, 2, 3].filter((corner) => !below.includes(corner));
  const edges = below.flatMap((low) => above.map((high) => [low, high]));
  return (edges.length === 4 ? [0, 1, 3, 0, 3, 2] : [...edges.keys()]).flatMap((edge) => edges[edge]);
});

const sampling = memo(
  (type: CellType, degree: number, pieces: number): Float64Array =>
    lagrangeBasis(type, degree).tabulate(subdivision(type, pieces).points),
);

/** The signed distance from a plane. Nodes that lie on it but for rounding count as on it. */
function planeDistance(mesh: Mesh, { origin, normal }: Plane): Quantity {
  const { nodes, dimension } = mesh;
  const noise = 1e-9 * boxDiagonal(meshBounds(mesh)) + 1e-15 * Math.abs(dot(origin, normal));
  const values = new Float64Array(nodeCount(mesh));
  for (let node = 0; node < values.length; node++) {
    const at = node * dimension;
    let distance = (nodes[at] - origin[0]) * normal[0];
    if (dimension > 1) distance += (nodes[at + 1] - origin[1]) * normal[1];
    if (dimension > 2) distance += (nodes[at + 2] - origin[2]) * normal[2];
    values[node] = Math.abs(distance) < noise ? 0 : distance;
  }
  return {
    space: lagrangeSpace(mesh, { degree: mesh.order, continuous: true }),
    channels: 1,
    values,
    reduce: "identity",
  };
}

/** The rows of a block whose cells may hold the level. Above degree 1 a function can pass its nodal values. */
function crossedRows(quantity: Quantity, level: number, { type, count }: Block, table: Int32Array): Int32Array {
  const values = nodalValues(quantity);
  const size = table.length / count;

  const { degree } = quantity.space;
  if (degree <= 1 && quantity.channels === 1) {
    const isBelow = new Uint8Array(values.length);
    for (let node = 0; node < values.length; node++) isBelow[node] = values[node] < level ? 1 : 0;
    return mixedRows(isBelow, table, size);
  }
  const rows = new GrowingArray<Int32Array>(Int32Array, 1024);
  const boundsOf = boundsWithin(quantity, type);
  for (let row = 0; row < count; row++) {
    const [low, high] = boundsOf(table, row * size);
    if (low < level && level <= high) rows.push(row);
  }
  return rows.finish();
}

/** Marching tetrahedra over the subdivision of one cell after another. */
class MarchingTetrahedra {
  /** Of the subdivision's points. */
  levels = new Float64Array(8);
  positions = new Float64Array(24);

  constructor(readonly buffer: GeometryBuffer) {}

  reserve(pointCount: number): void {
    if (pointCount <= this.levels.length) return;
    this.levels = new Float64Array(pointCount);
    this.positions = new Float64Array(3 * pointCount);
  }

  march(points: readonly Vector[], simplices: readonly number[], patch: number): void {
    const { levels, positions, buffer } = this;
    for (let first = 0; first < simplices.length; first += 4) {
      let mask = 0;
      for (let corner = 0; corner < 4; corner++) if (levels[simplices[first + corner]] < 0) mask |= 1 << corner;
      const ends = CROSSED_EDGES[mask];
      for (let at = 0; at < ends.length; at += 2) {
        const low = simplices[first + ends[at]];
        const high = simplices[first + ends[at + 1]];
        const toHigh = levels[low] / (levels[low] - levels[high]);
        const toLow = 1 - toHigh;
        const start = points[low];
        const end = points[high];
        buffer.addNumbers(
          toLow * positions[3 * low] + toHigh * positions[3 * high],
          toLow * positions[3 * low + 1] + toHigh * positions[3 * high + 1],
          toLow * positions[3 * low + 2] + toHigh * positions[3 * high + 2],
          toLow * start[0] + toHigh * end[0],
          toLow * start[1] + toHigh * end[1],
          toLow * start[2] + toHigh * end[2],
          patch,
        );
      }
    }
  }
}

/** Whether one piece for each cell gives the exact cut, which is then the same at every zoom. */
export function isPlanarCut(mesh: Mesh): boolean {
  return mesh.order === 1 && isAffine(mesh);
}

/** The same for an isosurface: the function and the map are both affine. */
export function isPlanarContour({ space: { mesh, degree }, channels }: Quantity): boolean {
  return degree === 1 && channels === 1 && mesh.cells.every(({ type }) => CELLS[type].isSimplex) && isPlanarCut(mesh);
}

function marchStraight(
  marcher: MarchingTetrahedra,
  quantity: Quantity,
  level: number,
  index: number,
  rows: Int32Array,
): void {
  const { mesh } = quantity.space;
  const { type, vertices } = mesh.cells[index];
  const table = cellNodes(quantity.space).tables[index];
  const { points, simplices } = subdivision(type, 1);
  const { levels, positions } = marcher;
  const { nodes } = mesh;
  const { values } = quantity;
  const size = points.length;
  for (let patch = 0; patch < rows.length; patch++) {
    for (let local = 0, at = rows[patch] * size; local < size; local++, at++) {
      const from = 3 * vertices[at];
      levels[local] = values[table[at]] - level;
      positions[3 * local] = nodes[from];
      positions[3 * local + 1] = nodes[from + 1];
      positions[3 * local + 2] = nodes[from + 2];
    }
    marcher.march(points, simplices, patch);
  }
}

/** One number of pieces for all cells in view and one for the others, so that neighbours match. */
function choosePieces(
  map: CellMap,
  cells: Int32Array,
  detail: LevelOfDetail,
  bend: number,
): { seen: Uint8Array; pieces: number[] } {
  const seen = new Uint8Array(cells.length);
  const errors = [0, 0];
  const counts = [0, 0];
  cells.forEach((cell, patch) => {
    const extent = map.select(cell).extent();
    seen[patch] = Number(detail.isInView(map.node(0), 2 * extent));
    errors[seen[patch]] = Math.max(errors[seen[patch]], 2 * map.distortion() + bend * extent);
    counts[seen[patch]]++;
  });
  const tolerances = [(detail.tolerance * detail.coarsePixel) / detail.pixel, detail.tolerance];
  const simplicesPerCell = subdivision(map.type, 1).simplices.length / 4;
  const pieces = errors.map((error, at) => {
    const affordable = Math.floor(Math.cbrt(SIMPLEX_BUDGET / (simplicesPerCell * (counts[at] || 1))));
    return clamp(Math.min(Math.ceil(Math.sqrt(error / tolerances[at])), affordable), bend > 0 ? 2 : 1, MAX_PIECES);
  });
  return { seen, pieces };
}

function marchCurved(
  marcher: MarchingTetrahedra,
  quantity: Quantity,
  level: number,
  patches: Patches,
  index: number,
  refinement: { detail: LevelOfDetail; bend: number },
): void {
  const { mesh, degree } = quantity.space;
  const { type, first, count } = mesh.cells[index];
  const table = cellNodes(quantity.space).tables[index];
  const size = table.length / count;
  const map = new CellMap(mesh);
  const { seen, pieces } = choosePieces(map, patches.cells, refinement.detail, refinement.bend);
  patches.cells.forEach((cell, patch) => {
    const { points, simplices } = subdivision(type, pieces[seen[patch]]);
    const nodes = table.subarray((cell - first) * size, (cell - first + 1) * size);
    const basis = sampling(type, degree, pieces[seen[patch]]);
    marcher.reserve(points.length);
    let below = 0;
    let check = 0;
    for (let point = 0; point < points.length; point++) {
      marcher.levels[point] = tabulatedQuantity(quantity, nodes, basis, point) - level;
      below += Number(marcher.levels[point] < 0);
      check += 0 * marcher.levels[point];
    }
    if (below === 0 || below === points.length || check !== 0) return;
    const shape = sampling(type, mesh.order, pieces[seen[patch]]);
    map.select(cell);
    for (let point = 0; point < points.length; point++)
      marcher.positions.set(map.tabulatedPosition(shape, point), 3 * point);
    marcher.march(points, simplices, patch);
  });
}

function contoursOf(
  quantity: Quantity,
  level: number,
  detail: LevelOfDetail,
  isPlane: boolean,
  keptCells?: Uint8Array,
): Contour[] {
  const { mesh, degree } = quantity.space;
  const { tables } = cellNodes(quantity.space);
  const bend = isPlane ? 0 : 0.15 * Math.max(degree, 1);
  return mesh.cells.flatMap((block, index) => {
    const crossed = crossedRows(quantity, level, block, tables[index]);
    const rows = keptCells ? crossed.filter((row) => keptCells[block.first + row]) : crossed;
    if (rows.length === 0) return [];
    const patches = {
      mesh,
      type: block.type,
      cells: rows.map((row) => block.first + row),
      parts: new Int32Array(rows.length),
    };
    const marcher = new MarchingTetrahedra(new GeometryBuffer(block.type, detail, 5 * rows.length));
    if (isPlane ? isPlanarCut(mesh) : isPlanarContour(quantity)) marchStraight(marcher, quantity, level, index, rows);
    else marchCurved(marcher, quantity, level, patches, index, { detail, bend });
    return [{ patches, geometry: marcher.buffer.finish() }];
  });
}

/** The cut of a solid by a plane. With `keptCells`, only the cells that have a 1 there are cut. */
export function cutContours(mesh: Mesh, plane: Plane, detail: LevelOfDetail, keptCells?: Uint8Array): Contour[] {
  return contoursOf(planeDistance(mesh, plane), 0, detail, true, keptCells);
}

/** An isosurface of a solid. */
export function levelContours(
  quantity: Quantity,
  level: number,
  detail: LevelOfDetail,
  keptCells?: Uint8Array,
): Contour[] {
  return contoursOf(quantity, level, detail, false, keptCells);
}
