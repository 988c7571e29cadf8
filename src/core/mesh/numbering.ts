import { memoPerObject } from "../base/memo.ts";
import { CELL_TYPES, CELLS, type CellType, type Part } from "../element/cell.ts";
import { interiorLattice, interiorPermutation, lattice } from "../element/lattice.ts";
import { type Block, blockIndexOf, type Mesh } from "./mesh.ts";
import { entities, entityIndex, findPart, knownParts } from "./topology.ts";

/** The nodes of every entity of one dimension: a table per block, a row per entity, in local order. */
export interface NodeTables {
  readonly blocks: readonly Block[];
  readonly tables: readonly Int32Array[];
}

export function nodesOf({ blocks, tables }: NodeTables, entity: number): Int32Array {
  const index = blockIndexOf(blocks, entity);
  const size = tables[index].length / blocks[index].count;
  const start = (entity - blocks[index].first) * size;
  return tables[index].subarray(start, start + size);
}

function hasEntitiesOfType(mesh: Mesh, type: CellType): boolean {
  const { dimension } = CELLS[type];
  return mesh.cells.some((block) => CELLS[block.type].parts[dimension]?.some((part) => part.type === type));
}

/** Rheolef's order: the vertices, then the interior nodes of the entities, type after type. */
const interiorStarts = memoPerObject((mesh: Mesh, degree: number): { starts: Map<Block, number>; count: number } => {
  const starts = new Map<Block, number>();
  let count = mesh.vertexCount;
  for (const type of CELL_TYPES.slice(1)) {
    const perEntity = interiorLattice(type, degree).length;
    if (perEntity === 0 || !hasEntitiesOfType(mesh, type)) continue;
    for (const block of entities(mesh, CELLS[type].dimension)) {
      if (block.type !== type) continue;
      starts.set(block, count);
      count += block.count * perEntity;
    }
  }
  return { starts, count };
});

export function continuousNodeCount(mesh: Mesh, degree: number): number {
  return interiorStarts(mesh, degree).count;
}

/** Where one part's nodes go in a table. */
interface Column {
  readonly table: Int32Array;
  readonly width: number;
  readonly offset: number;
}

/**
 * Fills in, for every entity of a block, the nodes inside one of its edges or faces, in the order in
 * which the stored edge or face has them. `starts` gives the first node of each block of stored ones.
 */
export function numberSharedPart(
  mesh: Mesh,
  block: Block,
  part: Part,
  { degree, starts }: { degree: number; starts: ReadonlyMap<Block, number> },
  column: Column,
): void {
  const { dimension } = CELLS[part.type];
  const stored = entities(mesh, dimension);
  const index = entityIndex(mesh, dimension);
  const size = CELLS[block.type].vertices.length;
  const corners = part.vertices.length;
  const permutations = [false, true].map((flipped) =>
    part.vertices.map((_, shift) => interiorPermutation(part.type, degree, shift, flipped)),
  );
  const known = knownParts(mesh, block, dimension);
  const parts = CELLS[block.type].parts[dimension];
  const local = parts.indexOf(part);
  const firstNodes = stored.map((home) => starts.get(home) ?? 0);
  for (let row = 0; row < block.count; row++) {
    const entity = known ? known[row * parts.length + local] : findPart(mesh, index, block.vertices, row * size, part);
    const homeIndex = blockIndexOf(stored, entity);
    const home = stored[homeIndex];
    const place = entity - home.first;
    if (permutations[0][0].length === 1) {
      column.table[row * column.width + column.offset] = firstNodes[homeIndex] + place;
      continue;
    }
    let shift = 0;
    while (block.vertices[row * size + part.vertices[shift]] !== home.vertices[place * corners]) shift++;
    const following = block.vertices[row * size + part.vertices[(shift + 1) % corners]];
    const flipped = following !== home.vertices[place * corners + 1];
    const permutation = permutations[Number(flipped)][shift];
    const firstNode = firstNodes[homeIndex] + place * permutation.length;
    for (let node = 0; node < permutation.length; node++) {
      column.table[row * column.width + column.offset + node] = firstNode + permutation[node];
    }
  }
}

function numberBlock(mesh: Mesh, degree: number, block: Block): Int32Array {
  if (degree === 1) return block.vertices;
  const cell = CELLS[block.type];
  const width = lattice(block.type, degree).length;
  const table = new Int32Array(block.count * width);
  const size = cell.vertices.length;
  const own = cell.dimension > 0 ? interiorLattice(block.type, degree).length : 0;
  const { starts } = interiorStarts(mesh, degree);
  const firstOwn = starts.get(block) ?? 0;
  for (let row = 0; row < block.count; row++) {
    for (let local = 0; local < size; local++) table[row * width + local] = block.vertices[row * size + local];
    for (let node = 0; node < own; node++) table[(row + 1) * width - own + node] = firstOwn + row * own + node;
  }
  let offset = size;
  for (const part of cell.parts.slice(1, -1).flat()) {
    const inside = interiorLattice(part.type, degree).length;
    if (inside > 0) numberSharedPart(mesh, block, part, { degree, starts }, { table, width, offset });
    offset += inside;
  }
  return table;
}

/** The continuous Lagrange nodes of a degree, on the entities of a dimension. */
export const continuousNodes = memoPerObject((mesh: Mesh, degree: number, dimension: number): NodeTables => {
  const blocks = entities(mesh, dimension);
  return { blocks, tables: blocks.map((block) => numberBlock(mesh, degree, block)) };
});

/** The nodes that define the maps of the entities of a dimension. */
export function geometryNodes(mesh: Mesh, dimension: number = mesh.mapDimension): NodeTables {
  return continuousNodes(mesh, mesh.order, dimension);
}
