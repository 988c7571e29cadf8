import { InputError } from "../base/errors.ts";
import { length, vectorOf } from "../base/vector.ts";
import { didYouMean, quote, suggest } from "../base/wording.ts";
import { MAX_BANDS } from "./colour-scale.ts";
import type { NumbersType, NumberType, Option } from "./options/option.ts";
import { OPTION_KEYS, OPTIONS, splitShared } from "./options.ts";
import type { View } from "./view.ts";

/** With the first. More would not fit their colour bars on a screen. */
export const MAX_LAYERS = 8;

/** Flags, mostly Rheolef's, that stand for a value of one of our options. */
export const SHORTHANDS: Readonly<Record<string, Partial<View>>> = {
  "-color": { colourMap: "viridis" },
  "-gray": { colourMap: "gray" },
  "-bw": { colourMap: "bw" },
  "-black-and-white": { colourMap: "bw" },
  "-lumped-proj": { projection: "lumped" },
  "-noisovalue": { iso: false },
  "-nolayer": { layers: [] },
};

/** What else a flag sets, unless the same flags say otherwise. */
const IMPLIED: Partial<Record<keyof View, Partial<View>>> = {
  isoValue: { iso: true },
  topography: { elevation: true },
  isoValues: { iso: true },
  isosurfaces: { iso: true },
  slice: { cut: true },
  slices: { cut: true },
  tubes: { streamlines: true },
  seed: { streamlines: true },
};

export function negatedFlag(flag: string): string {
  return `-no${flag.slice(1)}`;
}

/** The negated flag turns a switch off, and empties a list. */
function isNegatable({ type }: Option): boolean {
  return type.kind === "toggle" || type.kind === "names" || type.kind === "numbers";
}

