import { sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { counted, formatCount, quote } from "../../base/wording.ts";
import type { DataArray, Dataset } from "../dataset/dataset.ts";
import { type Nodes, VTK, VTK_TYPES } from "./cell-types.ts";
import { CellConverter } from "./cells.ts";

/** Some cells in order. */
export interface CellList {
  readonly count: number;
  typeOf(cell: number): number;
  /** The result may be overwritten by the next call. */
  nodesOf(cell: number): Nodes;
}

/** One piece of a data set as either kind of VTK file has it. */
export interface VtkPiece {
  readonly points: Float64Array;
  readonly cells: readonly CellList[];
  readonly arrays: readonly DataArray[];
  readonly warnings: readonly string[];
  readonly time?: number;
  readonly title?: string;
}

/** The types of the four lists of polygonal data, in the order in which their cells are numbered. */
export const POLYDATA_TYPES = [VTK.polyVertex, VTK.polyLine, VTK.polygon, VTK.strip];

/** The names under which a file gives its time. */
export const TIME_NAMES = /^(TimeValue|TIME)$/i;

const GHOST_ARRAYS = /^vtkGhost(Type|Levels)$/;
const [DUPLICATE_CELL, REFINED_CELL, HIDDEN_CELL, HIDDEN_POINT] = [1, 8, 32, 2];

/** The part of `items` that ends at `ends[index]` and begins at the end before. */
export function rowByOffsets(items: Float64Array, ends: Float64Array, index: number): Float64Array {
  const [start, end] = [index === 0 ? 0 : ends[index - 1], ends[index]];
  if (start >= 0 && start <= end && end <= items.length) return items.subarray(start, end);
  throw new InputError(`The offset ${end} of entry ${index} is out of order, or out of range of its list.`);
}

export function listedCells(connectivity: Float64Array, ends: Float64Array, types: Float64Array | number): CellList {
  return {
    count: ends.length,
    typeOf: (cell) => (typeof types === "number" ? types : types[cell]),
    nodesOf: (cell) => rowByOffsets(connectivity, ends, cell),
  };
}

function checkSizes({ points, cells, arrays }: VtkPiece): void {
  const notFinite = points.findIndex((coordinate) => !Number.isFinite(coordinate));
  if (notFinite >= 0) throw new InputError(`A coordinate of point ${Math.floor(notFinite / 3)} is not finite.`);
  for (const { name, location, components, values } of arrays) {
    const expected = location === "point" ? points.length / 3 : sum(cells.map(({ count }) => count));
    if (values.length === expected * components) continue;
    const found = formatCount(values.length / components);
    throw new InputError(`The array ${quote(name)} has ${found} values, but there are ${counted(expected, location)}.`);
  }
  if (arrays.some(({ name }) => name === "RationalWeights")) {
    throw new InputError("Rational Bézier cells are not supported.");
  }
  const degrees = arrays.find(({ name }) => name === "HigherOrderDegrees")?.values;
  if (degrees?.some((degree, at) => degree > 0 && degree !== degrees[at - (at % 3)])) {
    throw new InputError("Lagrange cells with a different degree in each direction are not supported.");
  }
}

/** Whether a cell is a copy of another piece's, or is blanked. */
function ghostTest(arrays: readonly DataArray[]): (cell: number, nodes: Nodes) => boolean {
  const ghosts = arrays.filter(({ name }) => GHOST_ARRAYS.test(name));
  const ofCells = ghosts.find(({ location }) => location === "cell");
  const ofPoints = ghosts.find(({ name, location }) => location === "point" && name === "vtkGhostType")?.values;
  const mask = ofCells?.name === "vtkGhostType" ? DUPLICATE_CELL | REFINED_CELL | HIDDEN_CELL : ~0;
  return (cell: number, nodes: Nodes): boolean =>
    (ofCells !== undefined && (ofCells.values[cell] & mask) !== 0) ||
    (ofPoints !== undefined && nodes.some((node: number) => ofPoints[node] & HIDDEN_POINT));
}

function withCentres(values: Float64Array, components: number, centres: readonly number[][]): Float64Array {
  if (centres.length === 0) return values;
  const extended = new Float64Array(values.length + components * centres.length);
  extended.set(values);
  for (let at = 0; at < components * centres.length; at++) {
    const around = centres[Math.floor(at / components)];
    extended[values.length + at] =
      sum(around.map((point) => values[point * components + (at % components)])) / around.length;
  }
  return extended;
}

/** Points without any cells are a cloud. */
function cloudOf(pointCount: number): CellList {
  return { count: pointCount, typeOf: () => VTK_TYPES.point[0], nodesOf: (point) => Int32Array.of(point) };
}

/** Gmsh's points and lines in no physical group, in a file that Gmsh has saved or meshio has converted. */
function strayTest({ arrays, title = "" }: VtkPiece): Dataset["isStray"] {
  if (!title.includes("Created by Gmsh") && !arrays.some(({ name }) => name.startsWith("gmsh:"))) return undefined;
  const groups = arrays.find(({ name }) => name === "gmsh:physical" || name === "CellEntityIds")?.values;
  return (dimension, _label, source) => dimension < 2 && !(groups && groups[source] > 0);
}

export function datasetOfPiece(piece: VtkPiece): Dataset {
  checkSizes(piece);
  const { points, time } = piece;
  const isCloud = piece.cells.every(({ count }) => count === 0);
  const converter = new CellConverter(points);
  const isGhost = ghostTest(piece.arrays);
  let source = 0;
  for (const { count, typeOf, nodesOf } of isCloud ? [cloudOf(points.length / 3)] : piece.cells) {
    for (let cell = 0; cell < count; cell++, source++) {
      const nodes = nodesOf(cell);
      if (!isGhost(source, nodes)) converter.add(typeOf(cell), nodes, source);
    }
  }
  const { elements, centres } = converter;
  const arrays = piece.arrays
    .filter(({ name, values }) => !GHOST_ARRAYS.test(name) && name !== "HigherOrderDegrees" && values.length > 0)
    .map((array) =>
      array.location === "point" ? { ...array, values: withCentres(array.values, array.components, centres) } : array,
    );
  const warnings = [...piece.warnings, ...converter.warnings];
  return {
    points: withCentres(points, 3, centres),
    elements,
    groups: [],
    arrays,
    warnings,
    time,
    isStray: strayTest(piece),
  };
}
