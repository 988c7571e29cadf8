export const CELL_MIXES = [
  "edge",
  "triangle",
  "quadrangle",
  "triangle+quadrangle",
  "tetrahedron",
  "prism",
  "hexahedron",
  "prism+hexahedron",
] as const;

export type CellMix = (typeof CELL_MIXES)[number];

export type Interval = readonly [number, number];

export function dimensionOfMix(mix: CellMix): number {
  return mix === "edge" ? 1 : /angle/.test(mix) ? 2 : 3;
}
