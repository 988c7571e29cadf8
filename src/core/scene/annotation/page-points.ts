// Triangles and segments on the page, cut at the levels of functions that are linear on them.
import { between, type Vector } from "../../base/vector.ts";
import type { Pixel } from "../../figure/shapes.ts";

/** A vertex. Its value is a fraction of the colour scale or a category, and NaN where the field is not finite. */
export interface PagePoint {
  readonly at: Pixel;
  readonly value: number;
  readonly reference: Vector;
  /** How far it is beyond the cutting plane. */
  readonly beyond: number;
}

function pointBetween(a: PagePoint, b: PagePoint, share: number): PagePoint {
  const mixed = (from: number, to: number): number => from + share * (to - from);
  return {
    at: [mixed(a.at[0], b.at[0]), mixed(a.at[1], b.at[1])],
    value: mixed(a.value, b.value),
    reference: between(a.reference, b.reference, share),
    beyond: mixed(a.beyond, b.beyond),
  };
}

/** Interpolates from the lower end, so that two triangles agree on their common side. */
export function crossing(a: PagePoint, b: PagePoint, level: number, key: "value" | "beyond" = "value"): PagePoint {
  if (a[key] > b[key]) return crossing(b, a, level, key);
  return { ...pointBetween(a, b, (level - a[key]) / (b[key] - a[key])), [key]: level };
}

export function sidesOf(corners: readonly PagePoint[]): [PagePoint, PagePoint][] {
  return corners.map((corner, at) => [corner, corners[(at + 1) % corners.length]]);
}

/** The part of a convex polygon or of a segment in which a function is from `low` up to `high`. */
export function partWithin(
  corners: readonly PagePoint[],
  low: number,
  high: number,
  key: "value" | "beyond" = "value",
): PagePoint[] {
  const isWithin = (point: PagePoint): boolean => point[key] >= low && point[key] < high;
  return sidesOf(corners).flatMap(([corner, next], side) => {
    // A segment has only one side.
    const levels = corners.length === 2 && side === 1 ? [] : [low, high];
    const crossed = levels.filter((level) => corner[key] < level !== next[key] < level);
    const crossings = (corner[key] < next[key] ? crossed : crossed.toReversed()).map((level) =>
      crossing(corner, next, level, key),
    );
    return isWithin(corner) ? [corner, ...crossings] : crossings;
  });
}
