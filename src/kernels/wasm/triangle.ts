// A front's columns of L, or rows of U divided by their pivots, laid out so that a substitution reads one stream.
// They go in groups of four. A group has its 4 × 4 corner, then a tile of 2 × 4 numbers for each pair of rows below.
// Zeros pad the last group and the last pair.

import { clear, Floats, multiplyAdd, sumOfLanes } from "./arrays";

/** The six multipliers of a corner, row by row, and then the inverses of its pivots. */
const INVERSES = 6;
const CORNER = 10;
const TILE = 8;

function tileCount(size: i32, first: i32): i32 {
  return max(size - first - 3, 0) >> 1;
}

export function triangleLength(size: i32, pivots: i32): i32 {
  let length = 0;
  for (let first = 0; first < pivots; first += 4) length += CORNER + TILE * tileCount(size, first);
  return length;
}

export function packTriangle(target: Floats, front: Floats, size: i32, pivots: i32, isUpper: bool): void {
  const stride = isUpper ? size : 1;
  let group = target;
  for (let first = 0; first < pivots; first += 4) {
    const length = CORNER + TILE * tileCount(size, first);
    clear(group, length);
    for (let column = 0; column < 4; column++) {
      const step = first + column;
      const inverse = step < pivots ? 1 / front[step * size + step] : 1;
      group[INVERSES + column] = inverse;
      if (step >= pivots) continue;
      const source = front.from(first * stride + step * (isUpper ? 1 : size));
      const scale = isUpper ? inverse : 1;
      for (let row = column + 1; row < min(4, size - first); row++) {
        group[((row * (row - 1)) >> 1) + column] = scale * source[row * stride];
      }
      const tiles = group.from(CORNER + 2 * column - 2 * TILE);
      for (let row = 4; row < size - first; row++) tiles[TILE * (row >> 1) + (row & 1)] = scale * source[row * stride];
    }
    group = group.from(length);
  }
}

/** `work` has three zeros after its `size` entries. */
export function solveLower(triangle: Floats, size: i32, pivots: i32, work: Floats): void {
  let corner = triangle;
  for (let first = 0; first < pivots; first += 4) {
    const own = work.from(first);
    const x0 = own[0];
    const x1 = own[1] - corner[0] * x0;
    const x2 = own[2] - corner[1] * x0 - corner[2] * x1;
    const x3 = own[3] - corner[3] * x0 - corner[4] * x1 - corner[5] * x2;
    own[1] = x1;
    own[2] = x2;
    own[3] = x3;
    const factor0 = f64x2.splat(x0);
    const factor1 = f64x2.splat(x1);
    const factor2 = f64x2.splat(x2);
    const factor3 = f64x2.splat(x3);
    let tile = changetype<usize>(corner.from(CORNER));
    const end = tile + 8 * TILE * tileCount(size, first);
    for (let rows = changetype<usize>(own.from(4)); tile < end; rows += 16) {
      const front = multiplyAdd(f64x2.mul(v128.load(tile), factor0), v128.load(tile, 16), factor1);
      const back = multiplyAdd(f64x2.mul(v128.load(tile, 32), factor2), v128.load(tile, 48), factor3);
      v128.store(rows, f64x2.sub(v128.load(rows), f64x2.add(front, back)));
      tile += 8 * TILE;
    }
    corner = changetype<Floats>(end);
  }
}

/** Divides by the pivots and solves with the transpose, reading the stream backwards from its end. */
export function solveUpper(end: Floats, size: i32, pivots: i32, work: Floats): void {
  let tile = changetype<usize>(end);
  for (let first = (pivots - 1) & ~3; first >= 0; first -= 4) {
    const own = work.from(first);
    const tiles = tileCount(size, first);
    let sums0 = f64x2.splat(0);
    let sums1 = sums0;
    let sums2 = sums0;
    let sums3 = sums0;
    for (let row = 2 + 2 * tiles; row >= 4; row -= 2) {
      tile -= 8 * TILE;
      const known = own.pair(row);
      sums0 = multiplyAdd(sums0, v128.load(tile), known);
      sums1 = multiplyAdd(sums1, v128.load(tile, 16), known);
      sums2 = multiplyAdd(sums2, v128.load(tile, 32), known);
      sums3 = multiplyAdd(sums3, v128.load(tile, 48), known);
    }
    tile -= 8 * CORNER;
    const corner = changetype<Floats>(tile);
    const x3 = own[3] * corner[INVERSES + 3] - sumOfLanes(sums3);
    const x2 = own[2] * corner[INVERSES + 2] - sumOfLanes(sums2) - corner[5] * x3;
    const x1 = own[1] * corner[INVERSES + 1] - sumOfLanes(sums1) - corner[4] * x3 - corner[2] * x2;
    const x0 = own[0] * corner[INVERSES] - sumOfLanes(sums0) - corner[3] * x3 - corner[1] * x2 - corner[0] * x1;
    own.setPair(0, f64x2(x0, x1));
    own.setPair(2, f64x2(x2, x3));
  }
}
