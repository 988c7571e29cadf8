import { indices } from "../../base/arrays.ts";
import { memo } from "../../base/memo.ts";
import type { Vector } from "../../base/vector.ts";
import type { CellType } from "../../element/cell.ts";
import { readPlain } from "../bytes/decode.ts";
import { finiteCoordinate } from "../bytes/numbers.ts";
import { Scanner } from "../bytes/scanner.ts";
import { type ByteSource, readAll } from "../bytes/source.ts";
import { type DataArray, ElementList } from "../dataset/dataset.ts";
import { documentOf } from "../dataset/fields.ts";
import { numberedGroups } from "../dataset/labels.ts";
import { surfaceNodes } from "../dataset/node-order.ts";
import { type ElementShape, latticeShape, linearShape } from "../dataset/shapes.ts";
import { type Document, inFile, missingFile, type OpenContext } from "../document.ts";
import type { FileType } from "../format-table.ts";
import { MAX_COMPONENTS } from "../limits.ts";
import { siblingName } from "../paths.ts";
import type { Reader } from "../reader.ts";

interface Nodes {
  readonly points: Float64Array;
  readonly dimension: number;
  /** 0 or 1. */
  readonly firstNumber: number;
  readonly arrays: DataArray[];
}

/** The edges of the nodes that `-o2` adds. */
const quadraticShape = memo((type: CellType): ElementShape => {
  const edges = type === "triangle" ? "12 20 01" : "23 03 01 12 13 20";
  return latticeShape(
    type,
    2,
    surfaceNodes(type, 2, { edges }, (): Vector[] => []),
  );
});

function readAttributes(scanner: Scanner, rows: number, location: DataArray["location"]): DataArray[] {
  const count = scanner.atLineEnd() ? 0 : scanner.natural("the number of attributes");
  if (count > MAX_COMPONENTS) scanner.fail(`There can be at most ${MAX_COMPONENTS} attributes.`);
  scanner.checkCount(rows * count, "value");
  return indices(count).map((at) => ({
    name: `attribute${at + 1}`,
    location,
    components: 1,
    values: new Float64Array(rows),
  }));
}

function expectEnd(scanner: Scanner): void {
  if (scanner.peek() >= 0) scanner.failExpecting("the end of the file after as many lines as were declared");
}

function readNodes(scanner: Scanner): Nodes {
  const count = scanner.checkCount(scanner.natural("the number of points"), "point", 6);
  const dimension = scanner.natural("the dimension");
  if (dimension !== 2 && dimension !== 3) scanner.fail("The dimension must be 2 or 3.");
  const arrays = readAttributes(scanner, count, "point");
  scanner.skipLine();
  const points = new Float64Array(3 * count);
  let firstNumber = 0;
  for (let point = 0; point < count; point++) {
    const number = scanner.natural("a point's number");
    if (point === 0) firstNumber = number;
    if (number !== firstNumber + point) scanner.fail(`Expected point ${firstNumber + point}, but found ${number}.`);
    for (let axis = 0; axis < dimension; axis++) {
      points[3 * point + axis] = finiteCoordinate(scanner, scanner.number("a number (a coordinate)"));
    }
    for (const { values } of arrays) values[point] = scanner.number("a number (an attribute)");
    scanner.skipLine();
  }
  expectEnd(scanner);
  return { points, dimension, firstNumber, arrays };
}

function readElement(scanner: Scanner, { points, firstNumber }: Nodes, size: number): number[] {
  scanner.natural("an element's number");
  return indices(size).map(() => {
    const point = scanner.natural("a point's number") - firstNumber;
    if (point >= 0 && point < points.length / 3) return point;
    return scanner.fail(`Point ${point + firstNumber} is out of range. Is this the .node file of this mesh?`);
  });
}

/** A single attribute of whole numbers is the region. Others are cell data, and are given back. */
function readCells(scanner: Scanner, nodes: Nodes, elements: ElementList): { size: number; arrays: DataArray[] } {
  const count = scanner.checkCount(scanner.natural("the number of cells"), "cell", 8);
  const size = scanner.natural("the number of nodes of a cell");
  const type = nodes.dimension === 2 ? "triangle" : "tetrahedron";
  const shape =
    [linearShape(type), quadraticShape(type)].find((each) => each.size === size) ??
    scanner.fail(`A ${type} cannot have ${size} nodes.`);
  const arrays = readAttributes(scanner, count, "cell");
  for (let cell = 0; cell < count; cell++) {
    const points = readElement(scanner, nodes, size);
    for (const { values } of arrays) values[cell] = scanner.number("a number (an attribute)");
    elements.add(shape, points, cell, 0);
  }
  expectEnd(scanner);
  if (arrays.length !== 1 || !arrays[0].values.every((value) => value === (value | 0))) return { size, arrays };
  elements.blocks[0]?.labels.items.set(arrays[0].values);
  return { size, arrays: [] };
}

/** The marked faces of a `.face` file, or the marked edges of an `.edge` file. */
function readSides(scanner: Scanner, nodes: Nodes, elements: ElementList, isQuadratic: boolean): void {
  const count = scanner.checkCount(scanner.natural("the number of sides"), "side", 6);
  if (scanner.atLineEnd() || scanner.natural("0, or 1 for markers") === 0) return;
  const shape = linearShape(nodes.dimension === 2 ? "edge" : "triangle");
  for (let side = 0; side < count; side++) {
    const points = readElement(scanner, nodes, isQuadratic && nodes.dimension === 3 ? 6 : shape.size);
    const marker = scanner.integer("a marker");
    if (marker !== 0) elements.add(shape, points, -1, marker);
    scanner.skipLine();
  }
  expectEnd(scanner);
}

/** Reads the files of TetGen or Triangle, starting from `NAME.node` or from `NAME.ele`. */
async function read(source: ByteSource, type: FileType, context: OpenContext): Promise<Document> {
  const bytes = await readAll(source, context.task);
  const given = type === "tetgen-nodes" ? ".node" : ".ele";
  const { path, task } = context;
  const readPart = async <Result>(suffix: string, parse: (scanner: Scanner) => Result): Promise<Result | undefined> => {
    if (suffix === given) return parse(new Scanner(bytes));
    const file = context.findFile?.(siblingName(path, suffix), path);
    return file && inFile(file.path, async () => parse(new Scanner(await readPlain(file.open(), task))));
  };
  const elements = new ElementList();
  const nodes = await readPart(".node", readNodes);
  if (!nodes) throw missingFile(siblingName(path, ".node"));
  const cells = await readPart(".ele", (scanner) => readCells(scanner, nodes, elements));
  if (!cells) throw missingFile(siblingName(path, ".ele"));
  const { points, dimension } = nodes;
  await readPart(dimension === 2 ? ".edge" : ".face", (scanner) => readSides(scanner, nodes, elements, cells.size > 4));
  const groups = [dimension - 1, dimension].flatMap((each) => numberedGroups(elements, each));
  return documentOf({ points, elements, groups, arrays: [...nodes.arrays, ...cells.arrays], warnings: [] }, context);
}

export const reader: Reader = { read };
