import { type Arena, withScratch } from "../../kernels/arena.ts";
import { type KernelArgument, kernel, listOf, parallelLoop } from "../../kernels/call.ts";
import { type MatrixRecord, type Pattern, recordOf, rowsOf } from "./sparse.ts";

/**
 * The coordinates of the unknowns, one array per axis. An unknown without a position, such as a multiplier, has NaN.
 */
export type Positions = readonly Float64Array[];

/** The fields of the kernels' `Front`. */
export const FRONT = { start: 0, end: 1, firstDescendant: 2, boundaryStart: 3, boundarySize: 4, width: 5 } as const;

const MAX_SAMPLES = 255;

const measureReach = parallelLoop<[Float64Array, MatrixRecord, Float64Array]>("measureReach");
const dissect = kernel<[KernelArgument, number]>("dissect");

/** The unknowns in the order of elimination, and the fronts without their boundaries. Children come first. */
export function nestedDissection(
  arena: Arena,
  pattern: Pattern,
  positions: Positions,
): { order: Int32Array; fronts: Int32Array } {
  const { size } = pattern;
  const order = arena.integers(size);
  return withScratch((scratch) => {
    const axes = positions.map((coordinates) => scratch.ensureInHeap(coordinates));
    const farthestNeighbours = axes.map((coordinates) => {
      const farthestNeighbour = scratch.floats(size);
      measureReach(rowsOf(pattern), farthestNeighbour, recordOf({ pattern }), coordinates);
      return farthestNeighbour;
    });
    const list = (): Int32Array => scratch.integers(size);
    const cover = [recordOf({ pattern }), list().fill(-1), list(), list().fill(0), list(), 0];
    const buffers = [list().fill(0), list(), scratch.floats(MAX_SAMPLES)];
    const fronts = scratch.integers(FRONT.width * (2 * size + 2));
    const count = dissect([order, fronts, listOf(axes), listOf(farthestNeighbours), cover, ...buffers, 0, 0], size);
    return { order, fronts: arena.copy(fronts.subarray(0, FRONT.width * count)) };
  });
}
