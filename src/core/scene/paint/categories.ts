// Labels and materials: a colour for each value of a field that is constant on cells.
import type { Quantity } from "../../analysis/quantity.ts";
import { InputError } from "../../base/errors.ts";
import { memoPerObject } from "../../base/memo.ts";
import { cellNodes } from "../../field/dofs.ts";
import { CATEGORIES, categoryColour } from "../../figure/colour-maps.ts";
import { formatNumber } from "../../figure/ticks.ts";
import { nodesOf } from "../../mesh/numbering.ts";
import { plainCoefficients } from "../geometry/coefficients.ts";
import type { Patches } from "../geometry/patches.ts";
import type { Coefficients, LegendEntry } from "../picture.ts";

export const MAX_CATEGORIES = 256;

/** The finite values, in increasing order. It stops at one more than the limit. */
export const distinctValues = memoPerObject(({ values }: Pick<Quantity, "values">): number[] => {
  const found = new Set<number>();
  for (let at = 0; at < values.length && found.size <= MAX_CATEGORIES; at++) {
    if (Number.isFinite(values[at])) found.add(values[at] + 0);
  }
  return [...found].sort((a, b) => a - b);
});

/** The index of each value's colour. */
export type Categories = ReadonlyMap<number, number>;

/** Where the colours suffice, a whole number has the same one in every frame and file. */
export function categoriesOf(quantities: readonly Quantity[]): Categories {
  const values = [...new Set(quantities.flatMap(distinctValues))].sort((a, b) => a - b);
  if (values.length > MAX_CATEGORIES) {
    throw new InputError(`-categories is for at most ${MAX_CATEGORIES} different values, and this field has more.`);
  }
  const count = CATEGORIES.length;
  const own = values.map((value) => ((value % count) + count) % count);
  const areApart = values.every(Number.isInteger) && new Set(own).size === values.length;
  return new Map(values.map((value, rank) => [value, areApart ? own[rank] : rank]));
}

export function categoryLegend(categories: Categories, name: string): LegendEntry[] {
  return [...categories].map(([value, index]) => ({
    label: `${name} ${Number.isInteger(value) ? value : formatNumber(value, 6)}`,
    colour: categoryColour(index),
    shape: "area",
    isExact: true,
  }));
}

export function categoryCoefficients({ cells }: Patches, quantity: Quantity, categories: Categories): Coefficients {
  const nodes = cellNodes(quantity.space);
  const colours = cells.map((cell) => categories.get(quantity.values[nodesOf(nodes, cell)[0]] + 0) ?? -1);
  return plainCoefficients(colours, 1, false);
}
