// The numeric phase of the multifrontal method [Duff1983]. Postponed pivots make fronts larger than planned, so
// any step may run out of memory, and the host then starts again with more.

import { clear, copy, Floats, Ints, List, Table } from "./arrays";
import { DenseFront } from "./eliminate";
import { Front, Plan } from "./fronts";
import { thread } from "./host";
import { Matrix } from "./sparse";
import { Factor } from "./substitution";
import { packTriangle, triangleLength } from "./triangle";

/** A thread takes this many numbers at a time for small factors, which then lie in the order of their use. */
const SLAB: i32 = 32_768;

/** A contiguous part of the storage for factors, from which all threads allocate. */
@unmanaged
class Chunk {
  used: i32;
  capacity: i32;
  numbers: Floats;
}

@unmanaged
class Problem {
  matrix: Matrix;
  /** The values of the transpose, on the same pattern. */
  transposed: Floats;
  rowScales: Floats;
  columnScales: Floats;
  plan: Plan;
  factors: Table<Factor>;
  chunks: List<Chunk>;
  isFull: i32;

  allocate(length: i32): Floats | null {
    for (let index = 0; index < this.chunks.length; index++) {
      const chunk = this.chunks[index];
      if (chunk.used > chunk.capacity - length) continue;
      const start = atomic.add<i32>(changetype<usize>(chunk), length);
      if (start <= chunk.capacity - length) return chunk.numbers.from(start);
    }
    this.isFull = 1;
    return null;
  }
}

/** The working memory of one thread. */
@unmanaged
class Workspace {
  problem: Problem;
  front: DenseFront;
  largestFront: i32;
  /** The index of each rank in the current front. They are one array when symmetric. */
  rowPlaces: Ints;
  columnPlaces: Ints;
  /** Holds the complements that wait for their parents. */
  stack: Floats;
  stackCapacity: i32;
  stackTop: i32;
  slab: Floats | null;
  slabLeft: i32;

  /** Fills and eliminates one front. Returns false if memory ran out. */
  factor(index: i32): bool {
    const plan = this.problem.plan;
    const planned = plan.fronts[index];
    const front = this.front;
    const factor = this.problem.factors[index];
    let candidates = planned.end - planned.start;
    for (let child = index - 1; child >= planned.firstDescendant; child = plan.siblingBefore(child)) {
      candidates += this.problem.factors[child].postponed;
    }
    const size = candidates + planned.boundarySize;
    const listLength = 2 * ((size + 3) >> 2);
    const lists = this.reserve(front.symmetric ? listLength : 2 * listLength);
    if (size > this.largestFront || !lists) return false;
    front.size = size;
    front.rows = changetype<Ints>(lists);
    front.columns = front.symmetric ? front.rows : changetype<Ints>(lists.from(listLength));
    this.listRanks(index, front.rows, this.rowPlaces, true);
    if (!front.symmetric) this.listRanks(index, front.columns, this.columnPlaces, false);

    this.clearFront();
    this.addEntries(planned);
    for (let child = index - 1; child >= planned.firstDescendant; child = plan.siblingBefore(child)) {
      this.extendAdd(this.problem.factors[child]);
    }
    factor.size = size;
    factor.rows = front.rows;
    factor.columns = front.columns;
    factor.pivots = front.eliminate(candidates);
    factor.forced = planned.boundarySize === 0 ? front.forcePivots(factor.pivots) : 0;
    factor.pivots += factor.forced;
    factor.postponed = candidates - factor.pivots;
    return this.storeFactors(factor) && this.pushComplement(factor);
  }

  private reserve(length: i32): Floats | null {
    if (length > SLAB >> 3) return this.problem.allocate(length);
    if (!this.slab || length > this.slabLeft) {
      this.slab = this.problem.allocate(SLAB);
      this.slabLeft = SLAB;
    }
    const reserved = this.slab;
    if (reserved) this.slab = reserved.from(length);
    this.slabLeft -= length;
    return reserved;
  }

