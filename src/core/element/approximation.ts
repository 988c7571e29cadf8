import { InputError } from "../base/errors.ts";
import { listed, quote } from "../base/wording.ts";
import { CELLS, type CellType } from "./cell.ts";
import type { Element } from "./element.ts";
import { FAMILIES, FAMILY_NAMES, type FamilyName } from "./families.ts";

/** A family and a degree, such as `P2` or `RT0`: an element for each type of cell. */
export interface Approximation {
  readonly family: FamilyName;
  readonly degree: number;
}

export function elementOf({ family, degree }: Approximation, cell: CellType): Element {
  return FAMILIES[family].element(cell, degree);
}

export function approximationName({ family, degree }: Approximation): string {
  return FAMILIES[family].spelling.replace("{k}", String(degree));
}

/** The names that a family has, such as `"RT0" to "RT4"`, each as `write` gives it. */
export function namesOfFamily(family: FamilyName, write: (name: string) => string): string {
  const { lowestDegree, highestDegree } = FAMILIES[family];
  const degrees = [...new Set([lowestDegree, highestDegree])];
  return degrees.map((degree) => write(approximationName({ family, degree }))).join(" to ");
}

function degreeInName(name: string, family: FamilyName): number | undefined {
  const { spelling, lowestDegree } = FAMILIES[family];
  const [prefix, suffix] = spelling.split("{k}");
  if (suffix === undefined) return name === prefix ? lowestDegree : undefined;
  const digits = name.slice(prefix.length, name.length - suffix.length);
  return name === prefix + digits + suffix && /^\d+$/.test(digits) ? Number(digits) : undefined;
}

export function checkDegree({ family, degree }: Approximation, name: string): void {
  const { lowestDegree, highestDegree } = FAMILIES[family];
  if (degree > highestDegree) {
    throw new InputError(`The degree of ${quote(name)} is too high: the limit is ${highestDegree}.`);
  }
  if (degree < lowestDegree) {
    throw new InputError(`The degree of ${quote(name)} is too low: it must be at least ${lowestDegree}.`);
  }
}

/** What a name stands for in one of some families, if it is spelt like any of them. */
export function approximationNamed(name: string, families: readonly FamilyName[]): Approximation | undefined {
  for (const family of families) {
    const degree = degreeInName(name, family);
    if (degree === undefined) continue;
    checkDegree({ family, degree }, name);
    return { family, degree };
  }
  return undefined;
}

export const LANGUAGE_FAMILIES = FAMILY_NAMES.filter((family) => FAMILIES[family].isInLanguage);

export function existsOn(family: FamilyName, cells: readonly CellType[]): boolean {
  return cells.every((cell) => FAMILIES[family].cells.includes(cell));
}

export function checkExistsOn(approximation: Approximation, cells: readonly CellType[]): void {
  const { label, cells: supported } = FAMILIES[approximation.family];
  const unsupported = cells.find((cell) => !supported.includes(cell));
  if (!unsupported) return;
  const plurals = supported.map((cell) => CELLS[cell].plural);
  throw new InputError(
    `The approximation ${quote(approximationName(approximation))} (${label}) does not exist on ${CELLS[unsupported].plural}. It needs ${listed(plurals, "or")}.`,
  );
}
