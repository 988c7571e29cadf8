// The symbolic phase of the multifrontal method. Unknowns are named by their rank in the order of elimination.

import { Ints, sort, Table } from "./arrays";
import { Matrix } from "./sparse";

/** A step of the elimination. Its descendants come just before it. */
@unmanaged
export class Front {
  /** It eliminates the ranks from `start` up to `end`. */
  start: i32;
  end: i32;
  firstDescendant: i32;
  /** Its part of the plan's `boundaries`: the later ranks that it is coupled to, in increasing order. */
  boundaryStart: i32;
  boundarySize: i32;
}

@unmanaged
export class Plan {
  order: Ints;
  ranks: Ints;
  fronts: Table<Front>;
  boundaries: Ints;

  /** The last child of a front is the one before it, and this leads on to the others. */
  @inline
  siblingBefore(child: i32): i32 {
    return this.fronts[child].firstDescendant - 1;
  }
}

function findBoundary(plan: Plan, index: i32, pattern: Matrix, lastSeenIn: Ints, found: Ints): i32 {
  const front = plan.fronts[index];
  const end = front.end;
  let count = 0;
  for (let child = index - 1; child >= front.firstDescendant; child = plan.siblingBefore(child)) {
    const boundary = plan.boundaries.from(plan.fronts[child].boundaryStart);
    for (let at = 0; at < plan.fronts[child].boundarySize; at++) {
      const rank = boundary[at];
      found[count] = rank;
      count += i32(rank >= end) & i32(lastSeenIn[rank] !== index);
      lastSeenIn[rank] = index;
    }
  }
  for (let own = front.start; own < end; own++) {
    const unknown = plan.order[own];
    for (let at = pattern.rowStarts[unknown]; at < pattern.rowStarts[unknown + 1]; at++) {
      const rank = plan.ranks[pattern.columns[at]];
      found[count] = rank;
      count += i32(rank >= end) & i32(lastSeenIn[rank] !== index);
      lastSeenIn[rank] = index;
    }
  }
  sort<i32>(found, count);
  return count;
}

/** Stops at the first front whose boundary might not fit in `capacity`, and returns its index. */
export function findBoundaries(from: i32, to: i32, plan: Plan, pattern: Matrix, lastSeenIn: Ints, capacity: i32): i32 {
  for (let index = from; index < to; index++) {
    const front = plan.fronts[index];
    const start = index > 0 ? plan.fronts[index - 1].boundaryStart + plan.fronts[index - 1].boundarySize : 0;
    if (start + pattern.size >= capacity) return index;
    front.boundaryStart = start;
    front.boundarySize = findBoundary(plan, index, pattern, lastSeenIn, plan.boundaries.from(start));
  }
  return to;
}
