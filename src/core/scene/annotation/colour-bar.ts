import { indices } from "../../base/arrays.ts";
import { clamp } from "../../base/vector.ts";
import { fractionOf } from "../../figure/axis-scale.ts";
import { colourAt, colourText, isBright, regionColour, type Theme } from "../../figure/colour-maps.ts";
import type { Rectangle } from "../../figure/shapes.ts";
import {
  disc,
  line,
  type PathShape,
  pathData,
  rectangle,
  type Shape,
  shortened,
  text,
  textWidth,
} from "../../figure/shapes.ts";
import { formatNumber, formatWithin, linearTicks, logTicks, type Ticks } from "../../figure/ticks.ts";
import { type ColourScale, levelFractions } from "../colour-scale.ts";
import type { Layer, LegendEntry } from "../picture.ts";
import type { FigureLayout } from "./layout.ts";

const BANDS = 128;
const MAX_TITLE_LINES = 5;
/** Of a bold letter, as a share of its size. */
const LETTER_WIDTH = 0.57;

/** Broken after a sign or a blank, or before a capital, where there is one. */
function wrapped(title: string, columns: number): string[] {
  const width = Math.max(columns, 4);
  const piece = new RegExp(
    `.{1,${width}}$|.{2,${width - 1}}[ ,(*/+_-]|.{2,${width - 1}}\\p{Ll}(?=\\p{Lu})|.{1,${width}}`,
    "gsu",
  );
  const lines = (title.match(piece) ?? []).map((part) => part.trim());
  return lines.length > MAX_TITLE_LINES ? [...lines.slice(0, MAX_TITLE_LINES - 1), "…"] : lines;
}

function ticksOf(scale: ColourScale, wanted: number): Ticks {
  const { low, high, log, isConstant, range } = scale;
  if (isConstant && range.min >= low && range.min <= high)
    return { values: [range.min], labels: [formatNumber(range.min, 6)] };
  return (log ? logTicks : linearTicks)(low, high, wanted);
}

/** Each band reaches the top and the next covers it, so that no seam shows between them. */
function bands({ map }: ColourScale, bar: Rectangle): PathShape[] {
  return indices(BANDS).map((band) =>
    rectangle(
      { ...bar, height: bar.height * (1 - band / BANDS) },
      { fill: colourText(colourAt(map, (band + 0.5) / BANDS)) },
    ),
  );
}

/** A pointed end says that there are values beyond it. */
function overflowEnds(scale: ColourScale, { left, top, width, height }: Rectangle, theme: Theme): PathShape[] {
  const beyond = [fractionOf(scale, scale.range.min) < -1e-6, fractionOf(scale, scale.range.max) > 1 + 1e-6];
  return [0, 1]
    .filter((end) => beyond[end] && scale.range.min <= scale.range.max)
    .map((end) => {
      const y = end ? top : top + height;
      const data = pathData(
        [
          [left, y],
          [left + width / 2, y + (end ? -0.6 : 0.6) * width],
          [left + width, y],
        ],
        true,
      );
      return { kind: "path", data, fill: colourText(colourAt(scale.map, end)), stroke: theme.muted, width: 0.6 };
    });
}

