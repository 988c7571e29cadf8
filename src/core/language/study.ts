import { InputError } from "../base/errors.ts";
import { quote } from "../base/wording.ts";
import type { ResultSequence } from "../verify/convergence.ts";
import { guessResolutionKind, RESOLUTION_SCALES, SPACING_NAME } from "../verify/resolution.ts";
import type { Param } from "./host.ts";

/** The param that a study varies, and its values. */
export type Variation = Omit<ResultSequence, "name" | "values">;

export type Reports = Readonly<Record<string, number>>;

const MAX_LEVELS = 40;

/** From a list such as `8,16,32` or `1/10 1/20`. */
export function parseLevels(text: string): number[] {
  const levels = text
    .split(/[,;\s]+/)
    .filter(Boolean)
    .map((word) => {
      const [top, bottom = 1, extra] = word.split("/").map((part) => (part === "" ? Number.NaN : Number(part)));
      if (Number.isFinite(top / bottom) && extra === undefined) return top / bottom;
      throw new InputError(`The levels of a study are numbers, such as 8,16,32, but one is ${quote(word)}.`);
    });
  if (levels.length > MAX_LEVELS) throw new InputError(`A study has at most ${MAX_LEVELS} levels.`);
  return levels;
}

/** For each report that every run has made: its values. There may be fewer runs than settings so far. */
export function sequencesOf(variation: Variation, runs: readonly Reports[]): ResultSequence[] {
  const names = Object.keys(runs[0] ?? {}).filter((name) => runs.every((reports) => Object.hasOwn(reports, name)));
  const settings = variation.settings.slice(0, runs.length);
  return names.map((name) => ({ ...variation, name, settings, values: runs.map((reports) => reports[name]) }));
}

/** A mistake in one run of a study says which. */
export function atLevel(message: string, parameter: string, setting: number): string {
  return `With ${parameter} = ${setting}: ${message}`;
}

const LIKELY_NAMES = [/^(n|nx|cells)$/i, SPACING_NAME, /^steps$/, /^(k|degree|order|levels?)$/];

/** The param that most likely sets the resolution. */
export function usualParam(params: readonly Param[]): Param {
  return LIKELY_NAMES.flatMap((pattern) => params.filter(({ name }) => pattern.test(name)))[0] ?? params[0];
}

/** Four levels, around the one that a param has now. */
export function usualLevels({ name, value }: Param): number[] {
  const now = Number(value);
  const meaning = guessResolutionKind(name, [now]);
  if (!RESOLUTION_SCALES[meaning].isGeometric) return [1, 2, 3, 4];
  const coarsest = meaning === "spacing" ? 4 * now : Math.max(2 * Math.round(now / 8), 4);
  return [1, 2, 4, 8].map((factor) => (meaning === "spacing" ? coarsest / factor : coarsest * factor));
}
