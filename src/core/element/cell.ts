import { indices } from "../base/arrays.ts";
import { memo } from "../base/memo.ts";
import {
  addScaled,
  centroid,
  dot,
  normalize,
  scale,
  spannedMeasure,
  subtract,
  type Vector,
  vectorOf,
} from "../base/vector.ts";

/** In Rheolef's order, which decides the numbering of nodes. */
export const CELL_TYPES = ["point", "edge", "triangle", "quadrangle", "tetrahedron", "prism", "hexahedron"] as const;

export type CellType = (typeof CELL_TYPES)[number];

/** A vertex, edge or face of a reference cell, or the cell itself. The order of its vertices matters. */
export interface Part {
  readonly type: CellType;
  readonly vertices: readonly number[];
}

/** An affine function that is 0 on one side of the cell and positive inside. */
export interface Barycentric {
  readonly constant: number;
  readonly slope: Vector;
}

/** Every reference cell is a product of unit simplices, so it lies in [0, 1]³. */
export interface ReferenceCell {
  readonly type: CellType;
  readonly plural: string;
  readonly dimension: number;
  readonly vertices: readonly Vector[];
  /** The axes of each simplex in the product: a prism has [[0, 1], [2]]. */
  readonly factors: readonly (readonly number[])[];
  readonly isSimplex: boolean;
  /** For each axis, the vertex that lies one unit from vertex 0 along it. */
  readonly axisVertices: readonly number[];
  readonly barycentrics: readonly Barycentric[];
  /** By dimension. */
  readonly parts: readonly (readonly Part[])[];
  readonly centre: Vector;
}

/** Lists of one-digit numbers: "01 12" stands for [[0, 1], [1, 2]]. */
export function digitLists(text: string): number[][] {
  return text ? text.split(" ").map((word) => [...word].map(Number)) : [];
}

interface Definition {
  readonly plural: string;
  readonly vertices: string;
  readonly factors: string;
  readonly edges?: string;
  readonly faces?: string;
}

const DEFINITIONS: Record<CellType, Definition> = {
  point: { plural: "points", vertices: "0", factors: "" },
  edge: { plural: "edges", vertices: "0 1", factors: "0" },
  triangle: { plural: "triangles", vertices: "00 10 01", factors: "01", edges: "01 12 20" },
  quadrangle: { plural: "quadrangles", vertices: "00 10 11 01", factors: "0 1", edges: "01 12 23 30" },
  tetrahedron: {
    plural: "tetrahedra",
    vertices: "000 100 010 001",
    factors: "012",
    edges: "01 12 20 03 13 23",
    faces: "021 032 013 123",
  },
  prism: {
    plural: "prisms",
    vertices: "000 100 010 001 101 011",
    factors: "01 2",
    edges: "01 12 20 03 14 25 34 45 53",
    faces: "021 345 0143 1254 0352",
  },
  hexahedron: {
    plural: "hexahedra",
    vertices: "000 100 110 010 001 101 111 011",
    factors: "0 1 2",
    edges: "01 12 23 30 04 15 26 37 45 56 67 74",
    faces: "0321 0473 0154 4567 1265 2376",
  },
};

/** The type of a vertex, edge or face with this many vertices. */
export function sideType(vertexCount: number): CellType {
  return CELL_TYPES[vertexCount - 1];
}

function barycentricsOf(axes: readonly number[]): Barycentric[] {
  const along = (chosen: readonly number[], slope: number): Vector =>
    vectorOf([0, 1, 2].map((axis) => (chosen.includes(axis) ? slope : 0)));
  const coordinates = axes.map((axis) => ({ constant: 0, slope: along([axis], 1) }));
  return [{ constant: 1, slope: along(axes, -1) }, ...coordinates];
}

function define(type: CellType): ReferenceCell {
  const definition = DEFINITIONS[type];
  const vertices = digitLists(definition.vertices).map(vectorOf);
  const factors = digitLists(definition.factors);
  const dimension = factors.flat().length;
  const all = indices(vertices.length);
  const lists = [all.map((vertex) => [vertex]), digitLists(definition.edges ?? ""), digitLists(definition.faces ?? "")];
  const lowerParts = lists
    .slice(0, dimension)
    .map((list) => list.map((part) => ({ type: sideType(part.length), vertices: part })));
  return {
    type,
    plural: definition.plural,
    dimension,
    vertices,
    factors,
    isSimplex: factors.length <= 1,
    axisVertices: indices(dimension).map((axis) =>
      vertices.findIndex((vertex) => vertex[axis] === 1 && dot(vertex, vertex) === 1),
    ),
    barycentrics: factors.flatMap(barycentricsOf),
    parts: [...lowerParts, [{ type, vertices: all }]],
    centre: centroid(vertices),
  };
}

export const CELLS = Object.fromEntries(CELL_TYPES.map((type) => [type, define(type)])) as Record<
  CellType,
  ReferenceCell
>;

/** The cell as a part of itself. */
export function wholeCell(type: CellType): Part {
  return CELLS[type].parts[CELLS[type].dimension][0];
}

export function contains(type: CellType, point: Vector, tolerance: number): boolean {
  return CELLS[type].barycentrics.every(({ constant, slope }) => constant + dot(slope, point) >= -tolerance);
}

/** The affine map from a part's own reference cell into the cell that it belongs to. */
export interface Embedding {
  readonly origin: Vector;
  readonly axes: readonly Vector[];
}

/** The embedding of a part whose vertices, in its own order, are these vertices of the cell. */
export function embeddingOf(type: CellType, part: Part): Embedding {
  const corner = (local: number): Vector => CELLS[type].vertices[part.vertices[local]];
  const axes = CELLS[part.type].axisVertices.map((vertex) => subtract(corner(vertex), corner(0)));
  return { origin: corner(0), axes };
}

export const partEmbedding = memo(
  (type: CellType, dimension: number, index: number): Embedding =>
    embeddingOf(type, CELLS[type].parts[dimension][index]),
);

/** The barycentric coordinate that is 0 on a side. */
export function sideBarycentric(type: CellType, side: Part): Barycentric {
  const { barycentrics, vertices } = CELLS[type];
  const vanishes = ({ constant, slope }: Barycentric): boolean =>
    side.vertices.every((vertex) => constant + dot(slope, vertices[vertex]) === 0);
  return barycentrics[barycentrics.findIndex(vanishes)];
}

/** A side's outward normal, as long as the side is large compared with its own reference cell. */
export function scaledNormal(type: CellType, side: Part): Vector {
  return scale(normalize(sideBarycentric(type, side).slope), -spannedMeasure(embeddingOf(type, side).axes));
}

export function embed({ origin, axes }: Embedding, point: Vector): Vector {
  return axes.reduce((position, axis, index) => addScaled(position, axis, point[index]), origin);
}