export function colourBar(
  { quantity, subject, view }: Layer,
  scale: ColourScale,
  layout: FigureLayout,
  theme: Theme,
): { shapes: Shape[]; bottom: number } {
  const em = layout.fontSize;
  const height = clamp(0.56 * layout.height, 5 * em, 30 * em);
  const bar = {
    left: layout.width - layout.sideWidth + 0.6 * em,
    top: (layout.height - height) / 2,
    width: 1.25 * em,
    height,
  };
  const yOf = (fraction: number): number => bar.top + (1 - fraction) * height;
  const right = bar.left + bar.width;
  const { values, labels, offset } = ticksOf(scale, height / (4 * em));
  const hasLines = subject.mapDimension > 1 && !view.volume;
  const levels = (hasLines ? levelFractions(scale.levels) : []).filter((fraction) => fraction >= 0 && fraction <= 1);

  // A long word is made a little smaller rather than broken.
  const room = layout.sideWidth - 0.8 * em;
  const longestWord = Math.max(...quantity.split(/(?<=[ ,(*/+_-])|(?<=\p{Ll})(?=\p{Lu})/u).map((word) => word.length));
  const titleSize = clamp(room / (LETTER_WIDTH * longestWord), 0.78 * em, 1.05 * em);
  const title = wrapped(quantity, Math.floor(room / (LETTER_WIDTH * titleSize) + 1e-6));
  const titleY = (row: number): number => bar.top - (1.7 + 1.25 * (title.length - 1 - row)) * em;
  const { min, max } = scale.range;
  const span = scale.high - scale.low;
  const written = (value: number): string =>
    formatWithin(Math.abs(value) < 1e-9 * span && !scale.log ? 0 : value, min, max, 4);
  const footer = [
    offset,
    ...(min < max && !scale.isConstant ? [`max ${written(max)}`, `min ${written(min)}`] : []),
  ].filter((note) => note !== undefined);
  const footerLeft = Math.min(bar.left, ...footer.map((note) => layout.width - 0.4 * em - textWidth(note, 0.85 * em)));
  const footerY = (row: number): number => bar.top + height + (1.9 + 1.2 * row) * em;
  const shapes = [
    ...title.map((part, row) => text(part, [bar.left, titleY(row)], titleSize, theme.ink, { bold: true })),
    ...bands(scale, bar),
    ...levels.slice(0, 200).map((fraction) => ({
      ...line(
        [
          [bar.left, yOf(fraction)],
          [right, yOf(fraction)],
        ],
        isBright(colourAt(scale.map, fraction)) ? "#000000" : "#ffffff",
        1,
      ),
      opacity: 0.55,
    })),
    rectangle(bar, { stroke: theme.muted, width: 0.6 }),
    ...overflowEnds(scale, bar, theme),
    ...values.flatMap((value, index) => {
      const y = yOf(fractionOf(scale, value));
      return [
        line(
          [
            [right, y],
            [right + 0.35 * em, y],
          ],
          theme.muted,
        ),
        text(labels[index], [right + 0.6 * em, y], em, theme.ink),
      ];
    }),
    ...footer.map((note, row) => text(note, [footerLeft, footerY(row)], 0.85 * em, theme.muted)),
  ];
  return { shapes, bottom: footerY(footer.length) };
}

function swatch({ colour, shape }: LegendEntry, x: number, y: number, em: number, theme: Theme): Shape {
  const paint = colour
    ? { fill: shape === "area" ? regionColour(colour, theme) : colour }
    : { stroke: theme.muted, width: 1 };
  if (shape === "dot") return disc([x + 0.55 * em, y], 0.32 * em, paint);
  const height = (shape === "line" ? 0.28 : 0.85) * em;
  return rectangle({ left: x, top: y - height / 2, width: 1.1 * em, height }, paint);
}

/** Below `top`, or else centred in the side strip. A hollow swatch is a domain that smaller ones cover. */
export function legend(entries: readonly LegendEntry[], layout: FigureLayout, theme: Theme, top?: number): Shape[] {
  const em = layout.fontSize;
  const pitch = 1.55 * em;
  const room = Math.max(Math.floor((layout.height - (top ?? 3 * em)) / pitch), 2);
  // Where they do not all fit, those that take the most of the picture come first.
  const prominence = ({ shape, colour }: LegendEntry): number => (colour ? ["dot", "line", "area"].indexOf(shape) : -1);
  const shown =
    entries.length > room ? entries.toSorted((a, b) => prominence(b) - prominence(a)).slice(0, room - 1) : entries;
  const first = top ?? (layout.height - (Math.min(entries.length, room) - 1) * pitch) / 2;
  const x = layout.width - layout.sideWidth + 0.6 * em;
  const rows = shown.flatMap((entry, row) => {
    const size = Math.min(em, Math.max((em * (layout.sideWidth - 2.5 * em)) / textWidth(entry.label, em), 0.75 * em));
    const label = text(
      shortened(entry.label, 19),
      [x + 1.6 * em, first + row * pitch],
      size,
      entry.colour ? theme.ink : theme.muted,
    );
    return [swatch(entry, x, first + row * pitch, em, theme), label];
  });
  const rest = entries.length - shown.length;
  return rest > 0 ? [...rows, text(`and ${rest} more`, [x, first + shown.length * pitch], em, theme.muted)] : rows;
}
