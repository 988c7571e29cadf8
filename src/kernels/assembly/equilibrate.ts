import { Floats } from "./arrays";
import { Matrix } from "./sparse";

export function invertRoots(from: i32, to: i32, values: Floats): void {
  for (let at = from; at < to; at++) if (values[at] !== 0) values[at] = 1 / sqrt(abs(values[at]));
}

/**
 * Copies the scales, but for 0 where the diagonal is too small beside a neighbour's to be a pivot, as in a constraint
 * with a penalty. Scaled to 1, such a row would swamp the pivots of its neighbours, and all would be postponed.
 */
export function dropWeakDiagonals(from: i32, to: i32, kept: Floats, matrix: Matrix, byDiagonal: Floats): void {
  for (let row = from; row < to; row++) {
    const own = byDiagonal[row];
    kept[row] = own;
    for (let at = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; at < end; at++) {
      const other = byDiagonal[matrix.columns[at]];
      if (own > 10 * other && abs(matrix.values[at]) * own * other > 10) kept[row] = 0;
    }
  }
}

/** Scales the diagonal to 1; a row whose diagonal is negligible, such as a constraint, to a largest entry of 1. */
export function equilibrate(from: i32, to: i32, scales: Floats, matrix: Matrix, byDiagonal: Floats): void {
  for (let row = from; row < to; row++) {
    let largests = f64x2.splat(0);
    for (let at = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; at < end; at++) {
      const magnitude = abs(matrix.values[at]);
      largests = f64x2.pmax(largests, f64x2(magnitude * byDiagonal[matrix.columns[at]], magnitude));
    }
    const largestScaled = f64x2.extract_lane(largests, 0);
    const rootOfLargest = sqrt(f64x2.extract_lane(largests, 1));
    const own = byDiagonal[row];
    if (own > 0 && own * largestScaled <= 1e4) scales[row] = own;
    else if (own === 0 && largestScaled > 0) scales[row] = 1 / largestScaled;
    else scales[row] = rootOfLargest > 0 ? 1 / rootOfLargest : 1;
  }
}
