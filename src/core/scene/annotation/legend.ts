import { sum } from "../../base/arrays.ts";
import { regionColour, type Theme } from "../../figure/colour-maps.ts";
import {
  disc,
  type Pixel,
  type Rectangle,
  rectangle,
  type Shape,
  shortened,
  text,
  textWidth,
} from "../../figure/shapes.ts";
import { alignedWidths, fittedSize, flowedRows, shortenedTo } from "../../figure/text-layout.ts";
import { type LegendEntry, type Picture, themeOf } from "../picture.ts";

/** From one row to the next, in font sizes. */
export const LEGEND_PITCH = 1.55;
const LONGEST_LABEL = 32;

export function entryWidth(label: string, em: number): number {
  return textWidth(shortened(label, LONGEST_LABEL), em) + 2.6 * em;
}

/** Those of all layers. One that several layers have is listed once. */
export function legendEntries({ layers }: Picture): LegendEntry[] {
  const entries = layers.flatMap(({ legend }) => legend);
  return [...new Map(entries.map((entry) => [JSON.stringify(entry), entry])).values()];
}

/** A hollow one is a domain that smaller ones cover. */
function swatch(entry: LegendEntry, [x, y]: Pixel, em: number, theme: Theme): Shape {
  const { shape } = entry;
  const colour = entry.colour === "ink" ? themeOf(entry, theme).ink : entry.colour;
  const isTinted = shape === "area" && !entry.isExact;
  const paint = colour ? { fill: isTinted ? regionColour(colour, theme) : colour } : { stroke: theme.muted, width: 1 };
  if (shape === "dot") return disc([x + 0.55 * em, y], 0.32 * em, paint);
  const height = (shape === "line" ? 0.28 : 0.85) * em;
  const rim = entry.lineInk ? { stroke: theme.muted, width: 1 } : {};
  return rectangle({ left: x, top: y - height / 2, width: 1.1 * em, height }, { ...paint, ...rim });
}

function entryShapes(entry: LegendEntry, [x, y]: Pixel, width: number, em: number, theme: Theme): Shape[] {
  const room = width - 1.7 * em;
  const size = fittedSize(entry.label, room, 0.75 * em, em);
  const label = shortenedTo(entry.label, room, size);
  return [
    swatch(entry, [x, y], em, theme),
    text(label, [x + 1.6 * em, y], size, entry.colour ? theme.ink : theme.muted),
  ];
}

/** The entries that take the most of the picture. */
function mostProminent(entries: readonly LegendEntry[], count: number): readonly LegendEntry[] {
  const prominence = ({ shape, colour }: LegendEntry): number => (colour ? ["dot", "line", "area"].indexOf(shape) : -1);
  return count < entries.length ? entries.toSorted((a, b) => prominence(b) - prominence(a)).slice(0, count) : entries;
}

function remainder(count: number): string {
  return `and ${count} more`;
}

/** In one column, or in several if the labels are many and short. */
export function legendBeside(
  entries: readonly LegendEntry[],
  room: Rectangle,
  isCentred: boolean,
  em: number,
  theme: Theme,
): Shape[] {
  const pitch = LEGEND_PITCH * em;
  const mostRows = Math.max(Math.floor(room.height / pitch + 1e-6), 2);
  const width = room.width - 0.6 * em;
  const widest = entries.reduce((most, { label }) => Math.max(most, entryWidth(label, 0.85 * em)), em);
  const columns = entries.length > mostRows ? Math.max(Math.floor(width / widest), 1) : 1;
  const shown = mostProminent(entries, entries.length > columns * mostRows ? columns * (mostRows - 1) : Infinity);
  const rest = entries.length - shown.length;
  const rows = Math.ceil(shown.length / columns);
  const spare = isCentred ? room.height - (rows + Math.sign(rest)) * pitch : 0;
  const placeOf = (column: number, row: number): Pixel => [
    room.left + 0.6 * em + (column * width) / columns,
    room.top + spare / 2 + (row + 0.5) * pitch,
  ];
  const shapes = shown.flatMap((entry, index) =>
    entryShapes(entry, placeOf(Math.floor(index / rows), index % rows), width / columns, em, theme),
  );
  const size = fittedSize(remainder(rest), width, 0.7 * em, em);
  return rest > 0 ? [...shapes, text(remainder(rest), placeOf(0, rows), size, theme.muted)] : shapes;
}

/** In rows that begin one under another, the longest being centred. */
export function legendBelow(entries: readonly LegendEntry[], room: Rectangle, em: number, theme: Theme): Shape[] {
  const pitch = LEGEND_PITCH * em;
  const mostRows = Math.max(Math.floor(room.height / pitch + 1e-6), 1);
  const widthsOf = (some: readonly LegendEntry[]): readonly number[] =>
    alignedWidths(
      some.map(({ label }) => Math.min(entryWidth(label, em), room.width)),
      room.width,
    );
  const isCut = flowedRows(widthsOf(entries), room.width).length > mostRows;
  const ordered = isCut ? mostProminent(entries, entries.length - 1) : entries;
  const widths = widthsOf(ordered);
  const rows = flowedRows(widths, room.width).slice(0, mostRows);
  const lengthOf = (row: readonly number[]): number => sum(row.map((at) => widths[at]));
  const remainderWidth = isCut ? textWidth(remainder(entries.length), em) : 0;
  const last = rows.at(-1) ?? [];
  while (last.length > 0 && lengthOf(last) + remainderWidth > room.width) last.pop();
  const left = room.left + (room.width - Math.max(...rows.map(lengthOf), lengthOf(last) + remainderWidth)) / 2;
  const placeOf = (row: number, column: number): Pixel => [
    left + lengthOf(rows[row].slice(0, column)),
    room.top + (row + 0.5) * pitch,
  ];
  const shapes = rows.flatMap((items, row) =>
    items.flatMap((at, column) => entryShapes(ordered[at], placeOf(row, column), widths[at], em, theme)),
  );
  if (!isCut) return shapes;
  const rest = remainder(entries.length - rows.flat().length);
  return [...shapes, text(rest, placeOf(rows.length - 1, last.length), em, theme.muted)];
}
