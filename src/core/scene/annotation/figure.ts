import { finiteRangeOf } from "../../base/finite-range.ts";
import { addScaled, dot } from "../../base/vector.ts";
import { type Chart, type ChartLayout, chartLayout, drawChart, padded } from "../../figure/chart.ts";
import { NOT_FINITE_COLOUR, type Theme } from "../../figure/colour-maps.ts";
import { scatterShapes, withoutScatter } from "../../figure/scatter.ts";
import type { Pixel, Rectangle, Size } from "../../figure/shapes.ts";
import { type Drawing, disc, rectangle, type Shape, text } from "../../figure/shapes.ts";
import { formatNumber } from "../../figure/ticks.ts";
import { type Camera, projectPoint } from "../camera.ts";
import type { Label, Picture } from "../picture.ts";
import { axes } from "./axes.ts";
import { colourBar, legend } from "./colour-bar.ts";
import { dotShapes, type PlacedDot, placedDots } from "./dots.ts";
import { type FigureLayout, fontSizeFor, layoutOf } from "./layout.ts";

const CELL_NUMBER_COLOUR = "#d1491f";

function labelShapes(label: Label, { projection, fontSize: em, area }: FigureLayout, theme: Theme): Shape[] {
  const at = projectPoint(projection, label.position);
  const halo = theme.background;
  if (label.facing?.every((normal) => dot(normal, projection.toward) < 0.05)) return [];
  if (label.kind === "cell")
    return [text(label.text, [at[0], at[1] + 0.3 * em], 0.8 * em, CELL_NUMBER_COLOUR, { anchor: "middle", halo })];
  if (label.kind === "node") {
    return [
      disc(at, 2.2, { fill: theme.ink }),
      text(label.text, [at[0] + 0.3 * em, at[1] - 0.6 * em], 0.8 * em, theme.ink, { bold: true, halo }),
    ];
  }
  if (label.along) {
    const [x, y] = projectPoint(projection, addScaled(label.position, label.along, 1 / Math.hypot(...label.along)));
    return [
      text(label.text, at, 0.88 * em, theme.ink, {
        anchor: "middle",
        halo,
        angle: (Math.atan((y - at[1]) / (x - at[0])) * 180) / Math.PI,
      }),
    ];
  }
  const side = at[0] > area.left + 0.8 * area.width ? -1 : 1;
  const beside: Pixel = [at[0] + 0.7 * side * em, at[1] + (at[1] < area.top + em ? 0.8 : -0.8) * em];
  const paint = label.kind === "probe" ? { fill: theme.ink, stroke: halo } : { fill: halo, stroke: theme.ink };
  return [
    disc(at, 4, { ...paint, width: 1.5 }),
    text(label.text, beside, 0.92 * em, theme.ink, { bold: true, halo, anchor: side < 0 ? "end" : "start" }),
  ];
}

/** The parameter's value, and the notes. */
function captions({ frame, notes, view }: Picture, size: Size, centre: number, theme: Theme): Shape[] {
  const em = fontSizeFor(size);
  const halo = theme.background;
  const title =
    frame && !view.average
      ? `${frame.parameter} = ${formatNumber(frame.value)}`
      : frame && `mean over ${frame.parameter}`;
  const written = notes.map((note, row) => {
    const colour = note.startsWith("NaN") ? NOT_FINITE_COLOUR : theme.muted;
    return text(note, [size.width - 0.8 * em, size.height - (1 + 1.3 * row) * em], 0.9 * em, colour, {
      anchor: "end",
      halo,
    });
  });
  return title
    ? [text(title, [centre - 2.5 * em, 1.6 * em], 1.25 * em, theme.ink, { bold: true, halo }), ...written]
    : written;
}

