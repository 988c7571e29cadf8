/** How a number that sets the resolution gives the spacing. */
interface Scale {
  readonly label: string;
  readonly isWhole: boolean;
  /** Whether it is plotted on a logarithmic axis. */
  readonly isGeometric: boolean;
  spacingOf(setting: number): number;
  settingOf(spacing: number): number;
}

function power(label: string, exponent: number): Scale {
  return {
    label,
    isWhole: exponent < 0,
    isGeometric: true,
    spacingOf: (setting) => setting ** exponent,
    settingOf: (spacing) => spacing ** (1 / exponent),
  };
}

function exponential(label: string, base: number): Scale {
  return {
    label,
    isWhole: true,
    isGeometric: false,
    spacingOf: (setting) => base ** -setting,
    settingOf: (spacing) => -Math.log(spacing) / Math.log(base),
  };
}

/** For a degree k the "spacing" is exp(-k), so that an order is the rate b of an error exp(-bk). */
export const RESOLUTION_SCALES = {
  spacing: power("a cell size or time step", 1),
  count: power("a count of cells along a side, or of steps", -1),
  "cells-2d": power("a number of cells in the plane", -1 / 2),
  "cells-3d": power("a number of cells in space", -1 / 3),
  halvings: exponential("a number of halvings", 2),
  degree: exponential("a polynomial degree", Math.E),
} satisfies Record<string, Scale>;

export type ResolutionKind = keyof typeof RESOLUTION_SCALES;

export const RESOLUTION_KINDS = Object.keys(RESOLUTION_SCALES) as ResolutionKind[];

export const SPACING_NAME = /^(h|d[txyz]|Δ.?|delta.*|tau|τ|cfl|step|time.?step|.*size|.*spacing|h_?(min|max))$/i;

/** What a param most likely is, from its name and its values. */
export function guessResolutionKind(name: string, settings: readonly number[]): ResolutionKind {
  if (SPACING_NAME.test(name) || !settings.every(Number.isInteger)) return "spacing";
  if (/^(k|p|degree|order)$/i.test(name)) return "degree";
  return /^(levels?|times|refinements?|halvings)$/i.test(name) || settings.includes(0) ? "halvings" : "count";
}
