import { boxCentre, boxCorners, clamp, dot, type Vector, vectorOf } from "../../base/vector.ts";
import type { Theme } from "../../figure/colour-maps.ts";
import type { Pixel } from "../../figure/shapes.ts";
import { line, type Shape, shortened, text, textWidth } from "../../figure/shapes.ts";
import { linearTicks, type Ticks } from "../../figure/ticks.ts";
import { projectPoint, unprojectPixel } from "../camera.ts";
import { fromScene, type Picture } from "../picture.ts";
import type { FigureLayout } from "./layout.ts";

/** An axis along a straight line, with its ticks on the side that `outward` points to. */
interface AxisLine {
  readonly name: string;
  readonly ends: readonly [Pixel, Pixel];
  readonly values: readonly [number, number];
  readonly outward: Pixel;
}

function drawAxis(
  { name, ends: [start, end], values: [from, to], outward }: AxisLine,
  em: number,
  theme: Theme,
): Shape[] {
  const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
  if (length < 1.5 * em || from === to) return [];
  const size = 0.9 * em;
  const sideways = Math.abs(outward[0]);
  const ticksFor = (room: number): Ticks =>
    linearTicks(Math.min(from, to), Math.max(from, to), Math.max(length / room, 1.2));
  const widthOf = (labels: readonly string[]): number => Math.max(...labels.map((label) => textWidth(label, size)));
  const { values, labels, offset } = ticksFor(
    Math.max(6 * em, (1 - sideways ** 2) * 1.9 * widthOf(ticksFor(6 * em).labels)),
  );
  const at = (fraction: number, away: number): Pixel => [
    start[0] + fraction * (end[0] - start[0]) + away * outward[0],
    start[1] + fraction * (end[1] - start[1]) + away * outward[1],
  ];
  const anchor = sideways < 0.35 ? "middle" : outward[0] < 0 ? "end" : "start";
  const halo = theme.background;
  const ticks = values.flatMap((value, index) => {
    const fraction = (value - from) / (to - from);
    return [
      line([at(fraction, 0), at(fraction, 0.4 * em)], theme.muted),
      text(labels[index], at(fraction, (1.15 - 0.45 * sideways) * em), size, theme.muted, { anchor, halo }),
    ];
  });
  const title = offset ? `${name} (${offset})` : name;
  const isUpright = sideways > 0.9 && title.length > 2;
  const clearance = sideways * widthOf(labels) + (2.5 - 0.9 * sideways) * em;
  return [
    line([start, end], theme.muted),
    ...ticks,
    text(title, at(0.5, clearance), em, theme.ink, { anchor: "middle", halo, angle: isUpright ? -90 : 0 }),
  ];
}

/** Beside the mesh, or along the edges of the area once the mesh outgrows it. */
function flatAxes({ placement, subject }: Picture, { area, projection, fontSize }: FigureLayout): AxisLine[] {
  const [lowX, lowY] = projectPoint(projection, placement.box.min);
  const [highX, highY] = projectPoint(projection, placement.box.max);
  const [left, right] = [lowX, highX].map((x) => clamp(x, area.left, area.left + area.width));
  const [bottom, top] = [lowY, highY].map((y) => clamp(y, area.top, area.top + area.height));
  const gap = 0.7 * fontSize;
  const valueAt = (pixel: Pixel, axis: number): number => fromScene(placement, unprojectPixel(projection, pixel))[axis];
  return [
    {
      name: subject.coordinates[0],
      ends: [
        [left, bottom + gap],
        [right, bottom + gap],
      ],
      values: [valueAt([left, 0], 0), valueAt([right, 0], 0)],
      outward: [0, 1],
    },
    {
      name: subject.coordinates[1],
      ends: [
        [left - gap, bottom],
        [left - gap, top],
      ],
      values: [valueAt([0, bottom], 1), valueAt([0, top], 1)],
      outward: [-1, 0],
    },
  ];
}

/** On edges of the box that are on its silhouette, so that nothing is in front of them or behind. */
function spatialAxes(
  { placement, subject, layers: [{ quantity }], view }: Picture,
  { projection, fontSize }: FigureLayout,
): AxisLine[] {
  const { box, height } = placement;
  const middle = projectPoint(projection, boxCentre(box));
  return [0, 1, 2].map((axis): AxisLine => {
    const atEnd = (corner: Vector): Vector => vectorOf(corner.with(axis, box.max[axis]));
    const direction: Pixel = [projection.right[axis], -projection.up[axis]];
    const sign = axis === 2 ? Math.sign(direction[1]) : Math.sign(direction[0]) || 1;
    const norm = Math.hypot(...direction) || 1;
    const outward: Pixel = axis === 2 ? [-1, 0] : [(-sign * direction[1]) / norm, (sign * direction[0]) / norm];
    const reach = (corner: Vector): number => {
      const [x, y] = projectPoint(projection, corner);
      return (x - middle[0]) * outward[0] + (y - middle[1]) * outward[1] + 1e-6 * dot(corner, projection.toward);
    };
    const start = boxCorners(box)
      .filter((_, corner) => !(corner & (1 << axis)))
      .reduce((a, b) => (reach(b) > reach(a) ? b : a));
    const pushed = (corner: Vector): Pixel => {
      const [x, y] = projectPoint(projection, corner);
      return [x + 0.6 * fontSize * outward[0], y + 0.6 * fontSize * outward[1]];
    };
    const isHeight = axis === 2 && height;
    const valueAt = (corner: Vector): number =>
      isHeight ? height.base + corner[2] / height.factor : fromScene(placement, corner)[axis];
    const name = isHeight ? shortened(view.topography ? "height" : quantity, 24) : subject.coordinates[axis];
    return {
      name,
      ends: [pushed(start), pushed(atEnd(start))],
      values: [valueAt(start), valueAt(atEnd(start))],
      outward,
    };
  });
}

export function axes(picture: Picture, layout: FigureLayout, theme: Theme): Shape[] {
  const axisLines = (picture.placement.isFlat ? flatAxes : spatialAxes)(picture, layout);
  const fits = ({ ends: [start, end] }: AxisLine): boolean =>
    Math.hypot(end[0] - start[0], end[1] - start[1]) < 6 * (layout.width + layout.height);
  return axisLines.filter(fits).flatMap((axisLine) => drawAxis(axisLine, layout.fontSize, theme));
}
