import { InputError } from "../../base/errors.ts";
import { counted, formatCount } from "../../base/wording.ts";
import { CELLS } from "../../element/cell.ts";
import { checkCount } from "../limits.ts";
import { VTK_TYPES } from "./cell-types.ts";
import type { CellList } from "./piece.ts";

/** The number of points of a grid with so many along each of its three axes. */
export function gridSize(counts: readonly number[]): number {
  if (!counts.every((count) => Number.isInteger(count) && count >= 0)) {
    throw new InputError(`A grid cannot have ${counts.join(" by ")} points.`);
  }
  const size = counts[0] * counts[1] * counts[2];
  checkCount(size, "point");
  return size;
}

/** The boxes of a grid whose first axis runs fastest. An axis with one point has no extent. */
export function gridCells(counts: readonly number[], pointCount: number): CellList {
  if (gridSize(counts) !== pointCount) {
    throw new InputError(
      `A grid of ${counts.join(" by ")} needs ${counted(gridSize(counts), "point")}, but has ${formatCount(pointCount)}.`,
    );
  }
  const axes = [1, counts[0], counts[0] * counts[1]]
    .map((stride, axis) => ({ stride, boxes: counts[axis] - 1 }))
    .filter(({ boxes }) => boxes > 0);
  const type = (["point", "edge", "quadrangle", "hexahedron"] as const)[axes.length];
  const offsets = CELLS[type].vertices.map((corner) =>
    axes.reduce((total, { stride }, at) => total + corner[at] * stride, 0),
  );
  const nodes = new Int32Array(offsets.length);
  const nodesOf = (cell: number): Int32Array => {
    let lowest = 0;
    let rest = cell;
    for (const { stride, boxes } of axes) {
      lowest += (rest % boxes) * stride;
      rest = Math.floor(rest / boxes);
    }
    for (let corner = 0; corner < nodes.length; corner++) nodes[corner] = lowest + offsets[corner];
    return nodes;
  };
  const count = pointCount === 0 ? 0 : axes.reduce((product, { boxes }) => product * boxes, 1);
  return { count, typeOf: () => VTK_TYPES[type][0], nodesOf };
}

/** The points of a grid from the coordinates along each axis. */
export function rectilinearPoints([xs, ys, zs]: readonly Float64Array[]): Float64Array {
  const points = new Float64Array(3 * gridSize([xs.length, ys.length, zs.length]));
  let at = 0;
  for (const z of zs) {
    for (const y of ys) {
      for (const x of xs) {
        points[at++] = x;
        points[at++] = y;
        points[at++] = z;
      }
    }
  }
  return points;
}

export interface Image {
  readonly counts: readonly number[];
  readonly origin: readonly number[];
  readonly spacing: readonly number[];
  /** The index of the first point along each axis. */
  readonly starts?: readonly number[];
  /** A matrix by rows that turns the axes. */
  readonly direction?: readonly number[];
}

export function imagePoints({ counts, origin, spacing, starts = [0, 0, 0], direction }: Image): Float64Array {
  if (gridSize(counts) === 0) return new Float64Array();
  const steps = counts.map((count, axis) =>
    new Float64Array(count).map((_, at) => (starts[axis] + at) * spacing[axis]),
  );
  const points = rectilinearPoints(steps);
  const turn = direction ?? [1, 0, 0, 0, 1, 0, 0, 0, 1];
  for (let at = 0; at < points.length; at += 3) {
    const [x, y, z] = [points[at], points[at + 1], points[at + 2]];
    for (let axis = 0; axis < 3; axis++) {
      points[at + axis] = origin[axis] + turn[3 * axis] * x + turn[3 * axis + 1] * y + turn[3 * axis + 2] * z;
    }
  }
  return points;
}
