import { type Coarsening, type NearKernel, tentativeProlongation } from "./aggregation.ts";
import { Level } from "./cycle.ts";
import { euclideanNorm, gather, pseudoRandomVector } from "./dense-vector.ts";
import { planElimination } from "./fronts.ts";
import type { Preconditioner } from "./krylov.ts";
import { Factorisation } from "./multifrontal.ts";
import { galerkinProduct, matrixProduct, type RectangularMatrix } from "./product.ts";
import { diagonalOf, multiply, type SparseMatrix } from "./sparse.ts";

const COARSEST_SIZE = 400;
const STRENGTH_THRESHOLD = 0.25;
const POWER_ITERATIONS = 5;

/** The spectral radius of D⁻¹A, which a few power iterations underestimate. */
function spectralRadius(matrix: SparseMatrix): number {
  const diagonal = diagonalOf(matrix);
  let vector = pseudoRandomVector(diagonal.length, 1);
  let image: Float64Array = new Float64Array(diagonal.length);
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    multiply(matrix, vector, image);
    for (let row = 0; row < image.length; row++) image[row] /= diagonal[row];
    [vector, image] = [image, vector];
  }
  return (1.15 * euclideanNorm(vector)) / euclideanNorm(image);
}

/** One step of damped Jacobi on each column. */
function smoothProlongation(matrix: SparseMatrix, tentative: RectangularMatrix): RectangularMatrix {
  const diagonal = diagonalOf(matrix);
  const damping = 4 / (3 * spectralRadius(matrix));
  const smoothed = matrixProduct(matrix, tentative);
  const { size, rowStarts, columns } = smoothed.pattern;
  const { rowStarts: ownStarts, columns: ownColumns } = tentative.pattern;
  const { values } = smoothed;
  for (let row = 0; row < size; row++) {
    const factor = -damping / diagonal[row];
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) values[at] *= factor;
    for (let own = ownStarts[row]; own < ownStarts[row + 1]; own++) {
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
        if (columns[at] === ownColumns[own]) values[at] += tentative.values[own];
      }
    }
  }
  return smoothed;
}

/** Without the entries that are zero but for rounding, such as those across a right angle. */
function pruned(matrix: SparseMatrix): SparseMatrix {
  const { size, rowStarts, columns } = matrix.pattern;
  const { values } = matrix;
  const diagonal = diagonalOf(matrix);
  const starts = new Int32Array(size + 1);
  const keptColumns = new Int32Array(values.length);
  const keptValues = new Float64Array(values.length);
  let count = 0;
  for (let row = 0; row < size; row++) {
    const floor = 1e-26 * diagonal[row];
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) {
      keptColumns[count] = columns[at];
      keptValues[count] = values[at];
      if (values[at] * values[at] > floor * diagonal[columns[at]]) count++;
    }
    starts[row + 1] = count;
  }
  const pattern = { size, rowStarts: starts, columns: keptColumns.subarray(0, count) };
  return { pattern, values: keptValues.subarray(0, count) };
}

/** The coarse unknowns are those that interpolate themselves. */
function toDegreeOne({ pattern, values }: SparseMatrix, { nodes, modes }: NearKernel): Coarsening {
  const { size, rowStarts, columns } = pattern;
  const coarseNumbers = new Int32Array(size);
  const origins = new Int32Array(size);
  let width = 0;
  for (let row = 0; row < size; row++) {
    if (rowStarts[row + 1] - rowStarts[row] !== 1 || columns[rowStarts[row]] !== row) continue;
    origins[width] = row;
    coarseNumbers[row] = width++;
  }
  const coarseColumns = new Int32Array(columns.length);
  for (let at = 0; at < columns.length; at++) coarseColumns[at] = coarseNumbers[columns[at]];
  const kept = origins.subarray(0, width);
  return {
    prolongation: { pattern: { size, rowStarts, columns: coarseColumns }, values, width },
    kernel: { nodes: kept.map((row) => nodes[row]), modes: modes.map((mode) => gather(mode, kept)) },
  };
}

function coarsen(matrix: SparseMatrix, kernel: NearKernel): Coarsening | undefined {
  const isSmaller = ({ prolongation }: Coarsening): boolean => prolongation.width <= 0.9 * matrix.pattern.size;
  const byDegree = kernel.fromVertices && toDegreeOne(kernel.fromVertices, kernel);
  if (byDegree && isSmaller(byDegree)) return byDegree;
  const aggregated = tentativeProlongation(matrix, kernel, STRENGTH_THRESHOLD);
  if (!isSmaller(aggregated)) return undefined;
  return { ...aggregated, prolongation: smoothProlongation(matrix, aggregated.prolongation) };
}

function exactSolve(matrix: SparseMatrix): Preconditioner {
  const factors = new Factorisation(matrix, planElimination(matrix.pattern, []), true);
  return (residual: Float64Array, result: Float64Array, image?: Float64Array): void => {
    result.set(factors.solve(residual));
    if (image) multiply(matrix, result, image);
  };
}

/** Apart from the loop over levels, so that its large intermediate matrices can be freed. */
function descend(matrix: SparseMatrix, kernel: NearKernel): [Level, SparseMatrix, NearKernel] | undefined {
  if (matrix.pattern.size <= COARSEST_SIZE) return undefined;
  const sparser = pruned(matrix);
  const coarse = coarsen(sparser, kernel);
  if (!coarse) return undefined;
  const coarseMatrix = galerkinProduct(sparser, coarse.prolongation);
  return [new Level(sparser, coarse.prolongation), coarseMatrix, coarse.kernel];
}

/** A cycle for a symmetric positive definite matrix: down to degree 1, then by smoothed aggregation. */
export function multigrid(matrix: SparseMatrix, kernel: NearKernel): Preconditioner {
  const levels: Level[] = [];
  let coarsest = matrix;
  for (let step = descend(matrix, kernel); step; step = descend(step[1], step[2])) {
    levels.push(step[0]);
    coarsest = step[1];
  }
  return levels.reduceRight(
    (coarser, level, depth) => level.cycle(coarser, levels[depth + 1]?.entries ?? Infinity),
    exactSolve(coarsest),
  );
}
