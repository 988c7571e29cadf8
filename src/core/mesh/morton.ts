import { identityPermutation } from "../base/arrays.ts";
import type { Box } from "../base/vector.ts";

const BITS_PER_AXIS = 10;

/** Puts two zero bits between each pair of the low ten bits. */
function spreadBits(value: number): number {
  let bits = (value | (value << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

/** The places of some points along a curve that fills a box, on which near points are mostly near. */
export function mortonCodes(
  count: number,
  coordinate: (item: number, axis: number) => number,
  bounds: Box,
): Int32Array {
  const codes = new Int32Array(count);
  const steps = 2 ** BITS_PER_AXIS - 1;
  for (let axis = 0; axis < 3; axis++) {
    const scale = steps / (bounds.max[axis] - bounds.min[axis] || 1);
    for (let item = 0; item < codes.length; item++) {
      const step = Math.min(Math.max((coordinate(item, axis) - bounds.min[axis]) * scale, 0), steps);
      codes[item] |= spreadBits(step | 0) << axis;
    }
  }
  return codes;
}

/** The items in increasing order of their codes, by radix sort. */
export function sortedByCode(codes: Int32Array): Int32Array {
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
