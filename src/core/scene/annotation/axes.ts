import { between, boxCentre, boxCorners, clamp, dot, type Vector, vectorOf } from "../../base/vector.ts";
import type { Theme } from "../../figure/colour-maps.ts";
import { line, type Pixel, type Rectangle, type Shape, type TextShape, text, textWidth } from "../../figure/shapes.ts";
import { overlap, textBounds } from "../../figure/text-layout.ts";
import { linearTicks, type Ticks } from "../../figure/ticks.ts";
import { outlineOf, type Projection, projectPoint, unprojectPixel } from "../camera.ts";
import { fromScene, type Picture } from "../picture.ts";
import { withUnits } from "./captions.ts";
import type { FigureLayout } from "./layout.ts";
import { rulersOf } from "./rulers.ts";

/** The cosine of the angle to the line of sight within which an axis is seen end on. */
const END_ON = 0.985;

/** An axis along a straight line, with its ticks on the side that `outward` points to. */
interface AxisLine {
  readonly name: string;
  readonly values: readonly [number, number];
  readonly outward: Pixel;
  /** Of a fraction of the way from the first value to the second. In perspective it is not linear. */
  pixelAt(fraction: number): Pixel;
}

interface DrawnAxis {
  readonly lines: readonly Shape[];
  readonly labels: readonly TextShape[];
  readonly name: TextShape;
}

function lengthOf({ pixelAt }: AxisLine): number {
  const [start, end] = [pixelAt(0), pixelAt(1)];
  return Math.hypot(end[0] - start[0], end[1] - start[1]);
}

function drawAxis(axis: AxisLine, { fontSize: em, width }: FigureLayout, theme: Theme): DrawnAxis {
  const {
    name,
    values: [from, to],
    outward,
    pixelAt,
  } = axis;
  const sideways = Math.abs(outward[0]);
  const ticksFor = (room: number): Ticks =>
    linearTicks(Math.min(from, to), Math.max(from, to), Math.max(lengthOf(axis) / room, 1.2));
  const widthOf = (labels: readonly string[]): number => Math.max(...labels.map((label) => textWidth(label, 0.9 * em)));
  const { values, labels, offset } = ticksFor(
    Math.max(6 * em, (1 - sideways ** 2) * 1.9 * widthOf(ticksFor(6 * em).labels)),
  );
  const at = (fraction: number, away: number): Pixel => {
    const [x, y] = pixelAt(fraction);
    return [x + away * outward[0], y + away * outward[1]];
  };
  const fractions = values.map((value) => (value - from) / (to - from));
  const anchor = sideways < 0.35 ? "middle" : outward[0] < 0 ? "end" : "start";
  const halo = theme.background;
  const labelGap = (1.15 - 0.45 * sideways) * em;
  const size = 0.9 * em * (anchor === "end" ? clamp(at(0.5, labelGap)[0] / widthOf(labels), 0.65, 1) : 1);

  const title = offset ? `${name} (${offset})` : name;
  const isUpright = sideways > 0.9 && title.length > 2;
  const reach = (isUpright ? em : textWidth(title, em)) / 2;
  const clearance =
    sideways * (widthOf(labels) + (isUpright ? 0 : Math.max(reach - em, 0))) + (2.5 - 0.9 * sideways) * em;
  // Where the edge of the pane pushes the name among the labels, it goes half way between two of them.
  const isPushed = at(0.5, clearance)[0] < reach && fractions.length > 1;
  const second = Math.floor(fractions.length / 2);
  const [x, y] = at(isPushed ? (fractions[second - 1] + fractions[second]) / 2 : 0.5, clearance);
  const isInPane = pixelAt(0.5)[0] > 0 && pixelAt(0.5)[0] < width;
  const place: Pixel = [isInPane ? clamp(x, reach + 1, width - reach - 1) : x, y];
  return {
    lines: [
      line([pixelAt(0), pixelAt(1)], theme.muted),
      ...fractions.map((fraction) => line([at(fraction, 0), at(fraction, 0.4 * em)], theme.muted)),
    ],
    labels: fractions.map((fraction, index) =>
      text(labels[index], at(fraction, labelGap), size, theme.muted, { anchor, halo }),
    ),
    name: text(title, place, em, theme.ink, { anchor: "middle", halo, angle: isUpright ? -90 : 0 }),
  };
}

/** The pixels that a flat picture covers, as far as they are in the area. */
function flatExtent(
  { placement }: Picture,
  { area, projection }: FigureLayout,
): { left: number; right: number; top: number; bottom: number } {
  const corners = outlineOf(placement).map((corner) => projectPoint(projection, corner));
  const across = corners.map(([x]) => clamp(x, area.left, area.left + area.width));
  const down = corners.map(([, y]) => clamp(y, area.top, area.top + area.height));
  return { left: Math.min(...across), right: Math.max(...across), top: Math.min(...down), bottom: Math.max(...down) };
}

