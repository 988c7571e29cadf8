// Partial factorisation of one dense front with threshold pivoting [Duff1983]. A pivot that is too
// small for its column is left for the parent front. Columns are updated lazily within a panel.

import { copy, Floats, Ints, multiplyAdd } from "./arrays";
import { packed, packLine, TASK_COLUMNS, Update, updateColumns } from "./dense-product";
import { shareUpdate } from "./host";

const PANEL: i32 = 48;
const THRESHOLD: f64 = 0.01;
/** The matrix is scaled to a unit diagonal, so a smaller pivot may be all rounding error. */
const NEGLIGIBLE: f64 = 1e-13;
/** With more negligible pivots than this, a matrix is taken to be singular. */
const MAX_FORCED: i32 = 200;
/** A smaller update is not worth sharing among threads. */
const SHARED_FROM: i32 = 160;

/** target -= factor · source */
function subtractMultiple(target: Floats, source: Floats, factor: f64, count: i32): void {
  const factors = f64x2.splat(-factor);
  for (let at = 0; at + 1 < count; at += 2) target.setPair(at, multiplyAdd(target.pair(at), source.pair(at), factors));
  if (count & 1) target[count - 1] -= factor * source[count - 1];
}

/** The same for four columns that are `size` apart, with one pass over the target. It may change one more entry. */
function subtractFour(target: Floats, columns: Floats, size: i32, factors: Floats, count: i32): void {
  const first = factors.splat(0);
  const second = factors.splat(1);
  const third = factors.splat(2);
  const fourth = factors.splat(3);
  for (let at = 0; at < count; at += 2) {
    const front = multiplyAdd(f64x2.mul(columns.pair(at), first), columns.pair(at + size), second);
    const back = multiplyAdd(f64x2.mul(columns.pair(at + 2 * size), third), columns.pair(at + 3 * size), fourth);
    target.setPair(at, f64x2.sub(target.pair(at), f64x2.add(front, back)));
  }
}

