import type { CellType } from "../../element/cell.ts";
import { FAMILIES, type FamilyName } from "../../element/families.ts";

export const RULE_LABELS = { none: "none", gauss: "Gauss", gauss_lobatto: "Gauss-Lobatto" } as const;

/** One function of one basis, and the quadrature rule to show with it. */
export interface BasisChoice {
  /** A reference cell, or the mesh of something that is open. */
  readonly source:
    | { readonly cell: CellType }
    | { readonly item: string; readonly frame: number; readonly mark: string };
  readonly family: FamilyName;
  readonly degree: number;
  readonly node: number;
  readonly rule: keyof typeof RULE_LABELS;
  /** The degree for which the rule is exact. */
  readonly order: number;
}

/** In the plane and in a solid. A higher degree has more nodes than can be told apart. */
const MAX_DEGREES = [10, 6] as const;

export function degreeLimits(family: FamilyName, dimension: number): [number, number] {
  const { lowestDegree, highestDegree, explorerDegrees = MAX_DEGREES } = FAMILIES[family];
  return [lowestDegree, Math.min(highestDegree, explorerDegrees[dimension < 3 ? 0 : 1])];
}
