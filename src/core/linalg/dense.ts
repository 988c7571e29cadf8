import { indices } from "../base/arrays.ts";

/** A small matrix, by rows. */
export type DenseMatrix = Float64Array[];

export function identityMatrix(size: number): DenseMatrix {
  return indices(size).map((row) => new Float64Array(size).fill(1, row, row + 1));
}

/** Gauss-Jordan elimination with partial pivoting. */
export function invertDense(matrix: readonly ArrayLike<number>[]): DenseMatrix {
  const size = matrix.length;
  const rows = identityMatrix(size).map((unit, row) => Float64Array.from([...Array.from(matrix[row]), ...unit]));
  for (let step = 0; step < size; step++) {
    let best = step;
    for (let row = step; row < size; row++) if (Math.abs(rows[row][step]) > Math.abs(rows[best][step])) best = row;
    const pivot = rows[best][step];
    const pivotRow = rows[best].map((entry) => entry / pivot);
    rows[best] = rows[step];
    rows[step] = pivotRow;
    for (const row of rows) {
      const factor = row === pivotRow ? 0 : row[step];
      for (let column = step; factor !== 0 && column < 2 * size; column++) row[column] -= factor * pivotRow[column];
    }
  }
  return rows.map((row) => row.slice(size));
}

function rotateRows(matrix: DenseMatrix, p: number, q: number, cosine: number, sine: number): void {
  const first = matrix[p];
  const second = matrix[q];
  for (let column = 0; column < first.length; column++) {
    const kept = first[column];
    first[column] = cosine * kept - sine * second[column];
    second[column] = sine * kept + cosine * second[column];
  }
}

/** The eigenpairs of a symmetric matrix in increasing order, by Jacobi's cyclic rotations. */
export function symmetricEigenpairs(matrix: readonly ArrayLike<number>[]): { value: number; vector: Float64Array }[] {
  const size = matrix.length;
  const work = matrix.map((row) => Float64Array.from(row));
  const vectors = identityMatrix(size);
  for (let sweep = 0, rotated = true; rotated && sweep < 60; sweep++) {
    rotated = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const coupling = work[p][q];
        if (!(Math.abs(coupling) > 1e-17 * (Math.abs(work[p][p]) + Math.abs(work[q][q])))) continue;
        const ratio = (work[q][q] - work[p][p]) / (2 * coupling);
        const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.hypot(ratio, 1));
        const cosine = 1 / Math.hypot(tangent, 1);
        const diagonal = [work[p][p] - tangent * coupling, work[q][q] + tangent * coupling];
        rotateRows(work, p, q, cosine, tangent * cosine);
        rotateRows(vectors, p, q, cosine, tangent * cosine);
        [work[p][p], work[q][q]] = diagonal;
        work[p][q] = work[q][p] = 0;
        for (let row = 0; row < size; row++) {
          work[row][p] = work[p][row];
          work[row][q] = work[q][row];
        }
        rotated = true;
      }
    }
  }
  return vectors.map((vector, index) => ({ value: work[index][index], vector })).sort((a, b) => a.value - b.value);
}

/** By cofactors, for matrices of two or three rows. */
export function determinantOf(matrix: readonly (readonly number[])[]): number {
  if (matrix.length === 0) return 1;
  const minor = (column: number): number[][] => matrix.slice(1).map((row) => row.toSpliced(column, 1));
  return matrix[0].reduce(
    (total, entry, column) => total + (column % 2 ? -entry : entry) * determinantOf(minor(column)),
    0,
  );
}
