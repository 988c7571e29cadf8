import { InputError } from "../base/errors.ts";
import { counted, quote } from "../base/wording.ts";
import { checkSettings, type ResultSequence } from "../verify/convergence.ts";
import { guessResolutionKind, SPACING_NAME } from "../verify/resolution.ts";
import { decodeText, plainBytes } from "./bytes/decode.ts";
import { type ByteSource, MEGABYTE } from "./bytes/source.ts";
import { HEAD_BYTES } from "./header.ts";
import { fileTypeOf, strictFileTypeOf } from "./recognise.ts";
import { errorValueKind } from "./spreadsheet-errors.ts";

const MAX_ROWS = 1000;
const MAX_BYTES = MEGABYTE;
const TWO_COLUMNS = "A convergence table has two columns of numbers: spacing and value.";
const COMMENT = /^\s*(#|%|\/\/|!)+\s*/;
const COUNT_NAME = /^(n|n[xyzt]|steps|cells|elements|nodes|points|dofs?|unknowns|k|p|degree|levels?)$/i;
/** In order of preference. A comma comes last, because it may be a decimal one. */
const SEPARATORS = [/\t/, /;/, /\||&/, /,\s+|\s+,/, /\s+/, /,/, /:/];
/** Rules and fences of Markdown and LaTeX, empty rows of spreadsheets, and Excel's hint. */
const WITHOUT_DATA = /^([-=+|:;,\s"]*|\s*(\\[a-z]+([{[(\\][^\s&]*[}\])a-z])?|```\w*|sep=.)\s*)$/;
const NO_VALUE = /^([+-]?(nan|inf|infinity|∞)|n\/?a|null|none|missing|)$/i;
/** A digit after nothing but markup, as in `**0.5**`, `$1/2$` or `0.5 m`. */
const LEADING_DIGIT = /^(\\[a-z]+\{|[^\p{L}\d])*\d/u;

interface Line {
  readonly number: number;
  readonly isComment: boolean;
  /** Without the sign of a comment. */
  readonly text: string;
  /** With it. */
  readonly raw: string;
}

interface TableLayout {
  readonly separator: RegExp;
  /** The columns that hold numbers. */
  readonly places: readonly number[];
  /** The first line with two numbers, and its number of cells. */
  readonly example: Line;
  readonly width: number;
}

function cellsOf(text: string, separator: RegExp): string[] {
  const quoted: string[] = [];
  // A private character stands for each quoted cell while the line is split.
  const masked = text.replace(/"((?:[^"]|"")*)"|“([^”]*)”/g, (_, plain, curly) => {
    quoted.push((plain ?? curly).replaceAll('""', '"'));
    return "\ue000";
  });
  const cells = (separator.test(" ") ? masked.trim() : masked).split(separator);
  return cells.map((cell) => cell.replaceAll("\ue000", () => quoted.shift() ?? "").trim());
}

