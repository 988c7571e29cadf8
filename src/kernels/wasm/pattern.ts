// The pattern of some dense blocks. Blocks list only the first unknown of each node.

import { Bytes, Ints, List, sort } from "./arrays";
import { Collector } from "./batches";
import { thread } from "./host";
import { Matrix } from "./sparse";

@unmanaged
class Couplings {
  /** For each block, its columns. */
  blocks: Matrix;
  /** For each unknown, the blocks that have it among their rows. */
  blocksOfRows: Matrix;
  /** The number of unknowns at the node that each unknown begins, or 0. */
  widths: Bytes;
  /** For each thread and unknown: the last row that had it. They begin as -1. */
  stamps: List<Ints>;
  /** For each thread, room for the columns of one row and one more. */
  found: List<Ints>;
}

function listNeighbours(couplings: Couplings, row: i32, stamp: i32, found: Ints): i32 {
  const blocksOfRows = couplings.blocksOfRows;
  const starts = couplings.blocks.rowStarts;
  const members = couplings.blocks.columns;
  const stamps = couplings.stamps[thread];
  let count = 0;
  for (let place = blocksOfRows.rowStarts[row], last = blocksOfRows.rowStarts[row + 1]; place < last; place++) {
    const block = blocksOfRows.columns[place];
    for (let at = starts[block], end = starts[block + 1]; at < end; at++) {
      const member = members[at];
      found[count] = member;
      count += i32(stamps[member] !== stamp);
      stamps[member] = stamp;
    }
  }
  return count;
}

export function listCoupled(from: i32, to: i32, collector: Collector, couplings: Couplings): void {
  const widths = couplings.widths;
  const found = couplings.found[thread];
  const batch = collector.batches[thread];
  let filled = 0;
  let count = 0;
  for (let row = from; row < to; row++) {
    if (row === from || widths[row] > 0) {
      let first = row;
      while (widths[first] === 0) first--;
      count = listNeighbours(couplings, first, row, found);
      sort<i32>(found, count);
    }
    const start = filled;
    for (let index = 0; index < count; index++) {
      const first = found[index];
      for (let column = first, end = first + widths[first]; column < end; column++) {
        batch.columns[min(filled++, batch.capacity)] = column;
      }
    }
    collector.result.rowStarts[row + 1] = filled - start;
  }
  batch.count = filled;
}
