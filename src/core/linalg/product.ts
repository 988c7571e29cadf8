import { type Arena, withScratch } from "../../kernels/arena.ts";
import { type KernelArgument, listOf } from "../../kernels/call.ts";
import { threadCount } from "../../kernels/pool.ts";
import { indices } from "../base/arrays.ts";
import { collectRows } from "./batches.ts";
import { joinRows, transposeMatrix } from "./rearrange.ts";
import { type RectangularMatrix, recordOf, type SparseMatrix } from "./sparse.ts";

/** left · middle · right, or left · right. A `middle` is square. */
interface Product {
  readonly left: SparseMatrix;
  readonly middle?: SparseMatrix;
  readonly right: RectangularMatrix;
  readonly lowerOnly?: boolean;
  /** Skips entries that are zero but for rounding, such as the couplings across a right angle. */
  readonly dropsRoundoff?: boolean;
  /** A guess at the size of the result. */
  readonly entries: number;
}

function accumulator(arena: Arena, width: number): KernelArgument {
  return [arena.integers(width).fill(-1), arena.zeros(width), arena.integers(width + 1)];
}

/** The rows of the result are not sorted. */
export function sparseProduct(arena: Arena, product: Product): RectangularMatrix {
  const { left, middle, right, lowerOnly, dropsRoundoff, entries } = product;
  const given = (scratch: Arena): KernelArgument => {
    const widths = [middle?.pattern.size ?? 0, right.width];
    const byThread = indices(threadCount()).map(() => widths.map((width) => accumulator(scratch, width)));
    return [recordOf(left), middle && recordOf(middle), recordOf(right), lowerOnly, dropsRoundoff, listOf(byThread)];
  };
  const source = { kernel: "multiplyBatch", given, size: left.pattern.size, work: left.values.length, entries };
  return { ...collectRows(arena, { ...source, hasValues: true }), width: right.width };
}

/** R A P for a symmetric A and R = Pᵀ. One triangle is computed and mirrored, so the result is exactly symmetric. */
export function galerkinProduct(
  arena: Arena,
  restriction: RectangularMatrix,
  matrix: SparseMatrix,
  prolongation: RectangularMatrix,
): SparseMatrix {
  return withScratch((scratch) => {
    const factors = { left: restriction, middle: matrix, right: prolongation };
    const entries = Math.min(matrix.values.length / 2, prolongation.width ** 2);
    const upper = transposeMatrix(
      scratch,
      sparseProduct(scratch, { ...factors, lowerOnly: true, dropsRoundoff: true, entries }),
    );
    return joinRows(arena, transposeMatrix(scratch, upper), upper, 1);
  });
}
