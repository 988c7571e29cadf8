import { InputError } from "../base/errors.ts";
import { length, vectorOf } from "../base/vector.ts";
import { didYouMean, quote, suggest } from "../base/wording.ts";
import { type NumberType, OPTION_KEYS, OPTIONS, type Option } from "./options.ts";
import type { View } from "./view.ts";

/** Rheolef's flags that stand for a value of one of our options. */
export const SHORTHANDS: Readonly<Record<string, Partial<View>>> = {
  "-color": { colourMap: "viridis" },
  "-gray": { colourMap: "gray" },
  "-bw": { colourMap: "bw" },
  "-black-and-white": { colourMap: "bw" },
  "-lumped-proj": { projection: "lumped" },
  "-noisovalue": { iso: false },
};

/** What else a flag sets, unless the same flags say otherwise. */
const IMPLIED: Partial<Record<keyof View, Partial<View>>> = {
  isoValue: { iso: true },
  topography: { elevation: true },
  slice: { cut: true },
};

export function negatedFlag(flag: string): string {
  return `-no${flag.slice(1)}`;
}

export const ALL_FLAGS: readonly string[] = [
  ...OPTION_KEYS.flatMap((key) => {
    const { flag, type } = OPTIONS[key];
    return type.kind === "toggle" ? [flag, negatedFlag(flag)] : [flag];
  }),
  ...Object.keys(SHORTHANDS),
];

/** Splits at blanks. Either kind of quote keeps a word whole, and a backslash keeps the next character. */
function wordsOf(text: string): string[] {
  const words = text.match(/"(?:[^"\\]|\\.)*"|'[^']*'|\S+/g) ?? [];
  return words.map((word) => {
    if (/^'.*'$/s.test(word)) return word.slice(1, -1);
    if (/^".*"$/s.test(word)) return word.slice(1, -1).replace(/\\(.)/g, "$1");
    if (/^["']/.test(word)) throw new InputError(`The quote in ${word} is never closed.`);
    return word;
  });
}

function isNumber(word: string | undefined): word is string {
  return word !== undefined && word.trim() !== "" && Number.isFinite(Number(word));
}

/** The message for a number that an option does not accept. */
export function numberError({ limits, isWhole }: NumberType, value: number): string | undefined {
  const [low, high] = limits ?? [-Infinity, Infinity];
  if (value >= low && value <= high && (!isWhole || Number.isInteger(value))) return undefined;
  return `needs a ${isWhole ? "whole " : ""}number${limits ? ` from ${low} to ${high}` : ""}`;
}

function takeValue({ flag, type, default: fallback }: Option, words: string[]): View[keyof View] {
  if (type.kind === "toggle") return true;
  if (words[0] === "auto" && fallback === null) {
    words.shift();
    return null;
  }
  if (type.kind === "vector") {
    const numbers: number[] = [];
    while (numbers.length < 3 && isNumber(words[0])) numbers.push(Number(words.shift()));
    if (numbers.length === 0) throw new InputError(`${flag} needs one to three numbers.`);
    if (fallback !== null && length(vectorOf(numbers)) === 0) throw new InputError(`${flag} cannot be zero.`);
    return vectorOf(numbers);
  }
  if (type.kind === "number") {
    const value = isNumber(words[0]) ? Number(words.shift()) : Number.NaN;
    const error = numberError(type, value);
    if (error) throw new InputError(`${flag} ${error}.`);
    return value;
  }
  const word = words.shift();
  if (word === undefined) throw new InputError(`${flag} needs a value.`);
  if (type.kind === "choice" && type.fixed && !type.fixed.includes(word)) {
    throw new InputError(`${flag} cannot be ${quote(word)}.${suggest(word, type.fixed)}`);
  }
  return word;
}

/** What one flag chooses. Its values are taken off the front of `words`. */
export function takeFlag(flag: string, words: string[]): Partial<View> {
  if (Object.hasOwn(SHORTHANDS, flag)) return SHORTHANDS[flag];
  // These three may come with or without a value.
  if (flag === "-iso" || (flag === "-isovalue" && words[0] !== "auto")) {
    return isNumber(words[0]) ? { iso: true, isoValue: Number(words.shift()) } : { iso: true };
  }
  if (flag === "-proj" && (words[0] ?? "-").startsWith("-")) return { projection: "P1" };
  for (const key of OPTION_KEYS) {
    const option: Option = OPTIONS[key];
    if (option.flag === flag) return { ...IMPLIED[key], [key]: takeValue(option, words) };
    if (option.type.kind === "toggle" && negatedFlag(option.flag) === flag) return { [key]: false };
  }
  throw new InputError(`Unknown flag ${quote(flag)}.${didYouMean(flag, ALL_FLAGS)}`);
}

/** Reads flags such as `-elevation -n-iso 20`. */
export function parseViewFlags(text: string): Partial<View> {
  const words = wordsOf(text);
  const view: Partial<View> = {};
  for (let flag = words.shift(); flag !== undefined; flag = words.shift()) Object.assign(view, takeFlag(flag, words));
  return view;
}

function valueWords(value: Exclude<View[keyof View], boolean>): string {
  if (value === null) return "auto";
  if (typeof value !== "string") return [value].flat().join(" ");
  return /^[^\s"'-][^\s"']*$/.test(value) ? value : `"${value.replace(/["\\]/g, "\\$&")}"`;
}

/** The flags that turn `base` into `view`. */
export function formatViewFlags(view: View, base: View): string {
  const changed = OPTION_KEYS.filter((key) => String(view[key]) !== String(base[key]));
  const written = changed.map((key) => {
    const { flag } = OPTIONS[key];
    const value = view[key];
    if (typeof value === "boolean") return value ? flag : negatedFlag(flag);
    return `${flag} ${valueWords(value)}`;
  });
  // An implied flag that is off in the view has to be turned off again.
  const implied = changed.flatMap((key) => Object.keys(IMPLIED[key] ?? {}) as (keyof View)[]);
  const undone = implied.filter((key) => view[key] === false).map((key) => negatedFlag(OPTIONS[key].flag));
  return [...written, ...undone].join(" ");
}
