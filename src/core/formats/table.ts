import { InputError } from "../base/errors.ts";
import { counted, quote } from "../base/wording.ts";
import { checkSettings, type Sequence } from "../verify/convergence.ts";
import { guessMeaning, SPACING_NAME } from "../verify/resolution.ts";
import { decodeText, plainBytes } from "./bytes/decode.ts";
import { type ByteSource, MEGABYTE } from "./bytes/source.ts";

import { formatOf, HEAD_BYTES } from "./recognise.ts";

const MOST_ROWS = 1000;
const COUNT_NAME = /^(n|n[xyzt]|steps|cells|elements|nodes|points|dofs?|unknowns|k|p|degree|levels?)$/i;
/** In order of preference. A comma comes last, because it may be a decimal one. */
const SEPARATORS = [/\t/, /;/, /\||&/, /,\s+|\s+,/, /\s+/, /,/, /:/];

interface Line {
  readonly number: number;
  readonly text: string;
}

function cellsOf(text: string, separator: RegExp): string[] {
  const quoted: string[] = [];
  // A private character stands for each quoted cell while the line is split.
  const masked = text.replace(/"((?:[^"]|"")*)"|“([^”]*)”/g, (_, plain, curly) => {
    quoted.push((plain ?? curly).replaceAll('""', '"'));
    return "\ue000";
  });
  const cells = masked.split(separator).map((cell) => cell.replaceAll("\ue000", () => quoted.shift() ?? "").trim());
  return cells.filter((cell) => cell !== "");
}

function decimalOf(cell: string): number {
  const text = cell
    .replace(/^['=]/, "")
    .replace(/[−–]/g, "-")
    .replace(/(?<=\d)[\s'’](?=\d{3}\b)/g, "");
  const grouped = /^[+-]?\d{1,3}((,\d{3})+\.\d*|(,\d{3}){2,}|(\.\d{3})+,\d*)$/.exec(text);
  const ungrouped = grouped ? text.replaceAll(grouped[1][0], "") : text;
  const plain = ungrouped.replace(",", ".").replace(/d/i, "e");
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
}

/** A decimal with a point or a comma, or a fraction such as 1/64. NaN for anything else. */
function numberOf(cell: string): number {
  const [top, bottom = "1", extra] = cell.split("/");
  return extra === undefined ? decimalOf(top.trim()) / decimalOf(bottom.trim()) : Number.NaN;
}

function isData(text: string, separator: RegExp): boolean {
  const cells = cellsOf(text, separator);
  return cells.length > 1 && cells.every((cell) => Number.isFinite(numberOf(cell)));
}

function linesOf(text: string): Line[] {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ number: index + 1, text: line.replace(/\\\\\s*$/, "").trim() }));
  // Rules of Markdown and LaTeX tables, empty rows of spreadsheets, and Excel's hint.
  return lines.filter((line) => !/^([-=+|:;,\s"]*|\\\w+|sep=.)$/.test(line.text));
}

const isComment = ({ text }: Line): boolean => /^(#|%|\/\/|!)/.test(text);

function headerOf(above: readonly Line[], separator: RegExp, width: number): string[] | undefined {
  const text = above.at(-1)?.text.replace(/^(#|%|\/\/|!)+\s*/, "") ?? "";
  return [separator, /\s{2,}/, ...SEPARATORS]
    .map((each) => cellsOf(text, each))
    .find((cells) => cells.length === width);
}

function checkRow({ number: line, text }: Line, separator: RegExp, width: number): number[] {
  const cells = cellsOf(text, separator);
  const bad = cells.find((cell) => !Number.isFinite(numberOf(cell)));
  if (bad !== undefined) throw new InputError(`${quote(bad)} is not a finite number.`, { line });
  if (cells.length !== width)
    throw new InputError(`This row has ${counted(cells.length, "number")}, but the table has ${width} columns.`, {
      line,
    });
  return cells.map(numberOf);
}

/** Whether a column could be spacings: positive, and each clearly unlike the others. */
function isRefined(column: readonly number[]): boolean {
  const sorted = column.toSorted((a, b) => a - b);
  return sorted[0] > 0 && sorted.slice(1).every((value, at) => value > 1.08 * sorted[at]);
}

function withoutUnit(name: string): string {
  return name.replace(/\s*[([].*/, "");
}

/** The first, unless the header or the numbers show that it is the second. */
function spacingColumn(columns: readonly number[][], header: readonly string[] | undefined): number {
  const named = [SPACING_NAME, COUNT_NAME].map(
    (pattern) => header?.findIndex((name) => pattern.test(withoutUnit(name))) ?? -1,
  );
  // "p" or "k" in the second column is more likely a pressure or an energy.
  if (named[0] >= 0 || named[1] === 0) return Math.max(named[0], 0);
  return !isRefined(columns[0]) && isRefined(columns[1]) ? 1 : 0;
}

/** Two columns, spacing and value, as people type them or spreadsheets save them. */
export function parseTable(text: string): Sequence {
  const lines = linesOf(text).map((line) =>
    isComment(line) ? line : { ...line, text: line.text.replace(/\s+#.*/, "") },
  );
  if (lines.length === 0) throw new InputError("The file is empty.");
  if (lines.length > MOST_ROWS)
    throw new InputError(`A convergence table has a row for each level, and this has more than ${MOST_ROWS}.`);
  const scores = SEPARATORS.map((each) => lines.filter((line) => isData(line.text, each)).length);
  const separator = SEPARATORS[scores.indexOf(Math.max(...scores))];
  // A line of two cells with one number is a row with a slip, not a title.
  const isRow = ({ text: line }: Line): boolean => {
    const cells = cellsOf(line, separator);
    return (
      isData(line, separator) ||
      (cells.length === 2 && cells.some((cell) => Number.isFinite(numberOf(cell))) && !/\p{L}{4}/u.test(line))
    );
  };
  const first = lines.findIndex((line) => !isComment(line) && isRow(line));
  if (Math.max(...scores) === 0)
    throw new InputError("No line has two numbers. A convergence table has two columns: spacing and value.");
  const data = lines.slice(first).filter((line) => !isComment(line));
  const model = data.find((line) => isData(line.text, separator)) as Line;
  const width = cellsOf(model.text, separator).length;
  if (width > 2) {
    const advice = model.text.includes(",")
      ? " With decimal commas, put semicolons, tabs or blanks between the columns."
      : "";
    throw new InputError(
      `This row has ${width} numbers, but a convergence table has two columns: spacing and value.${advice}`,
      { line: model.number },
    );
  }
  const rows = data.map((line) => checkRow(line, separator, width));
  const columns = [0, 1].map((column) => rows.map((row) => row[column]));
  const header = headerOf(lines.slice(0, first), separator, width);
  const across = spacingColumn(columns, header);
  const [parameter, settings] = [header?.[across] ?? "h", columns[across]];
  const meaning = COUNT_NAME.test(withoutUnit(parameter)) ? guessMeaning(withoutUnit(parameter), settings) : "spacing";
  return { name: header?.[1 - across] ?? "value", parameter, meaning, settings, values: columns[1 - across] };
}

export async function readTable(file: ByteSource): Promise<Sequence> {
  return parseTable(decodeText(await (await plainBytes(file)).read(0, MEGABYTE)));
}

/** Nothing if the file is in one of our other formats. */
export async function readIfTable(file: ByteSource): Promise<Sequence | undefined> {
  if (formatOf(await (await plainBytes(file)).read(0, HEAD_BYTES))) return undefined;
  const table = await readTable(file);
  checkSettings(table);
  return table;
}
