import { NOT_FINITE_COLOUR, type Theme } from "../../figure/colour-maps.ts";
import { type Rectangle, type Shape, type Size, type TextShape, text } from "../../figure/shapes.ts";
import { overlap, textBounds, wrapped } from "../../figure/text-layout.ts";

const MAX_NOTE_LINES = 3;

interface Room extends Size {
  readonly area: Rectangle;
  /** Where the key begins, if it is under the picture. */
  readonly foot?: number;
}

/** The notes go in the first of some corners in which they cover nothing of `taken`, or else where they cover least. */
export function noteShapes(
  notes: readonly string[],
  { width, height, area, foot = height }: Room,
  taken: readonly Rectangle[],
  em: number,
  theme: Theme,
): Shape[] {
  const size = 0.9 * em;
  const pitch = 1.3 * em;
  const stacked = (x: number, y: number, anchor: "start" | "end", room: number, isUpwards: boolean): TextShape[] => {
    const lines = notes.toReversed().flatMap((note) => {
      const colour = note.startsWith("NaN") ? NOT_FINITE_COLOUR : theme.muted;
      return wrapped(note, room, size, MAX_NOTE_LINES).map((part) => ({ part, colour }));
    });
    const top = isUpwards ? y - (lines.length - 1) * pitch : y;
    return lines.map(({ part, colour }, row) =>
      text(part, [x, top + row * pitch], size, colour, { anchor, halo: theme.background }),
    );
  };
  const right = area.left + area.width;
  const whole = width - 1.6 * em;
  const corners = [
    stacked(width - 0.8 * em, height - em, "end", whole, true),
    stacked(right, height - em, "end", right - em, true),
    stacked(width - 0.8 * em, foot - 0.7 * em, "end", whole, true),
    stacked(0.8 * em, height - em, "start", whole, true),
    stacked(width - 0.8 * em, area.top - 1.1 * em, "end", whole, true),
    stacked(right - 0.4 * em, area.top + 0.9 * em, "end", area.width - em, false),
  ];
  const covered = corners.map(
    (lines) =>
      lines.map(textBounds).filter((bounds) => bounds.top < 0 || taken.some((other) => overlap(bounds, other))).length,
  );
  return corners[covered.indexOf(Math.min(...covered))];
}
