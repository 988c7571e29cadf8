// Products of a vector with four columns at once, which are `stride` bytes apart. The vector is then
// loaded and stored once for all four.

export const GROUP: i32 = 4;

/** target -= columns · factors */
export function subtractColumns(target: usize, columns: usize, stride: usize, factors: usize, count: i32): void {
  const first = v128.load64_splat(factors);
  const second = v128.load64_splat(factors, 8);
  const third = v128.load64_splat(factors, 16);
  const fourth = v128.load64_splat(factors, 24);
  // An odd count ends with a pair whose second lane is not stored.
  for (let row = 0; row < count; row += 2) {
    const at = columns + 8 * row;
    const front = f64x2.add(f64x2.mul(v128.load(at), first), f64x2.mul(v128.load(at + stride), second));
    const back = f64x2.add(f64x2.mul(v128.load(at + 2 * stride), third), f64x2.mul(v128.load(at + 3 * stride), fourth));
    const result = f64x2.sub(v128.load(target + 8 * row), f64x2.add(front, back));
    if (row + 1 < count) v128.store(target + 8 * row, result);
    else store<f64>(target + 8 * row, f64x2.extract_lane(result, 0));
  }
}

function subtractSum(target: usize, sums: v128, lastEntry: usize, lastFactor: f64): void {
  const total = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + lastFactor * load<f64>(lastEntry);
  store<f64>(target, load<f64>(target) - total);
}

/** target -= columnsᵀ · vector */
export function subtractDotProducts(target: usize, columns: usize, stride: usize, vector: usize, count: i32): void {
  if (count === 0) return;
  let first = f64x2.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  for (let row = 0; row + 1 < count; row += 2) {
    const at = columns + 8 * row;
    const factors = v128.load(vector + 8 * row);
    first = f64x2.add(first, f64x2.mul(v128.load(at), factors));
    second = f64x2.add(second, f64x2.mul(v128.load(at + stride), factors));
    third = f64x2.add(third, f64x2.mul(v128.load(at + 2 * stride), factors));
    fourth = f64x2.add(fourth, f64x2.mul(v128.load(at + 3 * stride), factors));
  }
  const last = columns + 8 * (count - 1);
  const oddFactor = count & 1 ? load<f64>(vector + 8 * (count - 1)) : 0;
  inline.always(subtractSum(target, first, last, oddFactor));
  inline.always(subtractSum(target + 8, second, last + stride, oddFactor));
  inline.always(subtractSum(target + 16, third, last + 2 * stride, oddFactor));
  inline.always(subtractSum(target + 24, fourth, last + 3 * stride, oddFactor));
}
