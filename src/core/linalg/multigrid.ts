import { type NearKernel, tentativeProlongation } from "./aggregation.ts";
import { euclideanNorm, pseudoRandomVector } from "./dense-vector.ts";
import { planElimination } from "./fronts.ts";
import type { Preconditioner } from "./krylov.ts";
import { Factorisation } from "./multifrontal.ts";
import { matrixProduct, type RectangularMatrix, RowBuilder, transposeMatrix } from "./product.ts";
import { diagonalOf, findEntry, multiply, type SparseMatrix } from "./sparse.ts";

const COARSEST_SIZE = 400;
const STRENGTH_THRESHOLD = 0.25;
const POWER_ITERATIONS = 8;

/** The spectral radius of D⁻¹A. */
function spectralRadius(matrix: SparseMatrix, diagonal: Float64Array): number {
  let vector = pseudoRandomVector(diagonal.length, 1);
  let radius = 1;
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    const image = multiply(matrix, vector);
    for (let row = 0; row < image.length; row++) image[row] /= diagonal[row];
    radius = euclideanNorm(image) / euclideanNorm(vector);
    vector = image;
  }
  return 1.1 * radius;
}

/** One step of damped Jacobi on each column. */
function smoothProlongation(matrix: SparseMatrix, tentative: RectangularMatrix): RectangularMatrix {
  const diagonal = diagonalOf(matrix);
  const damping = 4 / (3 * spectralRadius(matrix, diagonal));
  const smoothed = matrixProduct(matrix, tentative);
  const { size, rowStarts, columns } = tentative.pattern;
  for (let row = 0; row < size; row++) {
    for (let at = smoothed.pattern.rowStarts[row]; at < smoothed.pattern.rowStarts[row + 1]; at++) {
      smoothed.values[at] *= -damping / diagonal[row];
    }
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      smoothed.values[findEntry(smoothed.pattern, row, columns[at])] += tentative.values[at];
    }
  }
  return smoothed;
}

/** Without the entries that are zero but for rounding, of which finite elements on grids have many. */
export function pruned(matrix: SparseMatrix): SparseMatrix {
  const { size, rowStarts, columns } = matrix.pattern;
  const { values } = matrix;
  const diagonal = diagonalOf(matrix);
  const builder = new RowBuilder(values.length);
  for (let row = 0; row < size; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      if (values[at] ** 2 > 1e-26 * diagonal[row] * diagonal[columns[at]]) builder.add(columns[at], values[at]);
    }
    builder.endRow();
  }
  return builder.finish(size);
}

/** Gauss-Seidel forwards, a correction from the coarser level, then Gauss-Seidel backwards. */
function cycle(matrix: SparseMatrix, prolongation: RectangularMatrix, coarser: Preconditioner): Preconditioner {
  const { size, rowStarts, columns } = matrix.pattern;
  const { values } = matrix;
  const diagonals = new Int32Array(size).map((_, row) => findEntry(matrix.pattern, row, row));
  const inverseDiagonal = diagonalOf(matrix).map((entry) => 1 / entry);
  const { rowStarts: coarseStarts, columns: coarseColumns } = prolongation.pattern;
  const weights = prolongation.values;
  const coarseResidual = new Float64Array(prolongation.width);
  const correction = new Float64Array(prolongation.width);

  return (rightSide: Float64Array, result: Float64Array): void => {
    for (let row = 0; row < size; row++) {
      let total = rightSide[row];
      for (let at = rowStarts[row]; at < diagonals[row]; at++) total -= values[at] * result[columns[at]];
      result[row] = total * inverseDiagonal[row];
    }
    // After that sweep from zero, only the upper triangle contributes to the residual.
    coarseResidual.fill(0);
    for (let row = 0; row < size; row++) {
      let residual = 0;
      for (let at = diagonals[row] + 1; at < rowStarts[row + 1]; at++) residual -= values[at] * result[columns[at]];
      for (let at = coarseStarts[row]; at < coarseStarts[row + 1]; at++) {
        coarseResidual[coarseColumns[at]] += weights[at] * residual;
      }
    }
    coarser(coarseResidual, correction);
    for (let row = 0; row < size; row++) {
      let total = result[row];
      for (let at = coarseStarts[row]; at < coarseStarts[row + 1]; at++)
        total += weights[at] * correction[coarseColumns[at]];
      result[row] = total;
    }
    for (let row = size - 1; row >= 0; row--) {
      let total = rightSide[row];
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) total -= values[at] * result[columns[at]];
      result[row] += total * inverseDiagonal[row];
    }
  };
}

function exactSolve(matrix: SparseMatrix): Preconditioner {
  const factors = new Factorisation(matrix, planElimination(matrix.pattern, []), true);
  return (rightSide: Float64Array, result: Float64Array): void => result.set(factors.solve(rightSide));
}

/** A V-cycle of smoothed aggregation, for a symmetric positive definite matrix. */
export function multigrid(matrix: SparseMatrix, kernel: NearKernel): Preconditioner {
  if (matrix.pattern.size <= COARSEST_SIZE) return exactSolve(matrix);
  const sparser = pruned(matrix);
  const coarse = tentativeProlongation(sparser, kernel, STRENGTH_THRESHOLD);
  if (coarse.prolongation.width > 0.9 * matrix.pattern.size) return exactSolve(matrix);
  const prolongation = smoothProlongation(sparser, coarse.prolongation);
  const coarseMatrix = matrixProduct(transposeMatrix(prolongation), matrixProduct(sparser, prolongation));
  return cycle(sparser, prolongation, multigrid(symmetrized(coarseMatrix), coarse.kernel));
}

/** Rounding can prune an entry and keep its mirror image; the sum with the transpose restores the pattern. */
function symmetrized(matrix: RectangularMatrix): SparseMatrix {
  const halves = [matrix, transposeMatrix(matrix)];
  const builder = new RowBuilder(matrix.values.length);
  const [a, b] = halves.map(({ pattern }) => pattern);
  for (let row = 0; row < a.size; row++) {
    for (let i = a.rowStarts[row], j = b.rowStarts[row]; i < a.rowStarts[row + 1] || j < b.rowStarts[row + 1]; ) {
      const first = i < a.rowStarts[row + 1] ? a.columns[i] : Infinity;
      const second = j < b.rowStarts[row + 1] ? b.columns[j] : Infinity;
      const total = (first <= second ? halves[0].values[i++] : 0) + (second <= first ? halves[1].values[j++] : 0);
      builder.add(Math.min(first, second), total / 2);
    }
    builder.endRow();
  }
  return builder.finish(a.size);
}
