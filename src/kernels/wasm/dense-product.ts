// The rank-k update at the heart of both factorisations, in the manner of Goto and van de Geijn [Goto2008]:
// operands are packed in strips of four, and a 4 × 4 tile of the result stays in registers.

import { Floats, multiplyAdd } from "./arrays";

/** Rows of the left operand that are swept together, so that they stay in cache. */
const ROW_BLOCK: i32 = 256;
/** Columns in one task of a shared update. */
export const TASK_COLUMNS: i32 = 32;

/** The offset of item `index` of line `step` in a packed operand of this depth. */
export function packed(depth: i32, index: i32, step: i32): i32 {
  return (((index >> 2) * depth + step) << 2) + (index & 3);
}

/** Packs `count` consecutive numbers, times `factor`, as line `step` of an operand. */
export function packLine(operand: Floats, depth: i32, step: i32, source: Floats, count: i32, factor: f64): void {
  const factors = f64x2.splat(factor);
  let index = 0;
  for (; index + 4 <= count; index += 4) {
    const place = packed(depth, index, step);
    operand.setPair(place, f64x2.mul(source.pair(index), factors));
    operand.setPair(place + 2, f64x2.mul(source.pair(index + 2), factors));
  }
  for (; index & 3 || index < count; index++) {
    operand[packed(depth, index, step)] = index < count ? factor * source[index] : 0;
  }
}

function subtractColumn(column: Floats, top: v128, bottom: v128, rows: i32): void {
  if (rows >= 2) column.setPair(0, f64x2.sub(column.pair(0), top));
  else column[0] -= f64x2.extract_lane(top, 0);
  if (rows >= 4) column.setPair(2, f64x2.sub(column.pair(2), bottom));
  else if (rows === 3) column[2] -= f64x2.extract_lane(bottom, 0);
}

function subtractTile(tile: Floats, size: i32, left: Floats, right: Floats, depth: i32, rows: i32, columns: i32): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  // Addresses with constant offsets need no arithmetic in the loop.
  let leftLine = changetype<usize>(left);
  let rightLine = changetype<usize>(right);
  const end = leftLine + ((depth as usize) << 5);
  do {
    const top = v128.load(leftLine);
    const bottom = v128.load(leftLine, 16);
    let factor = v128.load64_splat(rightLine);
    top0 = multiplyAdd(top0, top, factor);
    bottom0 = multiplyAdd(bottom0, bottom, factor);
    factor = v128.load64_splat(rightLine, 8);
    top1 = multiplyAdd(top1, top, factor);
    bottom1 = multiplyAdd(bottom1, bottom, factor);
    factor = v128.load64_splat(rightLine, 16);
    top2 = multiplyAdd(top2, top, factor);
    bottom2 = multiplyAdd(bottom2, bottom, factor);
    factor = v128.load64_splat(rightLine, 24);
    top3 = multiplyAdd(top3, top, factor);
    bottom3 = multiplyAdd(bottom3, bottom, factor);
    leftLine += 32;
    rightLine += 32;
  } while (leftLine < end);
  inline.always(subtractColumn(tile, top0, bottom0, rows));
  if (columns > 1) inline.always(subtractColumn(tile.from(size), top1, bottom1, rows));
  if (columns > 2) inline.always(subtractColumn(tile.from(2 * size), top2, bottom2, rows));
  if (columns > 3) inline.always(subtractColumn(tile.from(3 * size), top3, bottom3, rows));
}

/** Subtracts left · rightᵀ from `count` rows and columns of a column-major matrix with `size` rows. */
@unmanaged
export class Update {
  corner: Floats;
  size: i32;
  count: i32;
  left: Floats;
  right: Floats;
  depth: i32;
  lowerOnly: i32;
}

/** Does some of an update's tasks. */
export function updateColumns(from: i32, to: i32, update: Update): void {
  const count = update.count;
  const depth = update.depth;
  const firstColumn = from * TASK_COLUMNS;
  for (let firstRow = update.lowerOnly ? firstColumn : 0; firstRow < count; firstRow += ROW_BLOCK) {
    const endRow = min(firstRow + ROW_BLOCK, count);
    const endColumn = min(to * TASK_COLUMNS, update.lowerOnly ? endRow : count);
    for (let column = firstColumn; column < endColumn; column += 4) {
      const right = update.right.from(column * depth);
      for (let row = update.lowerOnly ? max(firstRow, column) : firstRow; row < endRow; row += 4) {
        const tile = update.corner.from(column * update.size + row);
        subtractTile(tile, update.size, update.left.from(row * depth), right, depth, count - row, count - column);
      }
    }
  }
}