/** The part of the pane in which the picture shows. The rest is kept clear for the annotations. */
export function pictureWindow(
  { view, placement }: Picture,
  { area, width, height, sideWidth, fontSize }: FigureLayout,
): Rectangle {
  if (!view.showLabels || !view.axes || !placement.isFlat) return { left: 0, top: 0, width: width - sideWidth, height };
  const spare = 0.6 * fontSize;
  return {
    left: area.left - spare,
    top: area.top - spare,
    width: area.width + 2 * spare,
    height: area.height + 2 * spare,
  };
}

function masks({ left, top, width, height }: Rectangle, size: Size, fill: string): Shape[] {
  const strips = [
    { left: 0, top: 0, width: left, height: size.height },
    { left: left + width, top: 0, width: size.width - left - width, height: size.height },
    { left: 0, top: 0, width: size.width, height: top },
    { left: 0, top: top + height, width: size.width, height: size.height - top - height },
  ];
  return strips.filter((strip) => strip.width > 0 && strip.height > 0).map((strip) => rectangle(strip, { fill }));
}

/** A field along a line as a chart. The camera pans and zooms its abscissa. */
export function plotOf(
  { plot, layers: [{ scale, quantity }] }: Picture,
  camera: Camera,
  size: Size,
): { chart: Chart; layout: ChartLayout } | undefined {
  if (!plot || !scale) return undefined;
  const { min, max } = plot.extent ?? finiteRangeOf(plot.curve.x);
  const middle = (min + max) / 2 + camera.pan[0] * (max - min);
  const reach = (max - min || 1) / (2 * camera.zoom);
  const x = { low: middle - reach, high: middle + reach, log: false };
  const curves = [plot.curve, ...(plot.others ?? [])];
  const chart = { curves, abscissa: plot.abscissa, ordinate: quantity, x, y: padded(scale) };
  return { chart, layout: chartLayout(chart, size, fontSizeFor(size), curves.length > 1 ? 4.4 : 3.2) };
}

export function visibleDots(picture: Picture, camera: Camera, size: Size): PlacedDot[] {
  if (!picture.dots) return [];
  const plot = plotOf(picture, camera, size);
  if (plot) return placedDots(picture, plot.layout, plot.layout.area);
  const layout = layoutOf(picture, camera, size);
  return placedDots(picture, layout.projection, pictureWindow(picture, layout));
}

/** All of a figure that is not drawn by WebGL: the annotations over a picture, or the whole of a plot. */
export function figureDrawing(picture: Picture, camera: Camera, size: Size, theme: Theme): Drawing {
  const plot = plotOf(picture, camera, size);
  const dots = dotShapes(visibleDots(picture, camera, size), fontSizeFor(size), theme);
  if (plot) {
    const { area } = plot.layout;
    return [
      ...drawChart({ ...plot.chart, curves: plot.chart.curves.map(withoutScatter) }, plot.layout, theme),
      ...scatterShapes(plot.chart.curves, plot.layout),
      ...dots,
      ...captions(picture, size, area.left + area.width / 2, theme),
    ];
  }
  const layout = layoutOf(picture, camera, size);
  const { view } = picture;
  const [layer] = picture.layers;
  const { scale } = layer;
  const window = pictureWindow(picture, layout);
  const isInside = ({ position }: Label): boolean => {
    const [x, y] = projectPoint(layout.projection, position);
    return x >= window.left && x <= window.left + window.width && y >= window.top && y <= window.top + window.height;
  };
  const labels = [...picture.labels.filter(isInside).flatMap((label) => labelShapes(label, layout, theme)), ...dots];
  if (!view.showLabels) return labels;
  const bar = scale && scale.map !== "bw" ? colourBar(layer, scale, layout, theme) : undefined;
  const axisLines = view.axes ? axes(picture, layout, theme) : [];
  const cleared = masks(window, size, theme.background);
  return [
    ...(picture.placement.isFlat ? [...cleared, ...axisLines] : [...axisLines, ...cleared]),
    ...labels,
    ...(bar?.shapes ?? []),
    ...legend(layer.legend, layout, theme, bar?.bottom),
    ...captions(picture, size, layout.projection.centre[0], theme),
  ];
}
