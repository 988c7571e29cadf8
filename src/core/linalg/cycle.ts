import { Heap } from "../../kernels/heap.ts";
import { type RelaxationKernels, relaxationKernels } from "../../kernels/relaxation.ts";
import { addMultiple } from "./dense-vector.ts";
import type { Preconditioner } from "./krylov.ts";
import type { RectangularMatrix } from "./product.ts";
import { diagonalOf, type SparseMatrix } from "./sparse.ts";
import { storeMatrix } from "./stored-matrix.ts";

/** A level with at most this share of the finer one's entries is cheap enough to visit twice. */
const CHEAP_SHARE = 0.3;

/** One level of a multigrid cycle: Gauss-Seidel forwards, a correction from the coarser level, and back. */
export class Level {
  readonly entries: number;

  private readonly kernels: RelaxationKernels;
  private readonly lower: number;
  private readonly prolongation: number;
  private readonly inverses: Float64Array;
  private readonly rightSide: Float64Array;
  private readonly solution: Float64Array;
  private readonly work: Float64Array;
  private readonly coarseResidual: Float64Array;
  private readonly correction: Float64Array;
  private readonly coarseWork: Float64Array;

  constructor(matrix: SparseMatrix, prolongation: RectangularMatrix) {
    const heap = new Heap(12 * (matrix.values.length + prolongation.values.length) + 64 * matrix.pattern.size);
    this.kernels = relaxationKernels(heap);
    this.entries = matrix.values.length;
    this.lower = storeMatrix(heap, matrix, "lower");
    this.prolongation = storeMatrix(heap, prolongation, "whole");
    const [fine, coarse] = [matrix.pattern.size, prolongation.width];
    const sizes = [fine, fine, fine, fine, coarse, coarse, coarse];
    const firsts = sizes.map((size) => heap.allocate(8 * size) / 8);
    [this.inverses, this.rightSide, this.solution, this.work, this.coarseResidual, this.correction, this.coarseWork] =
      firsts.map((first, index) => heap.floats.subarray(first, first + sizes[index]));
    const diagonal = diagonalOf(matrix);
    for (let row = 0; row < fine; row++) this.inverses[row] = 1 / diagonal[row];
  }

  /** `coarserEntries` is infinite for a level that is solved exactly, which a second visit cannot improve. */
  cycle(coarser: Preconditioner, coarserEntries: number): Preconditioner {
    const { kernels, lower, prolongation, coarseResidual, correction, coarseWork } = this;
    const [inverses, rightSide, solution, work] = [this.inverses, this.rightSide, this.solution, this.work].map(
      ({ byteOffset }) => byteOffset,
    );
    const visitsTwice = coarserEntries <= CHEAP_SHARE * this.entries;
    return (residual: Float64Array, result: Float64Array, image?: Float64Array): void => {
      this.rightSide.set(residual);
      kernels.sweepForward(lower, inverses, rightSide, solution, work);
      kernels.addTransposedProduct(prolongation, work, coarseResidual.fill(0).byteOffset);
      coarser(coarseResidual, correction, visitsTwice ? coarseWork : undefined);
      if (visitsTwice) {
        coarser(addMultiple(coarseResidual, coarseWork, -1), coarseWork);
        addMultiple(correction, coarseWork, 1);
      }
      kernels.addProduct(prolongation, correction.byteOffset, solution);
      kernels.sweepBackward(lower, inverses, rightSide, solution, work);
      result.set(this.solution);
      if (!image) return;
      kernels.addProduct(lower, work, rightSide);
      image.set(this.rightSide);
    };
  }
}
