/** A file's text in pieces, so that a large one is never held as one string. */
export type TextChunks = Iterable<string>;

/** Takes a file's text, or with `isMore` the next part of it. */
export type FileSink = (name: string, text: TextChunks, isMore: boolean) => Promise<void>;

const LINES_PER_PIECE = 10_000;

export function* lines(count: number, line: (index: number) => string): TextChunks {
  for (let from = 0; from < count; from += LINES_PER_PIECE) {
    let piece = "";
    for (let index = from; index < Math.min(from + LINES_PER_PIECE, count); index++) piece += `${line(index)}\n`;
    yield piece;
  }
}

export function* joined(...texts: TextChunks[]): TextChunks {
  for (const text of texts) yield* text;
}

/** As C's `%g` writes it with so many digits; by default with the fewest that read back as the same number. */
export function numberText(exact: number, digits?: number): string {
  if (Number.isNaN(exact)) return "nan";
  if (!Number.isFinite(exact)) return exact > 0 ? "inf" : "-inf";
  if (exact === 0) return Object.is(exact, -0) ? "-0" : "0";
  const value = digits === undefined ? exact : Number(exact.toPrecision(digits));
  const size = Math.abs(value);
  if (size >= 1e-4 && size < 10 ** (digits ?? 15)) return String(value);
  return value.toExponential().replace(/(?<=e.)\d$/, "0$&");
}

/** One row of a table of numbers, with blanks between them. */
export function rowText(numbers: Float64Array, row: number, width: number, digits?: number): string {
  let text = numberText(numbers[row * width], digits);
  for (let at = row * width + 1; at < (row + 1) * width; at++) text += ` ${numberText(numbers[at], digits)}`;
  return text;
}

/** A name that is one word for Rheolef and stays in its folder on any system. */
export function safeFileName(name: string): string {
  return name.replace(/[^\p{L}\p{N}_.-]+/gu, "_").replace(/^[_.-]+|[_.]+$/g, "") || "result";
}
