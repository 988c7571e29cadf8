import { flagged } from "../base/arrays.ts";
import type { NearKernel } from "./aggregation.ts";
import { allPositive, gather } from "./dense-vector.ts";
import type { Preconditioner } from "./krylov.ts";
import { multigrid } from "./multigrid.ts";
import { diagonalOf, restrictPattern, type SparseMatrix } from "./sparse.ts";

/** For each constraint, the diagonal of |C| + B D⁻¹ Bᵀ. Constraints on constraints come in a second pass. */
function schurDiagonal({ pattern, values }: SparseMatrix, diagonal: Float64Array): Float64Array {
  const { rowStarts, columns } = pattern;
  let known = diagonal.map((entry) => Math.max(entry, 0));
  for (let pass = 0; pass < 2; pass++) {
    const earlier = known;
    known = earlier.map((entry, row) => {
      if (entry > 0) return entry;
      let total = -diagonal[row];
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
        if (earlier[columns[at]] > 0) total += values[at] ** 2 / earlier[columns[at]];
      }
      return total;
    });
  }
  return known;
}

/**
 * For [A Bᵀ; B -C], in the manner of Silvester and Wathen: multigrid on A, the unknowns with a positive
 * diagonal, and a diagonal for the rest. On Stokes's equations that diagonal is like the pressure's mass.
 */
export function blockPreconditioner(matrix: SparseMatrix, kernel: NearKernel): Preconditioner {
  const diagonal = diagonalOf(matrix);
  if (allPositive(diagonal)) return multigrid(matrix, kernel);
  const primal = flagged(Uint8Array.from(diagonal, (entry) => Number(entry > 0)));
  const primalBlock = (whole: SparseMatrix): SparseMatrix => {
    const { pattern, entries } = restrictPattern(whole.pattern, primal);
    return { pattern, values: gather(whole.values, entries) };
  };
  const fromVertices = kernel.fromVertices && primalBlock(kernel.fromVertices);
  const modes = kernel.modes.map((mode) => gather(mode, primal));
  const nodes = primal.map((row) => kernel.nodes[row]);
  const onPrimal = multigrid(primalBlock(matrix), { nodes, modes, fromVertices });
  const schur = schurDiagonal(matrix, diagonal);
  const part = new Float64Array(primal.length);
  return (residual: Float64Array, result: Float64Array): void => {
    for (let row = 0; row < result.length; row++) result[row] = residual[row] / (schur[row] || 1);
    onPrimal(gather(residual, primal), part);
    for (let at = 0; at < primal.length; at++) result[primal[at]] = part[at];
  };
}
