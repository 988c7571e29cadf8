import type { Arena } from "../../kernels/arena.ts";
import { nonZeroIndices } from "../base/arrays.ts";
import type { NearNullSpace } from "./aggregation.ts";
import { gather } from "./dense-vector.ts";
import { divideEach, gatherInto, scatterInto } from "./heap-vector.ts";
import type { Preconditioner } from "./krylov.ts";
import { multigrid } from "./multigrid.ts";
import { submatrix } from "./rearrange.ts";
import type { Scaling } from "./scaling.ts";
import { diagonalOf, findEntry, type SparseMatrix } from "./sparse.ts";

/**
 * A may be singular where only a constraint fixes a constant, so multigrid gets its diagonal raised by this fraction.
 */
const REGULARISATION = 1e-11;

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
export function blockPreconditioner(
  arena: Arena,
  matrix: SparseMatrix,
  { pivots }: Scaling,
  nullSpace: NearNullSpace,
): Preconditioner {
  // The small penalty of a constraint does not make it part of A, whatever its sign.
  const diagonal = diagonalOf(arena, matrix).map((entry, row) =>
    entry < 0.01 * pivots[row] ? -Math.abs(entry) : entry,
  );
  const primal = arena.copy(nonZeroIndices(Uint8Array.from(diagonal, (entry) => Number(entry > 0))));
  const fromVertices = nullSpace.fromVertices && submatrix(arena, nullSpace.fromVertices, primal, primal);
  const modes = nullSpace.modes.map((mode) => gather(mode, primal));
  const nodes = primal.map((row) => nullSpace.nodes[row]);
  const block = submatrix(arena, matrix, primal, primal);
  if (primal.length < diagonal.length) {
    for (let row = 0; row < primal.length; row++)
      block.values[findEntry(block.pattern, row, row)] *= 1 + REGULARISATION;
  }
  const onPrimal = multigrid(arena, block, { nodes, modes, fromVertices }).cycle;
  const schur = arena.copy(schurDiagonal(matrix, diagonal).map((entry) => entry || 1));
  const [primalResidual, primalResult] = [arena.floats(primal.length), arena.floats(primal.length)];
  return (residual: Float64Array, result: Float64Array): void => {
    divideEach(result, residual, schur);
    onPrimal(gatherInto(primalResidual, residual, primal), primalResult);
    scatterInto(result, primalResult, primal);
  };
}
