import { memo } from "../../base/memo.ts";
import type { Vector } from "../../base/vector.ts";
import { CELLS, type CellType } from "../../element/cell.ts";
import { interiorLattice, lattice } from "../../element/lattice.ts";
import { nestedNodes, type PartOrder, surfaceNodes } from "../dataset/node-order.ts";
import { type ElementShape, latticeShape, linearShape, PYRAMID_VERTICES, pyramidShape } from "../dataset/shapes.ts";

type Family = Exclude<CellType, "point"> | "pyramid";

export const POINT_TYPE = 15;

/** Gmsh's numbers for the complete elements of order 1, 2, … */
export const COMPLETE_TYPES: Record<Family, readonly number[]> = {
  edge: [1, 8, 26, 27, 28, 62, 63, 64, 65, 66],
  triangle: [2, 9, 21, 23, 25, 42, 43, 44, 45, 46],
  quadrangle: [3, 10, 36, 37, 38, 47, 48, 49, 50, 51],
  tetrahedron: [4, 11, 29, 30, 31, 71, 72, 73, 74, 75],
  prism: [6, 13, 90, 91, 106, 107, 108, 109, 110],
  hexahedron: [5, 12, 92, 93, 94, 95, 96, 97, 98],
  pyramid: [7, 14, 118, 119, 120, 121, 122, 123, 124],
};

/** And for those with nodes on their edges only. */
const SERENDIPITY_TYPES: Record<Family, readonly number[]> = {
  edge: [],
  triangle: [2, 9, 20, 22, 24, 52, 53, 54, 55, 56],
  quadrangle: [3, 16, 39, 40, 41, 57, 58, 59, 60, 61],
  tetrahedron: [4, 11, 137, 32, 33, 79, 80, 81, 82, 83],
  prism: [6, 18, 111, 112, 113, 114, 115, 116, 117],
  hexahedron: [5, 17, 99, 100, 101, 102, 103, 104, 105],
  pyramid: [7, 19],
};

const LAYOUTS: Record<Family, PartOrder> = {
  edge: { edges: "01" },
  triangle: { edges: "01 12 20" },
  quadrangle: { edges: "01 12 23 30" },
  tetrahedron: { edges: "01 12 20 30 32 31", faces: "021 013 032 312" },
  prism: { edges: "01 02 03 12 14 25 34 35 45", faces: "021 345 0143 0352 1254" },
  hexahedron: { edges: "01 03 04 12 15 23 26 37 45 47 56 67", faces: "0321 0154 0473 1265 2376 4567" },
  pyramid: { vertices: PYRAMID_VERTICES, edges: "01 03 04 12 14 23 24 34", faces: "014 304 124 234 0321" },
};

/** By how much the order of the cell inside a cell is lower. */
const INTERIOR_ORDER_DROP = { triangle: 3, quadrangle: 2, tetrahedron: 4, hexahedron: 2, pyramid: 3 };

function interiorNodes(family: Family | "point", order: number): Vector[] {
  if (family === "point" || family === "edge") return [];
  if (family === "prism") {
    const inside = interiorLattice("edge", order).map(([step]) => step);
    const heights = inside.length > 1 ? [1, order - 1, ...inside.slice(1, -1)] : inside;
    return interiorNodes("triangle", order).flatMap(([x, y]) => heights.map((z): Vector => [x, y, z]));
  }
  const dimension = family === "pyramid" ? 3 : CELLS[family].dimension;
  return nestedNodes(dimension, order - INTERIOR_ORDER_DROP[family], (lower) => gmshNodes(family, lower));
}

function nodesOnSurface(family: Family, order: number, layout: PartOrder): Vector[] {
  return surfaceNodes(family === "pyramid" ? "hexahedron" : family, order, layout, interiorNodes);
}

/** The nodes of a complete element in Gmsh's order, in steps of 1/order. */
export const gmshNodes = memo((family: Family | "point", order: number): Vector[] =>
  family === "point"
    ? lattice(family, 1)
    : [...nodesOnSurface(family, order, LAYOUTS[family]), ...interiorNodes(family, order)],
);

export const gmshShape = memo((type: number): ElementShape | undefined => {
  if (type === POINT_TYPE) return linearShape("point");
  for (const family of Object.keys(LAYOUTS) as Family[]) {
    const isComplete = COMPLETE_TYPES[family].includes(type);
    const order = (isComplete ? COMPLETE_TYPES : SERENDIPITY_TYPES)[family].indexOf(type) + 1;
    if (order === 0) continue;
    const nodes = isComplete
      ? gmshNodes(family, order)
      : nodesOnSurface(family, order, { ...LAYOUTS[family], faces: "" });
    return family === "pyramid" ? pyramidShape(order, nodes) : latticeShape(family, order, nodes);
  }
  return undefined;
});
