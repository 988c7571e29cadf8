import { type FrontalKernels, frontalKernels } from "../../kernels/frontal.ts";
import { Heap } from "../../kernels/heap.ts";
import { type EliminationPlan, type Front, triangleSize } from "./fronts.ts";
import { diagonalOf, type SparseMatrix, transposedValues } from "./sparse.ts";

const RECORD_INTEGERS = 5;

/** The Schur complement that a front leaves to its parent. Its first `postponed` unknowns were unstable. */
interface Complement {
  readonly address: number;
  readonly size: number;
  readonly postponed: number;
  /** Positions in the heap's integers of its lists of ranks. */
  readonly rows: number;
  readonly columns: number;
}

class StackOverflow extends Error {}

export function factorBytes(plan: EliminationPlan, symmetric: boolean): number {
  return 8 * ((symmetric ? 1 : 2) * (plan.factorSize + 1.5 * plan.stackSize) + plan.largestFront ** 2);
}

/** Scales the diagonal to 1; a row whose diagonal is negligible, such as a constraint, to a largest entry of 1. */
function equilibrate(matrix: SparseMatrix): Float64Array {
  const { size, rowStarts, columns } = matrix.pattern;
  const byDiagonal = diagonalOf(matrix).slice();
  for (let row = 0; row < size; row++) byDiagonal[row] &&= 1 / Math.sqrt(Math.abs(byDiagonal[row]));
  const scales = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    let largest = 0;
    let largestUnscaled = 0;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      const magnitude = Math.abs(matrix.values[at]);
      largest = Math.max(largest, magnitude * byDiagonal[columns[at]]);
      largestUnscaled = Math.max(largestUnscaled, magnitude);
    }
    const isWeak = byDiagonal[row] === 0 || largest * byDiagonal[row] > 1e4;
    const byRow = byDiagonal[row] === 0 ? largest : Math.sqrt(largestUnscaled);
    scales[row] = isWeak ? 1 / (byRow || Math.sqrt(largestUnscaled) || 1) : byDiagonal[row];
  }
  return scales;
}

/**
 * The multifrontal method of Duff and Reid, as LDLᵀ or LU, with threshold pivoting and postponed pivots.
 * Each front is built where its factor will stay, at the top of the heap.
 */
