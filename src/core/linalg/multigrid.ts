import type { Arena } from "../../kernels/arena.ts";
import type { NearNullSpace } from "./aggregation.ts";
import { coarsen } from "./coarsening.ts";
import { planElimination } from "./fronts.ts";
import { addTo, invertRoots } from "./heap-vector.ts";
import type { Preconditioner } from "./krylov.ts";
import { Factorisation } from "./multifrontal.ts";
import { galerkinProduct } from "./product.ts";
import { transposeMatrix } from "./rearrange.ts";
import { Smoother } from "./smoother.ts";
import { diagonalOf, multiplyInto, type SparseMatrix } from "./sparse.ts";

const COARSEST_SIZE = 400;
/** A level with at most this fraction of the finer one's entries is cheap enough to visit twice. */
const W_CYCLE_RATIO = 0.3;

export interface MultigridLevel {
  readonly cycle: Preconditioner;
  /** Absent at the coarsest level, which is solved exactly and leaves its matrix as it is. */
  readonly smoother?: Smoother;
  /** Whether the coarsest matrix is singular, so that the cycle leaves some mode uncorrected. */
  readonly isDeficient: boolean;
}

function exactSolve(arena: Arena, matrix: SparseMatrix): MultigridLevel {
  const scales = invertRoots(diagonalOf(arena, matrix));
  const plan = planElimination(arena, matrix.pattern, []);
  const factors = new Factorisation(arena, matrix, plan, { rows: scales });
  const cycle: Preconditioner = (residual, result, image) => {
    factors.solveInto(result, residual);
    if (image) multiplyInto(image, matrix, result);
  };
  return { cycle, isDeficient: factors.missingPivots.length > 0 };
}

/**
 * A multigrid cycle for a symmetric positive definite matrix of the arena, which it overwrites: forward Gauss-Seidel, a
 * coarse-level correction, and backward Gauss-Seidel. Levels go down to degree 1, and then on by smoothed aggregation.
 */
export function multigrid(
  arena: Arena,
  matrix: SparseMatrix,
  nullSpace: NearNullSpace,
  components?: Int32Array,
): MultigridLevel {
  const coarse = matrix.pattern.size > COARSEST_SIZE && coarsen(arena, matrix, nullSpace);
  if (!coarse) return exactSolve(arena, matrix);
  const { prolongation } = coarse;
  const restriction = transposeMatrix(arena, prolongation);
  const coarseMatrix = galerkinProduct(arena, restriction, matrix, prolongation);
  const smoother = new Smoother(arena, matrix, components);
  const coarser = multigrid(arena, coarseMatrix, coarse.nullSpace);
  const visitsTwice = coarser.smoother !== undefined && coarser.smoother.entries <= W_CYCLE_RATIO * smoother.entries;
  const work = arena.floats(restriction.width);
  const [coarseResidual, correction, coarseWork] = [0, 1, 2].map(() => arena.floats(prolongation.width));

  const cycle: Preconditioner = (residual, result, image) => {
    smoother.forward(residual, result, work);
    multiplyInto(coarseResidual, restriction, work);
    coarser.cycle(coarseResidual, correction, visitsTwice ? coarseWork : undefined);
    if (visitsTwice) {
      addTo(coarseResidual, -1, coarseWork);
      coarser.cycle(coarseResidual, coarseWork);
      addTo(correction, 1, coarseWork);
    }
    multiplyInto(result, prolongation, correction, { base: result });
    smoother.backward(residual, result, work, image);
  };
  return { cycle, smoother, isDeficient: coarser.isDeficient };
}