function largestMagnitude(values: Floats, count: i32): f64 {
  let largest = f64x2.abs(values.splat(count - 1));
  for (let at = 0; at + 1 < count; at += 2) largest = f64x2.pmax(largest, f64x2.abs(values.pair(at)));
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

/** A column-major matrix, of which a symmetric one keeps only the lower triangle. */
@unmanaged
export class DenseFront {
  values: Floats;
  /** A buffer of 2 · PANEL · (size + 4) numbers. */
  work: Floats;
  update: Update;
  symmetric: i32;
  /** Whether the other threads are idle, and can share its updates. */
  mayShare: i32;
  size: i32;
  /** The ranks, which follow the exchanges. They are one list when symmetric. */
  rows: Ints;
  columns: Ints;

  @inline
  column(index: i32): Floats {
    return this.values.from(index * this.size);
  }

  /** Eliminates as many of the first `candidates` unknowns as is stable, as LDLᵀ or LU, and returns their number. */
  eliminate(candidates: i32): i32 {
    let step = 0;
    // Eliminations change the postponed pivots, so they are tried again for as long as any succeeds.
    for (let sweepStart = -1; sweepStart < step && step < candidates; ) {
      sweepStart = step;
      for (let end = candidates; step < end; ) {
        const panel = step;
        while (step < end && step - panel < PANEL) {
          if (this.symmetric ? this.trySymmetricPivot(panel, step) : this.tryPivot(panel, step, candidates, false))
            step++;
          else this.postpone(step, --end);
        }
        if (step > panel) this.updateTrailing(panel, step);
      }
    }
    return step;
  }

  /** Finishes the LU factorisation of a root front, however small its last pivots are. Returns their number. */
  forcePivots(first: i32): i32 {
    if (this.symmetric || this.size - first > MAX_FORCED) return 0;
    for (let step = first; step < this.size; step++) {
      this.tryPivot(step, step, this.size, true);
      this.updateTrailing(step, step + 1);
    }
    return this.size - first;
  }

  private isStable(pivotRow: i32, step: i32): bool {
    const pivot = abs(this.work[pivotRow]);
    return pivot > NEGLIGIBLE && pivot >= THRESHOLD * largestMagnitude(this.work.from(step), this.size - step);
  }

  /** Stores the pivot on the diagonal and the multipliers below it. */
  private storeColumn(step: i32): void {
    const source = this.work;
    const target = this.column(step);
    const inverse = 1 / source[step];
    target[step] = source[step];
    for (let row = step + 1, size = this.size; row < size; row++) target[row] = source[row] * inverse;
  }

  /** Subtracts the panel's columns times some factors from the candidate column, from its diagonal down. */
  private applyPanel(panel: i32, step: i32, factors: Floats): void {
    const target = this.work.from(step);
    const count = this.size - step;
    let earlier = panel;
    for (; earlier + 4 <= step; earlier += 4) {
      subtractFour(target, this.column(earlier).from(step), this.size, factors.from(earlier), count);
    }
    for (; earlier < step; earlier++)
      subtractMultiple(target, this.column(earlier).from(step), factors[earlier], count);
  }

  private trySymmetricPivot(panel: i32, step: i32): bool {
    const work = this.work;
    copy(work.from(step), this.column(step).from(step), this.size - step);
    for (let earlier = panel; earlier < step; earlier++) {
      work[earlier] = this.column(earlier)[step] * this.column(earlier)[earlier];
    }
    this.applyPanel(panel, step, work);
    if (!this.isStable(step, step)) return false;
    this.storeColumn(step);
    return true;
  }

  /** Applies the panel's eliminations to the panel's own rows of a column. */
  private solveWithPanel(panel: i32, step: i32, column: Floats): void {
    for (let next = panel + 1; next < step; next++) {
      const factor = column[next - 1];
      if (factor !== 0) subtractMultiple(column.from(next), this.column(next - 1).from(next), factor, step - next);
    }
  }

  private tryPivot(panel: i32, step: i32, candidates: i32, isForced: bool): bool {
    const work = this.work;
    copy(work.from(panel), this.column(step).from(panel), this.size - panel);
    this.solveWithPanel(panel, step, work);
    this.applyPanel(panel, step, work);
    let best = step;
    for (let row = step + 1; row < candidates; row++) if (abs(work[row]) > abs(work[best])) best = row;
    if (!isForced && !this.isStable(best, step)) return false;
    if (abs(work[best]) < f64.EPSILON / 16) work[best] = f64.EPSILON;
    if (best !== step) {
      for (let column = 0; column < this.size; column++) this.column(column).swap(step, best);
      work.swap(step, best);
      this.rows.swap(step, best);
    }
    copy(this.column(step).from(panel), work.from(panel), step - panel);
    this.storeColumn(step);
    return true;
  }

  private updateTrailing(panel: i32, step: i32): void {
    const update = this.update;
    const depth = step - panel;
    const count = this.size - step;
    update.corner = this.column(step).from(step);
    update.size = this.size;
    update.count = count;
    update.depth = depth;
    update.lowerOnly = this.symmetric;
    update.left = this.work;
    update.right = this.work.from(depth * (count + 4));
    for (let line = 0; line < depth; line++) {
      const multipliers = this.column(panel + line);
      packLine(update.left, depth, line, multipliers.from(step), count, 1);
      if (this.symmetric) packLine(update.right, depth, line, multipliers.from(step), count, multipliers[panel + line]);
    }
    if (!this.symmetric) this.packUpperRows(panel, step);
    const tasks = (count + TASK_COLUMNS - 1) / TASK_COLUMNS;
    if (this.mayShare && count >= SHARED_FROM) shareUpdate(changetype<usize>(update), tasks);
    else updateColumns(0, tasks, update);
  }

  private packUpperRows(panel: i32, step: i32): void {
    const depth = step - panel;
    for (let index = 0; index < this.size - step; index++) {
      const column = this.column(step + index);
      this.solveWithPanel(panel, step, column);
      for (let line = 0; line < depth; line++) this.update.right[packed(depth, index, line)] = column[panel + line];
    }
  }

  /** Exchanges unknowns a ≤ b. */
  private postpone(a: i32, b: i32): void {
    if (a === b) return;
    const values = this.values;
    const size = this.size;
    this.columns.swap(a, b);
    for (let row = this.symmetric ? b + 1 : 0; row < size; row++) values.swap(a * size + row, b * size + row);
    if (!this.symmetric) return;
    for (let column = 0; column < a; column++) this.column(column).swap(a, b);
    for (let between = a + 1; between < b; between++) values.swap(a * size + between, between * size + b);
    values.swap(a * size + a, b * size + b);
  }
}