export const ALL_FLAGS: readonly string[] = [
  ...OPTION_KEYS.flatMap((key) => {
    const { flag } = OPTIONS[key];
    return isNegatable(OPTIONS[key]) ? [flag, negatedFlag(flag)] : [flag];
  }),
  "-threshold",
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

/** The message for a list that an option does not accept. */
export function numbersError({ each, most }: NumbersType, values: readonly number[]): string | undefined {
  if (values.length > most) return `takes at most ${most} numbers`;
  return values.map((value) => numberError(each, value)).find(Boolean);
}

function takeNumber(flag: string, type: NumberType, words: string[]): number {
  const value = isNumber(words[0]) ? Number(words.shift()) : Number.NaN;
  const error = numberError(type, value);
  if (error) throw new InputError(`${flag} ${error}.`);
  return value;
}

function takeNumbers(flag: string, type: NumbersType, words: string[]): number[] {
  const values = [takeNumber(flag, type.each, words)];
  while (isNumber(words[0])) values.push(Number(words.shift()));
  const error = numbersError(type, values);
  if (error) throw new InputError(`${flag} ${error}.`);
  return values;
}

function takeValue({ flag, type, default: fallback }: Option, words: string[]): View[keyof View] {
  if (type.kind === "toggle") return true;
  if (type.kind === "layers") return [(words[0] ?? "-").startsWith("-") ? {} : { file: words.shift() }];
  if (type.kind === "numbers") return takeNumbers(flag, type, words);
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
  if (type.kind === "number") return takeNumber(flag, type, words);
  const word = words.shift();
  if (word === undefined) throw new InputError(`${flag} needs a value.`);
  if (type.kind === "text") return word;
  const values = type.kind === "names" && type.fixed ? word.split(",") : [word];
  const wrong = values.find((value) => type.fixed?.includes(value) === false);
  if (wrong !== undefined) {
    throw new InputError(`${flag} cannot be ${quote(wrong)}.${suggest(wrong, type.fixed?.filter(Boolean) ?? [])}`);
  }
  return type.kind === "names" ? values : word;
}

/** Of the flags whose values may be left out, or that set two options. */
function takeIrregularFlag(flag: string, words: string[]): Partial<View> | undefined {
  const hasNumber = isNumber(words[0]);
  if (flag === "-iso" || (flag === "-isovalue" && words[0] !== "auto")) {
    return hasNumber ? { iso: true, isoValue: Number(words.shift()) } : { iso: true };
  }
  if (flag === "-proj" && (words[0] ?? "-").startsWith("-")) return { projection: "P1" };
  if (flag === "-bands" && hasNumber) {
    const count = takeNumber(flag, { kind: "number", limits: [2, MAX_BANDS], isWhole: true }, words);
    return { bands: true, isolines: count - 1 };
  }
  if (flag === "-revolve" && hasNumber) {
    return { revolve: true, revolveAngle: takeNumber(flag, OPTIONS.revolveAngle.type as NumberType, words) };
  }
  if (flag !== "-threshold") return undefined;
  if (!hasNumber || !isNumber(words[1])) throw new InputError(`${flag} needs two numbers. Or use -above or -below.`);
  const [first, second] = words.splice(0, 2).map(Number);
  return { above: Math.min(first, second), below: Math.max(first, second) };
}

/** What one flag chooses. Its values are taken off the front of `words`. */
export function takeFlag(flag: string, words: string[]): Partial<View> {
  if (Object.hasOwn(SHORTHANDS, flag)) return SHORTHANDS[flag];
  const irregular = takeIrregularFlag(flag, words);
  if (irregular) return irregular;
  for (const key of OPTION_KEYS) {
    const option: Option = OPTIONS[key];
    if (option.flag === flag) return { ...IMPLIED[key], [key]: takeValue(option, words) };
    if (isNegatable(option) && negatedFlag(option.flag) === flag) {
      return { [key]: option.type.kind === "toggle" ? false : [] };
    }
  }
  throw new InputError(`Unknown flag ${quote(flag)}.${didYouMean(flag, ALL_FLAGS)}`);
}

/** A later choice replaces an earlier one, but names add up. */
function withChange(view: Partial<View>, change: Partial<View>): Partial<View> {
  const changed = { ...view, ...change };
  for (const key of ["hidden", "reflections"] as const) {
    if (change[key]?.length) changed[key] = [...new Set([...(view[key] ?? []), ...change[key]])];
  }
  return changed;
}

/** Puts together what some flags choose. Each applies to the layer that it is in, unless all layers share it. */
export function viewOfChanges(changes: Iterable<Partial<View>>): Partial<View> {
  let view: Partial<View> = {};
  for (const change of changes) {
    const { layers = [] } = view;
    const last = layers.at(-1);
    if (change.layers?.length) {
      if (layers.length + 1 >= MAX_LAYERS) throw new InputError(`A picture has at most ${MAX_LAYERS} layers.`);
      view = { ...view, layers: [...layers, ...change.layers] };
    } else if (last) {
      const { shared, own } = splitShared(change);
      view = withChange({ ...view, layers: layers.with(-1, withChange(last, own)) }, shared);
    } else view = withChange(view, change);
  }
  if (view.file) throw new InputError("-file names the file of a further layer, so it must follow -layer.");
  return view;
}

/** Reads flags such as `-elevation -n-iso 20`. */
export function parseViewFlags(text: string): Partial<View> {
  const words = wordsOf(text);
  const changes: Partial<View>[] = [];
  for (let flag = words.shift(); flag !== undefined; flag = words.shift()) changes.push(takeFlag(flag, words));
  return viewOfChanges(changes);
}

function quoted(text: string): string {
  return /^[^\s"'-][^\s"']*$/.test(text) ? text : `"${text.replace(/["\\]/g, "\\$&")}"`;
}

function flagText({ flag, type }: Option, value: View[keyof View]): string {
  if (typeof value === "boolean") return value ? flag : negatedFlag(flag);
  if (typeof value === "string") return `${flag} ${quoted(value)}`;
  if (!Array.isArray(value)) return `${flag} ${value ?? "auto"}`;
  if (value.length === 0) return negatedFlag(flag);
  if (type.kind === "names") return value.map((name) => `${flag} ${quoted(name)}`).join(" ");
  if (type.kind === "layers") return value.map((layer) => `${flag} ${flagsOf(layer, layer)}`.trim()).join(" ");
  return `${flag} ${value.join(" ")}`;
}

/** The flags of some changes, which lead to `view`. Further layers come last. */
function flagsOf(changes: Partial<View>, view: Partial<View>): string {
  const keys = OPTION_KEYS.filter((key) => key in changes && key !== "layers");
  const written = keys.map((key) => flagText(OPTIONS[key], changes[key] as View[keyof View]));
  // An implied flag that is off in the view has to be turned off again.
  const implied = keys.flatMap((key) => Object.keys(IMPLIED[key] ?? {}) as (keyof View)[]);
  const undone = implied.filter((key) => view[key] === false).map((key) => negatedFlag(OPTIONS[key].flag));
  const layers = changes.layers ? [flagText(OPTIONS.layers, changes.layers)] : [];
  return [...written, ...new Set(undone), ...layers].join(" ");
}

/** The flags that turn `base` into `view`. */
export function formatViewFlags(view: View, base: View): string {
  const changed = OPTION_KEYS.filter((key) => JSON.stringify(view[key]) !== JSON.stringify(base[key]));
  return flagsOf(Object.fromEntries(changed.map((key) => [key, view[key]])), view);
}

/** The fields and files that a view names, other than its own. */
export function fieldNamesIn(view: Partial<View>): string[] {
  const { layers = [], deformBy } = view;
  const ofLayers = layers.flatMap(({ file, mark }) => [file, mark]);
  const named = [view, ...layers].flatMap(({ colourBy, topography }) => [colourBy, topography]);
  return [deformBy, ...ofLayers, ...named].filter((name): name is string => name !== undefined && name !== "");
}
