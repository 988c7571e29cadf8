// Fitting text into the room that it has, by the estimate of `textWidth`.
import { sum } from "../base/arrays.ts";
import { clamp } from "../base/vector.ts";
import { type Rectangle, type Shape, shortened, type TextShape, textWidth } from "./shapes.ts";

/** After a sign or a blank, or before a capital. */
const BREAKS = /(?<=[ ,(*/+_-])|(?<=\p{Ll})(?=\p{Lu})/u;
const MAX_LETTERS = 600;

/** The size from `smallest` to `largest` at which a text is nearest to filling a width. */
export function fittedSize(content: string, width: number, smallest: number, largest: number): number {
  return clamp(width / textWidth(content, 1), smallest, largest);
}

export function shortenedTo(content: string, width: number, size: number): string {
  let shown = shortened(content, MAX_LETTERS);
  for (let count = [...shown].length - 1; count > 1 && textWidth(shown, size) > width + 1e-6; count--)
    shown = shortened(shown, count);
  return shown;
}

export function wordsOf(content: string): string[] {
  return shortened(content, MAX_LETTERS).split(BREAKS);
}

/** A word is broken only if it is longer than a line. What does not fit the last line becomes an ellipsis. */
export function wrapped(content: string, width: number, size: number, mostLines: number): string[] {
  const fits = (part: string): boolean => textWidth(part.trim(), size) <= width + 1e-6;
  const lines = [""];
  for (const piece of wordsOf(content).flatMap((word) => (fits(word) ? [word] : [...word]))) {
    const last = lines.length - 1;
    if (lines[last] === "" || lines.length >= mostLines || fits(lines[last] + piece)) lines[last] += piece;
    else lines.push(piece);
  }
  return lines.map((part) => shortenedTo(part.trim(), width, size)).filter((part) => part !== "");
}

/** Of a text that is level or upright. */
export function textBounds({ text, at: [x, y], size, anchor = "start", angle }: TextShape): Rectangle {
  const length = textWidth(text, size);
  if (angle) return { left: x - size / 2, top: y - length / 2, width: size, height: length };
  return {
    left: x - { start: 0, middle: 0.5, end: 1 }[anchor] * length,
    top: y - size / 2,
    width: length,
    height: size,
  };
}

export function boundsOfTexts(shapes: readonly Shape[]): Rectangle[] {
  return shapes.flatMap((shape) => (shape.kind === "text" ? [textBounds(shape)] : []));
}

export function overlap(a: Rectangle, b: Rectangle): boolean {
  return a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;
}

/** Items of like widths that need several rows all get the greatest, so that they line up in columns. */
export function alignedWidths(widths: readonly number[], room: number): readonly number[] {
  const widest = widths.reduce((most, width) => Math.max(most, width), 0);
  const total = sum(widths);
  return total > room && widest * widths.length < 1.4 * total ? widths.map(() => widest) : widths;
}

/** The numbers of the items in each row, when items of some widths fill rows from the left. */
export function flowedRows(widths: readonly number[], room: number): number[][] {
  const rows: number[][] = [];
  let used = Infinity;
  for (const [index, width] of widths.entries()) {
    if (used + width > room) {
      rows.push([]);
      used = 0;
    }
    rows[rows.length - 1].push(index);
    used += width;
  }
  return rows;
}