export class Factorisation {
  /** The unknowns for which no pivot was found. There are none unless the matrix is singular, or needs LU. */
  readonly unpivoted: number[] = [];
  private readonly heap: Heap;
  private readonly kernels: FrontalKernels;
  private readonly scales: Float64Array;
  private readonly records: number;
  private readonly vectors: number;
  private readonly rowPositions: Int32Array;
  private readonly columnPositions: Int32Array;
  private readonly waiting: Complement[] = [];
  private stackTop = 0;
  private stackEnd = 0;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly plan: EliminationPlan,
    private readonly symmetric: boolean,
  ) {
    const { size } = matrix.pattern;
    this.scales = equilibrate(matrix);
    // The margin is for lists, panels and postponed pivots.
    this.heap = new Heap(1.5 * factorBytes(plan, symmetric) + 100 * size + 1000 * plan.largestFront);
    this.kernels = frontalKernels(this.heap);
    this.records = this.heap.allocate(4 * RECORD_INTEGERS * plan.fronts.length);
    this.vectors = this.heap.allocate(3 * 8 * size);
    this.rowPositions = new Int32Array(size);
    this.columnPositions = symmetric ? this.rowPositions : new Int32Array(size);
    const base = this.heap.top;
    // Postponed pivots make complements larger than planned. That is rare, so starting again will do.
    for (let room = 1.5; !this.factor(room); room *= 3) this.heap.top = base;
  }

  solve(rightSide: Float64Array): Float64Array {
    const { order, fronts } = this.plan;
    const { floats } = this.heap;
    const { scales, vectors } = this;
    const size = order.length;
    const first = vectors / 8;
    for (let rank = 0; rank < size; rank++) floats[first + rank] = rightSide[order[rank]] * scales[order[rank]];
    this.kernels.substitute(
      this.records,
      fronts.length,
      vectors,
      vectors + 8 * size,
      vectors + 16 * size,
      this.symmetric,
    );
    const solution = new Float64Array(size);
    for (let rank = 0; rank < size; rank++) solution[order[rank]] = floats[first + size + rank] * scales[order[rank]];
    return solution;
  }

  /** Of an LDLᵀ factorisation: by Sylvester's law, the number of negative eigenvalues. */
  negativePivots(): number {
    const { floats, integers } = this.heap;
    let count = 0;
    for (const front of this.plan.fronts.keys()) {
      const record = this.records / 4 + RECORD_INTEGERS * front;
      const [size, pivots, , , values] = integers.subarray(record, record + RECORD_INTEGERS);
      for (let step = 0; step < pivots; step++) count += Number(floats[(values >>> 0) / 8 + step * (size + 1)] < 0);
    }
    return count;
  }

  private factor(room: number): boolean {
    const stackBytes = 8 * Math.ceil(room * ((this.symmetric ? 1 : 2) * this.plan.stackSize + 1000));
    this.stackTop = this.heap.allocate(stackBytes);
    this.stackEnd = this.stackTop + stackBytes;
    this.waiting.length = 0;
    const transposed = this.symmetric ? this.matrix.values : transposedValues(this.matrix);
    try {
      for (const [index, front] of this.plan.fronts.entries()) this.factorFront(front, index, transposed);
    } catch (error) {
      if (error instanceof StackOverflow) return false;
      throw error;
    }
    const [{ columns, size }] = this.waiting;
    for (const rank of this.heap.integers.subarray(columns, columns + size)) this.unpivoted.push(this.plan.order[rank]);
    return true;
  }

  private factorFront(front: Front, index: number, transposed: Float64Array): void {
    const { heap, kernels, symmetric } = this;
    const children = this.waiting.splice(this.waiting.length - front.childCount);
    const candidates = children.reduce((total, child) => total + child.postponed, front.end - front.start);
    const size = candidates + front.boundary.length;
    const rows = this.listRanks(front, children, size, "rows", this.rowPositions);
    const columns = symmetric ? rows : this.listRanks(front, children, size, "columns", this.columnPositions);
    const values = heap.allocate(8 * size * size);
    const work = heap.allocate(16 * kernels.PANEL.value * (size + 4));

    kernels.clearFront(values, size, symmetric);
    this.addEntries(front, values, size, transposed);
    for (const child of children) this.addComplement(child, values, size, work);
    const pivots = kernels.eliminate(values, size, candidates, rows, columns, work, symmetric);

    const left = size - pivots;
    const address = children[0]?.address ?? this.stackTop;
    this.stackTop = address + 8 * (symmetric ? triangleSize(left) : left * left);
    if (this.stackTop > this.stackEnd) throw new StackOverflow();
    kernels.detachComplement(values, size, pivots, address, symmetric);
    const postponed = candidates - pivots;
    this.waiting.push({ address, size: left, postponed, rows: rows / 4 + pivots, columns: columns / 4 + pivots });
    heap.top = values + 8 * pivots * (symmetric ? size : size + left);
    heap.integers.set([size, pivots, rows, columns, values], this.records / 4 + RECORD_INTEGERS * index);
  }

  /** Postponed unknowns come first, so that every child's list keeps its order within this one. */
  private listRanks(
    front: Front,
    children: readonly Complement[],
    size: number,
    list: "rows" | "columns",
    positions: Int32Array,
  ): number {
    const address = this.heap.allocate(4 * size);
    const { integers } = this.heap;
    const first = address / 4;
    let next = first;
    for (const child of children) {
      for (let at = 0; at < child.postponed; at++) integers[next++] = integers[child[list] + at];
    }
    for (let rank = front.start; rank < front.end; rank++) integers[next++] = rank;
    integers.set(front.boundary, next);
    for (let position = 0; position < size; position++) positions[integers[first + position]] = position;
    return address;
  }

  private addEntries({ start, end }: Front, address: number, size: number, transposed: Float64Array): void {
    const { order, ranks } = this.plan;
    const { rowStarts, columns } = this.matrix.pattern;
    const { rowPositions, columnPositions, scales, symmetric } = this;
    const { floats } = this.heap;
    const first = address / 8;
    for (let rank = start; rank < end; rank++) {
      const unknown = order[rank];
      for (let at = rowStarts[unknown]; at < rowStarts[unknown + 1]; at++) {
        const other = ranks[columns[at]];
        if (other < rank) continue;
        const scale = scales[unknown] * scales[columns[at]];
        floats[first + columnPositions[rank] * size + rowPositions[other]] = scale * transposed[at];
        if (symmetric) continue;
        floats[first + columnPositions[other] * size + rowPositions[rank]] = scale * this.matrix.values[at];
      }
    }
  }

  private addComplement(child: Complement, front: number, size: number, work: number): void {
    const { integers } = this.heap;
    const first = work / 4;
    for (let at = 0; at < child.size; at++) {
      integers[first + at] = this.rowPositions[integers[child.rows + at]];
      integers[first + child.size + at] = this.columnPositions[integers[child.columns + at]];
    }
    this.kernels.extendAdd(front, size, child.address, child.size, work, work + 4 * child.size, this.symmetric);
  }
}
