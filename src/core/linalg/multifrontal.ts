import { type Arena, withScratch } from "../../kernels/arena.ts";
import { type KernelArgument, kernel, listOf, parallelLoop, record, serialLoop } from "../../kernels/call.ts";
import { heap, OutOfMemory } from "../../kernels/heap.ts";
import { threadCount } from "../../kernels/pool.ts";
import { indices, sum } from "../base/arrays.ts";
import type { EliminationCost, EliminationPlan } from "./fronts.ts";
import { gatherInto } from "./heap-vector.ts";
import { transposeMatrix } from "./rearrange.ts";
import { scheduleOf } from "./schedule.ts";
import { recordOf, type SparseMatrix } from "./sparse.ts";

/** Some fields of the kernels' `Factor`. */
const FACTOR = { size: 0, pivots: 1, negativePivots: 2, columns: 4, forced: 9, width: 10 } as const;
/** These must match `wasm/eliminate.ts`, `wasm/multifrontal.ts` and `wasm/dense-product.ts`. */
const PANEL = 48;
const SLAB = 32_768;
const UPDATE_FIELDS = 7;

type Vector = Float64Array;

const factorSubtrees = parallelLoop<[Int32Array, KernelArgument]>("factorSubtrees");
const factorFront = kernel<[Int32Array, number]>("factorFront");
const substituteForward = serialLoop<[Int32Array, Vector, Vector]>("substituteForward");
const substituteBackward = serialLoop<[Int32Array, number, Vector, Vector, Vector]>("substituteBackward");
const gatherScaled = parallelLoop<[Vector, Vector, Int32Array, Vector]>("gatherScaled");
const scatterScaled = parallelLoop<[Vector, Vector, Int32Array, Vector]>("scatterScaled");

/** Factors for the rows and the columns that make each pivot about 1. LDLᵀ has one list for both. */
export interface PivotScales {
  readonly rows: Vector;
  readonly columns?: Vector;
}

export function factorBytes(plan: EliminationCost, symmetric: boolean): number {
  return 8 * ((symmetric ? 1 : 2) * (plan.factorSize + 1.5 * plan.stackSize) + plan.largestFront ** 2);
}

/**
 * Allocates `length` doubles, or as many as are free, in several chunks. It fills the gaps that assembly has left
 * first.
 */
function allocateChunks(arena: Arena, length: number): Vector[] {
  const pieces: Vector[] = [];
  let needed = length;
  for (const gap of heap().freeBlockSizes(8 * length)) {
    // A slab's worth of each gap stays for records, and a large front may not fit in what remains of a piece.
    const usable = gap / 8 - SLAB;
    if (needed <= 0 || usable < Math.min(16 * SLAB, length)) continue;
    const piece = Math.min(usable, Math.max(needed, length / 2));
    pieces.push(arena.floats(Math.ceil(piece)));
    needed -= piece;
  }
  return pieces;
}

/** The multifrontal method [Duff1983], as LDLᵀ or LU, with threshold pivoting and postponed pivots. */
export class Factorisation {
  /** The unknowns for which no pivot was found. There are none unless the matrix is singular, or needs LU. */
  readonly missingPivots: readonly number[];
  /** The unknowns whose pivots in LU may be all rounding error. */
  readonly negligible: number[] = [];
  private readonly symmetric: boolean;
  /** In the order of elimination. */
  private readonly scales: Required<PivotScales>;
  private readonly factors: Int32Array;

  constructor(
    arena: Arena,
    matrix: SparseMatrix,
    private readonly plan: EliminationPlan,
    scales: PivotScales,
  ) {
    const { rows, columns = rows } = scales;
    this.symmetric = columns === rows;
    const ordered = (list: Vector): Vector => gatherInto(arena.floats(list.length), list, plan.order);
    const orderedRows = ordered(rows);
    this.scales = { rows: orderedRows, columns: this.symmetric ? orderedRows : ordered(columns) };
    this.factors = arena.integers(FACTOR.width * plan.frontCount);
    withScratch((scratch) => {
      const transposed = this.symmetric ? matrix : transposeMatrix(scratch, { ...matrix, width: rows.length });
      const given = [recordOf(matrix), transposed.values, rows, columns, plan.record, this.factors];
      const storage = arena.child();
      // Postponed pivots can take more than the margin. That is rare, so starting again will do.
      for (let margin = 1.3; !this.factor(storage, given, margin); margin *= 2) storage.release();
    });
    const last = this.factors.length - FACTOR.width;
    this.missingPivots = this.lastUnknowns(last, this.factors[last + FACTOR.size] - this.factors[last + FACTOR.pivots]);
    for (let front = 0; front <= last; front += FACTOR.width) {
      const forced = this.factors[front + FACTOR.forced];
      if (forced > 0) this.negligible.push(...this.lastUnknowns(front, forced));
    }
  }

