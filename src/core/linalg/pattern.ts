import { type Arena, withScratch } from "../../kernels/arena.ts";
import { type KernelArgument, listOf } from "../../kernels/call.ts";
import { threadCount } from "../../kernels/pool.ts";
import { indices } from "../base/arrays.ts";
import { collectRows } from "./batches.ts";
import { transposePattern } from "./rearrange.ts";
import { type Pattern, recordOf } from "./sparse.ts";

/**
 * Couples all unknowns in each row of `cliques`, such as those of one cell. It lists only the first unknown of each
 * node. `widths` has the number of unknowns of the node that each unknown begins, and 0 for the others.
 */
export function patternOfCliques(arena: Arena, cliques: Pattern, widths: Int8Array, mostEntries: number): Pattern {
  const size = widths.length;
  return withScratch((scratch) => {
    const holders = transposePattern(scratch, { pattern: cliques, width: size });
    const given = (room: Arena): KernelArgument => {
      const lists = listOf(indices(threadCount()).map(() => room.integers(size + 1)));
      const stamps = listOf(indices(threadCount()).map(() => room.integers(size).fill(-1)));
      return [recordOf({ pattern: cliques }), recordOf({ pattern: holders }), widths, stamps, lists];
    };
    const source = { kernel: "listCoupled", given, size, work: mostEntries / 8, entries: mostEntries };
    return collectRows(arena, { ...source, hasValues: false }).pattern;
  });
}
