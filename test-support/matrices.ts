import { findEntry } from "../src/core/linalg/sparse.ts";

/** A matrix of zeros on a side × side lattice whose squares are cliques, with `components` unknowns at a node. */
export function latticeMatrix(side, components = 1) {
  const size = side * side * components;
  const positions = [(node) => node % side, (node) => Math.floor(node / side)].map((coordinate) =>
    Float64Array.from({ length: size }, (_, unknown) => coordinate(Math.floor(unknown / components))),
  );
  const rowStarts = new Int32Array(size + 1);
  const columns = [];
  for (let row = 0; row < size; row++) {
    const reach = (side + 2) * components;
    for (let column = Math.max(row - reach, 0); column < Math.min(row + reach, size); column++) {
      if (positions.every((axis) => Math.abs(axis[row] - axis[column]) <= 1)) columns.push(column);
    }
    rowStarts[row + 1] = columns.length;
  }
  const pattern = { size, rowStarts, columns: Int32Array.from(columns) };
  const matrix = { pattern, values: new Float64Array(columns.length) };
  const add = (row, column, value) => {
    matrix.values[findEntry(pattern, row, column)] += value;
  };
  return { matrix, positions, add };
}

/** Gaussian elimination with partial pivoting on the full matrix, with no code in common with the solvers. */
export function solveDensely({ pattern: { size, rowStarts, columns }, values }, rightSide) {
  const rows = Array.from(rightSide, (entry, row) => {
    const dense = new Float64Array(size + 1).fill(entry, size);
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) dense[columns[at]] = values[at];
    return dense;
  });
  for (let step = 0; step < size; step++) {
    let best = step;
    for (let row = step; row < size; row++) if (Math.abs(rows[row][step]) > Math.abs(rows[best][step])) best = row;
    [rows[step], rows[best]] = [rows[best], rows[step]];
    for (const row of rows.slice(step + 1)) {
      const factor = row[step] / rows[step][step];
      for (let column = step; factor !== 0 && column <= size; column++) row[column] -= factor * rows[step][column];
    }
  }
  const solution = new Float64Array(size);
  for (let row = size - 1; row >= 0; row--) {
    const known = solution.reduce((total, value, column) => total + value * rows[row][column], 0);
    solution[row] = (rows[row][size] - known) / rows[row][row];
  }
  return solution;
}

export function relativeDistance(found, expected) {
  const largest = (vector) => vector.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  return largest(found.map((value, index) => value - expected[index])) / largest(expected);
}
