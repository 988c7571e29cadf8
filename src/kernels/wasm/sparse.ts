import { Floats, Ints } from "./arrays";

/** An entry below this fraction of both its diagonal entries is zero but for rounding. */
export const ROUNDOFF: f64 = 1e-14;

/** Compressed rows. A pattern has no values. */
@unmanaged
export class Matrix {
  size: i32;
  rowStarts: Ints;
  columns: Ints;
  values: Floats;

  /** Some consecutive entries times a vector, as two sums that the processor can overlap. */
  @inline
  partialProduct(from: i32, to: i32, vector: Floats): f64 {
    const columns = this.columns;
    const values = this.values;
    let even: f64 = 0;
    let odd: f64 = 0;
    let at = from;
    for (; at + 1 < to; at += 2) {
      even += values[at] * vector[columns[at]];
      odd += values[at + 1] * vector[columns[at + 1]];
    }
    if (at < to) even += values[at] * vector[columns[at]];
    return even + odd;
  }

  @inline
  diagonal(row: i32): f64 {
    const end = this.rowStarts[row + 1];
    const at = findColumn(this.columns, this.rowStarts[row], end - this.rowStarts[row], row);
    return at < end && this.columns[at] === row ? this.values[at] : 0;
  }

  @inline
  rowProduct(row: i32, vector: Floats): f64 {
    return this.partialProduct(this.rowStarts[row], this.rowStarts[row + 1], vector);
  }
}

export function hasValues(matrix: Matrix): bool {
  return changetype<usize>(matrix.values) !== 0;
}

/**
 * The index of a column that is among `count` sorted ones from `low` on. Halving leaves at most 16 candidates,
 * which are compared at once, so there is no branch to mispredict. It may read 15 columns too many.
 */
export function findColumn(columns: Ints, low: i32, count: i32, column: i32): i32 {
  let place = low;
  for (let left = count; left > 16; ) {
    const half = left >> 1;
    place += half & ~((column - columns[place + half]) >> 31);
    left -= half;
  }
  const address = changetype<usize>(columns.from(place));
  const wanted = i32x4.splat(column);
  const front = i16x8.narrow_i32x4_s(i32x4.eq(v128.load(address), wanted), i32x4.eq(v128.load(address, 16), wanted));
  const back = i16x8.narrow_i32x4_s(i32x4.eq(v128.load(address, 32), wanted), i32x4.eq(v128.load(address, 48), wanted));
  return place + ctz(i8x16.bitmask(i8x16.narrow_i16x8_s(front, back)));
}

/** target = base + factor · matrix · vector. Returns its square. */
export function multiplyRows(
  from: i32,
  to: i32,
  target: Floats,
  base: Floats | null,
  factor: f64,
  matrix: Matrix,
  vector: Floats,
): f64 {
  let square: f64 = 0;
  for (let row = from; row < to; row++) {
    const result = (base ? base[row] : 0) + factor * matrix.rowProduct(row, vector);
    target[row] = result;
    square += result * result;
  }
  return square;
}

export function takeDiagonal(from: i32, to: i32, diagonal: Floats, matrix: Matrix): void {
  for (let row = from; row < to; row++) diagonal[row] = matrix.diagonal(row);
}

/** Whether a row differs from its column by more than rounding. `next` has the index after each mirror entry. */
function isAsymmetric(matrix: Matrix, row: i32, components: Ints, units: Floats, next: Ints): bool {
  let magnitude: f64 = 0;
  let asymmetry: f64 = 0;
  for (let at = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; at < end; at++) {
    const column = matrix.columns[at];
    magnitude += units[components[column]] * abs(matrix.values[at]);
    asymmetry += units[components[column]] * abs(matrix.values[at] - matrix.values[next[column] - 1]);
  }
  return asymmetry > 1e-12 * magnitude;
}

/**
 * Counts the rows that differ from their columns, with each component in its unit, of which the largest is 1.
 * `next` begins as the row starts.
 */
export function countAsymmetricRows(
  from: i32,
  to: i32,
  matrix: Matrix,
  pivots: Floats,
  components: Ints,
  units: Floats,
  next: Ints,
): i32 {
  const columns = matrix.columns;
  const values = matrix.values;
  let count = 0;
  for (let row = from; row < to; row++) {
    let asymmetry: f64 = 0;
    for (let at = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; at < end; at++) {
      const mirror = next[columns[at]];
      next[columns[at]] = mirror + 1;
      asymmetry += abs(values[at] - values[mirror]);
    }
    // Most rows pass this stricter test, which needs no unit but their own.
    if (asymmetry <= 1e-13 * pivots[row] * units[components[row]]) continue;
    if (isAsymmetric(matrix, row, components, units, next)) count++;
  }
  return count;
}

/** Turns the length of each row, held one place further on, into its end. */
export function accumulateLengths(from: i32, to: i32, rowStarts: Ints): void {
  let total = rowStarts[from];
  for (let row = from; row < to; row++) {
    total += rowStarts[row + 1];
    rowStarts[row + 1] = total;
  }
}

export function countColumns(from: i32, to: i32, rowStarts: Ints, columns: Ints): void {
  for (let at = from; at < to; at++) rowStarts[columns[at] + 1] += 1;
}

/** `next` begins as the row starts of the transpose. */
export function transposeRows(from: i32, to: i32, transpose: Matrix, matrix: Matrix, next: Ints): void {
  const columns = matrix.columns;
  const rows = transpose.columns;
  const movesValues = hasValues(transpose);
  for (let row = from; row < to; row++) {
    for (let at = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; at < end; at++) {
      const place = next[columns[at]];
      next[columns[at]] = place + 1;
      rows[place] = row;
      if (movesValues) transpose.values[place] = matrix.values[at];
    }
  }
}

/** Counts the entries in each square of a `side` × `side` picture of the pattern. */
export function countInSquares(from: i32, to: i32, counts: Ints, side: i32, pattern: Matrix): void {
  const scale = (side as f64) / (pattern.size as f64);
  const width = 1 / scale;
  for (let row = from; row < to; row++) {
    const line = counts.from(side * (((row + 0.5) * scale) as i32));
    // Columns increase, so those of one square come together.
    for (let at = pattern.rowStarts[row], end = pattern.rowStarts[row + 1]; at < end; ) {
      const first = at++;
      const square = ((pattern.columns[first] + 0.5) * scale) as i32;
      const limit = ceil((square + 1) * width - 0.5) as i32;
      while (at < end && pattern.columns[at] < limit) at++;
      line[square] += at - first;
    }
  }
}
