import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { type KernelArgument, parallelLoop } from "../../../kernels/call.ts";
import { sum } from "../../base/arrays.ts";
import { componentCount } from "../../field/components.ts";
import { patternOfBlocks } from "../../linalg/pattern.ts";
import type { Pattern } from "../../linalg/sparse.ts";
import { type BlockSet, keyOfDofs, type LocalDofs } from "./blocks.ts";
import { cellDofs } from "./cell-dofs.ts";
import { type Group, memberCount } from "./groups.ts";
import { forEachSlice } from "./slices.ts";
import type { Unknowns } from "./unknowns.ts";

const listNodes = parallelLoop<[Int32Array, number, number, KernelArgument]>("listNodes");
const fillProgression = parallelLoop<[Int32Array, number, number]>("fillProgression");

/** Blocks of one group that have been merged: every one of the rows is coupled with every one of the columns. */
interface MergedBlock {
  readonly group: Group;
  readonly rows: LocalDofs[];
  readonly columns: readonly LocalDofs[];
}

function keyOf(list: readonly LocalDofs[]): string {
  return list.map(keyOfDofs).sort().join();
}

/** Rows that have the same columns go together, so a form that has every block makes one list for each cell. */
function merged(blocks: BlockSet): MergedBlock[] {
  return blocks.groups.flatMap((group) => {
    const byColumns = new Map<string, MergedBlock>();
    const own = blocks.on(group);
    for (const [key, rows] of new Map(own.map((block) => [keyOfDofs(block.rows), block.rows]))) {
      const columns = own.filter((block) => keyOfDofs(block.rows) === key).map((block) => block.columns);
      if (!byColumns.has(keyOf(columns))) byColumns.set(keyOf(columns), { group, rows: [], columns });
      byColumns.get(keyOf(columns))?.rows.push(rows);
    }
    return [...byColumns.values()];
  });
}

/** A list for each member of each block's group, with the first unknown of each node of its rows or its columns. */
function listsOf(
  arena: Arena,
  { spaces, offsets }: Unknowns,
  blocks: readonly MergedBlock[],
  which: "rows" | "columns",
): Pattern {
  const sizeOf = (group: Group, { slot, neighbour }: LocalDofs): number =>
    cellDofs(spaces[slot], group.neighbours[neighbour]).size;
  const widths = blocks.map((block) => sum(block[which].map((dofs) => sizeOf(block.group, dofs))));
  const size = sum(blocks.map(({ group }) => memberCount(group)));
  const rowStarts = arena.integers(size + 1).fill(0, 0, 1);
  const columns = arena.integers(sum(blocks.map(({ group }, index) => memberCount(group) * widths[index])));
  let firstRow = 0;
  for (const [index, block] of blocks.entries()) {
    const { group } = block;
    const [count, width, first] = [memberCount(group), widths[index], rowStarts[firstRow]];
    fillProgression(count + 1, rowStarts.subarray(firstRow), first, width);
    forEachSlice(group, (slice) => {
      const members = slice.partOf(columns.subarray(first), width);
      let place = 0;
      for (const dofs of block[which]) {
        const record = slice.dofs(spaces[dofs.slot], group.neighbours[dofs.neighbour], offsets[dofs.slot]);
        listNodes({ count: slice.count, work: members.length }, members, width, place, record);
        place += sizeOf(group, dofs);
      }
    });
    firstRow += count;
  }
  return { size, rowStarts, columns };
}

function nodeWidths({ spaces, offsets, size }: Unknowns): Int8Array {
  const widths = new Int8Array(size);
  for (const [slot, space] of spaces.entries()) {
    const components = componentCount(space);
    for (let dof = offsets[slot]; dof < offsets[slot + 1]; dof += components) widths[dof] = components;
  }
  return widths;
}

/** The pattern of a matrix that has some blocks. */
export class MatrixLayout {
  readonly pattern: Pattern;
  private readonly entries = new WeakMap<Group, Map<string, Int32Array | undefined>>();

  constructor(
    readonly arena: Arena,
    readonly unknowns: Unknowns,
    blockSet: BlockSet,
  ) {
    const blocks = merged(blockSet);
    const isAcrossSides = blocks.some(({ group }) => group.neighbours.length > 1);
    const maxEntries = (isAcrossSides ? 10 : 2) * unknowns.estimatedEntries;
    this.pattern = withScratch((scratch) => {
      const rows = listsOf(scratch, unknowns, blocks, "rows");
      const areSquare = blocks.every((block) => keyOf(block.rows) === keyOf(block.columns));
      const columns = areSquare ? rows : listsOf(scratch, unknowns, blocks, "columns");
      return patternOfBlocks(arena, { rows, columns }, nodeWidths(unknowns), maxEntries);
    });
  }

  /** Where a group's element matrices go, by coupling. A key without a list has been assembled once. */
  entriesOf(group: Group): Map<string, Int32Array | undefined> {
    const known = this.entries.get(group) ?? new Map<string, Int32Array | undefined>();
    this.entries.set(group, known);
    return known;
  }
}