  /** Postponed unknowns come first, so that every child's list keeps its order within this one. */
  private listRanks(index: i32, ranks: Ints, places: Ints, ofRows: bool): void {
    const plan = this.problem.plan;
    const planned = plan.fronts[index];
    let count = 0;
    for (let child = index - 1; child >= planned.firstDescendant; child = plan.siblingBefore(child)) {
      const factor = this.problem.factors[child];
      const own = ofRows ? factor.rows : factor.columns;
      for (let at = 0; at < factor.postponed; at++) ranks[count++] = own[factor.pivots + at];
    }
    for (let rank = planned.start; rank < planned.end; rank++) ranks[count++] = rank;
    for (let at = 0; at < planned.boundarySize; at++) ranks[count++] = plan.boundaries[planned.boundaryStart + at];
    for (let place = 0; place < count; place++) places[ranks[place]] = place;
  }

  /** Tiles on the diagonal reach three rows above it, and stale numbers there might be slow to compute with. */
  private clearFront(): void {
    const front = this.front;
    for (let column = 0; column < front.size; column++) {
      const first = front.symmetric ? max(column - 3, 0) : 0;
      clear(front.column(column).from(first), front.size - first);
    }
  }

  private addEntries(planned: Front): void {
    const problem = this.problem;
    const matrix = problem.matrix;
    const rowScales = problem.rowScales;
    const columnScales = problem.columnScales;
    const front = this.front;
    for (let rank = planned.start; rank < planned.end; rank++) {
      const unknown = problem.plan.order[rank];
      const column = front.column(this.columnPlaces[rank]);
      for (let at = matrix.rowStarts[unknown], end = matrix.rowStarts[unknown + 1]; at < end; at++) {
        const other = problem.plan.ranks[matrix.columns[at]];
        if (other < rank) continue;
        const neighbour = matrix.columns[at];
        column[this.rowPlaces[other]] = rowScales[neighbour] * problem.transposed[at] * columnScales[unknown];
        if (front.symmetric) continue;
        const entry = rowScales[unknown] * matrix.values[at] * columnScales[neighbour];
        front.column(this.columnPlaces[other])[this.rowPlaces[rank]] = entry;
      }
    }
  }

  private extendAdd(child: Factor): void {
    const front = this.front;
    const count = child.size - child.pivots;
    const places = changetype<Ints>(front.work);
    for (let row = 0; row < count; row++) places[row] = this.rowPlaces[child.rows[child.pivots + row]];
    let source = child.complement;
    for (let column = 0; column < count; column++) {
      const target = front.column(this.columnPlaces[child.columns[child.pivots + column]]);
      const first = front.symmetric ? column : 0;
      for (let row = first; row < count; row++) target[places[row]] += source[row - first];
      source = source.from(count - first);
    }
    // The children of the topmost fronts are on the stacks of other threads.
    const place = (changetype<usize>(child.complement) - changetype<usize>(this.stack)) >> 3;
    if (place < (this.stackTop as usize)) this.stackTop = place as i32;
  }

  private storeFactors(factor: Factor): bool {
    const front = this.front;
    const length = triangleLength(factor.size, factor.pivots);
    const lower = this.reserve(length);
    const upper = front.symmetric ? lower : this.reserve(length);
    if (!lower || !upper) return false;
    packTriangle(lower, front.values, factor.size, factor.pivots, false);
    if (!front.symmetric) packTriangle(upper, front.values, factor.size, factor.pivots, true);
    factor.lower = lower;
    factor.upperEnd = upper.from(length);
    factor.negativePivots = 0;
    for (let step = 0; step < factor.pivots; step++) factor.negativePivots += i32(front.column(step)[step] < 0);
    return true;
  }

  private pushComplement(factor: Factor): bool {
    const front = this.front;
    factor.complement = this.stack.from(this.stackTop);
    for (let column = factor.pivots; column < factor.size; column++) {
      const first = front.symmetric ? column : factor.pivots;
      const count = factor.size - first;
      if (this.stackTop + count > this.stackCapacity) return false;
      copy(this.stack.from(this.stackTop), front.column(column).from(first), count);
      this.stackTop += count;
    }
    return true;
  }
}

/** Each thread uses its own workspace. Returns 1 if memory ran out, and otherwise 0. */
export function factorSubtrees(from: i32, to: i32, roots: Ints, workspaces: List<Workspace>): i32 {
  const workspace = workspaces[thread];
  for (let subtree = from; subtree < to; subtree++) {
    const root = roots[subtree];
    for (let index = workspace.problem.plan.fronts[root].firstDescendant; index <= root; index++) {
      if (!workspace.factor(index)) return 1;
    }
  }
  return 0;
}

export function factorFront(workspace: Workspace, index: i32): bool {
  return workspace.factor(index);
}
