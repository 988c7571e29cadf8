import { type Arena, withScratch } from "../../kernels/arena.ts";
import { type KernelArgument, kernel } from "../../kernels/call.ts";
import { FRONT, nestedDissection, type Positions } from "./dissection.ts";
import { inverseIndices } from "./rearrange.ts";
import { type MatrixRecord, type Pattern, recordOf } from "./sparse.ts";

/** The cost of eliminating some fronts if no pivot is postponed. Sizes are in doubles, for one triangle. */
export interface EliminationCost {
  readonly factorSize: number;
  readonly stackSize: number;
  readonly largestFront: number;
  readonly multiplications: number;
}

/** The symbolic factorisation: all that depends on the pattern alone. */
export interface EliminationPlan extends EliminationCost {
  readonly order: Int32Array;
  /** Records of `FRONT`. */
  readonly fronts: Int32Array;
  readonly frontCount: number;
  /** The kernels' `Plan`. */
  readonly record: KernelArgument;
}

const findBoundaries = kernel<[number, number, KernelArgument, MatrixRecord, Int32Array, number]>("findBoundaries");

export function childFronts(fronts: Int32Array, index: number): number[] {
  const firstOf = (front: number): number => fronts[FRONT.width * front + FRONT.firstDescendant];
  const children: number[] = [];
  for (let child = index - 1; child >= firstOf(index); child = firstOf(child) - 1) children.push(child);
  return children;
}

/** The size of the triangle that a front leaves to its parent. */
export function complementSize(fronts: Int32Array, index: number): number {
  const side = fronts[FRONT.width * index + FRONT.boundarySize];
  return (side * (side + 1)) / 2;
}

/** The cost of a front and all its descendants. */
export function subtreeCost(fronts: Int32Array, root: number): EliminationCost {
  const cost = { factorSize: 0, stackSize: 0, largestFront: 0, multiplications: 0 };
  let stacked = 0;
  for (let index = fronts[FRONT.width * root + FRONT.firstDescendant]; index <= root; index++) {
    const pivots = fronts[FRONT.width * index + FRONT.end] - fronts[FRONT.width * index + FRONT.start];
    const boundary = fronts[FRONT.width * index + FRONT.boundarySize];
    const side = pivots + boundary;
    for (const child of childFronts(fronts, index)) stacked -= complementSize(fronts, child);
    stacked += complementSize(fronts, index);
    cost.stackSize = Math.max(cost.stackSize, stacked);
    // Columns are stored in fours, beside a list of ranks.
    cost.factorSize += 4 * Math.ceil(pivots / 4) * (side - pivots / 2 + 2) + side / 2;
    cost.largestFront = Math.max(cost.largestFront, side);
    cost.multiplications += (side * side * side - boundary * boundary * boundary) / 6;
  }
  return cost;
}

export function planElimination(arena: Arena, pattern: Pattern, positions: Positions): EliminationPlan {
  const { size } = pattern;
  const { order, fronts } = nestedDissection(arena, pattern, positions);
  const frontCount = fronts.length / FRONT.width;
  const ranks = inverseIndices(arena, order, size);
  const boundaries = withScratch((scratch) => {
    const lastSeenIn = scratch.integers(size).fill(-1);
    let buffer = scratch.integers(8 * size + 1);
    for (let done = 0; done < frontCount; ) {
      done = findBoundaries(
        done,
        frontCount,
        [order, ranks, fronts, buffer],
        recordOf({ pattern }),
        lastSeenIn,
        buffer.length,
      );
      if (done === frontCount) break;
      const full = buffer;
      buffer = scratch.integers(2 * full.length);
      buffer.set(full);
    }
    // The last front has no boundary, so it begins where the others end.
    return arena.copy(buffer.subarray(0, fronts[fronts.length - FRONT.width + FRONT.boundaryStart]));
  });
  const record = [order, ranks, fronts, boundaries];
  return { order, fronts, frontCount, record, ...subtreeCost(fronts, frontCount - 1) };
}
