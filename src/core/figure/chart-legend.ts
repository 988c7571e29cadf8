import { indices } from "../base/arrays.ts";
import type { Theme } from "./colour-maps.ts";
import { line, type Rectangle, type Shape, text, textWidth } from "./shapes.ts";
import { alignedWidths, flowedRows, shortenedTo } from "./text-layout.ts";

/** In font sizes: from one row to the next, and the size of the letters. */
export const LEGEND_PITCH = 1.3;
const LETTERS = 0.92;

/** An entry without a curve tells how many are left out. */
interface Entry {
  readonly curve?: number;
  readonly label: string;
  readonly width: number;
}

export type LegendRows = readonly (readonly Entry[])[];

function entryWidth(label: string, em: number): number {
  return textWidth(label, LETTERS * em) + 2 * em;
}

/** Where the labels do not all fit, evenly spaced ones stay, from the first to the last. */
export function legendRows(labels: readonly string[], width: number, mostRows: number, em: number): LegendRows {
  const all = labels.map((label, curve) => ({ curve, label: shortenedTo(label, width - 2.4 * em, LETTERS * em) }));
  for (let count = all.length; count > 1; count--) {
    const kept = indices(count).map((at) => all[Math.round((at * (all.length - 1)) / (count - 1))]);
    const entries = count < all.length ? [...kept, { label: `${all.length - count} more` }] : kept;
    const widths = alignedWidths(
      entries.map(({ label }) => entryWidth(label, em)),
      width,
    );
    const rows = flowedRows(widths, width);
    if (rows.length <= mostRows || count === 2)
      return rows.map((row) => row.map((at) => ({ ...entries[at], width: widths[at] })));
  }
  return [];
}

/** Above the area of a chart. */
export function legendShapes(
  rows: LegendRows,
  colours: readonly string[],
  area: Rectangle,
  em: number,
  theme: Theme,
): Shape[] {
  return rows.flatMap((entries, row) => {
    const y = area.top - (1 + LEGEND_PITCH * (rows.length - 1 - row)) * em;
    let left = area.left;
    return entries.flatMap(({ curve, label, width }): Shape[] => {
      const start = left;
      left += width;
      if (curve === undefined) return [text(label, [start, y], LETTERS * em, theme.muted)];
      const stroke = line(
        [
          [start, y],
          [start + 1.2 * em, y],
        ],
        colours[curve],
        2.5,
      );
      return [stroke, text(label, [start + 1.6 * em, y], LETTERS * em, theme.ink)];
    });
  });
}
