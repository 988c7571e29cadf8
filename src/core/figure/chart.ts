import type { Curve } from "../analysis/curve.ts";
import { isConstantRange } from "../analysis/value-range.ts";
import { indices } from "../base/arrays.ts";
import { finiteRangeOf } from "../base/finite-range.ts";
import { clamp } from "../base/vector.ts";
import { fractionOf, valueAtFraction } from "./axis-scale.ts";
import { LEGEND_PITCH, type LegendRows, legendRows, legendShapes } from "./chart-legend.ts";
import { categoryColour, type Theme } from "./colour-maps.ts";
import { csvLine } from "./csv.ts";
import type { Pixel, Rectangle, Size } from "./shapes.ts";
import { disc, line, pathData, rectangle, type Shape, text, textWidth } from "./shapes.ts";
import { fittedSize, shortenedTo } from "./text-layout.ts";
import { formatNumber, linearTicks, logTicks, type Ticks } from "./ticks.ts";

export interface Axis {
  readonly low: number;
  readonly high: number;
  readonly log: boolean;
}

export interface Chart {
  readonly curves: readonly Curve[];
  readonly abscissa: string;
  readonly ordinate: string;
  /** By default each fits the curves. */
  readonly x?: Axis;
  readonly y?: Axis;
  readonly logX?: boolean;
  readonly logY?: boolean;
  /** So many of the last curves are not data, but lines to compare with. */
  readonly guides?: number;
  /** Points to circle, each with a label beside it. */
  readonly marks?: readonly { readonly x: number; readonly y: number; readonly label: string }[];
  /** An abscissa to mark with a line, such as that of the present frame. */
  readonly cursor?: number;
}

export interface ChartLayout {
  readonly area: Rectangle;
  readonly x: Axis;
  readonly y: Axis;
  readonly fontSize: number;
  readonly legend: LegendRows;
}

/** With fewer points than this, each gets a dot. */
const FEW_POINTS = 40;
const FAR_PIXELS = 1e5;
/** Of a chart's height. */
const MAX_LEGEND_SHARE = 0.25;

function fittedAxis(lists: readonly Float64Array[], log: boolean): Axis {
  const extents = lists.map((values) => finiteRangeOf(log ? values.filter((value) => value > 0) : values));
  const min = Math.min(...extents.map((extent) => extent.min));
  const max = Math.max(...extents.map((extent) => extent.max));
  if (min > max) return { low: 0, high: 1, log: false };
  if (!isConstantRange({ min, max, smallestPositive: min })) return { low: min, high: max, log };
  const margin = Math.abs(min) / 10 || 1;
  return { low: min - margin, high: max + margin, log };
}

export function padded(axis: Axis): Axis {
  return { ...axis, low: valueAtFraction(axis, -0.04), high: valueAtFraction(axis, 1.04) };
}

function ticksOn({ low, high, log }: Axis, wanted: number, smallestStep: number = 0): Ticks {
  return log ? logTicks(low, high, wanted) : linearTicks(low, high, wanted, smallestStep);
}

export function chartLayout(chart: Chart, { width, height }: Size, fontSize: number, topEms: number = 1): ChartLayout {
  const x =
    chart.x ??
    fittedAxis(
      chart.curves.map((curve) => curve.x),
      chart.logX ?? false,
    );
  const y =
    chart.y ??
    padded(
      fittedAxis(
        chart.curves.map((curve) => curve.y),
        chart.logY ?? false,
      ),
    );
  const above = (chart.curves.length > 1 ? Math.max(topEms, 2.2) : topEms) * fontSize;
  const heightUnder = (top: number): number => Math.max(height - top - 3.6 * fontSize, 10);
  const widest = Math.max(
    ...ticksOn(y, heightUnder(above) / (3.4 * fontSize)).labels.map((label) => textWidth(label, fontSize)),
    2.6 * fontSize,
  );
  const left = widest + 3 * fontSize;
  const pitch = LEGEND_PITCH * fontSize;
  const labels = chart.curves.map(({ label }) => label);
  const legend = legendRows(labels, width - left, Math.max((MAX_LEGEND_SHARE * height) / pitch, 2), fontSize);
  const top = above + Math.max(legend.length - 1, 0) * pitch;
  const area = { left, top, width: Math.max(width - left - 2.2 * fontSize, 10), height: heightUnder(top) };
  return { x, y, fontSize, legend, area };
}