/** Beside the mesh, or along the edges of the area once the mesh outgrows it. */
function flatAxes(picture: Picture, layout: FigureLayout): AxisLine[] {
  const { left, right, top, bottom } = flatExtent(picture, layout);
  const gap = 0.7 * layout.fontSize;
  const [across, up] = rulersOf(picture);
  const [corner, rightEnd, topEnd] = (
    [
      [left, bottom],
      [right, bottom],
      [left, top],
    ] as const
  ).map((pixel) => unprojectPixel(layout.projection, pixel));
  return [
    {
      name: across.name,
      values: [across.valueAt(corner), across.valueAt(rightEnd)],
      outward: [0, 1],
      pixelAt: (fraction) => [left + fraction * (right - left), bottom + gap],
    },
    {
      name: up.name,
      values: [up.valueAt(corner), up.valueAt(topEnd)],
      outward: [-1, 0],
      pixelAt: (fraction) => [left - gap, bottom + fraction * (top - bottom)],
    },
  ];
}

/** Across an axis on the screen: to the left of an upright one, and otherwise downwards. */
function outwardOf({ right, up }: Projection, axis: number): Pixel {
  const [dx, dy] = [right[axis], -up[axis]];
  if (Math.abs(dx) < 1e-6) return [-1, 0];
  const factor = Math.sign(dx) / Math.hypot(dx, dy);
  return [-factor * dy, factor * dx];
}

/** On edges of the box that are on its silhouette, so that nothing is in front of them or behind. */
function spatialAxes({ placement, layers, view }: Picture, { projection, fontSize }: FigureLayout): AxisLine[] {
  const { box, height, axisNames } = placement;
  const middle = projectPoint(projection, boxCentre(box));
  const seen = [0, 1, 2].filter((axis) => Math.abs(projection.toward[axis]) < END_ON);
  return seen.map((axis): AxisLine => {
    const atEnd = (corner: Vector): Vector => vectorOf(corner.with(axis, box.max[axis]));
    const outward = outwardOf(projection, axis);
    const reach = (corner: Vector): number => {
      const [x, y] = projectPoint(projection, between(corner, atEnd(corner), 0.5));
      return (x - middle[0]) * outward[0] + (y - middle[1]) * outward[1] + 1e-6 * dot(corner, projection.toward);
    };
    const start = boxCorners(box)
      .filter((_, corner) => !(corner & (1 << axis)))
      .reduce((a, b) => (reach(b) > reach(a) ? b : a));
    const pixelAt = (fraction: number): Pixel => {
      const [x, y] = projectPoint(projection, between(start, atEnd(start), fraction));
      return [x + 0.6 * fontSize * outward[0], y + 0.6 * fontSize * outward[1]];
    };
    const isHeight = axis === 2 && height;
    const { offset, factor } = (axis === 1 && layers[0].subject.ordinate) || { offset: 0, factor: 1 };
    const valueAt = (corner: Vector): number =>
      isHeight ? height.base + corner[2] / height.factor : offset + factor * fromScene(placement, corner)[axis];
    const raised = layers.find((layer) => layer.view.elevation) ?? layers[0];
    const isOfSeveral = layers.some((layer) => layer.view.elevation && layer.quantity !== raised.quantity);
    const name = isHeight
      ? withUnits(view.topography || isOfSeveral ? { ...raised, quantity: "height" } : raised, 24)
      : axisNames[axis];
    return { name, values: [valueAt(start), valueAt(atEnd(start))], outward, pixelAt };
  });
}

/** A label is left out where it would cover a name, an earlier label or something of `taken`. */
export function axes(picture: Picture, layout: FigureLayout, taken: readonly Rectangle[], theme: Theme): Shape[] {
  const fits = (axis: AxisLine): boolean =>
    axis.values[0] !== axis.values[1] &&
    lengthOf(axis) >= 1.5 * layout.fontSize &&
    lengthOf(axis) < 6 * (layout.width + layout.height);
  const drawn = (picture.placement.isFlat ? flatAxes : spatialAxes)(picture, layout)
    .filter(fits)
    .map((axis) => drawAxis(axis, layout, theme));
  const covered = [...taken];
  const claim = (shape: TextShape): boolean => {
    const bounds = textBounds(shape);
    if (covered.some((other) => overlap(bounds, other))) return false;
    covered.push(bounds);
    return true;
  };
  const names = drawn.map(({ name }) => name).filter(claim);
  return [...drawn.flatMap(({ lines, labels }) => [...lines, ...labels.filter(claim)]), ...names];
}

/** On a picture of space and time: a line across it at the present frame. */
export function presentLine(picture: Picture, layout: FigureLayout, theme: Theme): Shape[] {
  const { frame, subject } = picture;
  if (!frame || !subject.ordinate || !picture.placement.isFlat) return [];
  const { left, right, top, bottom } = flatExtent(picture, layout);
  const [, up] = rulersOf(picture);
  const [low, high] = [bottom, top].map((y) => up.valueAt(unprojectPixel(layout.projection, [left, y])));
  const fraction = (frame.value - low) / (high - low);
  if (!(fraction > -1e-6 && fraction < 1 + 1e-6)) return [];
  const y = bottom + fraction * (top - bottom);
  const ends: Pixel[] = [
    [left, y],
    [right, y],
  ];
  return [{ ...line(ends, theme.background, 3), opacity: 0.55 }, line(ends, theme.ink, 1)];
}
