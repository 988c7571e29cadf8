// Gauss-Seidel sweeps over blocks of 2^shift consecutive rows. Blocks of one colour have no neighbour in common, so
// they can be swept at once, and the colours go in turn. A symmetric matrix is held as its inverse diagonal and as
// L, the couplings of each unknown to those that are swept before it. A sweep reads L once, as rows and as columns.

import { Bytes, Floats, Ints } from "./arrays";
import { Matrix, ROUNDOFF } from "./sparse";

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
class Smoother {
  lower: Matrix;
  inverses: Floats;
  shift: i32;
}

/**
 * Turns the whole matrix into L, in place. Entries that are zero but for rounding are left out, though not between two
 * components, whose units may differ. `sweepOrder` has the position of each block in a forward sweep, and `state` has
 * the next old row start.
 */
export function extractLowerTriangle(
  from: i32,
  to: i32,
  smoother: Smoother,
  sweepOrder: Ints,
  components: Ints | null,
  state: Ints,
): void {
  const rowStarts = smoother.lower.rowStarts;
  const columns = smoother.lower.columns;
  const values = smoother.lower.values;
  const inverses = smoother.inverses;
  const shift = smoother.shift;
  let at = state[0];
  let place = rowStarts[from];
  for (let row = from; row < to; row++) {
    const position = sweepOrder[row >> shift];
    const inverse = inverses[row];
    for (const end = rowStarts[row + 1]; at < end; at++) {
      const column = columns[at];
      const value = values[at];
      const isEarlier = sweepOrder[column >> shift] < position + i32(column < row);
      columns[place] = column;
      values[place] = value;
      const threshold = components && components[column] !== components[row] ? 0 : ROUNDOFF;
      place +=
        i32(isEarlier) & (i32(abs(value * inverse) > threshold) | i32(abs(value * inverses[column]) > threshold));
    }
    rowStarts[row + 1] = place;
  }
  state[0] = at;
}

/** Writes b - A x and |b| + |A| |x|. Each row is visited before the rows that add to it. */
export function computeSymmetricResidual(
  from: i32,
  to: i32,
  blocks: Ints,
  smoother: Smoother,
  residual: Floats,
  magnitudes: Floats,
  solution: Floats,
  rightSide: Floats,
): void {
  const rowStarts = smoother.lower.rowStarts;
  const columns = smoother.lower.columns;
  const values = smoother.lower.values;
  for (let index = from; index < to; index++) {
    const first = blocks[index] << smoother.shift;
    const end = min(first + (1 << smoother.shift), smoother.lower.size);
    for (let row = first; row < end; row++) {
      const own = solution[row];
      let sum = own / smoother.inverses[row];
      let magnitude = abs(sum);
      for (let at = rowStarts[row], last = rowStarts[row + 1]; at < last; at++) {
        const column = columns[at];
        const toRow = values[at] * solution[column];
        const toColumn = values[at] * own;
        sum += toRow;
        magnitude += abs(toRow);
        residual[column] -= toColumn;
        magnitudes[column] += abs(toColumn);
      }
      residual[row] = rightSide[row] - sum;
      magnitudes[row] = abs(rightSide[row]) + magnitude;
    }
  }
}

/** A forward sweep from a zero solution, which leaves the residual -Lᵀ · solution. */
export function sweepForward(
  from: i32,
  to: i32,
  blocks: Ints,
  smoother: Smoother,
  rightSide: Floats,
  solution: Floats,
  residual: Floats,
): void {
  const rowStarts = smoother.lower.rowStarts;
  const columns = smoother.lower.columns;
  const values = smoother.lower.values;
  for (let index = from; index < to; index++) {
    const first = blocks[index] << smoother.shift;
    const last = min(first + (1 << smoother.shift), smoother.lower.size) - 1;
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
 * A backward sweep, which leaves the residual -L · changes. `changes` must begin as the right side. Until a row is
 * visited, its entry holds that less what the later rows contribute.
 */
export function sweepBackward(
  from: i32,
  to: i32,
  blocks: Ints,
  smoother: Smoother,
  solution: Floats,
  changes: Floats,
): void {
  const rowStarts = smoother.lower.rowStarts;
  const columns = smoother.lower.columns;
  const values = smoother.lower.values;
  for (let index = from; index < to; index++) {
    const first = blocks[index] << smoother.shift;
    for (let row = min(first + (1 << smoother.shift), smoother.lower.size) - 1; row >= first; row--) {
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
