import { sum } from "../../base/arrays.ts";
import { counted, didYouMean, quote, suggest } from "../../base/wording.ts";
import { CELL_TYPES, CELLS, type CellType } from "../../element/cell.ts";
import { MAX_DEGREE } from "../../element/lagrange-basis.ts";
import { COORDINATE_SYSTEMS, type CoordinateSystem } from "../../mesh/mesh.ts";
import type { Scanner } from "../bytes/scanner.ts";

/** One list of entries. Before version 4 the header does not say which types it holds. */
export interface ListHeader {
  readonly dimension?: number;
  readonly count: number;
  readonly byType?: Partial<Record<CellType, number>>;
}

export interface GeoHeader {
  readonly dimension: number;
  readonly coordinates: CoordinateSystem;
  readonly order: number;
  readonly nodeCount: number;
  /** The cells, then the faces and edges if the file has them. */
  readonly lists: readonly ListHeader[];
}

function readDimension(scanner: Scanner): number {
  const dimension = scanner.natural("the dimension");
  if (dimension < 1 || dimension > 3) scanner.fail(`The dimension is ${dimension}, but it must be 1, 2 or 3.`);
  return dimension;
}

function readCoordinateSystem(scanner: Scanner): CoordinateSystem {
  const name = scanner.word("a coordinate system");
  const system = COORDINATE_SYSTEMS.find((known) => known === name);
  return system ?? scanner.fail(`Unknown coordinate system ${quote(name)}.${suggest(name, COORDINATE_SYSTEMS)}`);
}

function readOldHeader(scanner: Scanner, version: number): GeoHeader {
  const dimension = readDimension(scanner);
  const nodeCount = scanner.natural("the number of vertices");
  const lists: ListHeader[] = [{ count: scanner.natural("the number of cells") }];
  for (let lower = dimension - 1; version > 1 && lower > 0; lower--) {
    lists.push({ dimension: lower, count: scanner.natural(`the number of ${lower === 1 ? "edges" : "faces"}`) });
  }
  const coordinates = scanner.accept("coordinate_system") ? readCoordinateSystem(scanner) : "cartesian";
  return { dimension, coordinates, order: 1, nodeCount, lists };
}

const NUMERIC_KEYS = ["order", "nodes", ...CELL_TYPES.map((type) => CELLS[type].plural)];

function readKeyedHeader(scanner: Scanner): GeoHeader {
  const numbers = new Map<string, number>();
  let coordinates: CoordinateSystem = "cartesian";
  scanner.expect("header");
  while (!scanner.accept("end")) {
    const key = scanner.word('"end header"');
    if (key === "coordinate_system") coordinates = readCoordinateSystem(scanner);
    else if (key === "dimension") numbers.set(key, readDimension(scanner));
    else if (NUMERIC_KEYS.includes(key)) numbers.set(key, scanner.natural(`a whole number after ${quote(key)}`));
    else scanner.fail(`Unknown word ${quote(key)} in the header.${didYouMean(key, ["dimension", ...NUMERIC_KEYS])}`);
  }
  scanner.expect("header");

  const required = (key: string): number => numbers.get(key) ?? scanner.fail(`The header lacks ${quote(key)}.`);
  const order = numbers.get("order") ?? 1;
  if (order < 1 || order > MAX_DEGREE) {
    scanner.fail(`The order is ${order}, but it must be from 1 to ${MAX_DEGREE}.`);
  }
  const lists = [3, 2, 1, 0].map((dimension): ListHeader => {
    const types = CELL_TYPES.filter((type) => CELLS[type].dimension === dimension);
    const byType = Object.fromEntries(types.map((type) => [type, numbers.get(CELLS[type].plural) ?? 0]));
    return { dimension, count: sum(Object.values(byType)), byType };
  });
  const present = lists.filter(({ count }) => count > 0);
  return { dimension: required("dimension"), coordinates, order, nodeCount: required("nodes"), lists: present };
}

/** Reads from the version number on, and refuses counts that the file is too short to hold. */
export function readGeoHeader(scanner: Scanner): GeoHeader {
  const version = scanner.natural("the version number");
  if (version < 1 || version > 4) scanner.fail(`Mesh format version ${version} is unknown: versions 1 to 4 exist.`);
  const header = version === 4 ? readKeyedHeader(scanner) : readOldHeader(scanner, version);
  if (!header.lists[0]?.count) scanner.fail("The header declares no cells.");
  if (header.dimension === 1 && header.coordinates === "zr") {
    scanner.fail('Coordinates "zr" need a mesh of dimension 2.');
  }
  const entries = sum(header.lists.map(({ count }) => count));
  if (header.nodeCount * header.dimension + entries > scanner.remaining) {
    scanner.fail(
      `The header declares ${counted(header.nodeCount, "node")} and ${counted(entries, "element")}, but only ${counted(scanner.remaining, "byte")} follow. Is the file truncated?`,
    );
  }
  return header;
}
