// The surface that the edges of a section sweep as it turns about an axis.
import { indices } from "../../base/arrays.ts";
import { addScaled, clamp, dot, normalize, subtract, type Vector, vectorOf } from "../../base/vector.ts";
import { embed } from "../../element/cell.ts";
import { rotation } from "../paint/copies.ts";
import { type DrawableGeometry, fromScene, type Revolution } from "../picture.ts";
import { GeometryBuffer, type LevelOfDetail, SQUARE_TRIANGLES } from "./buffer.ts";

/** In radians: a chord of this step is 0.2 pixels from a circle whose radius is 600. */
const FINE_STEP = Math.PI / 60;
const COARSE_STEP = Math.PI / 12;
const VERTEX_BUDGET = 3_000_000;
const MAX_RINGS = 200;
/** Edges whose directions differ by more than about 35° meet at a corner. */
const SMOOTH = 0.82;

interface Segment {
  readonly patch: number;
  /** In the scene. */
  readonly ends: readonly Vector[];
  readonly references: readonly number[];
}

function isOnAxis({ axis, origin }: Revolution, point: Vector): boolean {
  return Math.abs(point[1 - axis] - origin[1 - axis]) < 1e-6;
}

/** Those of some ribbons that are not on the axis. */
function segmentsOf({ origin, positions, references, patches }: DrawableGeometry, revolution: Revolution): Segment[] {
  const segments = indices(patches.length / 6).map((segment): Segment => {
    const first = 18 * segment;
    const ends = [first, first + 3].map((at) => addScaled(origin, vectorOf(positions.subarray(at, at + 3)), 1));
    return { patch: patches[6 * segment], ends, references: [references[first], references[first + 1]] };
  });
  return segments.filter(({ ends }) => !ends.every((end) => isOnAxis(revolution, end)));
}

function stepCount({ angles: [start, end] }: Revolution, segmentCount: number): number {
  const affordable = Math.floor(VERTEX_BUDGET / (SQUARE_TRIANGLES.length * segmentCount));
  return Math.ceil(clamp(affordable, (end - start) / COARSE_STEP, (end - start) / FINE_STEP));
}

/** Its vertices stay in the section's plane. The vertex shader turns them, after any deformation. */
export function sweptSurface(edges: DrawableGeometry, revolution: Revolution, detail: LevelOfDetail): DrawableGeometry {
  const segments = segmentsOf(edges, revolution);
  const steps = stepCount(revolution, segments.length);
  const buffer = new GeometryBuffer("edge", detail, SQUARE_TRIANGLES.length * steps * segments.length);
  for (const { patch, ends, references } of segments) {
    const [dx, dy] = subtract(ends[1], ends[0]);
    const normal = normalize([dy, -dx, 0]);
    const positions = ends.map((end) => fromScene(detail.placement, end));
    for (let step = 0; step < steps; step++) {
      for (const [end, next] of SQUARE_TRIANGLES) {
        buffer.addVertex(positions[end], [references[end], (step + next) / steps, 0], patch, normal);
      }
    }
  }
  return { ...buffer.finish(), others: undefined, isSwept: true };
}

/** The arcs that the corners of a section describe. */
export function sweptCreases(edges: DrawableGeometry, revolution: Revolution, detail: LevelOfDetail): DrawableGeometry {
  const points = new Map<string, { position: Vector; direction: Vector; isCorner: boolean }>();
  for (const { ends } of segmentsOf(edges, revolution)) {
    const direction = normalize(subtract(ends[1], ends[0]));
    for (const position of ends.filter((end) => !isOnAxis(revolution, end))) {
      const known = points.get(position.join());
      if (known) known.isCorner = Math.abs(dot(known.direction, direction)) < SMOOTH;
      else points.set(position.join(), { position, direction, isCorner: true });
    }
  }
  const corners = [...points.values()].filter(({ isCorner }) => isCorner);
  const { axis, origin, angles } = revolution;
  const steps = stepCount(revolution, 1);
  const turns = indices(steps + 1).map((step) =>
    rotation(axis, origin, angles[0] + (step * (angles[1] - angles[0])) / steps),
  );
  const buffer = new GeometryBuffer("edge", detail);
  // The corners of a threshold's staircase would hide its colours.
  for (const { position } of corners.length > MAX_RINGS ? [] : corners) {
    const arc = turns.map((turn) => fromScene(detail.placement, embed(turn, position)));
    for (let step = 0; step < steps; step++) buffer.addSegment(arc[step], arc[step + 1], 0);
  }
  return { ...buffer.finish(), isSwept: true };
}