  /** The target must be in the heap, and may be the right side. */
  solveInto(target: Vector, rightSide: Vector): Vector {
    const { order, frontCount, factorSize } = this.plan;
    const { factors } = this;
    const { rows, columns } = this.scales;
    const size = order.length;
    withScratch((scratch) => {
      const [ordered, solution, work] = [size, size, size + 4].map((length) => scratch.floats(length));
      const range = { count: frontCount, work: factorSize / 8 };
      gatherScaled(size, ordered, rightSide, order, rows);
      if (this.missingPivots.length > 0) solution.fill(0);
      substituteForward(range, factors, ordered, work);
      substituteBackward(range, factors, frontCount - 1, ordered, solution, work);
      scatterScaled(size, target, solution, order, columns);
    });
    return target;
  }

  /** For LDLᵀ: by Sylvester's law of inertia, the number of negative eigenvalues. */
  negativePivots(): number {
    let count = 0;
    for (let at = FACTOR.negativePivots; at < this.factors.length; at += FACTOR.width) count += this.factors[at];
    return count;
  }

  /** The last `count` unknowns of the front whose record begins at the index `front` of the factors. */
  private lastUnknowns(front: number, count: number): number[] {
    const { factors, plan } = this;
    const ranks = new Int32Array(heap().buffer, factors[front + FACTOR.columns] >>> 0, factors[front + FACTOR.size]);
    return Array.from(ranks.subarray(ranks.length - count), (rank) => plan.order[rank]);
  }

  /** Runs the numeric factorisation with `margin` times the planned memory, and returns whether that was enough. */
  private factor(arena: Arena, given: readonly KernelArgument[], margin: number): boolean {
    const { plan } = this;
    const { roots, perThread, topFronts } = scheduleOf(plan, threadCount());
    return withScratch((scratch) => {
      const problem = scratch.integers(given.length + 2);
      const threads = roots.length > 1 ? threadCount() : 1;
      const workspaces = indices(threads).map(() => this.workspace(scratch, problem, perThread, margin, false));
      const shared = topFronts.length > 0 ? this.workspace(scratch, problem, plan, margin, true) : workspaces[0];

      const wanted = Math.ceil(margin * (this.symmetric ? 1 : 2) * plan.factorSize) + 2 * SLAB * (threads + 1);
      const pieces = allocateChunks(arena, wanted);
      const chunks = pieces.map((piece) => record(scratch, [0, piece.length, piece]));
      problem.set(record(scratch, [...given, listOf(chunks), false]));
      const subtrees = { count: roots.length, work: roots.length > 1 ? Infinity : 0 };
      const fits =
        factorSubtrees(subtrees, Int32Array.from(roots), listOf(workspaces)) === 0 &&
        topFronts.every((front) => factorFront(shared, front));
      const missing = wanted - sum(pieces.map(({ length }) => length));
      const isFull = problem[given.length + 1];
      if (isFull && missing > 0) throw new OutOfMemory(heap().usedBytes + 8 * missing, heap().limit);
      for (const [index, piece] of pieces.entries()) arena.truncate(piece, Math.min(chunks[index][0], piece.length));
      return fits;
    });
  }

  /** The kernels' `Workspace`. */
  private workspace(
    arena: Arena,
    problem: Int32Array,
    perThread: Pick<EliminationCost, "largestFront" | "stackSize">,
    margin: number,
    mayShare: boolean,
  ): Int32Array {
    const { symmetric } = this;
    const size = this.plan.order.length;
    const side = Math.min(Math.ceil(Math.sqrt(margin) * (perThread.largestFront + PANEL)), size);
    const work = arena.floats(2 * PANEL * (side + 4));
    const front = [arena.floats(side * side + 1), work, arena.integers(UPDATE_FIELDS), symmetric, mayShare, 0, 0, 0];
    const rowPlaces = arena.integers(size);
    const stack = arena.floats(Math.ceil(margin * (symmetric ? 1 : 2) * (perThread.stackSize + PANEL ** 2)));
    const columnPlaces = symmetric ? rowPlaces : arena.integers(size);
    return record(arena, [problem, front, side, rowPlaces, columnPlaces, stack, stack.length, 0, 0, 0]);
  }
}
