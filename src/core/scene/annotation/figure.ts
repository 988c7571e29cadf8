import { finiteRangeOf } from "../../base/finite-range.ts";
import { clamp } from "../../base/vector.ts";
import { type Chart, type ChartLayout, chartLayout, drawChart, padded } from "../../figure/chart.ts";
import type { Theme } from "../../figure/colour-maps.ts";
import { scatterShapes, withoutScatter } from "../../figure/scatter.ts";
import { type Drawing, type Rectangle, rectangle, type Shape, type Size, shortened } from "../../figure/shapes.ts";
import { boundsOfTexts } from "../../figure/text-layout.ts";
import type { Camera } from "../camera.ts";
import type { Picture } from "../picture.ts";
import { axes, presentLine } from "./axes.ts";
import { captions, headerOf, TOOLBAR, withUnits } from "./captions.ts";
import { levelBar, uprightBar } from "./colour-bar.ts";
import { dotShapes, type PlacedDot, placedDots } from "./dots.ts";
import { barLayers } from "./key-layout.ts";
import { labelShapes } from "./labels.ts";
import { type FigureLayout, fontSizeFor, layoutOf } from "./layout.ts";
import { legendBelow, legendBeside, legendEntries } from "./legend.ts";
import { noteShapes } from "./notes.ts";
import { planeNote } from "./rulers.ts";
import { triadOf, triadShapes } from "./triad.ts";

/** The parts of a figure that stay where they are while a mode swings. Its labels go between them. */
export interface Annotations {
  readonly under: Drawing;
  readonly over: Drawing;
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
  picture: Picture,
  camera: Camera,
  size: Size,
): { chart: Chart; layout: ChartLayout } | undefined {
  const { plot, layers } = picture;
  const [{ scale }] = layers;
  if (!plot || !scale) return undefined;
  const { min, max } = plot.extent ?? finiteRangeOf(plot.curve.x);
  const middle = (min + max) / 2 + camera.pan[0] * (max - min);
  const reach = (max - min || 1) / (2 * camera.zoom);
  const x = { low: middle - reach, high: middle + reach, log: false };
  const curves = [plot.curve, ...(plot.others ?? [])];
  const chart = {
    curves,
    abscissa: plot.abscissa,
    ordinate: plot.ordinate ? shortened(plot.ordinate, 40) : withUnits(layers[0], 30),
    x,
    y: padded(scale),
  };
  const em = fontSizeFor(size);
  const top = headerOf(picture, size, em).height / em + (curves.length > 1 ? 1.4 : 0);
  return { chart, layout: chartLayout(chart, size, em, top) };
}

export function visibleDots(picture: Picture, camera: Camera, size: Size): PlacedDot[] {
  if (!picture.dots) return [];
  const plot = plotOf(picture, camera, size);
  if (plot) return placedDots(picture, plot.layout, plot.layout.area);
  const layout = layoutOf(picture, camera, size);
  return placedDots(picture, layout.projection, layout.window);
}

/** The colour bars and the legend, and the rectangles that they cover. */
function keyOf(picture: Picture, layout: FigureLayout, theme: Theme): { shapes: Shape[]; covered: Rectangle[] } {
  const { key, fontSize: em } = layout;
  const longest = clamp(0.56 * layout.height, 5 * em, 30 * em);
  const bars = barLayers(picture).flatMap((layer, index) => {
    if (!layer.scale) return [];
    const room = key.bars[index];
    return key.isBelow
      ? levelBar(layer, layer.scale, room, em, theme)
      : uprightBar(layer, layer.scale, room, longest, em, theme);
  });
  const entries = legendEntries(picture);
  const top = bars.length > 0 ? Math.max(...bars.map(({ bottom }) => bottom)) + 0.3 * em : key.legend.top;
  const underBars = { ...key.legend, top, height: key.legend.top + key.legend.height - top };
  const legend = key.isBelow
    ? legendBelow(entries, key.legend, em, theme)
    : legendBeside(entries, underBars, bars.length === 0, em, theme);
  const shapes = [...bars.flatMap((bar) => bar.shapes), ...legend];
  // A swatch is to the left of its label.
  const rows = boundsOfTexts(legend).map((row) => ({ ...row, left: row.left - 2 * em, width: row.width + 2 * em }));
  return { shapes, covered: [...bars.map(({ bounds }) => bounds), ...boundsOfTexts(shapes), ...rows] };
}

function plotAnnotations(picture: Picture, chart: Chart, layout: ChartLayout, size: Size, theme: Theme): Annotations {
  const { area, fontSize: em } = layout;
  const under = [
    ...drawChart({ ...chart, curves: chart.curves.map(withoutScatter) }, layout, theme),
    ...scatterShapes(chart.curves, layout),
  ];
  const written = captions(picture, headerOf(picture, size, em), size, area.left + area.width / 2, em, theme);
  const taken = [TOOLBAR, ...boundsOfTexts([...under, ...written])];
  return { under, over: [...written, ...noteShapes(picture.notes, { ...size, area }, taken, em, theme)] };
}

export function annotationsOf(picture: Picture, camera: Camera, size: Size, theme: Theme): Annotations {
  const plot = plotOf(picture, camera, size);
  if (plot) return plotAnnotations(picture, plot.chart, plot.layout, size, theme);
  const layout = layoutOf(picture, camera, size);
  const { view, placement } = picture;
  const em = layout.fontSize;
  const written = captions(picture, layout.header, size, layout.projection.centre[0], em, theme);
  if (!view.showLabels) return { under: [], over: written };
  const key = keyOf(picture, layout, theme);
  const triad = triadOf(picture, layout);
  const taken = [...boundsOfTexts(written), ...(triad ? [triad.bounds] : [])];
  const axisLines = view.axes ? axes(picture, layout, taken, theme) : [];
  const cleared = masks(layout.window, size, theme.background);
  const plane = view.axes && planeNote(picture);
  const notes = plane ? [...picture.notes, plane] : picture.notes;
  const covered = [TOOLBAR, ...taken, ...key.covered, ...boundsOfTexts(axisLines)];
  return {
    under: placement.isFlat
      ? [...presentLine(picture, layout, theme), ...cleared, ...axisLines]
      : [...axisLines, ...cleared],
    over: [
      ...key.shapes,
      ...(triad ? triadShapes(triad, em, theme) : []),
      ...written,
      ...noteShapes(
        notes,
        { ...layout, foot: layout.key.isBelow ? layout.key.strip.top : undefined },
        covered,
        em,
        theme,
      ),
    ],
  };
}

/**
 * All of a figure that is not drawn by WebGL: the annotations over a picture, or the whole of a plot. The annotations
 * may be given, if they are known from another phase of the picture.
 */
export function figureDrawing(
  picture: Picture,
  camera: Camera,
  size: Size,
  theme: Theme,
  { under, over }: Annotations = annotationsOf(picture, camera, size, theme),
): Drawing {
  const labels = picture.plot ? [] : labelShapes(picture.labels, layoutOf(picture, camera, size), theme);
  const dots = dotShapes(visibleDots(picture, camera, size), fontSizeFor(size), theme);
  return [...under, ...labels, ...dots, ...over];
}
