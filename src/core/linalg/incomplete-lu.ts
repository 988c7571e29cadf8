import { type Arena, withScratch } from "../../kernels/arena.ts";
import { kernel, serialLoop } from "../../kernels/call.ts";
import type { Preconditioner } from "./krylov.ts";
import { type MatrixRecord, recordOf, rowsOf, type SparseMatrix } from "./sparse.ts";

const factorIncompletely = serialLoop<[MatrixRecord, Int32Array, Int32Array]>("factorIncompletely");
const solveIncompletely = kernel<[MatrixRecord, Int32Array, Float64Array, Float64Array]>("solveIncompletely");

/** Gaussian elimination that keeps only the entries of the pattern: ILU(0). */
export function incompleteLu(arena: Arena, { pattern, values }: SparseMatrix): Preconditioner {
  const factors = recordOf({ pattern, values: arena.copy(values) });
  const diagonals = arena.integers(pattern.size);
  withScratch((scratch) =>
    factorIncompletely(rowsOf(pattern), factors, diagonals, scratch.integers(pattern.size).fill(-1)),
  );
  return (residual: Float64Array, result: Float64Array): void => {
    solveIncompletely(factors, diagonals, residual, result);
  };
}
