// How the problem's panel shares its height, in pixels. It is estimated from the text, since sliders and reports come
// with the run, and the note must not fold when they do.
import type { Size } from "../../core/figure/shapes.ts";
import { noteEnd } from "../../core/language/note.ts";

/** The lines of code that the editor shows before the note gets any room. */
const WANTED_LINES = 16;
/** A note with less is not worth showing. */
const MIN_NOTE_HEIGHT = 120;

// As in `problem.css` and `params.css`.
const SCROLLS_AS_A_WHOLE = "(width < 900px) and (orientation: portrait), (height < 500px)";
const ROW_HEIGHT = 18;
const LETTER_WIDTH = 7.2;
const GUTTER_WIDTH = 72;
const PARAM_HEIGHT = 28;
const REPORT_HEIGHT = 20;
/** The header, the line of the run's status, and all margins. */
const FIXED_HEIGHT = 88;

/** The height that shows the folded note and the first lines of code, of which the long ones wrap. */
export function wantedEditorHeight(text: string, panelWidth: number): number {
  const columns = Math.max((panelWidth - GUTTER_WIDTH) / LETTER_WIDTH, 1);
  const lines = text.slice(noteEnd(text)).split("\n", WANTED_LINES);
  const rows = lines.reduce((sum, { length }) => sum + Math.max(Math.ceil(length / columns), 1), 0);
  return (rows + 2) * ROW_HEIGHT;
}

export function hasRoomForNote(text: string, { width, height }: Size): boolean {
  if (matchMedia(SCROLLS_AS_A_WHOLE).matches) return true;
  const count = (statement: RegExp): number => text.match(statement)?.length ?? 0;
  const controls = count(/^[ \t]*param /gm) * PARAM_HEIGHT + count(/^[ \t]*report /gm) * REPORT_HEIGHT;
  return height - FIXED_HEIGHT - controls - wantedEditorHeight(text, width) >= MIN_NOTE_HEIGHT;
}