export function chartPixel({ area, x, y }: ChartLayout, abscissa: number, ordinate: number): Pixel {
  const across = area.left + fractionOf(x, abscissa) * area.width;
  return [across, clamp(area.top + (1 - fractionOf(y, ordinate)) * area.height, -FAR_PIXELS, FAR_PIXELS)];
}

/**
 * The parts of a curve that are in view, as indices of points. Of those in one half-pixel column it
 * keeps the first, lowest, highest and last, which draw the same line.
 */
function visibleRuns({ x, y }: Curve, { x: axis, area }: ChartLayout): number[][] {
  const { low, high } = axis;
  const runs: number[][] = [[]];
  const columnOf = (at: number): number => Math.floor(2 * area.width * fractionOf(axis, x[at]));
  const isDrawn = (at: number): boolean => {
    const before = x[Math.max(at - 1, 0)];
    const after = x[Math.min(at + 1, x.length - 1)];
    return Number.isFinite(y[at]) && Math.max(before, x[at], after) >= low && Math.min(before, x[at], after) <= high;
  };
  for (let start = 0, end = 1; start < x.length; start = end++) {
    const run = runs[runs.length - 1];
    if (!isDrawn(start)) {
      if (run.length > 0) runs.push([]);
      continue;
    }
    let lowest = start;
    let highest = start;
    for (const column = columnOf(start); end < x.length && columnOf(end) === column && isDrawn(end); end++) {
      if (y[end] < y[lowest]) lowest = end;
      if (y[end] > y[highest]) highest = end;
    }
    run.push(...new Set([start, Math.min(lowest, highest), Math.max(lowest, highest), end - 1]));
  }
  return runs;
}

function curveShapes(curve: Curve, layout: ChartLayout, colour: string, hasDots: boolean): Shape[] {
  const { x, y } = curve;
  const runs = visibleRuns(curve, layout).map((run) => run.map((at) => chartPixel(layout, x[at], y[at])));
  const data = runs
    .filter((run) => run.length > 1)
    .map((run) => pathData(run))
    .join("");
  const dots = hasDots && x.length < FEW_POINTS ? runs.flat().map((point) => disc(point, 2.6, { fill: colour })) : [];
  return [{ kind: "path", data, stroke: colour, width: 0.16 * layout.fontSize }, ...dots];
}

/** With few points on a logarithmic axis, the ticks are put at the points, if their labels fit. */
function ticksAtPoints({ curves }: Chart, layout: ChartLayout): Ticks | undefined {
  if (!layout.x.log || curves[0].x.length >= FEW_POINTS) return undefined;
  const values = [...curves[0].x].sort((a, b) => a - b);
  const labels = values.map((value) => formatNumber(value, 4));
  const room = Math.max(...labels.map((label) => textWidth(label, 1.2 * layout.fontSize)));
  const places = values.map((value) => chartPixel(layout, value, layout.y.low)[0]);
  return places.slice(1).every((place, at) => place - places[at] >= room) ? { values, labels } : undefined;
}

