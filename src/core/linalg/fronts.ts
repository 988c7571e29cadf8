import { nestedDissection, type Positions } from "./dissection.ts";
import type { Pattern } from "./sparse.ts";

/** A step of the elimination. Unknowns are named by their rank in the order of elimination. */
export interface Front {
  /** It eliminates the ranks from `start` up to `end`. */
  readonly start: number;
  readonly end: number;
  readonly childCount: number;
  /** The later ranks that they are coupled to, in increasing order. */
  readonly boundary: Int32Array;
}

/** What a factorisation needs that depends on the pattern alone. Sizes count numbers, for one triangle. */
export interface EliminationPlan {
  readonly order: Int32Array;
  readonly ranks: Int32Array;
  readonly fronts: readonly Front[];
  readonly factorSize: number;
  readonly stackSize: number;
  readonly largestFront: number;
  readonly multiplications: number;
}

export function triangleSize(side: number): number {
  return (side * (side + 1)) / 2;
}

export function planElimination(pattern: Pattern, positions: Positions): EliminationPlan {
  const { size, rowStarts, columns } = pattern;
  const { order, supernodes } = nestedDissection(pattern, positions);
  const ranks = new Int32Array(size);
  for (let rank = 0; rank < size; rank++) ranks[order[rank]] = rank;

  const fronts: Front[] = [];
  const totals = { factorSize: 0, stackSize: 0, largestFront: 0, multiplications: 0 };
  const waiting: Int32Array[] = [];
  const lastSeenIn = new Int32Array(size).fill(-1);
  const found = new Int32Array(size);
  let stacked = 0;
  for (const [index, { end, childCount }] of supernodes.entries()) {
    const start = index === 0 ? 0 : supernodes[index - 1].end;
    let count = 0;
    const note = (rank: number): void => {
      if (rank < end || lastSeenIn[rank] === index) return;
      lastSeenIn[rank] = index;
      found[count++] = rank;
    };
    for (const child of waiting.splice(waiting.length - childCount)) {
      for (let at = 0; at < child.length; at++) note(child[at]);
      stacked -= triangleSize(child.length);
    }
    for (let rank = start; rank < end; rank++) {
      for (let at = rowStarts[order[rank]]; at < rowStarts[order[rank] + 1]; at++) note(ranks[columns[at]]);
    }
    const boundary = found.slice(0, count).sort();
    fronts.push({ start, end, childCount, boundary });
    waiting.push(boundary);

    const side = end - start + count;
    stacked += triangleSize(count);
    totals.stackSize = Math.max(totals.stackSize, stacked);
    totals.factorSize += side * (end - start);
    totals.largestFront = Math.max(totals.largestFront, side);
    totals.multiplications += (side ** 3 - count ** 3) / 6;
  }
  return { order, ranks, fronts, ...totals };
}
