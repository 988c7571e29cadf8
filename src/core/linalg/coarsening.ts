import { type Arena, withScratch } from "../../kernels/arena.ts";
import { parallelLoop, serialLoop } from "../../kernels/call.ts";
import { type Coarsening, type NearNullSpace, tentativeProlongation } from "./aggregation.ts";
import { gather } from "./dense-vector.ts";
import { divideEach, norm, pseudoRandom } from "./heap-vector.ts";
import { sparseProduct } from "./product.ts";
import {
  diagonalOf,
  type MatrixRecord,
  multiplyInto,
  type RectangularMatrix,
  recordOf,
  rowsOf,
  type SparseMatrix,
  trimmed,
} from "./sparse.ts";

const POWER_ITERATIONS = 5;
/** A level must have fewer unknowns than this fraction of the finer one's. */
const MAX_COARSENING_RATIO = 0.9;

const MIN_WEIGHT = 0.15;
const truncateRows = serialLoop<[MatrixRecord, Float64Array, number, Int32Array]>("truncateRows");
const dampProduct = parallelLoop<[MatrixRecord, MatrixRecord, Float64Array, number]>("dampProduct");

/** The spectral radius of D⁻¹A, which a few power iterations underestimate. */
function spectralRadius(matrix: SparseMatrix, diagonal: Float64Array): number {
  return withScratch((scratch) => {
    let [vector, image] = [pseudoRandom(scratch, diagonal.length), scratch.floats(diagonal.length)];
    for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
      multiplyInto(image, matrix, vector);
      divideEach(image, image, diagonal);
      [vector, image] = [image, vector];
    }
    return (1.15 * norm(vector)) / norm(image);
  });
}

/** Small weights would fill the coarse matrix, and do little for convergence. */
function truncated(arena: Arena, prolongation: RectangularMatrix, coarseMode: Float64Array): RectangularMatrix {
  const state = arena.integers(2).fill(0);
  truncateRows(rowsOf(prolongation.pattern), recordOf(prolongation), coarseMode, MIN_WEIGHT, state);
  return trimmed(arena, prolongation);
}

/** Aggregation, then one step of damped Jacobi on each column. */
function bySmoothedAggregation(arena: Arena, matrix: SparseMatrix, fine: NearNullSpace): Coarsening | undefined {
  return withScratch((scratch) => {
    const diagonal = diagonalOf(scratch, matrix);
    const { prolongation: tentative, nullSpace } = tentativeProlongation(scratch, matrix, diagonal, fine);
    if (tentative.width > MAX_COARSENING_RATIO * diagonal.length) return undefined;
    const entries = Math.min(matrix.values.length * 2, tentative.values.length * 8);
    const damping = 4 / (3 * spectralRadius(matrix, diagonal));
    const prolongation = sparseProduct(arena, { left: matrix, right: tentative, dropsRoundoff: true, entries });
    dampProduct(rowsOf(prolongation.pattern), recordOf(prolongation), recordOf(tentative), diagonal, damping);
    if (nullSpace.modes.length > 1) return { prolongation, nullSpace };
    return { prolongation: truncated(arena, prolongation, nullSpace.modes[0]), nullSpace };
  });
}

/** The coarse unknowns are those that interpolate themselves. */
function toDegreeOne(arena: Arena, { nodes, modes, fromVertices }: NearNullSpace): Coarsening | undefined {
  if (!fromVertices) return undefined;
  const { size, rowStarts, columns } = fromVertices.pattern;
  const coarseNumbers = new Int32Array(size);
  const origins = new Int32Array(size);
  let width = 0;
  for (let row = 0; row < size; row++) {
    if (rowStarts[row + 1] - rowStarts[row] !== 1 || columns[rowStarts[row]] !== row) continue;
    origins[width] = row;
    coarseNumbers[row] = width++;
  }
  if (width > MAX_COARSENING_RATIO * size) return undefined;
  const coarseColumns = arena.integers(columns.length);
  for (let at = 0; at < columns.length; at++) coarseColumns[at] = coarseNumbers[columns[at]];
  const kept = origins.subarray(0, width);
  const pattern = { size, rowStarts: arena.copy(rowStarts), columns: coarseColumns };
  return {
    prolongation: { pattern, values: arena.copy(fromVertices.values), width },
    nullSpace: { nodes: kept.map((row) => nodes[row]), modes: modes.map((mode) => gather(mode, kept)) },
  };
}

/**
 * Coarsens to degree 1 if the degree is higher, and otherwise by aggregation. Returns nothing if neither removes enough
 * unknowns.
 */
export function coarsen(arena: Arena, matrix: SparseMatrix, nullSpace: NearNullSpace): Coarsening | undefined {
  return toDegreeOne(arena, nullSpace) ?? bySmoothedAggregation(arena, matrix, nullSpace);
}
