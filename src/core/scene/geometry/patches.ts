import { GrowingArray, indices } from "../../base/arrays.ts";
import { memoPerObject } from "../../base/memo.ts";
import { CELLS, type CellType, type Part } from "../../element/cell.ts";
import { lattice, partNodes } from "../../element/lattice.ts";
import type { CellPart } from "../../mesh/adjacency.ts";
import type { NodeTables } from "../../mesh/dof-map.ts";
import { blockIndexOf, type Mesh, typeOf } from "../../mesh/mesh.ts";
import type {} from "../../mesh/numbering.ts";

/** Parts of cells, all of one type: patch i is the part `parts[i]`, among those of its dimension, of `cells[i]`. */
export interface Patches {
  readonly mesh: Mesh;
  readonly type: CellType;
  readonly cells: Int32Array;
  readonly parts: Int32Array;
}

/** Sorts patches by their type. */
export class PatchCollector {
  private readonly byType = new Map<CellType, { cells: GrowingArray<Int32Array>; parts: GrowingArray<Int32Array> }>();

  constructor(private readonly mesh: Mesh) {}

  add(type: CellType, cell: number, part: number): void {
    let lists = this.byType.get(type);
    if (!lists) {
      lists = { cells: new GrowingArray<Int32Array>(Int32Array), parts: new GrowingArray<Int32Array>(Int32Array) };
      this.byType.set(type, lists);
    }
    lists.cells.push(cell);
    lists.parts.push(part);
  }

  attach({ cell, part }: CellPart): void {
    this.add(part.type, cell, CELLS[typeOf(this.mesh.cells, cell)].parts[CELLS[part.type].dimension].indexOf(part));
  }

  finish(): Patches[] {
    return [...this.byType].map(([type, { cells, parts }]) => ({
      mesh: this.mesh,
      type,
      cells: cells.finish(),
      parts: parts.finish(),
    }));
  }
}

export function attachmentOf({ mesh, type, cells, parts }: Patches, patch: number): CellPart {
  const part: Part = CELLS[typeOf(mesh.cells, cells[patch])].parts[CELLS[type].dimension][parts[patch]];
  return { cell: cells[patch], part };
}

/** Every part of one dimension of the chosen cells, even those that two cells share. */
export function partsOfCells(mesh: Mesh, dimension: number, isChosen?: (cell: number) => boolean): Patches[] {
  const collector = new PatchCollector(mesh);
  for (const { type, first, count } of mesh.cells) {
    const parts = CELLS[type].parts[dimension];
    for (let cell = first; cell < first + count; cell++) {
      if (isChosen && !isChosen(cell)) continue;
      for (let part = 0; part < parts.length; part++) collector.add(parts[part].type, cell, part);
    }
  }
  return collector.finish();
}

export const wholeCells = memoPerObject((mesh: Mesh): Patches[] => partsOfCells(mesh, mesh.mapDimension));

function gatherNodes({ mesh, type, cells, parts }: Patches, { tables }: NodeTables, degree: number): Int32Array {
  const size = lattice(type, degree).length;
  const nodes = new Int32Array(cells.length * size);
  // A row of `size` for each part of a block's cells. Those of parts of another type are never read.
  const localsByBlock = mesh.cells.map((block) =>
    Int32Array.from(
      CELLS[block.type].parts[CELLS[type].dimension].flatMap((part) =>
        part.type === type ? [...partNodes(block.type, degree, part)] : indices(size),
      ),
    ),
  );
  // Patches mostly come in the order of their cells, so a block is looked up once for many.
  for (let patch = 0; patch < cells.length; ) {
    const index = blockIndexOf(mesh.cells, cells[patch]);
    const { first, count } = mesh.cells[index];
    const table = tables[index];
    const locals = localsByBlock[index];
    const width = (table.length / count) | 0;
    do {
      const start = (cells[patch] - first) * width;
      const from = parts[patch] * size;
      for (let local = 0; local < size; local++) nodes[patch * size + local] = table[start + locals[from + local]];
      patch++;
    } while (patch < cells.length && cells[patch] >= first && cells[patch] < first + count);
  }
  return nodes;
}

const knownNodes = memoPerObject((_patches: Patches): WeakMap<NodeTables, Int32Array> => new WeakMap());

/** A row for each patch: its Lagrange nodes of this degree, in its own local order. */
export function patchNodes(patches: Patches, numbering: NodeTables, degree: number): Int32Array {
  const nodes = knownNodes(patches).get(numbering) ?? gatherNodes(patches, numbering, degree);
  knownNodes(patches).set(numbering, nodes);
  return nodes;
}

/** For a caller that has the `patchNodes` at hand, which in a large mesh are slow to gather. */
export function keepPatchNodes(patches: Patches, numbering: NodeTables, nodes: Int32Array): void {
  knownNodes(patches).set(numbering, nodes);
}
