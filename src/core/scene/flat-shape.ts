// Meshes that lie in a plane or on a line of a space with more dimensions.
import { memoPerObject } from "../base/memo.ts";
import { addScaled, boxDiagonal, cross, dot, length, normalize, scale, subtract, type Vector } from "../base/vector.ts";
import { meshBounds, nodePosition } from "../mesh/geometry.ts";
import { type Mesh, nodeCount } from "../mesh/mesh.ts";

/** A line has one axis. A plane has two: to the right and upwards, as it is best seen. */
export interface FlatShape {
  readonly origin: Vector;
  readonly axes: readonly Vector[];
}

/** Files have as few as six digits, or single precision. However far out a mesh lies, a visible bend is no rounding. */
function toleranceOf(mesh: Mesh): number {
  const box = meshBounds(mesh);
  const rounding = 2e-5 * boxDiagonal(box) + 2e-7 * Math.max(length(box.min), length(box.max));
  return Math.min(rounding, 1e-3 * boxDiagonal(box));
}

/** From the shape to the node that is furthest from it. */
function largestOffset(mesh: Mesh, { origin, axes }: FlatShape, enough: number = Infinity): Vector {
  let largest: Vector = [0, 0, 0];
  for (let node = 0; node < nodeCount(mesh) && length(largest) <= enough; node++) {
    let offset = subtract(nodePosition(mesh, node), origin);
    for (const axis of axes) offset = addScaled(offset, axis, -dot(offset, axis));
    if (dot(offset, offset) > dot(largest, largest)) largest = offset;
  }
  return largest;
}

function liesIn(mesh: Mesh, shape: FlatShape): boolean {
  const tolerance = toleranceOf(mesh);
  return length(largestOffset(mesh, shape, tolerance)) <= tolerance;
}

/** Its largest component is positive, and one that is nearly along an axis is exactly so. */
function tidied(direction: Vector): Vector {
  const unit = normalize(direction);
  const largest = unit.reduce((best, part) => (Math.abs(part) > Math.abs(best) ? part : best));
  const [x, y, z] = scale(unit, Math.sign(largest)).map((part) => (Math.abs(part) < 1e-6 ? 0 : part));
  return normalize([x, y, z]);
}

/** z is upwards if the plane has a slope, and otherwise y. */
function uprightAxes(normal: Vector): Vector[] {
  const vertical: Vector = Math.abs(normal[2]) > 0.999 ? [0, 1, 0] : [0, 0, 1];
  const up = normalize(addScaled(vertical, normal, -dot(vertical, normal)));
  return [tidied(cross(up, normal)), up];
}

const ownShape = memoPerObject((mesh: Mesh): FlatShape | undefined => {
  if (mesh.mapDimension === 0 || mesh.mapDimension === mesh.dimension) return undefined;
  const start = nodePosition(mesh, 0);
  const end = addScaled(start, largestOffset(mesh, { origin: start, axes: [] }), 1);
  const chord = largestOffset(mesh, { origin: end, axes: [] });
  const along = tidied(chord);
  const line = { origin: dot(chord, along) > 0 ? end : addScaled(end, chord, 1), axes: [along] };
  if (mesh.mapDimension === 1 && liesIn(mesh, line)) return line;
  if (mesh.dimension < 3) return undefined;
  const normal = tidied(cross(along, largestOffset(mesh, line)));
  const plane = { origin: end, axes: uprightAxes(normal) };
  return length(normal) > 0 && liesIn(mesh, plane) ? plane : undefined;
});

const sharesShape = memoPerObject((shape: FlatShape) => memoPerObject((mesh: Mesh) => liesIn(mesh, shape)));

/** The line or plane of the first mesh, if it has one and all the others lie in it. A line begins at its origin. */
export function flatShapeOf([first, ...others]: readonly Mesh[]): FlatShape | undefined {
  const shape = ownShape(first);
  return shape && others.every((mesh) => mesh === first || sharesShape(shape)(mesh)) ? shape : undefined;
}

/** The least and greatest coordinate of a mesh's nodes along each axis of a shape. */
export const extentsIn = memoPerObject(({ origin, axes }: FlatShape) =>
  memoPerObject((mesh: Mesh): number[][] =>
    axes.map((axis) => {
      let [low, high] = [Infinity, -Infinity];
      for (let node = 0; node < nodeCount(mesh); node++) {
        const coordinate = dot(subtract(nodePosition(mesh, node), origin), axis);
        low = Math.min(low, coordinate);
        high = Math.max(high, coordinate);
      }
      return [low, high];
    }),
  ),
);
