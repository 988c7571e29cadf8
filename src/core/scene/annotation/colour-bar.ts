import { indices } from "../../base/arrays.ts";
import { clamp } from "../../base/vector.ts";
import { fractionOf, valueAtFraction } from "../../figure/axis-scale.ts";
import { colourText, isBright, type Theme } from "../../figure/colour-maps.ts";
import {
  line,
  type PathShape,
  type Pixel,
  pathData,
  type Rectangle,
  type Shape,
  text,
  textWidth,
} from "../../figure/shapes.ts";
import { fittedSize, shortenedTo, wordsOf, wrapped } from "../../figure/text-layout.ts";
import { formatNumber, formatWithin, linearTicks, logTicks, type Ticks } from "../../figure/ticks.ts";
import { type ColourScale, formatLevel, levelFractions, scaleColour } from "../colour-scale.ts";
import type { Layer } from "../picture.ts";
import { withUnits } from "./captions.ts";

const SMOOTH_STEPS = 128;
const MAX_TITLE_LINES = 5;
const MAX_LEVEL_LINES = 200;
/** In font sizes. It is fixed, so that the title does not change with the values. */
const EXTREME_WIDTH = 6;

/** The pixel at a fraction of the scale, and at a share of the way across the bar towards its ticks. */
type BarMap = (fraction: number, across: number) => Pixel;

export interface ColourBar {
  readonly shapes: readonly Shape[];
  /** Of the coloured part. */
  readonly bounds: Rectangle;
  readonly bottom: number;
}

/** The ends of bands that are at least `gap` of the scale apart, counted from the one nearest to 0. */
function bandTicks(scale: ColourScale, ends: readonly number[], gap: number): Ticks {
  const sizes = ends.map((end) => Math.abs(valueAtFraction(scale, end)));
  const first = sizes.indexOf(Math.min(...sizes));
  const kept: number[] = [];
  for (const end of [...ends.slice(first), ...ends.slice(0, first).toReversed(), 0, 1])
    if (kept.every((other) => Math.abs(other - end) >= gap)) kept.push(end);
  kept.sort((a, b) => a - b);
  return {
    values: kept.map((end) => valueAtFraction(scale, end)),
    labels: kept.map((end) => formatLevel(scale, end, scale.levels.listed && end % 1 !== 0 ? 5 : 3)),
  };
}

/** `roomFor` gives the least distance between the ticks with some labels, and `usual` is the distance to aim at. */
function ticksOf(scale: ColourScale, length: number, usual: number, roomFor: (ticks: Ticks) => number): Ticks {
  const { low, high, log, isConstant, range, bands } = scale;
  if (isConstant && range.min >= low && range.min <= high)
    return { values: [range.min], labels: [formatNumber(range.min, 6)] };
  if (bands?.length) return bandTicks(scale, bands, roomFor(bandTicks(scale, bands, 1e-9)) / length);
  const spaced = (distance: number): Ticks => (log ? logTicks : linearTicks)(low, high, Math.max(length / distance, 2));
  // A round step may be two thirds of the one that was asked for.
  return spaced(Math.max(usual, 1.5 * roomFor(spaced(usual))));
}

function stretch(at: BarMap, from: number, to: number): string {
  return pathData([at(from, 0), at(from, 1), at(to, 1), at(to, 0)], true);
}

/** Each step reaches the high end and the next covers it, so that no seam shows between them. */
function colours(scale: ColourScale, at: BarMap): PathShape[] {
  const starts = scale.bands ? [0, ...scale.bands] : indices(SMOOTH_STEPS).map((step) => step / SMOOTH_STEPS);
  return starts.map((start, step) => ({
    kind: "path",
    data: stretch(at, start, 1),
    fill: colourText(scaleColour(scale, (start + (starts[step + 1] ?? 1)) / 2)),
  }));
}

function levelLines({ subject, view }: Layer, scale: ColourScale, at: BarMap): PathShape[] {
  if (subject.mapDimension < 2 || view.volume) return [];
  return levelFractions(scale.levels)
    .filter((fraction) => fraction >= 0 && fraction <= 1)
    .slice(0, MAX_LEVEL_LINES)
    .map((fraction) => ({
      ...line([at(fraction, 0), at(fraction, 1)], isBright(scaleColour(scale, fraction)) ? "#000000" : "#ffffff"),
      opacity: 0.55,
    }));
}

/** A pointed end says that there are values beyond it. `tip` is its length as a fraction of the scale. */
function overflowEnds(scale: ColourScale, at: BarMap, tip: number, theme: Theme): PathShape[] {
  const beyond = [fractionOf(scale, scale.range.min) < -1e-6, fractionOf(scale, scale.range.max) > 1 + 1e-6];
  return [0, 1]
    .filter((end) => beyond[end] && scale.range.min <= scale.range.max)
    .map((end) => ({
      kind: "path",
      data: pathData([at(end, 0), at(end ? 1 + tip : -tip, 0.5), at(end, 1)], true),
      fill: colourText(scaleColour(scale, end)),
      stroke: theme.muted,
      width: 0.6,
    }));
}

function barShapes(layer: Layer, scale: ColourScale, ticks: Ticks, at: BarMap, tip: number, theme: Theme): Shape[] {
  const fractions = ticks.values.map((value) => fractionOf(scale, value));
  return [
    ...colours(scale, at),
    ...levelLines(layer, scale, at),
    { kind: "path", data: stretch(at, 0, 1), stroke: theme.muted, width: 0.6 },
    ...overflowEnds(scale, at, tip, theme),
    ...fractions.map((fraction) => line([at(fraction, 1), at(fraction, 1.28)], theme.muted)),
  ];
}

