import { InputError } from "../base/errors.ts";
import { memoPerObject } from "../base/memo.ts";
import { addScaled, boxDiagonal, centroid, distance, length, scale, type Vector } from "../base/vector.ts";
import { BOX, BoxTree } from "./box-tree.ts";
import { meshBounds, nodePosition, roundingIn } from "./geometry.ts";
import { type Mesh, verticesOf } from "./mesh.ts";
import { entities, unsharedSides } from "./topology.ts";

export interface PeriodicImage {
  readonly side: number;
  /** From a point of this side to the same point of its image. */
  readonly shift: Vector;
}

/** Of the size of the mesh: how far a side may be from where a period carries its image. */
const TOLERANCE = 1e-9;
/** The same as a share of the side's shortest edge, which is the stricter bound in a thin boundary layer. */
const LOCAL_TOLERANCE = 0.01;

export function seamTolerance(mesh: Mesh): number {
  return TOLERANCE * boxDiagonal(meshBounds(mesh)) + roundingIn(meshBounds(mesh));
}

function shortestEdge(corners: readonly Vector[]): number {
  if (corners.length === 1) return Infinity;
  return Math.min(...corners.map((corner, at) => distance(corner, corners[(at + 1) % corners.length])));
}

/** Each side that a translation carries onto another, with that other. */
export function seamOf(mesh: Mesh, period: Vector): [number, number][] {
  const sides = unsharedSides(mesh);
  if (sides.length === 0) return [];
  const stored = entities(mesh, mesh.mapDimension - 1);
  const corners = Array.from(sides, (side) =>
    Array.from(verticesOf(stored, side), (vertex) => nodePosition(mesh, vertex)),
  );
  const centres = corners.map(centroid);
  const boxes = new Float64Array(BOX * sides.length);
  for (const [index, centre] of centres.entries()) boxes.set([...centre, ...centre], BOX * index);
  const tree = new BoxTree(boxes, meshBounds(mesh));
  const [widest, rounding] = [seamTolerance(mesh), roundingIn(meshBounds(mesh))];
  const pairs: [number, number][] = [];
  for (const [index, centre] of centres.entries()) {
    const size = Math.min(shortestEdge(corners[index]), length(period) || Infinity);
    const tolerance = Math.min(widest, LOCAL_TOLERANCE * size + rounding);
    const target = addScaled(centre, period, 1);
    const holdsTarget = (all: Float64Array, at: number): boolean =>
      target.every((value, axis) => value >= all[at + axis] - tolerance && value <= all[at + 3 + axis] + tolerance);
    tree.search(holdsTarget, (other) => {
      // A strip that is bent into a ring has the period 0, which carries every side onto itself.
      if (other !== index) pairs.push([sides[index], sides[other]]);
    });
  }
  return pairs;
}

/** The sides that are glued to another across a period of the mesh. */
export const periodicImages = memoPerObject((mesh: Mesh): ReadonlyMap<number, PeriodicImage> => {
  const images = new Map<number, PeriodicImage>();
  for (const period of mesh.periods ?? []) {
    const seam = seamOf(mesh, period);
    if (seam.length === 0) {
      throw new InputError(`The ends of ${mesh.name} are cut differently, so they cannot be joined periodically.`);
    }
    for (const [side, other] of seam) {
      images.set(side, { side: other, shift: period });
      images.set(other, { side, shift: scale(period, -1) });
    }
  }
  return images;
});

/** A mesh that lies within another, with those of that one's periods whose seams it crosses. */
export function withPeriodsOf(whole: Mesh, part: Mesh): Mesh {
  const periods = whole.periods?.filter((period) => seamOf(part, period).length > 0);
  return periods?.length ? { ...part, periods } : part;
}
