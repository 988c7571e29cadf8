import { type Arena, withScratch } from "../../kernels/arena.ts";
import { type KernelArgument, listOf } from "../../kernels/call.ts";
import { threadCount } from "../../kernels/pool.ts";
import { indices } from "../base/arrays.ts";
import { collectRows } from "./batches.ts";
import { transposePattern } from "./rearrange.ts";
import { type Pattern, recordOf } from "./sparse.ts";

/**
 * Some dense blocks: block k couples the unknowns of list k of `rows` with those of list k of
 * `columns`. They list only the first unknown of each node. `widths` has the number of unknowns of the node that each
 * unknown begins, and 0 for the others.
 */
export function patternOfBlocks(
  arena: Arena,
  { rows, columns }: { readonly rows: Pattern; readonly columns: Pattern },
  widths: Int8Array,
  maxEntries: number,
): Pattern {
  const size = widths.length;
  return withScratch((scratch) => {
    const blocksOfRows = transposePattern(scratch, { pattern: rows, width: size });
    const given = (room: Arena): KernelArgument => {
      const lists = listOf(indices(threadCount()).map(() => room.integers(size + 1)));
      const stamps = listOf(indices(threadCount()).map(() => room.integers(size).fill(-1)));
      return [recordOf({ pattern: columns }), recordOf({ pattern: blocksOfRows }), widths, stamps, lists];
    };
    const source = { kernel: "listCoupled", given, size, work: maxEntries / 8, entries: maxEntries };
    return collectRows(arena, { ...source, hasValues: false }).pattern;
  });
}
