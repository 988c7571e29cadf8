import type { CellType } from "../../element/cell.ts";

export interface Family {
  readonly label: string;
  /** What sets it apart, in a sentence or two. */
  readonly remark: string;
  readonly lowestDegree: number;
  readonly highestDegree: number;
  /** As a problem or a `.field` file has it. */
  name(degree: number): string;
}

export const FAMILIES = {
  lagrange: {
    label: "Lagrange",
    remark: "Each function is 1 at its own node and 0 at all the others.",
    lowestDegree: 0,
    highestDegree: 10,
    name: (degree) => `P${degree}`,
  },
  discontinuous: {
    label: "Lagrange, discontinuous",
    remark: "Cells share no node, so each function lives on one cell. Nodes are drawn a little inside their cell.",
    lowestDegree: 0,
    highestDegree: 10,
    name: (degree) => `P${degree}d`,
  },
  warburton: {
    label: "Lagrange, Warburton's nodes",
    remark: "The nodes crowd towards the boundary, which keeps the functions from swinging at high degrees.",
    lowestDegree: 1,
    highestDegree: 10,
    name: (degree) => `P${degree}[warburton]`,
  },
  bernstein: {
    label: "Bernstein",
    remark: "The functions are never negative and add up to 1. Each is largest at its node, but need not be 1 there.",
    lowestDegree: 1,
    highestDegree: 10,
    name: (degree) => `B${degree}`,
  },
  bubble: {
    label: "P1 with a bubble",
    remark: "The bubble is 1 at the centre of a cell and 0 on its boundary. The other functions are 0 at the centre.",
    lowestDegree: 1,
    highestDegree: 1,
    name: () => "P1b",
  },
  "raviart-thomas": {
    label: "Raviart-Thomas",
    remark:
      "A vector whose flux is 0 at every node on a side but its own. Functions without any flux share the centre.",
    lowestDegree: 0,
    highestDegree: 3,
    name: (degree) => `RT${degree}`,
  },
} satisfies Record<string, Family>;

export type FamilyName = keyof typeof FAMILIES;

export const RULES = { none: "none", gauss: "Gauss", gauss_lobatto: "Gauss-Lobatto" } as const;

/** One function of one basis, and the quadrature rule to show with it. */
export interface BasisChoice {
  /** A reference cell, or the mesh of something that is open. */
  readonly source:
    | { readonly cell: CellType }
    | { readonly item: string; readonly frame: number; readonly mark: string };
  readonly family: FamilyName;
  readonly degree: number;
  readonly node: number;
  readonly rule: keyof typeof RULES;
  /** The degree for which the rule is exact. */
  readonly order: number;
}

/** A solid of a higher degree has more nodes than can be told apart. */
const HIGHEST_SOLID_DEGREE = 6;

export function degreeLimits(family: FamilyName, dimension: number): [number, number] {
  const { lowestDegree, highestDegree } = FAMILIES[family];
  if (dimension < 3) return [lowestDegree, highestDegree];
  return [lowestDegree, Math.min(highestDegree, family === "raviart-thomas" ? 2 : HIGHEST_SOLID_DEGREE)];
}