function decimalOf(cell: string): number {
  const text = cell
    .normalize("NFKC")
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

const isNumber = (cell: string = ""): boolean => Number.isFinite(numberOf(cell));

function linesOf(text: string): Line[] {
  const lines = text.split(/\r\n?|\n/).map((line, index) => ({
    number: index + 1,
    isComment: COMMENT.test(line),
    text: line.replace(COMMENT, "").replace(/(\\\\| #\s.*)\s*$/, ""),
    raw: line.trim(),
  }));
  return lines.filter((line) => !WITHOUT_DATA.test(line.text));
}

function refuseErrorValue({ number: line, isComment }: Line, cells: readonly string[]): void {
  const cell = cells.find((each) => errorValueKind(each));
  if (cell === undefined) return;
  const advice = isComment ? ' To make the line a comment, begin it with "# ".' : "";
  throw new InputError(
    `This row has a spreadsheet's error value, ${quote(cell)}. Correct or delete the row.${advice}`,
    {
      line,
    },
  );
}

/** Whether a line that looks like a comment is a row whose first cell is an error value, such as `#DIV/0!`. */
function beginsWithErrorValue({ raw }: Line, { separator, places, width }: TableLayout): boolean {
  const cells = cellsOf(raw, separator);
  const kind = errorValueKind(cells[0]);
  const hasRowWidth = cells.length <= width;
  const hasSecondValue = places.some((place) => place > 0 && (isNumber(cells[place]) || errorValueKind(cells[place])));
  if (kind === "english") return hasSecondValue || hasRowWidth;
  if (kind === "translated") return hasSecondValue;
  return kind === "overflow" && hasSecondValue && hasRowWidth;
}

/** Whether a line is a row, valid or not, rather than a title or a header. */
function isRow({ text }: Line, { separator, places, width }: TableLayout): boolean {
  const cells = cellsOf(text, separator);
  const pair = places.map((place) => cells[place] ?? "");
  // One number in its place makes a row. A title has more words.
  if (isNumber(pair[0]) || (cells.length <= width && isNumber(pair[1]))) return true;
  if (pair.some(Boolean) && pair.every((cell) => NO_VALUE.test(cell) || errorValueKind(cell))) return true;
  if (pair.every((cell) => LEADING_DIGIT.test(cell)) && pair.some((cell) => /\d[.,]\d/.test(cell))) return true;
  // It may have another separator than the rest. With a colon it is a time of day.
  const splits = SEPARATORS.filter((other) => !other.test(":")).map((other) => cellsOf(text, other).filter(Boolean));
  return splits.some((split) => split.length > 1 && split.every((cell) => isNumber(cell)));
}

/** The separator that gives the most lines of two or more numbers, and the columns in which most of them have one. */
function layoutOf(lines: readonly Line[]): TableLayout | undefined {
  const trials = SEPARATORS.map((separator) => ({
    separator,
    rows: lines.filter(({ text }) => cellsOf(text, separator).filter(isNumber).length > 1),
  }));
  const { separator, rows } = trials.reduce((best, trial) => (trial.rows.length > best.rows.length ? trial : best));
  if (rows.length === 0) return undefined;
  const table = rows.map(({ text }) => cellsOf(text, separator));
  const places = [...table[0].keys()].filter(
    (place) => 2 * table.filter((cells) => isNumber(cells[place])).length >= table.length,
  );
  // Data frames write the numbers of their rows first.
  const hasIndex =
    places.length === 3 &&
    rows.length > 1 &&
    [0, 1].some((first) => table.every((cells, row) => cells[places[0]] === `${first + row}`));
  return { separator, places: places.slice(hasIndex ? 1 : 0), example: rows[0], width: table[0].length };
}

function refuseWithoutRows(lines: readonly Line[]): never {
  for (const line of lines) {
    const cells = SEPARATORS.flatMap((separator) => cellsOf(line.raw, separator));
    refuseErrorValue(
      line,
      cells.filter((cell) => errorValueKind(cell) !== "overflow"),
    );
  }
  throw new InputError(`No line has two numbers. ${TWO_COLUMNS}`);
}

function numbersIn(row: Line, { separator, places }: TableLayout): number[] {
  const { number: line, text } = row;
  const cells = cellsOf(text, separator);
  refuseErrorValue(row, cells);
  const bad = places.find((place) => !isNumber(cells[place]));
  if (bad !== undefined)
    throw new InputError(
      cells[bad] ? `${quote(cells[bad])} is not a finite number.` : "A number is missing from this row.",
      { line },
    );
  if (cells.some((cell, place) => place > places[1] && isNumber(cell)))
    throw new InputError(`This row has a number too many. ${TWO_COLUMNS}`, { line });
  return places.map((place) => numberOf(cells[place]));
}

function headerOf(above: Line | undefined, separator: RegExp, places: readonly number[]): string[] | undefined {
  const own = cellsOf(above?.text ?? "", separator);
  if (own.length === places[1] + 1 || !separator.test(" "))
    return places.every((place) => own[place]) ? places.map((place) => own[place]) : undefined;
  return SEPARATORS.concat(/\s{2,}/)
    .map((each) => cellsOf(above?.text.trim() ?? "", each))
    .find((cells) => cells.length === 2);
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
export function parseTable(text: string): ResultSequence {
  const lines = linesOf(text);
  if (lines.length === 0) throw new InputError("The file is empty.");
  if (lines.length > MAX_ROWS)
    throw new InputError(`A convergence table has a row for each level, and this has more than ${MAX_ROWS}.`);
  const layout = layoutOf(lines.filter(({ isComment }) => !isComment)) ?? refuseWithoutRows(lines);
  const { separator, places, example } = layout;
  if (places.length !== 2) {
    const advice = example.text.includes(",")
      ? " With decimal commas, put semicolons, tabs or blanks between the columns."
      : "";
    throw new InputError(`This row has ${counted(places.length, "number")}. ${TWO_COLUMNS}${advice}`, {
      line: example.number,
    });
  }
  const first = lines.findIndex((line) => !line.isComment && isRow(line, layout));
  const rows: number[][] = [];
  for (const [index, line] of lines.entries()) {
    if (!line.isComment && index >= first) rows.push(numbersIn(line, layout));
    else if (line.isComment && beginsWithErrorValue(line, layout)) refuseErrorValue(line, cellsOf(line.raw, separator));
  }
  const columns = [0, 1].map((column) => rows.map((row) => row[column]));
  const header = headerOf(lines[first - 1], separator, places);
  const across = spacingColumn(columns, header);
  const [parameter, settings] = [header?.[across] ?? "h", columns[across]];
  const meaning = COUNT_NAME.test(withoutUnit(parameter))
    ? guessResolutionKind(withoutUnit(parameter), settings)
    : "spacing";
  return { name: header?.[1 - across] ?? "value", parameter, meaning, settings, values: columns[1 - across] };
}

export async function readTable(file: ByteSource): Promise<ResultSequence> {
  const source = await plainBytes(file);
  const bytes = await source.read(0, MAX_BYTES + 1);
  if (source.damage) throw new InputError(source.damage);
  if (bytes.length > MAX_BYTES)
    throw new InputError("This file is too large for a convergence table: the limit is 1 MB.");
  return parseTable(decodeText(bytes));
}

/** Nothing if the file is in one of our other formats. */
export async function readIfTable(file: ByteSource): Promise<ResultSequence | undefined> {
  const head = await (await plainBytes(file)).read(0, HEAD_BYTES);
  if (strictFileTypeOf(head)) return undefined;
  try {
    const table = await readTable(file);
    checkSettings(table);
    return table;
  } catch (error) {
    // A title such as "mesh 1" looks like a damaged header, so that only counts if there is no table.
    if (error instanceof InputError && fileTypeOf(head)) return undefined;
    throw error;
  }
}
