import { clear, Floats, Ints, Table } from "./arrays";
import { solveLower, solveUpper } from "./triangle";

/** The result of eliminating one front. */
@unmanaged
export class Factor {
  size: i32;
  pivots: i32;
  negativePivots: i32;
  /** Ranks: the pivots, then those that were postponed, then the boundary. They are one list when symmetric. */
  rows: Ints;
  columns: Ints;
  lower: Floats;
  upperEnd: Floats;
  postponed: i32;
  /** The Schur complement, packed by columns, until the parent has taken it. */
  complement: Floats;
  /** How many of the last pivots were negligible. */
  forced: i32;
}

function gather(work: Floats, vector: Floats, ranks: Ints, from: i32, to: i32): void {
  for (let at = from; at < to; at++) work[at] = vector[ranks[at]];
}

function scatter(work: Floats, vector: Floats, ranks: Ints, count: i32): void {
  for (let at = 0; at < count; at++) vector[ranks[at]] = work[at];
}

/** Overwrites the right side. */
export function substituteForward(from: i32, to: i32, factors: Table<Factor>, rightSide: Floats, work: Floats): void {
  for (let index = from; index < to; index++) {
    const factor = factors[index];
    gather(work, rightSide, factor.rows, 0, factor.size);
    clear(work.from(factor.size), 4);
    solveLower(factor.lower, factor.size, factor.pivots, work);
    scatter(work, rightSide, factor.rows, factor.size);
  }
}

/** Its range counts the fronts from the `last` one back. */
export function substituteBackward(
  from: i32,
  to: i32,
  factors: Table<Factor>,
  last: i32,
  rightSide: Floats,
  solution: Floats,
  work: Floats,
): void {
  for (let index = last - from; index > last - to; index--) {
    const factor = factors[index];
    gather(work, rightSide, factor.rows, 0, factor.pivots);
    gather(work, solution, factor.columns, factor.pivots, factor.size);
    clear(work.from(factor.size), 4);
    solveUpper(factor.upperEnd, factor.size, factor.pivots, work);
    scatter(work, solution, factor.columns, factor.pivots);
  }
}

/** target[i] = source[places[i]] · scales[i] */
export function gatherScaled(from: i32, to: i32, target: Floats, source: Floats, places: Ints, scales: Floats): void {
  for (let at = from; at < to; at++) target[at] = source[places[at]] * scales[at];
}

/** target[places[i]] = source[i] · scales[i] */
export function scatterScaled(from: i32, to: i32, target: Floats, source: Floats, places: Ints, scales: Floats): void {
  for (let at = from; at < to; at++) target[places[at]] = source[at] * scales[at];
}
