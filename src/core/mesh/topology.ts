import { identityPermutation, nonZeroIndices, sum } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { memoPerObject } from "../base/memo.ts";
import { CELLS, type CellType, type Part, wholeCell } from "../element/cell.ts";
import { EntityIndex } from "./entity-index.ts";
import { type Block, countOf, type Mesh, typeOf, verticesOf } from "./mesh.ts";

interface Derived {
  readonly blocks: Block[];
  readonly index: EntityIndex;
  /** For each block of cells, a row per cell with the entity that is each of its parts. */
  readonly ofCells: readonly Int32Array[];
}

/** Numbers the parts of one type of a block's cells, and writes the vertices of each new one into `found`. */
function numberParts(
  { type, count, vertices }: Block,
  partType: CellType,
  { index, table, found, first }: { index: EntityIndex; table: Int32Array; found: Int32Array; first: number },
): void {
  const size = CELLS[type].vertices.length;
  const corners = CELLS[partType].vertices.length;
  const parts = CELLS[type].parts[CELLS[partType].dimension].map((part) => part.vertices);
  for (let cell = 0; cell < count; cell++) {
    for (let part = 0; part < parts.length; part++) {
      const locals = parts[part];
      if (locals.length !== corners) continue;
      let entity = index.find(vertices, cell * size, locals);
      if (entity < 0) {
        entity = index.addSought();
        const to = (entity - first) * corners;
        for (let corner = 0; corner < corners; corner++) found[to + corner] = vertices[cell * size + locals[corner]];
      }
      table[cell * parts.length + part] = entity;
    }
  }
}

/** Edges or faces in the order in which the cells first meet them, triangles before quadrangles. */
function deriveEntities(mesh: Mesh, dimension: number): Derived {
  const ofCells = mesh.cells.map(({ type, count }) => new Int32Array(count * CELLS[type].parts[dimension].length));
  const most = sum(ofCells.map(({ length }) => length));
  const index = new EntityIndex(mesh.vertexCount, Math.ceil(0.6 * most));
  const types: CellType[] = dimension === 1 ? ["edge"] : ["triangle", "quadrangle"];
  const blocks = types.flatMap((type): Block[] => {
    const first = index.count;
    const corners = CELLS[type].vertices.length;
    const found = new Int32Array(corners * most);
    for (const [at, block] of mesh.cells.entries()) {
      const isPresent = CELLS[block.type].parts[dimension].some((part) => part.type === type);
      if (isPresent) numberParts(block, type, { index, table: ofCells[at], found, first });
    }
    const count = index.count - first;
    return count > 0 ? [{ type, first, count, vertices: found.subarray(0, corners * count) }] : [];
  });
  return { blocks, index, ofCells };
}

const derivedEntities = memoPerObject(deriveEntities);

const vertexBlocks = memoPerObject((mesh: Mesh): Block[] => [
  { type: "point", first: 0, count: mesh.vertexCount, vertices: identityPermutation(mesh.vertexCount) },
]);

function givenEntities(mesh: Mesh, dimension: number): readonly Block[] | undefined {
  if (dimension === mesh.mapDimension) return mesh.cells;
  if (dimension === 0) return vertexBlocks(mesh);
  return dimension === 1 ? mesh.edges : mesh.faces;
}

/** The vertices, edges, faces or cells. Lists that the file gave are never rebuilt. */
export function entities(mesh: Mesh, dimension: number): readonly Block[] {
  return givenEntities(mesh, dimension) ?? derivedEntities(mesh, dimension).blocks;
}

/** For entities of dimension 2 at most. */
export const entityIndex = memoPerObject((mesh: Mesh, dimension: number): EntityIndex => {
  const blocks = givenEntities(mesh, dimension);
  if (!blocks) return derivedEntities(mesh, dimension).index;
  const index = new EntityIndex(mesh.vertexCount, countOf(blocks));
  for (const { type, vertices } of blocks) {
    const locals = wholeCell(type).vertices;
    for (let start = 0; start < vertices.length; start += locals.length) index.add(vertices, start, locals);
  }
  return index;
});

/** A row for each cell of a block, with the entity that is each of its parts, if that is known without a search. */
export function knownParts(mesh: Mesh, block: Block, dimension: number): Int32Array | undefined {
  const isKnown = mesh.cells.includes(block) && !givenEntities(mesh, dimension);
  return isKnown ? derivedEntities(mesh, dimension).ofCells[mesh.cells.indexOf(block)] : undefined;
}

/** The edge or face that is this part of the cell whose vertices begin at `vertices[start]`. */
export function findPart(mesh: Mesh, index: EntityIndex, vertices: Int32Array, start: number, part: Part): number {
  const entity = index.find(vertices, start, part.vertices);
  if (entity >= 0) return entity;
  const corners = part.vertices.map((local) => vertices[start + local]).join(" ");
  throw new InputError(
    `The mesh uses the ${part.type} with vertices ${corners}, which its list of ${CELLS[part.type].plural} lacks.`,
    { file: `${mesh.name}.geo` },
  );
}

/** Each side has two slots, 2·side and 2·side + 1. The second holds -1 on the boundary. */
export interface SideNeighbours {
  readonly cells: Int32Array;
  /** The side's place among the sides of that cell. */
  readonly locals: Uint8Array;
}

export const sideNeighbours = memoPerObject((mesh: Mesh): SideNeighbours => {
  const dimension = mesh.mapDimension - 1;
  const index = entityIndex(mesh, dimension);
  const cells = new Int32Array(2 * countOf(entities(mesh, dimension))).fill(-1);
  const locals = new Uint8Array(cells.length);
  for (const block of mesh.cells) {
    const { type, first, count, vertices } = block;
    const table = knownParts(mesh, block, dimension);
    const size = CELLS[type].vertices.length;
    const sides = CELLS[type].parts[dimension];
    for (let cell = 0; cell < count; cell++) {
      for (let local = 0; local < sides.length; local++) {
        const side = table
          ? table[cell * sides.length + local]
          : findPart(mesh, index, vertices, cell * size, sides[local]);
        const slot = cells[2 * side] < 0 ? 2 * side : 2 * side + 1;
        cells[slot] = first + cell;
        locals[slot] = local;
      }
    }
  }
  return { cells, locals };
});

/** The vertices of a side as its first cell lists them, which orients a boundary side outwards. */
export function sideAsInCell(mesh: Mesh, side: number): number[] {
  const { cells, locals } = sideNeighbours(mesh);
  const vertices = verticesOf(mesh.cells, cells[2 * side]);
  const part = CELLS[typeOf(mesh.cells, cells[2 * side])].parts[mesh.mapDimension - 1][locals[2 * side]];
  return part.vertices.map((local) => vertices[local]);
}

/** Whether two lists of the vertices of one edge or face have opposite orientations. */
export function isOppositelyOriented(listed: ArrayLike<number>, stored: Int32Array): boolean {
  if (stored.length <= 2) return listed[0] !== stored[0];
  return stored[(stored.indexOf(listed[0]) + 1) % stored.length] !== listed[1];
}

/** The sides that have one cell only: those of the boundary, and of the seams of a periodic mesh. */
export const unsharedSides = memoPerObject((mesh: Mesh): Int32Array => {
  if (mesh.mapDimension === 0) return new Int32Array();
  const { cells } = sideNeighbours(mesh);
  const isUnshared = new Uint8Array(cells.length / 2);
  for (let side = 0; side < isUnshared.length; side++) {
    isUnshared[side] = Number(cells[2 * side] >= 0 && cells[2 * side + 1] < 0);
  }
  return nonZeroIndices(isUnshared);
});
