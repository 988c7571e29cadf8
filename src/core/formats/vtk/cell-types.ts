import { memo } from "../../base/memo.ts";
import { scale, type Vector } from "../../base/vector.ts";
import { CELLS, type CellType } from "../../element/cell.ts";
import { interiorLattice, lattice } from "../../element/lattice.ts";
import { nestedNodes, type PartOrder, surfaceNodes } from "../dataset/node-order.ts";
import {
  bezierShape,
  type ElementShape,
  latticeShape,
  linearShape,
  PYRAMID_VERTICES,
  pyramidShape,
  serendipityShape,
} from "../dataset/shapes.ts";

/** VTK's numbers for each of our cells: linear, with all quadratic nodes, Lagrange, and Bézier. */
export const VTK_TYPES: Record<CellType, readonly number[]> = {
  point: [1],
  edge: [3, 21, 68, 75],
  triangle: [5, 22, 69, 76],
  quadrangle: [9, 28, 70, 77],
  tetrahedron: [10, 24, 71, 78],
  prism: [13, 32, 73, 80],
  hexahedron: [12, 29, 72, 79],
};

/** Types that stand for several cells, or that need more than a shape. */
export const VTK = {
  empty: 0,
  polyVertex: 2,
  polyLine: 4,
  strip: 6,
  polygon: 7,
  pentagonalPrism: 15,
  hexagonalPrism: 16,
  polyhedron: 42,
} as const;

/** The equispaced nodes of a cell of this order are few enough to be worth listing. */
const MAX_ORDERS = [1, 20, 20, 12];

const LAYOUTS: Record<CellType, PartOrder> = {
  point: {},
  edge: { edges: "01" },
  triangle: { edges: "01 12 20" },
  quadrangle: { edges: "01 12 32 03" },
  tetrahedron: { edges: "01 12 20 03 13 23", faces: "013 231 032 021" },
  prism: { edges: "01 12 20 34 45 53 03 14 25", faces: "012 345 0143 1254 2035" },
  hexahedron: { edges: "01 12 32 03 45 56 76 47 04 15 26 37", faces: "0374 1265 0154 3267 0123 4567" },
};

function insideSimplex(type: CellType, order: number): Vector[] {
  const { dimension } = CELLS[type];
  return nestedNodes(dimension, order - dimension - 1, (lower) => vtkNodes(type, lower));
}

/** The nodes of a Lagrange cell in VTK's order, in steps of 1/order. Quadratic cells have the same order. */
export const vtkNodes = memo((type: CellType, order: number): Vector[] => {
  const interior = CELLS[type].isSimplex ? insideSimplex : interiorLattice;
  const inside = CELLS[type].dimension > 1 ? interior(type, order) : [];
  return [...surfaceNodes(type, order, LAYOUTS[type], interior), ...inside];
});

export type Nodes = Float64Array | Int32Array;

/** VTK 9 swapped the last two edges of a Lagrange hexahedron. */
export function withLastEdgesSwapped(nodes: Nodes, order: number): Nodes {
  const [third, fourth, end] = [10, 11, 12].map((edge) => 8 + edge * (order - 1));
  const swapped = nodes.slice();
  swapped.set(nodes.subarray(fourth, end), third);
  swapped.set(nodes.subarray(third, fourth), fourth);
  return swapped;
}

function quadraticWith(type: CellType, count: number): ElementShape {
  return latticeShape(type, 2, vtkNodes(type, 2).slice(0, count));
}

function lexicographic(type: CellType): ElementShape {
  const vertices = CELLS[type].vertices.toSorted((a, b) => a[2] - b[2] || a[1] - b[1] || a[0] - b[0]);
  return latticeShape(type, 1, vertices);
}

function pyramid(order: number): ElementShape {
  const layout = { vertices: PYRAMID_VERTICES, edges: "01 12 23 30 04 14 24 34" };
  return pyramidShape(order, surfaceNodes("hexahedron", order, layout, interiorLattice));
}

const OTHER_SHAPES: Record<number, () => ElementShape> = {
  8: () => lexicographic("quadrangle"),
  11: () => lexicographic("hexahedron"),
  14: () => pyramid(1),
  23: () => quadraticWith("quadrangle", 8),
  25: () => quadraticWith("hexahedron", 20),
  26: () => quadraticWith("prism", 15),
  27: () => pyramid(2),
  30: () => latticeShape("quadrangle", 2, vtkNodes("quadrangle", 2).slice(0, 7).toSpliced(5, 1)),
  31: () => quadraticWith("prism", 12),
  33: () => quadraticWith("hexahedron", 24),
  34: () =>
    serendipityShape("triangle", 3, [
      ...vtkNodes("triangle", 2).map((node) => scale(node, 1 / 2)),
      CELLS.triangle.centre,
    ]),
  35: () => latticeShape("edge", 3, vtkNodes("edge", 3)),
};

const shapeOfOrder = memo((type: CellType, order: number, isBezier: boolean): ElementShape => {
  if (order === 1) return linearShape(type);
  return (isBezier ? bezierShape : latticeShape)(type, order, vtkNodes(type, order));
});

/** The shape of a cell with so many nodes. One of a fixed size is given whatever the count. */
export const vtkShape = memo((code: number, count: number): ElementShape | undefined => {
  if (code in OTHER_SHAPES) return OTHER_SHAPES[code]();
  const type = (Object.keys(VTK_TYPES) as CellType[]).find((each) => VTK_TYPES[each].includes(code));
  if (!type) return undefined;
  const kind = VTK_TYPES[type].indexOf(code);
  if (kind < 2) return shapeOfOrder(type, kind + 1, false);
  if (type === "triangle" && kind === 2 && count === 7) return vtkShape(34, count);
  for (let order = 1; order <= MAX_ORDERS[CELLS[type].dimension]; order++) {
    const size = lattice(type, order).length;
    if (size >= count) return size === count ? shapeOfOrder(type, order, kind === 3) : undefined;
  }
  return undefined;
});
