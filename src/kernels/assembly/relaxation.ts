// The sweeps of a multigrid cycle. A symmetric matrix is held as its strict lower triangle L, in
// compressed rows, and the inverse of its diagonal. Each sweep reads L once, as rows and as columns.

/** The fields of a matrix's record: its number of rows, and the addresses of its three arrays. */
const STARTS = 4;
const COLUMNS = 8;
const VALUES = 12;

function rowProduct(columns: usize, values: usize, from: usize, to: usize, vector: usize): f64 {
  let total: f64 = 0;
  for (let at = from; at < to; at++) {
    total += load<f64>(values + 8 * at) * load<f64>(vector + 8 * load<usize>(columns + 4 * at));
  }
  return total;
}

function addRow(columns: usize, values: usize, from: usize, to: usize, vector: usize, factor: f64): void {
  for (let at = from; at < to; at++) {
    const target = vector + 8 * load<usize>(columns + 4 * at);
    store<f64>(target, load<f64>(target) + factor * load<f64>(values + 8 * at));
  }
}

/** Gauss-Seidel forwards from zero. The residual that it leaves is -Lᵀ · solution. */
export function sweepForward(lower: usize, inverses: usize, rightSide: usize, solution: usize, residual: usize): void {
  const starts = load<usize>(lower, STARTS);
  const columns = load<usize>(lower, COLUMNS);
  const values = load<usize>(lower, VALUES);
  for (let row: usize = 0, size = load<usize>(lower); row < size; row++) {
    const from = load<usize>(starts + 4 * row);
    const to = load<usize>(starts + 4 * row, 4);
    const rest = load<f64>(rightSide + 8 * row) - inline.always(rowProduct(columns, values, from, to, solution));
    const value = rest * load<f64>(inverses + 8 * row);
    store<f64>(solution + 8 * row, value);
    store<f64>(residual + 8 * row, 0);
    inline.always(addRow(columns, values, from, to, residual, -value));
  }
}

/** Gauss-Seidel backwards. The residual that it leaves is -L · changes. */
export function sweepBackward(lower: usize, inverses: usize, rightSide: usize, solution: usize, changes: usize): void {
  const size = load<usize>(lower);
  const starts = load<usize>(lower, STARTS);
  const columns = load<usize>(lower, COLUMNS);
  const values = load<usize>(lower, VALUES);
  // Until a row's turn comes, its change holds the right side less what the later rows contribute.
  memory.copy(changes, rightSide, 8 * size);
  for (let row = size; row-- > 0; ) {
    const from = load<usize>(starts + 4 * row);
    const to = load<usize>(starts + 4 * row, 4);
    const rest = load<f64>(changes + 8 * row) - inline.always(rowProduct(columns, values, from, to, solution));
    const value = rest * load<f64>(inverses + 8 * row);
    store<f64>(changes + 8 * row, value - load<f64>(solution + 8 * row));
    store<f64>(solution + 8 * row, value);
    inline.always(addRow(columns, values, from, to, changes, -value));
  }
}

/** target += matrix · vector */
export function addProduct(matrix: usize, vector: usize, target: usize): void {
  const starts = load<usize>(matrix, STARTS);
  const columns = load<usize>(matrix, COLUMNS);
  const values = load<usize>(matrix, VALUES);
  for (let row: usize = 0, size = load<usize>(matrix); row < size; row++) {
    const from = load<usize>(starts + 4 * row);
    const total = inline.always(rowProduct(columns, values, from, load<usize>(starts + 4 * row, 4), vector));
    store<f64>(target + 8 * row, load<f64>(target + 8 * row) + total);
  }
}

/** target += matrixᵀ · vector */
export function addTransposedProduct(matrix: usize, vector: usize, target: usize): void {
  const starts = load<usize>(matrix, STARTS);
  const columns = load<usize>(matrix, COLUMNS);
  const values = load<usize>(matrix, VALUES);
  for (let row: usize = 0, size = load<usize>(matrix); row < size; row++) {
    const from = load<usize>(starts + 4 * row);
    inline.always(addRow(columns, values, from, load<usize>(starts + 4 * row, 4), target, load<f64>(vector + 8 * row)));
  }
}
