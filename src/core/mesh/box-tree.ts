import type { Box } from "../base/vector.ts";
import { mortonCodes, sortedByCode } from "./morton.ts";

const BRANCHING = 8;
/** A box is six numbers: the low corner, then the high one. */
export const BOX = 6;

function mergeGroups(boxes: Float64Array, count: number, member: (rank: number) => number): Float64Array {
  const merged = new Float64Array(BOX * Math.ceil(count / BRANCHING));
  for (let rank = 0; rank < count; rank++) {
    const from = BOX * member(rank);
    const to = BOX * Math.floor(rank / BRANCHING);
    const isFirst = rank % BRANCHING === 0;
    for (let axis = 0; axis < 3; axis++) {
      const low = boxes[from + axis];
      const high = boxes[from + 3 + axis];
      if (isFirst || low < merged[to + axis]) merged[to + axis] = low;
      if (isFirst || high > merged[to + 3 + axis]) merged[to + 3 + axis] = high;
    }
  }
  return merged;
}

/** Says whether the box that begins at `boxes[at]` may hold something of interest. */
export type BoxTest = (boxes: Float64Array, at: number) => boolean;

/** A static bounding volume hierarchy, packed along a Morton curve. */
export class BoxTree {
  private readonly order: Int32Array;
  /** From the groups of items up to the root. */
  private readonly levels: Float64Array[];

  constructor(
    private readonly boxes: Float64Array,
    bounds: Box,
  ) {
    const centre = (item: number, axis: number): number =>
      (boxes[BOX * item + axis] + boxes[BOX * item + 3 + axis]) / 2;
    const order = sortedByCode(mortonCodes(boxes.length / BOX, centre, bounds));
    let level = mergeGroups(boxes, order.length, (rank) => order[rank]);
    this.order = order;
    this.levels = [level];
    while (level.length > BOX) {
      level = mergeGroups(level, level.length / BOX, (rank) => rank);
      this.levels.push(level);
    }
  }

  search(test: BoxTest, visit: (item: number) => void): void {
    const descend = (depth: number, group: number): void => {
      if (!test(this.levels[depth], BOX * group)) return;
      const below = depth === 0 ? this.order.length : this.levels[depth - 1].length / BOX;
      const end = Math.min((group + 1) * BRANCHING, below);
      for (let child = group * BRANCHING; child < end; child++) {
        if (depth > 0) descend(depth - 1, child);
        else if (test(this.boxes, BOX * this.order[child])) visit(this.order[child]);
      }
    };
    descend(this.levels.length - 1, 0);
  }
}