function frameShapes(chart: Chart, layout: ChartLayout, theme: Theme): Shape[] {
  const { area, x, y, fontSize: em } = layout;
  const [right, bottom] = [area.left + area.width, area.top + area.height];
  const isCounted = !chart.x && chart.curves.every((curve) => curve.x.every(Number.isInteger));
  const across = ticksAtPoints(chart, layout) ?? ticksOn(x, area.width / (8 * em), isCounted ? 1 : 0);
  const up = ticksOn(y, area.height / (3.4 * em));
  const titled = (name: string, { offset }: Ticks): string => (offset ? `${name} (${offset})` : name);
  const ordinateRoom = area.height + 4 * em;
  const ordinateSize = fittedSize(titled(chart.ordinate, up), ordinateRoom, 0.8 * em, em);
  const ordinate = shortenedTo(chart.ordinate, ordinateRoom - textWidth(titled("", up), ordinateSize), ordinateSize);
  return [
    ...across.values.flatMap((value, index) => {
      const [at] = chartPixel(layout, value, y.low);
      return [
        line(
          [
            [at, area.top],
            [at, bottom],
          ],
          theme.grid,
        ),
        text(across.labels[index], [at, bottom + em], 0.92 * em, theme.muted, { anchor: "middle" }),
      ];
    }),
    ...up.values.flatMap((value, index) => {
      const [, at] = chartPixel(layout, x.low, value);
      return [
        line(
          [
            [area.left, at],
            [right, at],
          ],
          theme.grid,
        ),
        text(up.labels[index], [area.left - 0.5 * em, at], 0.92 * em, theme.muted, { anchor: "end" }),
      ];
    }),
    rectangle(area, { stroke: theme.muted, width: 0.8 }),
    text(titled(chart.abscissa, across), [area.left + area.width / 2, bottom + 2.5 * em], em, theme.ink, {
      anchor: "middle",
    }),
    text(titled(ordinate, up), [1.2 * em, area.top + area.height / 2], ordinateSize, theme.ink, {
      anchor: "middle",
      angle: -90,
    }),
  ];
}

function isGuide({ curves, guides = 0 }: Chart, index: number): boolean {
  return index >= curves.length - guides;
}

function curveColour(chart: Chart, index: number, theme: Theme): string {
  return chart.curves[index].colour ?? (isGuide(chart, index) ? theme.muted : categoryColour(index));
}

export function drawChart(chart: Chart, layout: ChartLayout, theme: Theme): Shape[] {
  const { area, fontSize: em } = layout;
  const colours = chart.curves.map((_, index) => curveColour(chart, index, theme));
  const inside = chart.curves.flatMap((curve, index) =>
    curveShapes(curve, layout, colours[index], !chart.x && !isGuide(chart, index)),
  );
  if (chart.cursor !== undefined) {
    const [at] = chartPixel(layout, chart.cursor, layout.y.low);
    inside.push(
      line(
        [
          [at, area.top],
          [at, area.top + area.height],
        ],
        theme.ink,
        1,
      ),
    );
  }
  const marks = (chart.marks ?? []).flatMap(({ x, y, label }) => {
    const [across, up] = chartPixel(layout, x, y);
    const side = across > area.left + area.width / 2 ? -1 : 1;
    const caption = text(label, [across + 0.9 * side * em, up], 0.92 * em, theme.ink, {
      anchor: side < 0 ? "end" : "start",
      halo: theme.background,
    });
    return [
      disc([across, up], 4.5, { stroke: theme.ink, width: 1.6, fill: label ? theme.background : theme.ink }),
      caption,
    ];
  });
  const margin = { left: area.left - 3, top: area.top - 3, width: area.width + 6, height: area.height + 6 };
  const legend = legendShapes(layout.legend, colours, area, em, theme);
  return [
    ...frameShapes(chart, layout, theme),
    { kind: "clipped", area: chart.x ? area : margin, shapes: inside },
    ...marks,
    ...legend,
  ];
}

/** One column of abscissas if the curves share it, and otherwise one for each. */
export function chartCsv({ curves, abscissa }: Chart): string {
  const isShared = curves.every(
    ({ x }) => x.length === curves[0].x.length && x.every((value, at) => value === curves[0].x[at]),
  );
  const columns = curves.flatMap(({ label, x, y }, index) => [
    ...(index === 0 || !isShared ? [{ name: abscissa, values: x }] : []),
    { name: label, values: y },
  ]);
  const rows = indices(Math.max(0, ...columns.map(({ values }) => values.length))).map((row) =>
    columns.map(({ values }) => values[row]),
  );
  return [columns.map(({ name }) => name), ...rows].map(csvLine).join("");
}
