import { dot, type Vector } from "../../base/vector.ts";
import { type ChartLayout, chartPixel } from "../../figure/chart.ts";
import type { Theme } from "../../figure/colour-maps.ts";
import type { Pixel, Rectangle } from "../../figure/shapes.ts";
import { disc, pathData, type Shape, text } from "../../figure/shapes.ts";
import { type Projection, projectPoint } from "../camera.ts";
import type { Dot, Picture } from "../picture.ts";

const CHOSEN_COLOUR = "#e8362d";
const POINT_COLOUR = "#ffa630";
const DARK = "#1c2330";
const FAINT = 0.4;
const MAX_NUMBERED = 30;

export interface PlacedDot extends Dot {
  readonly at: Pixel;
  /** Whether the solid or the elevation is in front of it. */
  readonly isBehind: boolean;
}

/** Tells whether a part of an elevation is in front of a point. */
function reliefTest(relief: Picture["relief"], projection: Projection): (point: Vector) => boolean {
  if (!relief) return () => false;
  const seen = (point: Vector): Vector => [...projectPoint(projection, point), dot(point, projection.toward)];
  const triangles = relief.triangles.map((corners) => corners.map(seen));
  return (point: Vector): boolean => {
    const [x, y, nearness] = seen(point);
    const turn = (from: Vector, to: Vector): number => (from[0] - x) * (to[1] - y) - (from[1] - y) * (to[0] - x);
    return triangles.some(([a, b, c]) => {
      const area = turn(b, c) + turn(c, a) + turn(a, b);
      const [ofA, ofB] = [turn(b, c) / area, turn(c, a) / area];
      const covers = ofA >= 0 && ofB >= 0 && ofA + ofB <= 1;
      return covers && ofA * a[2] + ofB * b[2] + (1 - ofA - ofB) * c[2] > nearness + relief.slack;
    });
  };
}

/** The dots that can be seen in a window, on a plot or through a projection. */
export function placedDots(
  { dots = [], relief }: Picture,
  through: ChartLayout | Projection,
  window: Rectangle,
): PlacedDot[] {
  const isCovered = "toward" in through ? reliefTest(relief, through) : undefined;
  const placed = dots.map((each): PlacedDot => {
    const { position, facing } = each;
    if (!("toward" in through)) return { ...each, at: chartPixel(through, position[0], position[1]), isBehind: false };
    const facesAway = facing?.every((normal) => dot(normal, through.toward) < 0.02);
    return { ...each, at: projectPoint(through, position), isBehind: facesAway ?? isCovered?.(position) ?? false };
  });
  const isInside = ({ at: [x, y] }: PlacedDot): boolean =>
    Math.abs(x - window.left - window.width / 2) <= window.width / 2 + 1 &&
    Math.abs(y - window.top - window.height / 2) <= window.height / 2 + 1;
  return placed.filter((each) => isInside(each) && (!each.isBehind || each.showsThrough));
}

/** Its area follows its weight, and it is hollow if that is not positive. */
function diamond({ at: [x, y], weight = 0, isBehind }: PlacedDot, em: number): Shape {
  const radius = em * Math.max(0.62 * Math.sqrt(Math.abs(weight)), 0.18);
  const corners: Pixel[] = [
    [x - radius, y],
    [x, y - radius],
    [x + radius, y],
    [x, y + radius],
  ];
  const paint = weight > 1e-12 ? { fill: POINT_COLOUR, stroke: DARK, width: 1 } : { stroke: POINT_COLOUR, width: 2 };
  return { kind: "path", data: pathData(corners, true), ...paint, opacity: isBehind ? FAINT : 1 };
}

export function dotShapes(dots: readonly PlacedDot[], em: number, theme: Theme): Shape[] {
  const nodes = dots.filter(({ node }) => node !== undefined);
  const isFew = nodes.length <= MAX_NUMBERED;
  const radius = (isFew ? 0.32 : 0.22) * em;
  const chosen = nodes.find(({ isChosen }) => isChosen);
  // Several functions may have their node in one place.
  const distinct = new Map([...nodes, ...(chosen ? [chosen] : [])].map((each) => [each.at.join(), each]));
  const discs = [...distinct.values()]
    .sort((a, b) => Number(a.isChosen) - Number(b.isChosen))
    .flatMap(({ at, node, isChosen, isBehind }): Shape[] => {
      const paint = isChosen ? { fill: CHOSEN_COLOUR, stroke: "#ffffff" } : { fill: "#ffffff", stroke: DARK };
      const mark = disc(at, isChosen ? 0.42 * em : radius, {
        ...paint,
        width: 1.2,
        opacity: isBehind && !isChosen ? FAINT : 1,
      });
      if (!isChosen && (!isFew || isBehind)) return [mark];
      const beside: Pixel = [at[0] + 0.55 * em, at[1] - 0.75 * em];
      return [mark, text(String(node), beside, 0.85 * em, theme.ink, { bold: isChosen, halo: theme.background })];
    });
  return [...dots.filter(({ weight }) => weight !== undefined).map((point) => diamond(point, em)), ...discs];
}
