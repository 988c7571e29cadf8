import { CELL_TYPES, type CellType } from "./cell.ts";
import type { Element } from "./element.ts";
import { bernsteinElement } from "./families/bernstein.ts";
import { bubbleElement } from "./families/bubble.ts";
import { crouzeixRaviartElement } from "./families/crouzeix-raviart.ts";
import { discontinuousElement, lagrangeElement } from "./families/lagrange.ts";
import { raviartThomasElement } from "./families/raviart-thomas.ts";
import { warburtonElement } from "./families/warburton.ts";
import { MAX_DEGREE } from "./lagrange-basis.ts";
import { bernsteinTex, lagrangeTex } from "./tex.ts";

/** The language, the readers, the basis explorer and `docs/elements.md` all take a family from this table. */
export interface Family {
  readonly label: string;
  /** As a problem or a file writes it, with `{k}` for the degree if it has more than one. */
  readonly spelling: string;
  readonly lowestDegree: number;
  readonly highestDegree: number;
  readonly cells: readonly CellType[];
  /** Whether `space()` offers it. The others are read from files. */
  readonly isInLanguage: boolean;
  /** For the manual, in Markdown. */
  readonly help: string;
  /** For the basis explorer: what sets its functions apart, in a sentence or two. */
  readonly remark: string;
  /** The highest degrees that the explorer shows, in the plane and in a solid, if lower than its usual ones. */
  readonly explorerDegrees?: readonly [number, number];
  element(cell: CellType, degree: number): Element;
  /** A basis function in TeX, in terms of the barycentric coordinates. */
  formula?(cell: CellType, degree: number, node: number): string;
}

const ALL_BUT_POINTS = CELL_TYPES.slice(1);

const ROWS = {
  lagrange: {
    label: "Lagrange",
    spelling: "P{k}",
    lowestDegree: 0,
    highestDegree: MAX_DEGREE,
    cells: CELL_TYPES,
    isInLanguage: true,
    help: "Total degree k on triangles and tetrahedra, degree k in each variable on quadrangles and hexahedra, and the product of the two on prisms. Nodes are equally spaced. `P0` is constant in each cell, and so discontinuous.",
    remark: "Each function is 1 at its own node and 0 at all the others.",
    element: lagrangeElement,
    formula: lagrangeTex,
  },
  discontinuous: {
    label: "Lagrange, discontinuous",
    spelling: "P{k}d",
    lowestDegree: 0,
    highestDegree: MAX_DEGREE,
    cells: CELL_TYPES,
    isInLanguage: true,
    help: "The same functions, with no node shared between cells.",
    remark: "Cells share no node, so each function lives on one cell. Nodes are drawn a little inside their cell.",
    element: discontinuousElement,
    formula: lagrangeTex,
  },
  warburton: {
    label: "Lagrange, Warburton's nodes",
    spelling: "P{k}[warburton]",
    lowestDegree: 1,
    highestDegree: MAX_DEGREE,
    cells: CELL_TYPES,
    isInLanguage: false,
    help: "The space of `Pk`, with nodes that are Gauss-Lobatto points along each edge.",
    remark: "The nodes crowd towards the boundary, which keeps the functions from swinging at high degrees.",
    element: warburtonElement,
  },
  bernstein: {
    label: "Bernstein",
    spelling: "B{k}",
    lowestDegree: 1,
    highestDegree: MAX_DEGREE,
    cells: CELL_TYPES,
    isInLanguage: false,
    help: "The space of `Pk`, in Bernstein's basis.",
    remark: "The functions are never negative and add up to 1. Each is largest at its node, but need not be 1 there.",
    element: bernsteinElement,
    formula: bernsteinTex,
  },
  bubble: {
    label: "P1 with a bubble",
    spelling: "P1b",
    lowestDegree: 1,
    highestDegree: 1,
    cells: ALL_BUT_POINTS,
    isInLanguage: true,
    help: "`P1` with a bubble in each cell. With a `P1` pressure it is the MINI element.",
    remark: "The bubble is 1 at the centre of a cell and 0 on its boundary. The other functions are 0 at the centre.",
    element: bubbleElement,
  },
  "crouzeix-raviart": {
    label: "Crouzeix-Raviart",
    spelling: "CR",
    lowestDegree: 1,
    highestDegree: 1,
    cells: ["edge", "triangle", "tetrahedron"],
    isInLanguage: true,
    help: "Linear in each cell, with a node at the midpoint of each side. With a `P0` pressure it is stable for Stokes's equations in `grad(u)`. A vector gets a warning in a form that does not control its whole gradient, such as one in `D(u)`, unless `jump(u)` is penalised. It also gets one on a curved or axisymmetric mesh, where a constant pressure moves it.",
    remark: "Each function is 1 on its own side and 0 at the midpoints of the others. It jumps between cells.",
    element: crouzeixRaviartElement,
  },
  "raviart-thomas": {
    label: "Raviart-Thomas",
    spelling: "RT{k}",
    lowestDegree: 0,
    // Its interior moments, against monomials, are too ill-conditioned beyond.
    highestDegree: 4,
    cells: ALL_BUT_POINTS,
    isInLanguage: true,
    help: "Vectors, of which a condition can fix only `dot(u, normal())`. `interpolate` into it projects.",
    remark:
      "A vector whose flux is 0 at every node on a side but its own. Functions without any flux share the centre.",
    explorerDegrees: [3, 2],
    element: raviartThomasElement,
  },
} satisfies Record<string, Family>;

export type FamilyName = keyof typeof ROWS;

export const FAMILIES: Readonly<Record<FamilyName, Family>> = ROWS;

export const FAMILY_NAMES = Object.keys(FAMILIES) as FamilyName[];
