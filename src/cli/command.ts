import { InputError } from "../core/base/errors.ts";
import { didYouMean, printable, quote } from "../core/base/wording.ts";

export interface Flag {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** The placeholder of its value, if it takes one. */
  readonly value?: string;
  /** A flag without it is not listed. */
  readonly help?: string;
  /** For a value that may be left out or has several words: takes them off the words that follow. */
  take?(rest: string[]): string[];
}

export interface CliCommand {
  readonly synopsis: string;
  readonly summary: string;
  /** Of two with one name, the first is listed and the last is read. */
  readonly flags: readonly Flag[];
  /** What follows the flags in the help. */
  readonly notes?: string;
  run(parsed: ParsedArguments): Promise<void>;
}

const HELP: Flag = { name: "--help", aliases: ["-h", "-help"], help: "print this text" };

export class ParsedArguments {
  readonly operands: string[] = [];
  /** The flags in order, each with the words of its value. */
  readonly given: { readonly name: string; readonly words: readonly string[] }[] = [];

  constructor(private readonly synopsis: string) {}

  has(flag: string): boolean {
    return this.lastOf([flag]) !== undefined;
  }

  /** Of flags that exclude each other, the last one given. */
  lastOf(flags: readonly string[]): string | undefined {
    return this.given.findLast(({ name }) => flags.includes(name))?.name;
  }

  all(flag: string): string[] {
    return this.given.filter(({ name }) => name === flag).map(({ words }) => words.join(" "));
  }

  text(flag: string): string | undefined {
    return this.all(flag).at(-1);
  }

  natural(flag: string): number | undefined {
    const text = this.text(flag);
    if (text === undefined) return undefined;
    if (!/^\d+$/.test(text)) throw new InputError(`${flag} needs a whole number from 0 up, not ${quote(text)}.`);
    return Number(text);
  }

  number(flag: string): number | undefined {
    const text = this.text(flag);
    if (text === undefined) return undefined;
    if (text.trim() === "" || !Number.isFinite(Number(text)))
      throw new InputError(`${flag} needs a number, not ${quote(text)}.`);
    return Number(text);
  }

  onlyFile(): string {
    if (this.operands.length !== 1) throw new InputError(`Give one file. Usage: ${this.synopsis}`);
    return this.operands[0];
  }

  someFiles(): string[] {
    return this.operands.length > 0 ? this.operands : [this.onlyFile()];
  }
}

/** The known flag with the most pairs of letters in common, for a name that is too far from any for `didYouMean`. */
function mostSimilarFlag(name: string, known: readonly string[]): string {
  const pairs = [...name].slice(1).map((letter, at) => name[at] + letter);
  const similarity = (flag: string): number =>
    pairs.filter((pair) => flag.includes(pair)).length / (flag.length + name.length);
  return known.reduce((best, flag) => (similarity(flag) > similarity(best) ? flag : best));
}

/** A value follows its flag as the next word, whatever it begins with, or as `--flag=value` or `-Ivalue`. */
export function parseArguments(command: CliCommand, words: readonly string[]): ParsedArguments {
  const spellings = ({ name, aliases = [] }: Flag): string[] => [name, ...aliases];
  const flags = new Map([...command.flags, HELP].flatMap((flag) => spellings(flag).map((name) => [name, flag])));
  const parsed = new ParsedArguments(command.synopsis);
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "--") parsed.operands.push(...rest.splice(0));
    else if (word === "-" || !word.startsWith("-")) parsed.operands.push(word);
    else {
      const [, name = word, attached] = /^(--[^=]+(?==)|-I(?=.))=?(.*)$/s.exec(word) ?? [];
      const flag = flags.get(name);
      if (!flag) {
        const hint =
          didYouMean(name, flags.keys()) || ` The nearest is ${quote(mostSimilarFlag(name, [...flags.keys()]))}.`;
        throw new InputError(`Unknown flag ${quote(name)}.${hint} Usage: ${command.synopsis}`);
      }
      if (flag.value && attached !== undefined) rest.unshift(attached);
      if (flag.value && !flag.take && rest.length === 0)
        throw new InputError(`${name} needs a value: ${name} ${flag.value}.`);
      parsed.given.push({ name: flag.name, words: flag.take?.(rest) ?? rest.splice(0, flag.value ? 1 : 0) });
    }
  }
  return parsed;
}

export function usage({ synopsis, summary, flags, notes = "" }: CliCommand): string {
  const rows = [...flags, HELP].flatMap(({ name, aliases, value, help }) =>
    help ? [[value ? `${name} ${value}` : name, aliases ? `${help} (also ${aliases.join(", ")})` : help]] : [],
  );
  return `Usage: ${synopsis}\n\n${summary}\n\n${columns(rows, "  ")}${notes}`;
}

/** Rows of text with their columns aligned. */
export function columns(rows: readonly (readonly string[])[], indent: string = ""): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const line = (row: readonly string[]): string => row.map((text, column) => text.padEnd(width(column))).join("  ");
  return rows.map((row) => `${indent}${line(row).trimEnd()}\n`).join("");
}

export function warn(message: string): void {
  process.stderr.write(`warning: ${printable(message)}\n`);
}

export function warnAbout(path: string, { warnings = [] }: { readonly warnings?: readonly string[] }): void {
  for (const warning of warnings) warn(`${path}: ${warning}`);
}

/** Reports what has been done, unless `-noverbose` is given. */
export function inform(parsed: ParsedArguments, message: string): void {
  if (parsed.lastOf(["-verbose", "-noverbose"]) !== "-noverbose") process.stderr.write(`${printable(message)}\n`);
}
