import { sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Task } from "../../base/task.ts";
import { counted } from "../../base/wording.ts";
import { CELL_TYPES, CELLS } from "../../element/cell.ts";
import { lattice } from "../../element/lattice.ts";
import { type Block, BlockBuilder, countsByType, type Mesh } from "../../mesh/mesh.ts";
import { continuousNodeCount } from "../../mesh/numbering.ts";
import { withCellNodes } from "../../mesh/submesh.ts";
import { readNumbers, scanInBatches } from "../bytes/numbers.ts";
import { Scanner } from "../bytes/scanner.ts";
import { SlidingScanner, WINDOW_BYTES } from "../bytes/sliding.ts";
import { type ByteSource, MAX_BUFFER_BYTES } from "../bytes/source.ts";
import { skipToHeader } from "../header.ts";
import { readDomains } from "./geo-domains.ts";
import { EntryReader } from "./geo-entry.ts";
import { type GeoHeader, type ListHeader, readGeoHeader } from "./geo-header.ts";

interface EntryList {
  readonly dimension: number;
  readonly blocks: Block[];
  /** Every node of each entry, where a curved mesh in the simplified format lists them. */
  readonly curvedNodes: Int32Array[];
}

async function readList(scanner: Scanner, list: ListHeader, entries: EntryReader, task: Task): Promise<EntryList> {
  const declared = CELL_TYPES.map((type) => list.byType?.[type] ?? 0);
  const builder = new BlockBuilder(sum(CELL_TYPES.map((type, at) => declared[at] * CELLS[type].vertices.length)));
  const curvedNodes: Int32Array[] = [];
  let { dimension } = list;
  await scanInBatches(scanner, list.count, task, (from, to) => {
    for (let entry = from; entry < to; entry++) {
      const type = entries.read(dimension);
      dimension = CELLS[type].dimension;
      builder.add(type, entries.nodes);
      if (entries.count > CELLS[type].vertices.length) curvedNodes.push(entries.nodes.slice(0, entries.count));
      const limit = to - entry - 1;
      entry += builder.addAlike(limit, (vertices, position) => entries.readSameType(type, limit, vertices, position));
    }
  });
  const blocks = builder.finish();
  const found = countsByType(blocks);
  const wrong = list.byType && CELL_TYPES.find((type, at) => (found[type] ?? 0) !== declared[at]);
  if (wrong) {
    const claim = counted(list.byType?.[wrong] ?? 0, wrong, CELLS[wrong].plural);
    scanner.fail(`The header declares ${claim}, but the list has ${found[wrong] ?? 0}.`);
  }
  return { dimension: dimension ?? 0, blocks, curvedNodes };
}

function highestVertex(lists: readonly EntryList[]): number {
  const highestIn = ({ vertices }: Block): number => vertices.reduce((a, b) => Math.max(a, b), 0);
  return lists.flatMap(({ blocks }) => blocks).reduce((highest, block) => Math.max(highest, highestIn(block)), 0);
}

/** Puts the nodes of a curved mesh in Lagrange order, or checks that the file has them so. */
function orderCurvedNodes(scanner: Scanner, mesh: Mesh, cells: EntryList, header: GeoHeader, line: number): Mesh {
  if (cells.curvedNodes.length === header.lists[0].count) {
    return withCellNodes(mesh, mesh.nodes, (cell) => cells.curvedNodes[cell]);
  }
  const largestCell = Math.max(...mesh.cells.map(({ type }) => lattice(type, mesh.order).length));
  const needed = largestCell > header.nodeCount ? largestCell : continuousNodeCount(mesh, mesh.order);
  if (needed > header.nodeCount) {
    scanner.fail(`Order ${mesh.order} needs ${counted(needed, "node")}, but the header has ${header.nodeCount}.`, line);
  }
  // Any surplus is vertices that no cell uses.
  return { ...mesh, vertexCount: mesh.vertexCount + header.nodeCount - needed };
}

/** Reads a Rheolef mesh of any version, with or without its lists of edges and faces. */
export function readGeo(bytes: Uint8Array, name: string, task: Task): Promise<Mesh> {
  return scanGeo(new Scanner(bytes), name, task);
}

/** The same for a large plain file, without holding it. It gives nothing if the file has to be read whole. */
export async function readLargeGeo(source: ByteSource, name: string, task: Task): Promise<Mesh | undefined> {
  const { size, read, readInto } = source;
  if (!readInto || size <= WINDOW_BYTES || size > MAX_BUFFER_BYTES) return undefined;
  try {
    return await scanGeo(new SlidingScanner({ size, read, readInto }), name, task);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function scanGeo(scanner: Scanner, name: string, task: Task): Promise<Mesh> {
  await scanner.slide();
  skipToHeader(scanner);
  scanner.expect("mesh");
  const header = readGeoHeader(scanner);
  const headerLine = scanner.line;
  const { dimension, order, coordinates, nodeCount } = header;
  const nodes = await readNumbers(scanner, nodeCount * dimension, "coordinate", task);

  const entries = new EntryReader(scanner, order, nodeCount);
  const lists: EntryList[] = [];
  for (const list of header.lists) lists.push(await readList(scanner, list, entries, task));
  const [cells, ...lower] = lists;
  if (cells.dimension > dimension) {
    scanner.fail(`The cells have dimension ${cells.dimension}, but the nodes have only ${dimension}.`, headerLine);
  }
  const lowerList = (wanted: number): Block[] | undefined =>
    lower.find((list) => list.dimension === wanted && list.blocks.length > 0)?.blocks;

  const asListed: Mesh = {
    name,
    dimension,
    mapDimension: cells.dimension,
    order,
    coordinates,
    vertexCount: order === 1 ? nodeCount : highestVertex(lists) + 1,
    nodes,
    cells: cells.blocks,
    edges: lowerList(1),
    faces: lowerList(2),
    domains: [],
  };
  const mesh = order === 1 ? asListed : orderCurvedNodes(scanner, asListed, cells, header, headerLine);
  await scanner.slide(true);
  for (const domain of readDomains(scanner, mesh, entries)) mesh.domains.push(domain);
  return mesh;
}
