// What the two axes of a flat picture measure.
import { centroid, clamp, dot, type Vector } from "../../base/vector.ts";
import { textWidth } from "../../figure/shapes.ts";
import { formatNumber, formatWithin, linearTicks } from "../../figure/ticks.ts";
import { outlineOf } from "../camera.ts";
import { fromScene, type Picture } from "../picture.ts";

/** A component of a unit vector that is smaller than this is due to rounding. */
const NEGLIGIBLE = 1e-6;

export interface Ruler {
  readonly name: string;
  /** Of a point of the scene. */
  valueAt(point: Vector): number;
}

/** A coordinate if the direction is along its axis, and otherwise the distance from the picture's edge. */
function rulerAlong({ placement }: Picture, direction: Vector): Ruler {
  const axis = direction.findIndex((part) => Math.abs(part) > NEGLIGIBLE);
  if (direction.every((part, other) => other === axis || Math.abs(part) <= NEGLIGIBLE))
    return { name: placement.axisNames[axis], valueAt: (point) => fromScene(placement, point)[axis] };
  const start = Math.min(...outlineOf(placement).map((corner) => dot(corner, direction)));
  return { name: "distance", valueAt: (point) => placement.size * (dot(point, direction) - start) };
}

/** To the right and upwards. */
export function rulersOf(picture: Picture): [Ruler, Ruler] {
  const { frame } = picture.placement;
  const across = rulerAlong(picture, frame?.[0] ?? [1, 0, 0]);
  const up = rulerAlong(picture, frame?.[1] ?? [0, 1, 0]);
  const { ordinate } = picture.subject;
  if (!ordinate) return [across, up];
  return [across, { name: ordinate.name, valueAt: (point) => ordinate.offset + ordinate.factor * up.valueAt(point) }];
}

/** The room that the upright axis needs when all of the picture is in view, in font sizes. */
export function ordinateMargin(picture: Picture): number {
  const values = outlineOf(picture.placement).map(rulersOf(picture)[1].valueAt);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const labels = low < high ? linearTicks(low, high, 6).labels : [];
  // In whole steps, so that a mesh that moves a little keeps its place.
  return 3.5 + clamp(Math.round(Math.max(0, ...labels.map((label) => textWidth(label, 0.9)))), 2, 6);
}

/** The equation of the plane in which a flat mesh lies in space, such as "In the plane x + 2 z = 1". */
export function planeNote({ placement, subject }: Picture): string | undefined {
  if (!placement.isFlat || subject.dimension < 3) return undefined;
  const normal = placement.frame?.[2] ?? [0, 0, 1];
  const axes = [0, 1, 2].filter((axis) => Math.abs(normal[axis]) > NEGLIGIBLE);
  const unit = Math.sign(normal[axes[0]]) * Math.max(...normal.map(Math.abs));
  const terms = axes.map((axis, at) => {
    const factor = formatNumber(Math.abs(normal[axis] / unit), 4);
    const sign = at === 0 ? "" : normal[axis] / unit < 0 ? " − " : " + ";
    return `${sign}${factor === "1" ? "" : `${factor} `}${placement.axisNames[axis]}`;
  });
  const level = dot(normal, fromScene(placement, centroid(outlineOf(placement)))) / unit;
  const written = formatWithin(Math.abs(level) < NEGLIGIBLE * placement.size ? 0 : level, 0, placement.size, 4);
  return `In the plane ${terms.join("")} = ${written}`;
}
