// The key of a figure is its colour bars and its legend. Its room is decided before the legend's entries are known.
import { indices, sum } from "../../base/arrays.ts";
import { clamp } from "../../base/vector.ts";
import { type Rectangle, type Size, textWidth } from "../../figure/shapes.ts";
import { alignedWidths, flowedRows } from "../../figure/text-layout.ts";
import type { Layer, Picture } from "../picture.ts";
import { withUnits } from "./captions.ts";
import { entryWidth, LEGEND_PITCH } from "./legend.ts";

// In font sizes.
const BAR_COLUMN = 7.5;
const LEGEND_COLUMN = 10.5;
const UPRIGHT_BAR = { shortest: 14, longest: 24 };
const LEVEL_BAR = { height: 4.7, narrowest: 9, usual: 22, widest: 38, besideTitle: 16 };

const MAX_LEGEND_ROWS_BELOW = 4;
/** Room is kept for so many categories. */
const USUAL_CATEGORIES = 10;

export interface KeyLayout {
  readonly isBelow: boolean;
  /** A strip along the right side of the pane or across it. */
  readonly strip: Rectangle;
  /** For each of `barLayers`, the room for its bar with its title and ticks. */
  readonly bars: readonly Rectangle[];
  readonly legend: Rectangle;
}

export function barLayers({ layers, view }: Picture): Layer[] {
  return view.showLabels ? layers.filter(({ hasColourBar, scale }) => hasColourBar && scale) : [];
}

/** Labels like those that the legend will have. */
function expectedLabels({ layers, view: { showLabels } }: Picture): string[] {
  if (!showLabels) return [];
  return layers.flatMap(({ subject, view, quantity }, index) => {
    if (!view.visible) return [];
    if (view.categories) return indices(USUAL_CATEGORIES).map(() => "category");
    if (!subject.valued && view.domain === "" && subject.domains.length > 0)
      return subject.domains.map(({ name }) => name);
    if (view.glyphs) return ["positive", "negative"];
    if (subject.hasParticles && view.overlay !== "") return view.overlay.split(/[\s,]+/);
    return index > 0 && subject.valued && view.colourMap === "bw" ? [quantity] : [];
  });
}

/** Bars stand one above another, in as many columns as they need, and the legend follows. */
export function keyBeside(picture: Picture, { width, height }: Size, top: number, em: number): KeyLayout {
  const count = barLayers(picture).length;
  const entries = expectedLabels(picture).length;
  const room = height - top - 2.4 * em;
  const legendHeight = Math.min(entries * LEGEND_PITCH * em, count > 0 ? 0.4 * room : room);
  const mostRows = Math.max(Math.floor((room - legendHeight) / (UPRIGHT_BAR.shortest * em)), 1);
  // A few that need more than one column look best in one row.
  const isOneRow = count > mostRows && count * BAR_COLUMN * em <= width / 3;
  const columns = isOneRow ? count : Math.ceil(count / mostRows);
  const rows = Math.ceil(count / (columns || 1));
  const hasWideLegend = entries > 0 && (count === 0 || picture.layers.length > 1);
  // A field keeps the room of its bar without one, so that a change of its colours does not move it.
  const leastColumns = Number(picture.view.showLabels && picture.subject.valued !== undefined);
  const wanted = Math.max(Math.max(columns, leastColumns) * BAR_COLUMN, hasWideLegend ? LEGEND_COLUMN : 0) * em;
  const stripWidth = Math.min(wanted, columns > 1 ? 0.6 * width : width / 3);
  const left = width - stripWidth;
  const barHeight = Math.min((room - legendHeight) / (rows || 1), rows > 1 ? UPRIGHT_BAR.longest * em : Infinity);
  const first = top + (room - legendHeight - rows * barHeight) / 2;
  const bars = indices(count).map((index) => ({
    left: left + (Math.floor(index / rows) * stripWidth) / columns,
    top: first + (index % rows) * barHeight,
    width: stripWidth / columns,
    height: barHeight,
  }));
  const legendTop = count > 0 ? first + rows * barHeight : top;
  return {
    isBelow: false,
    strip: { left, top: 0, width: stripWidth, height },
    bars,
    legend: { left, top: legendTop, width: stripWidth, height: top + room - legendTop },
  };
}

function levelColumns(layers: readonly Layer[], { width, height }: Size, em: number): number {
  const titles = layers.map((layer) => textWidth(withUnits(layer), 0.85 * em));
  const wanted = Math.max(LEVEL_BAR.usual * em, LEVEL_BAR.besideTitle * em + Math.max(...titles));
  const mostRows = Math.max(Math.floor((0.35 * height) / (LEVEL_BAR.height * em)), 1);
  const needed = Math.max(Math.floor(width / wanted), Math.ceil(layers.length / mostRows));
  const columns = clamp(Math.min(needed, Math.floor(width / (LEVEL_BAR.narrowest * em))), 1, layers.length);
  // The rows are filled evenly.
  return Math.ceil(layers.length / Math.ceil(layers.length / columns));
}

/**
 * Bars lie side by side, in as many rows as they need, and the legend follows. The key begins at `top`, and is as near
 * to centred on `middle` as the pane lets it be. There is none with a long legend.
 */
export function keyBelow(picture: Picture, size: Size, top: number, middle: number, em: number): KeyLayout | undefined {
  const layers = barLayers(picture);
  const room = size.width - em;
  const widths = alignedWidths(
    expectedLabels(picture).map((label) => entryWidth(label, em)),
    room,
  );
  const legendRows = flowedRows(widths, room).length;
  if (legendRows > MAX_LEGEND_ROWS_BELOW || layers.length + legendRows === 0) return undefined;
  const leftOf = (width: number): number => clamp(middle - width / 2, em / 2, size.width - em / 2 - width);
  const columns = layers.length > 0 ? levelColumns(layers, size, em) : 1;
  const width = Math.min(room / columns, LEVEL_BAR.widest * em);
  const height = LEVEL_BAR.height * em;
  const countInRowOf = (index: number): number => Math.min(layers.length - index + (index % columns), columns);
  const bars = layers.map((_, index) => ({
    left: leftOf(countInRowOf(index) * width) + (index % columns) * width,
    top: top + Math.floor(index / columns) * height,
    width,
    height,
  }));
  const legendTop = top + Math.ceil(layers.length / columns) * height;
  const legendWidth = sum(widths) > room / 2 ? room : 2 * Math.min(middle, size.width - middle) - em;
  return {
    isBelow: true,
    strip: { left: 0, top, width: size.width, height: legendTop - top + (legendRows * LEGEND_PITCH + 0.4) * em },
    bars,
    // A legend that is longer than expected takes what a wide mesh leaves.
    legend: { left: leftOf(legendWidth), top: legendTop, width: legendWidth, height: size.height - legendTop },
  };
}
