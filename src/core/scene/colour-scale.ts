import { isConstantRange, type ValueRange } from "../analysis/value-range.ts";
import { indices } from "../base/arrays.ts";
import type { AxisScale } from "../figure/axis-scale.ts";
import { fractionOf, valueAtFraction } from "../figure/axis-scale.ts";
import { type ColourMapName, colourAt, type Rgb } from "../figure/colour-maps.ts";
import { formatWithin, roundStep } from "../figure/ticks.ts";
import type { View } from "./view.ts";

/** Isoline i, from `first` to `last`, is at the fraction `origin + i · step` of the scale; the step differs below 0. */
export interface Levels {
  readonly origin: number;
  readonly stepBelow: number;
  readonly stepAbove: number;
  readonly first: number;
  readonly last: number;
  /** Those that are moved off a plateau, by a fraction of the scale. One that is moved by Infinity is left out. */
  readonly shifts?: readonly { readonly index: number; readonly by: number }[];
  /** The fractions of levels that are not evenly spaced. Isoline i is then at the entry i. */
  readonly listed?: readonly number[];
}

/** A plateau takes more than 4 % of a surface, so a cut and the outer faces have at most 24 each. */
export const MAX_SHIFTS = 48;
/** With more isolines than this the colours are smooth, as they would look anyway. */
export const MAX_BANDS = 64;
/** Values that differ by less than this fraction of the scale look the same. */
export const COLOUR_RESOLUTION = 1e-3;
/** What rounding leaves of 0, as a fraction of the scale, and what it does to a value in float32, relatively. */
export const LEVEL_ROUNDING = { ofZero: 1e-11, relative: 4e-7 } as const;

export interface ColourScale {
  readonly map: ColourMapName;
  readonly isReversed: boolean;
  /** The fractions at which one band of colour ends and the next begins, in increasing order. */
  readonly bands?: readonly number[];
  readonly low: number;
  readonly high: number;
  readonly log: boolean;
  readonly levels: Levels;
  /** That of the data, which the scale may cut short. */
  readonly range: ValueRange;
  /** Whether the data have one value, but for rounding. */
  readonly isConstant: boolean;
}

const DEFAULT_ISOLINES = 11;
const MAX_DECADES = 12;
const NO_LEVELS: Levels = { origin: 0, stepBelow: 1, stepAbove: 1, first: 1, last: 0 };

export function levelFractions({ origin, stepBelow, stepAbove, first, last, shifts = [], listed }: Levels): number[] {
  if (listed) return [...listed];
  const fractions = indices(Math.max(last - first + 1, 0)).map(
    (at) => origin + (first + at) * (first + at < 0 ? stepBelow : stepAbove),
  );
  for (const { index, by } of shifts) fractions[index - first] += by;
  return fractions.filter((fraction) => fraction < Infinity);
}

/** How far from a level the values of a plateau at that level may be by rounding alone. */
export function roundingAt({ low, high, log }: AxisScale, level: number): number {
  const relative = Math.min(LEVEL_ROUNDING.relative * Math.abs(level), 1e-5 * (high - low));
  // A tiny level is meant as it is, unless it is only what rounding leaves of 0.
  const isZero = !log && Math.abs(level) < 1e-15 * (high - low);
  return isZero ? LEVEL_ROUNDING.ofZero * (high - low) : relative;
}

/** The value at a fraction of the scale, without what rounding leaves of 0. */
export function formatLevel(scale: AxisScale, fraction: number, digits: number): string {
  const value = valueAtFraction(scale, fraction);
  const isZero = !scale.log && Math.abs(value) < LEVEL_ROUNDING.ofZero * (scale.high - scale.low);
  return formatWithin(isZero ? 0 : value, scale.low, scale.high, digits);
}

function logBounds(range: ValueRange, { min, max }: View): AxisScale {
  const high = max !== null && max > 0 ? max : range.max;
  const low = min !== null && min > 0 ? min : Math.max(range.smallestPositive, high / 10 ** MAX_DECADES);
  return low < high * (1 - 1e-12) ? { low, high, log: true } : { low: high / 10, high: 10 * high, log: true };
}