/** Those of the data: the least and then the greatest. */
function extremeLabels({ range: { min, max }, low, high, log, isConstant }: ColourScale): string[] {
  const written = (value: number): string =>
    formatWithin(Math.abs(value) < 1e-9 * (high - low) && !log ? 0 : value, min, max, 4);
  return min < max && !isConstant ? [`min ${written(min)}`, `max ${written(max)}`] : [];
}

function longestOf(labels: readonly string[]): string {
  return labels.reduce((longest, label) => (textWidth(label, 1) > textWidth(longest, 1) ? label : longest), "");
}

/** With its title above, its ticks on the right and the extremes below. It is `longest` if the room allows. */
export function uprightBar(
  layer: Layer,
  scale: ColourScale,
  room: Rectangle,
  longest: number,
  em: number,
  theme: Theme,
): ColourBar {
  const left = room.left + 0.6 * em;
  const textRoom = room.width - 0.7 * em;
  const mostLines = clamp(Math.floor(room.height / (1.25 * em) - 7), 1, MAX_TITLE_LINES);
  // A long word is made a little smaller rather than broken.
  const titleSize = fittedSize(longestOf(wordsOf(withUnits(layer))).trim(), textRoom, 0.78 * em, 1.05 * em);
  const letters = Math.floor((0.8 * mostLines * textRoom) / (0.55 * titleSize)) - layer.view.units.length;
  const title = wrapped(withUnits(layer, Math.max(letters, 8)), textRoom, titleSize, mostLines);
  const middle = room.top + room.height / 2;
  const top = Math.max(middle - longest / 2, room.top + (1.25 * title.length + 1.5) * em);
  const bottom = Math.max(Math.min(middle + longest / 2, room.top + room.height - 4.2 * em), top + 2 * em);
  const bounds = { left, top, width: 1.25 * em, height: bottom - top };
  const at: BarMap = (fraction, across) => [left + across * bounds.width, bottom - fraction * bounds.height];

  const ticks = ticksOf(scale, bounds.height, clamp(bounds.height / 4, 2.4 * em, 4 * em), () => 1.35 * em);
  const tickLeft = left + bounds.width + 0.6 * em;
  const tickSize = fittedSize(longestOf(ticks.labels), room.left + room.width - tickLeft, 0.6 * em, em);
  const footer = [...(ticks.offset ? [ticks.offset] : []), ...extremeLabels(scale).toReversed()];
  const footerSize = fittedSize(longestOf(footer), room.width, 0.6 * em, 0.85 * em);
  const footerLeft = Math.min(left, room.left + room.width - textWidth(longestOf(footer), footerSize));
  const footerY = (row: number): number => bottom + (footer.length > 2 ? 1.5 + 1.05 * row : 1.9 + 1.2 * row) * em;
  const titleY = (row: number): number => top - (1.7 + 1.25 * (title.length - 1 - row)) * em;
  const shapes = [
    ...title.map((part, row) => text(part, [left, titleY(row)], titleSize, theme.ink, { bold: true })),
    ...barShapes(layer, scale, ticks, at, (0.75 * em) / bounds.height, theme),
    ...ticks.values.map((value, index) =>
      text(ticks.labels[index], [tickLeft, at(fractionOf(scale, value), 0)[1]], tickSize, theme.ink),
    ),
    ...footer.map((note, row) => text(note, [footerLeft, footerY(row)], footerSize, theme.muted)),
  ];
  return { shapes, bounds, bottom: footerY(footer.length - 0.5) };
}

/** With its title and the extremes above, and its ticks below. The extremes give way to the title. */
export function levelBar(layer: Layer, scale: ColourScale, room: Rectangle, em: number, theme: Theme): ColourBar {
  const bounds = { left: room.left + 1.4 * em, top: room.top + 1.8 * em, width: room.width - 2.8 * em, height: em };
  const { left, top, width, height } = bounds;
  const at: BarMap = (fraction, across) => [left + fraction * width, top + across * height];
  const tickSize = 0.92 * em;
  const ticks = ticksOf(scale, width, 4.5 * em, ({ labels }) => textWidth(longestOf(labels), tickSize) + 0.5 * em);
  const tickLabels = ticks.values.map((value, index) => {
    const reach = textWidth(ticks.labels[index], tickSize) / 2;
    const x = clamp(at(fractionOf(scale, value), 0)[0], room.left + reach, room.left + room.width - reach);
    return text(ticks.labels[index], [x, top + height + em], tickSize, theme.ink, { anchor: "middle" });
  });

  const y = top - 0.8 * em;
  const suffix = withUnits({ ...layer, quantity: "" }) + (ticks.offset ? ` (${ticks.offset})` : "");
  const extremes = extremeLabels(scale);
  const between = width - 2 * (EXTREME_WIDTH + 0.5) * em;
  const extremeSize = fittedSize(longestOf(extremes), EXTREME_WIDTH * em, 0.6 * em, 0.85 * em);
  const hasExtremes = textWidth(layer.quantity + suffix, 0.85 * em) <= between;
  const titleRoom = hasExtremes ? between : room.width - em;
  const titleSize = fittedSize(layer.quantity + suffix, titleRoom, 0.78 * em, 1.05 * em);
  const name = shortenedTo(layer.quantity, titleRoom - textWidth(suffix, titleSize), titleSize);
  const title = shortenedTo(name + suffix, titleRoom, titleSize);
  const shapes = [
    text(title, [left + width / 2, y], titleSize, theme.ink, { bold: true, anchor: "middle" }),
    ...barShapes(layer, scale, ticks, at, (0.7 * em) / width, theme),
    ...tickLabels,
    ...(hasExtremes ? extremes : []).map((label, end) =>
      text(label, [left + end * width, y], extremeSize, theme.muted, { anchor: end ? "end" : "start" }),
    ),
  ];
  return { shapes, bounds, bottom: room.top + room.height };
}
