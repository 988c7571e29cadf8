import { memoPerObject } from "../base/memo.ts";
import { boxDiagonal, length, type Vector } from "../base/vector.ts";
import { CELLS } from "../element/cell.ts";
import { BOX, BoxTree } from "./box-tree.ts";
import { CellMap, meshBounds, roundingIn } from "./geometry.ts";
import { projectOnPart } from "./inverse-map.ts";
import { countOf, type Mesh } from "./mesh.ts";
import { geometryNodes } from "./numbering.ts";

export interface PointLocation {
  readonly cell: number;
  readonly reference: Vector;
  /** From the point asked for to the point found. */
  readonly distance: number;
}

/** A point this close to the mesh, relative to its size, counts as on it. */
const RELATIVE_TOLERANCE = 1e-6;

/** The cells by their boxes. A curved cell's box is widened, because it bulges between its nodes. */
const cellTree = memoPerObject((mesh: Mesh): BoxTree => {
  const { dimension, nodes } = mesh;
  const boxes = new Float64Array(BOX * countOf(mesh.cells));
  const map = new CellMap(mesh);
  geometryNodes(mesh).tables.forEach((table, index) => {
    const { first, count } = mesh.cells[index];
    const size = table.length / count;
    for (let row = 0; row < count; row++) {
      const margin = mesh.order > 1 ? map.select(first + row).distortion() : 0;
      for (let axis = 0; axis < dimension; axis++) {
        let low = Infinity;
        let high = -Infinity;
        for (let at = row * size; at < (row + 1) * size; at++) {
          const coordinate = nodes[table[at] * dimension + axis];
          if (coordinate < low) low = coordinate;
          if (coordinate > high) high = coordinate;
        }
        boxes[BOX * (first + row) + axis] = low - margin;
        boxes[BOX * (first + row) + 3 + axis] = high + margin;
      }
    }
  });
  return new BoxTree(boxes, meshBounds(mesh));
});

/** The nearest point of a cell, looking no lower than its parts of `lowestDimension`. */
function nearestInCell(map: CellMap, cell: number, point: Vector, lowestDimension: number): PointLocation | undefined {
  const { dimension: top, parts } = CELLS[map.select(cell).type];
  let best: PointLocation | undefined;
  for (let dimension = top; dimension >= lowestDimension; dimension--) {
    for (const index of parts[dimension].keys()) {
      const reference = projectOnPart(map, dimension, index, point);
      if (!reference) continue;
      const gap = length(map.offsetTo(point, reference));
      if (!best || gap < best.distance) best = { cell, reference, distance: gap };
    }
    if (best && best.distance <= 1e-10 * map.extent()) break;
  }
  return best;
}

function distanceToBox(point: Vector, boxes: Float64Array, at: number): number {
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) {
    squared += Math.max(boxes[at + axis] - point[axis], 0, point[axis] - boxes[at + 3 + axis]) ** 2;
  }
  return Math.sqrt(squared);
}

function nearestWithin(mesh: Mesh, point: Vector, radius: number, lowestDimension: number): PointLocation | undefined {
  const map = new CellMap(mesh);
  let best: PointLocation | undefined;
  cellTree(mesh).search(
    (boxes, at) => distanceToBox(point, boxes, at) < (best?.distance ?? radius),
    (cell) => {
      const found = nearestInCell(map, cell, point, lowestDimension);
      if (found && found.distance < (best?.distance ?? radius)) best = found;
    },
  );
  return best;
}

function toleranceOf(mesh: Mesh): number {
  return RELATIVE_TOLERANCE * boxDiagonal(meshBounds(mesh)) + roundingIn(meshBounds(mesh));
}

/** The cell that holds a point, with no allowance for points just outside. */
export function locateInside(mesh: Mesh, point: Vector): PointLocation | undefined {
  return nearestWithin(mesh, point, toleranceOf(mesh), mesh.mapDimension);
}

/** The cell that holds a point. On a curve or surface, the nearest point is taken. */
export function locate(mesh: Mesh, point: Vector): PointLocation | undefined {
  if (mesh.mapDimension < mesh.dimension) return nearestWithin(mesh, point, Infinity, 0);
  return locateInside(mesh, point) ?? nearestWithin(mesh, point, toleranceOf(mesh), 0);
}

/** Like `locate`, with room for the gap between two meshes of one curved shape: half a cell. */
export function locateNearby(mesh: Mesh, point: Vector): PointLocation | undefined {
  const found = locateInside(mesh, point) ?? nearestWithin(mesh, point, Infinity, 0);
  return found && found.distance <= new CellMap(mesh).select(found.cell).extent() / 2 ? found : undefined;
}

/** A point by its cell and its reference coordinates there. */
export type CellPoint = Pick<PointLocation, "cell" | "reference">;

/** How far from a curve or surface a point still is on it, as a share of its size. */
const ON_MANIFOLD = 1e-5;

/** Like `locate`, but a point must lie on a curve or surface, and in the plane of a plane mesh. */
export function locateOn(mesh: Mesh, point: Vector): PointLocation | undefined {
  const tolerance = ON_MANIFOLD * boxDiagonal(meshBounds(mesh));
  if (point.slice(mesh.dimension).some((part) => Math.abs(part) > tolerance)) return undefined;
  return mesh.mapDimension === mesh.dimension ? locateInside(mesh, point) : nearestWithin(mesh, point, tolerance, 0);
}

/** The first of some meshes that a point lies on, or else what `locate` finds in the first. */
export function locateAmong(
  meshes: readonly Mesh[],
  point: Vector,
): (CellPoint & { readonly index: number }) | undefined {
  for (const [index, mesh] of meshes.length > 1 ? meshes.entries() : []) {
    const found = locateOn(mesh, point);
    if (found) return { ...found, index };
  }
  const found = locate(meshes[0], point);
  return found && { ...found, index: 0 };
}