function linearBounds(range: ValueRange, view: View): AxisScale {
  const hasData = range.min <= range.max;
  let low = view.min ?? (hasData ? range.min : 0);
  let high = view.max ?? (hasData ? range.max : 0);
  if (view.colourMap === "diverging") {
    const reach = Math.max(Math.abs(low), Math.abs(high));
    [low, high] = [view.min ?? -reach, view.max ?? reach];
  }
  if (view.min !== null && view.max !== null && low > high) [low, high] = [high, low];
  if (!isConstantRange({ ...range, min: low, max: high })) return { low, high, log: false };
  const pinned = view.min ?? view.max ?? low;
  const margin = Math.abs(pinned) / 10 || 1;
  return {
    low: view.min ?? pinned - margin,
    high: view.min === null && view.max !== null ? pinned : pinned + margin,
    log: false,
  };
}

/** Those strictly inside the scale: a level at its end would outline nothing but an undershoot or rounding. */
function levelsFrom(origin: number, step: number): Levels {
  const margin = Math.min(COLOUR_RESOLUTION, step / 2);
  const first = Math.ceil((margin - origin) / step);
  const last = Math.floor((1 - margin - origin) / step);
  return { origin: origin + first * step, stepBelow: step, stepAbove: step, first: 0, last: last - first };
}

function roundLevels(bounds: AxisScale): Levels {
  const { low, high, log } = bounds;
  const span = log ? Math.log10(high / low) : high - low;
  const step = log && span > 3 ? Math.ceil(span / DEFAULT_ISOLINES) : roundStep(span / DEFAULT_ISOLINES);
  return levelsFrom(fractionOf(bounds, log ? 1 : Math.round(low / step) * step), step / span);
}

function levelsOf(bounds: AxisScale, view: View): Levels {
  const { iso, isoValue, isoValues, isosurfaces, isolines, negativeIsolines } = view;
  if (isoValues.length > 0) {
    const listed = isoValues.map((value) => fractionOf(bounds, value));
    return { ...NO_LEVELS, first: 0, last: listed.length - 1, listed };
  }
  if (isosurfaces > 1) return levelsFrom(0, 1 / (isosurfaces + 1));
  if (iso) {
    return {
      origin: isoValue === null ? 0.5 : fractionOf(bounds, isoValue),
      stepBelow: 1,
      stepAbove: 1,
      first: 0,
      last: 0,
    };
  }
  const zero = fractionOf(bounds, 0);
  if (negativeIsolines !== null && zero > 0 && zero < 1) {
    const count = isolines ?? Math.max(15, negativeIsolines + 1);
    const below = Math.min(negativeIsolines, count);
    const above = count - below;
    return {
      origin: zero,
      stepBelow: zero / (below + 1),
      stepAbove: (1 - zero) / (above || 1),
      first: -below,
      last: above - 1,
    };
  }
  if (isolines === null) return roundLevels(bounds);
  return isolines === 0 ? NO_LEVELS : levelsFrom(0, 1 / (isolines + 1));
}

/** Bands end at the isolines, or at round values where there are none. */
function bandsOf(bounds: AxisScale, levels: Levels): number[] | undefined {
  const own = levelFractions(levels).filter((fraction) => fraction > 0 && fraction < 1);
  const ends = own.length > 0 ? own : levelFractions(roundLevels(bounds));
  return ends.length < MAX_BANDS ? ends.toSorted((a, b) => a - b) : undefined;
}

export function colourScale(range: ValueRange, view: View): ColourScale {
  const bounds = view.log && range.max > 0 ? logBounds(range, view) : linearBounds(range, view);
  const isConstant = isConstantRange(range);
  const levels = isConstant ? NO_LEVELS : levelsOf(bounds, view);
  const bands = view.bands && !isConstant ? bandsOf(bounds, levels) : undefined;
  return { ...bounds, map: view.colourMap, isReversed: view.reverse, bands, levels, range, isConstant };
}

/** The colour of a fraction of the scale. A band has that of its middle. */
export function scaleColour({ map, isReversed, bands }: ColourScale, fraction: number): Rgb {
  const start = bands?.findLast((end) => end <= fraction) ?? 0;
  const end = bands?.find((each) => each > fraction) ?? 1;
  const place = bands ? (start + end) / 2 : fraction;
  return colourAt(map, isReversed ? 1 - place : place);
}
