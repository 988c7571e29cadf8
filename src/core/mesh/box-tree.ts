import { identityPermutation } from "../base/arrays.ts";
import type { Box } from "../base/vector.ts";

const BRANCHING = 8;
const BITS_PER_AXIS = 10;
/** A box is six numbers: the low corner, then the high one. */
export const BOX = 6;

/** Puts two zero bits between each pair of the low ten bits. */
function spreadBits(value: number): number {
  let bits = (value | (value << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

function mortonCodes(boxes: Float64Array, bounds: Box): Int32Array {
  const codes = new Int32Array(boxes.length / BOX);
  const steps = 2 ** BITS_PER_AXIS - 1;
  for (let axis = 0; axis < 3; axis++) {
    const scale = steps / (bounds.max[axis] - bounds.min[axis] || 1);
    for (let item = 0; item < codes.length; item++) {
      const centre = (boxes[BOX * item + axis] + boxes[BOX * item + 3 + axis]) / 2;
      const step = Math.min(Math.max((centre - bounds.min[axis]) * scale, 0), steps);
      codes[item] |= spreadBits(step | 0) << axis;
    }
  }
  return codes;
}

/** The items in increasing order of their codes, by radix sort. */
function sortedByCode(codes: Int32Array): Int32Array {
  const buckets = 2 ** BITS_PER_AXIS;
  let order = identityPermutation(codes.length);
  for (let shift = 0; shift < 3 * BITS_PER_AXIS; shift += BITS_PER_AXIS) {
    const starts = new Int32Array(buckets + 1);
    for (let item = 0; item < codes.length; item++) starts[((codes[item] >> shift) & (buckets - 1)) + 1]++;
    for (let bucket = 0; bucket < buckets; bucket++) starts[bucket + 1] += starts[bucket];
    const sorted = new Int32Array(order.length);
    for (let rank = 0; rank < order.length; rank++) {
      sorted[starts[(codes[order[rank]] >> shift) & (buckets - 1)]++] = order[rank];
    }
    order = sorted;
  }
  return order;
}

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
    const order = sortedByCode(mortonCodes(boxes, bounds));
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
