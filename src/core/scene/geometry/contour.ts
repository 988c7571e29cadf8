import { boundsWithin } from "../../analysis/extremes.ts";
import { type Quantity, tabulatedQuantity } from "../../analysis/quantity.ts";
import { GrowingArray } from "../../base/arrays.ts";
import { memo } from "../../base/memo.ts";
import { clamp, type Vector } from "../../base/vector.ts";
import { CELLS, type CellType } from "../../element/cell.ts";
import { lagrangeBasis } from "../../element/lagrange-basis.ts";
import { subdivision } from "../../element/subdivision.ts";
import { cellNodes } from "../../field/dofs.ts";
import { type LagrangeSpace, lagrangeSpace } from "../../field/space.ts";
import { CellMap, isAffine } from "../../mesh/geometry.ts";
import type { Block, Mesh } from "../../mesh/mesh.ts";
import type { DrawableGeometry, Plane } from "../picture.ts";
import { GeometryBuffer, type LevelOfDetail } from "./buffer.ts";
import { RUN_ROWS } from "./cell-runs.ts";
import { type Crossing, crossedCells, findCrossing, forEachCrossedRun, keptCrossing, lowestBit } from "./crossing.ts";
import { type LevelFunction, PlaneDistance, ValuesAboveLevel } from "./level-function.ts";
import { keepPatchNodes, type Patches } from "./patches.ts";
import { CROSSED_EDGES, tetrahedraContour } from "./tetrahedra-contour.ts";

/** Where a function takes one value inside some solid cells. Its patches are those cells. */
export interface Contour {
  readonly patches: Patches;
  readonly geometry: DrawableGeometry;
}

interface Refinement {
  readonly detail: LevelOfDetail;
  /** How far the contour may be from a plane within a straight cell, as a share of the cell's extent. */
  readonly bend: number;
}

/** Simplices that a contour of curved or high-order cells may be cut into, in view and out of it. */
const SIMPLEX_BUDGET = 1_500_000;
const MAX_PIECES = 28;

export { CROSSED_EDGES };

const sampling = memo(
  (type: CellType, degree: number, pieces: number): Float64Array =>
    lagrangeBasis(type, degree).tabulate(subdivision(type, pieces).points),
);

/** The cells of a block that may hold the level. A function of a higher degree can pass its nodal values. */
function boundedCells(quantity: Quantity, level: number, { type, first, count }: Block, table: Int32Array): Int32Array {
  const size = table.length / count;
  const cells = new GrowingArray<Int32Array>(Int32Array, 1024);
  const boundsOf = boundsWithin(quantity, type);
  for (let row = 0; row < count; row++) {
    const [low, high] = boundsOf(table, row * size);
    if (low < level && level <= high) cells.push(first + row);
  }
  return cells.finish();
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

/** For prisms and hexahedra. */
function marchStraight({ type, cells }: Patches, crossing: Crossing, detail: LevelOfDetail): DrawableGeometry {
  const marcher = new MarchingTetrahedra(new GeometryBuffer(type, detail, 5 * cells.length));
  const { points: references, simplices } = subdivision(type, 1);
  const { levels, positions } = marcher;
  const { size, starts, places, points } = crossing.runs;
  let patch = 0;
  forEachCrossedRun(crossing, (run, rows, firstLevel) => {
    for (let bits = rows; bits !== 0; bits &= bits - 1) {
      for (let local = 0, at = (run * RUN_ROWS + lowestBit(bits)) * size; local < size; local++, at++) {
        const from = 3 * (starts[run] + places[at]);
        levels[local] = crossing.levels[firstLevel + places[at]];
        positions[3 * local] = points[from];
        positions[3 * local + 1] = points[from + 1];
        positions[3 * local + 2] = points[from + 2];
      }
      marcher.march(references, simplices, patch++);
    }
  });
  return marcher.buffer.finish();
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
  refinement: Refinement,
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

function patchesOf(mesh: Mesh, type: CellType, cells: Int32Array): Patches {
  return { mesh, type, cells, parts: new Int32Array(cells.length) };
}

function planarContours(
  space: LagrangeSpace,
  levelFunction: LevelFunction,
  detail: LevelOfDetail,
  keptCells?: Uint8Array,
): Contour[] {
  const { mesh } = space;
  const numbering = cellNodes(space);
  return mesh.cells.flatMap((block, index) => {
    const whole = findCrossing(mesh, block, numbering.tables[index], levelFunction);
    const crossing = keptCells ? keptCrossing(whole, keptCells.subarray(block.first)) : whole;
    const patches = patchesOf(mesh, block.type, crossedCells(crossing, block.first));
    if (patches.cells.length === 0) return [];
    if (block.type !== "tetrahedron") return [{ patches, geometry: marchStraight(patches, crossing, detail) }];
    const { geometry, nodes } = tetrahedraContour(crossing, detail);
    keepPatchNodes(patches, numbering, nodes);
    return [{ patches, geometry }];
  });
}

function curvedContours(quantity: Quantity, level: number, refinement: Refinement, keptCells?: Uint8Array): Contour[] {
  const { space, channels, values } = quantity;
  const { mesh, degree } = space;
  const { tables } = cellNodes(space);
  return mesh.cells.flatMap((block, index) => {
    const crossed =
      degree === 1 && channels === 1
        ? crossedCells(
            findCrossing(mesh, block, tables[index], new ValuesAboveLevel(values, level)),
            block.first,
          ).sort()
        : boundedCells(quantity, level, block, tables[index]);
    const patches = patchesOf(mesh, block.type, keptCells ? crossed.filter((cell) => keptCells[cell]) : crossed);
    if (patches.cells.length === 0) return [];
    const marcher = new MarchingTetrahedra(new GeometryBuffer(block.type, refinement.detail, 5 * patches.cells.length));
    marchCurved(marcher, quantity, level, patches, index, refinement);
    return [{ patches, geometry: marcher.buffer.finish() }];
  });
}

/** The cut of a solid by a plane. With `keptCells`, only the cells that have a 1 there are cut. */
export function cutContours(mesh: Mesh, plane: Plane, detail: LevelOfDetail, keptCells?: Uint8Array): Contour[] {
  const space = lagrangeSpace(mesh, { degree: mesh.order, continuous: true });
  const distance = new PlaneDistance(mesh, plane);
  if (isPlanarCut(mesh)) return planarContours(space, distance, detail, keptCells);
  const quantity: Quantity = { space, channels: 1, values: distance.atAllNodes(), reduce: "identity" };
  return curvedContours(quantity, 0, { detail, bend: 0 }, keptCells);
}

/** An isosurface of a solid. A quantity that is constant in each cell has none. */
export function levelContours(
  quantity: Quantity,
  level: number,
  detail: LevelOfDetail,
  keptCells?: Uint8Array,
): Contour[] {
  const { space, values } = quantity;
  if (space.degree === 0) return [];
  if (isPlanarContour(quantity)) return planarContours(space, new ValuesAboveLevel(values, level), detail, keptCells);
  return curvedContours(quantity, level, { detail, bend: 0.15 * space.degree }, keptCells);
}
