// Gauss-Seidel sweeps over blocks of 2^shift consecutive rows. Blocks of one colour have no neighbour in common, so
// they can be swept at once, and the colours go in turn. A symmetric matrix is held as its inverse diagonal and as
// L, the couplings of each unknown to those that are swept before it. A sweep reads L once, as rows and as columns.

import { Bytes, Floats, Ints } from "./arrays";
import { Matrix } from "./sparse";

/** `coupled` has a flag for each pair of blocks. */
export function markCoupledBlocks(from: i32, to: i32, coupled: Bytes, blocks: i32, shift: i32, pattern: Matrix): void {
  for (let block = from; block < to; block++) {
    const flags = coupled.from(block * blocks);
    const end = pattern.rowStarts[min((block + 1) << shift, pattern.size)];
    for (let at = pattern.rowStarts[block << shift]; at < end; at++) {
      if (!flags[pattern.columns[at] >> shift]) flags[pattern.columns[at] >> shift] = 1;
    }
  }
}

@unmanaged
class Order {
  matrix: Matrix;
  inverses: Floats;
  shift: i32;
  /** The place of each block in a forward sweep. */
  turns: Ints;

  @inline
  turnOf(row: i32): i32 {
    return (this.turns[row >> this.shift] << this.shift) + (row & ((1 << this.shift) - 1));
  }

  /** 1 for an entry of L. Those that are zero but for rounding, such as across a right angle, are left out. */
  @inline
  isKept(at: i32, turn: i32, inverse: f64): i32 {
    const column = this.matrix.columns[at];
    const value = this.matrix.values[at];
    return i32(this.turnOf(column) < turn) & i32(value * inverse * (value * this.inverses[column]) > 1e-28);
  }
}

export function measureEarlier(from: i32, to: i32, lengths: Ints, order: Order): f64 {
  const rowStarts = order.matrix.rowStarts;
  let total: f64 = 0;
  for (let row = from; row < to; row++) {
    const turn = order.turnOf(row);
    const inverse = order.inverses[row];
    let count = 0;
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) count += order.isKept(at, turn, inverse);
    lengths[row] = count;
    total += count;
  }
  return total;
}

export function fillEarlier(from: i32, to: i32, result: Matrix, order: Order): void {
  const matrix = order.matrix;
  for (let row = from; row < to; row++) {
    const turn = order.turnOf(row);
    const inverse = order.inverses[row];
    const end = result.rowStarts[row + 1];
    for (let place = result.rowStarts[row], at = matrix.rowStarts[row]; place < end; at++) {
      result.columns[place] = matrix.columns[at];
      result.values[place] = matrix.values[at];
      place += order.isKept(at, turn, inverse);
    }
  }
}

@unmanaged
class Smoother {
  earlier: Matrix;
  inverses: Floats;
  shift: i32;
}

/** From zero. The residual that it leaves is -Lᵀ · solution. */
export function sweepForward(
  from: i32,
  to: i32,
  blocks: Ints,
  smoother: Smoother,
  rightSide: Floats,
  solution: Floats,
  residual: Floats,
): void {
  const rowStarts = smoother.earlier.rowStarts;
  const columns = smoother.earlier.columns;
  const values = smoother.earlier.values;
  for (let index = from; index < to; index++) {
    const first = blocks[index] << smoother.shift;
    const last = min(first + (1 << smoother.shift), smoother.earlier.size) - 1;
    for (let row = first; row <= last; row++) {
      const start = rowStarts[row];
      const end = rowStarts[row + 1];
      let rest = rightSide[row];
      for (let at = start; at < end; at++) rest -= values[at] * solution[columns[at]];
      const value = rest * smoother.inverses[row];
      solution[row] = value;
      residual[row] = 0;
      for (let at = start; at < end; at++) residual[columns[at]] -= values[at] * value;
    }
  }
}

/**
 * The residual that it leaves is -L · changes. They must begin as the right side, and until a row's turn comes, its
 * change holds that less what the later rows contribute.
 */
export function sweepBackward(
  from: i32,
  to: i32,
  blocks: Ints,
  smoother: Smoother,
  solution: Floats,
  changes: Floats,
): void {
  const rowStarts = smoother.earlier.rowStarts;
  const columns = smoother.earlier.columns;
  const values = smoother.earlier.values;
  for (let index = from; index < to; index++) {
    const first = blocks[index] << smoother.shift;
    for (let row = min(first + (1 << smoother.shift), smoother.earlier.size) - 1; row >= first; row--) {
      const start = rowStarts[row];
      const last = rowStarts[row + 1] - 1;
      // The entries go backwards too, so that memory is read as one stream.
      let known: f64 = 0;
      for (let at = last; at >= start; at--) known += values[at] * solution[columns[at]];
      const value = (changes[row] - known) * smoother.inverses[row];
      changes[row] = value - solution[row];
      solution[row] = value;
      for (let at = last; at >= start; at--) changes[columns[at]] -= values[at] * value;
    }
  }
}
