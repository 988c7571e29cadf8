import { InputError } from "../core/base/errors.ts";
import { didYouMean, printable, quote } from "../core/base/wording.ts";

export interface Flag {
  readonly name: string;
  /** The placeholder of its value, if it takes one. */
  readonly value?: string;
  readonly help: string;
}

export interface Command {
  readonly synopsis: string;
  readonly summary: string;
  readonly flags: readonly Flag[];
  run(parsed: Arguments): Promise<void>;
}

const HELP: Flag = { name: "--help", help: "print this text" };

export class Arguments {
  readonly operands: string[] = [];
  readonly values = new Map<string, string[]>();

  constructor(private readonly synopsis: string) {}

  has(flag: string): boolean {
    return this.values.has(flag);
  }

  all(flag: string): string[] {
    return this.values.get(flag) ?? [];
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

  onlyFile(): string {
    if (this.operands.length !== 1) throw new InputError(`Give one file. Usage: ${this.synopsis}`);
    return this.operands[0];
  }
}

/** A value follows its flag as the next word, whatever it begins with, or as `--flag=value` or `-Ivalue`. */
export function parseArguments(command: Command, words: readonly string[]): Arguments {
  const flags = [...command.flags, HELP];
  const parsed = new Arguments(command.synopsis);
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "--") parsed.operands.push(...rest.splice(0));
    else if (word === "-" || !word.startsWith("-")) parsed.operands.push(word);
    else {
      const [, name = word === "-h" ? HELP.name : word, attached] = /^(--[^=]+(?==)|-I(?=.))=?(.*)$/s.exec(word) ?? [];
      const flag = flags.find((known) => known.name === name);
      if (!flag) {
        const hint = didYouMean(
          name,
          flags.map((known) => known.name),
        );
        throw new InputError(`Unknown flag ${quote(name)}.${hint} Usage: ${command.synopsis}`);
      }
      const value = flag.value ? (attached ?? rest.shift()) : "";
      if (value === undefined) throw new InputError(`${name} needs a value: ${name} ${flag.value}.`);
      parsed.values.set(name, [...parsed.all(name), value]);
    }
  }
  return parsed;
}

export function usage({ synopsis, summary, flags }: Command): string {
  const rows = [...flags, HELP].map(({ name, value, help }) => [value ? `${name} ${value}` : name, help]);
  return `Usage: ${synopsis}\n\n${summary}\n\n${columns(rows, "  ")}`;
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
