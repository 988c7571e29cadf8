import { type Arena, withScratch } from "../../kernels/arena.ts";
import { kernel, serialLoop } from "../../kernels/call.ts";
import { identityPermutation } from "../base/arrays.ts";
import { gather } from "./dense-vector.ts";
import { gatherInto, scatterInto } from "./heap-vector.ts";
import type { Preconditioner } from "./krylov.ts";
import { submatrix, withSortedRows } from "./rearrange.ts";
import type { Scaling } from "./scaling.ts";
import { type MatrixRecord, recordOf, rowsOf, type SparseMatrix } from "./sparse.ts";

type Vector = Float64Array;

const factorIncompletely = serialLoop<[MatrixRecord, Vector, Int32Array, Int32Array]>("factorIncompletely");
const solveIncompletely = kernel<[MatrixRecord, Int32Array, Vector, Vector]>("solveIncompletely");

function factorInPlace(arena: Arena, matrix: SparseMatrix, pivots: Vector): Preconditioner {
  const { pattern } = matrix;
  const factors = recordOf(matrix);
  const diagonals = arena.integers(pattern.size);
  withScratch((scratch) =>
    factorIncompletely(rowsOf(pattern), factors, pivots, diagonals, scratch.integers(pattern.size).fill(-1)),
  );
  return (residual: Vector, result: Vector): void => {
    solveIncompletely(factors, diagonals, residual, result);
  };
}

/**
 * Gaussian elimination that keeps only the entries of the pattern: ILU(0). It takes the unknowns in the order of their
 * ranks, because a constraint has no pivot until what it constrains has been eliminated.
 */
export function incompleteLu(arena: Arena, matrix: SparseMatrix, { components, pivots }: Scaling): Preconditioner {
  const { size } = matrix.pattern;
  const ranks = components.of.map((component) => components.ranks[component]);
  if (ranks.every((rank, row) => row === 0 || ranks[row - 1] <= rank)) {
    return factorInPlace(arena, { ...matrix, values: arena.copy(matrix.values) }, pivots);
  }
  const order = arena.copy(identityPermutation(size).sort((a, b) => ranks[a] - ranks[b] || a - b));
  const reordered = withScratch((scratch) =>
    withSortedRows(arena, { ...submatrix(scratch, matrix, order, order), width: size }),
  );
  const solve = factorInPlace(arena, reordered, gather(pivots, order));
  const [orderedResidual, orderedResult] = [arena.floats(size), arena.floats(size)];
  return (residual: Vector, result: Vector): void => {
    solve(gatherInto(orderedResidual, residual, order), orderedResult);
    scatterInto(result, orderedResult, order);
  };
}
