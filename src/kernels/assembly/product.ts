// The rank-k update at the heart of both factorisations, in the manner of Goto and van de Geijn:
// operands are packed in strips of four, and a 4 × 4 tile of the result stays in registers.

/** Rows of the left operand that are swept together, so that they stay in cache. */
const ROW_BLOCK: i32 = 256;

/** The address of an entry of a column-major matrix with `size` rows. */
export function entry(matrix: usize, size: i32, row: i32, column: i32): usize {
  return matrix + (((column as usize) * (size as usize) + (row as usize)) << 3);
}

/** target[i] -= factor · source[i] */
export function subtractMultiple(target: usize, source: usize, factor: f64, count: i32): void {
  const factors = f64x2.splat(factor);
  const pairedBytes = ((count & ~1) as usize) << 3;
  for (let at: usize = 0; at < pairedBytes; at += 16) {
    v128.store(target + at, f64x2.sub(v128.load(target + at), f64x2.mul(v128.load(source + at), factors)));
  }
  if (count & 1) {
    store<f64>(target + pairedBytes, load<f64>(target + pairedBytes) - factor * load<f64>(source + pairedBytes));
  }
}

export function dotProduct(left: usize, right: usize, count: i32): f64 {
  let sums = f64x2.splat(0);
  const pairedBytes = ((count & ~1) as usize) << 3;
  for (let at: usize = 0; at < pairedBytes; at += 16) {
    sums = f64x2.add(sums, f64x2.mul(v128.load(left + at), v128.load(right + at)));
  }
  const total = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  return count & 1 ? total + load<f64>(left + pairedBytes) * load<f64>(right + pairedBytes) : total;
}

/** The address of item `index` of line `step` in a packed operand of this depth. */
export function packed(operand: usize, depth: i32, index: i32, step: i32): usize {
  return operand + (((((index >> 2) * depth + step) << 2) + (index & 3)) as usize) * 8;
}

/** Packs `count` consecutive numbers, times `factor`, as line `step` of an operand. */
export function packLine(operand: usize, depth: i32, step: i32, source: usize, count: i32, factor: f64): void {
  const factors = f64x2.splat(factor);
  let index = 0;
  for (; index + 4 <= count; index += 4) {
    const from = source + ((index as usize) << 3);
    const to = packed(operand, depth, index, step);
    v128.store(to, f64x2.mul(v128.load(from), factors));
    v128.store(to, f64x2.mul(v128.load(from, 16), factors), 16);
  }
  for (; index & 3 || index < count; index++) {
    const value = index < count ? factor * load<f64>(source + ((index as usize) << 3)) : 0;
    store<f64>(packed(operand, depth, index, step), value);
  }
}

function subtractColumn(column: usize, top: v128, bottom: v128, rows: i32): void {
  if (rows >= 2) v128.store(column, f64x2.sub(v128.load(column), top));
  else store<f64>(column, load<f64>(column) - f64x2.extract_lane(top, 0));
  if (rows >= 4) v128.store(column, f64x2.sub(v128.load(column, 16), bottom), 16);
  else if (rows === 3) store<f64>(column, load<f64>(column, 16) - f64x2.extract_lane(bottom, 0), 16);
}

function subtractTile(
  tile: usize,
  stride: usize,
  left: usize,
  right: usize,
  depth: i32,
  rows: i32,
  columns: i32,
): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  const bytes = (depth as usize) << 5;
  for (let at: usize = 0; at < bytes; at += 32) {
    const top = v128.load(left + at);
    const bottom = v128.load(left + at, 16);
    let factor = v128.load64_splat(right + at);
    top0 = f64x2.add(top0, f64x2.mul(top, factor));
    bottom0 = f64x2.add(bottom0, f64x2.mul(bottom, factor));
    factor = v128.load64_splat(right + at, 8);
    top1 = f64x2.add(top1, f64x2.mul(top, factor));
    bottom1 = f64x2.add(bottom1, f64x2.mul(bottom, factor));
    factor = v128.load64_splat(right + at, 16);
    top2 = f64x2.add(top2, f64x2.mul(top, factor));
    bottom2 = f64x2.add(bottom2, f64x2.mul(bottom, factor));
    factor = v128.load64_splat(right + at, 24);
    top3 = f64x2.add(top3, f64x2.mul(top, factor));
    bottom3 = f64x2.add(bottom3, f64x2.mul(bottom, factor));
  }
  inline.always(subtractColumn(tile, top0, bottom0, rows));
  if (columns > 1) inline.always(subtractColumn(tile + stride, top1, bottom1, rows));
  if (columns > 2) inline.always(subtractColumn(tile + 2 * stride, top2, bottom2, rows));
  if (columns > 3) inline.always(subtractColumn(tile + 3 * stride, top3, bottom3, rows));
}

/** Subtracts left · rightᵀ from the trailing part of a front, from row and column `start` on. */
export function subtractProduct(
  front: usize,
  size: i32,
  start: i32,
  left: usize,
  right: usize,
  depth: i32,
  lowerOnly: bool,
): void {
  const count = size - start;
  const stride = (size as usize) << 3;
  for (let firstRow = 0; firstRow < count; firstRow += ROW_BLOCK) {
    const endRow = min(firstRow + ROW_BLOCK, count);
    const endColumn = lowerOnly ? endRow : count;
    for (let column = 0; column < endColumn; column += 4) {
      const rightStrip = packed(right, depth, column, 0);
      for (let row = lowerOnly ? max(firstRow, column) : firstRow; row < endRow; row += 4) {
        const tile = entry(front, size, start + row, start + column);
        subtractTile(tile, stride, packed(left, depth, row, 0), rightStrip, depth, count - row, count - column);
      }
    }
  }
}
