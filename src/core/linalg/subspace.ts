import { type Arena, withScratch } from "../../kernels/arena.ts";
import { symmetricEigenpairs } from "./dense.ts";
import { addTo, heapDot, scaleInto } from "./heap-vector.ts";
import type { ShiftedPencil } from "./pencil.ts";
import { multiplyInto } from "./sparse.ts";

type Vector = Float64Array;

/** A vector x, with A x for A = K - σM. No product by A is ever taken, since it would lose digits. */
interface BasisVector {
  readonly vector: Vector;
  readonly load: Vector;
}

/** Less than this fraction of a vector's energy is rounding error. */
const DEPENDENCE_THRESHOLD = 1e-28;

/**
 * A space on which to approximate T = A⁻¹ M, whose eigenvalues are 1/(λ - σ). Its basis is orthonormal in the energy
 * of A, which no choice of units changes.
 */
export class Subspace {
  private basis: BasisVector[] = [];
  /** The lower triangle of T in that basis. */
  private projected: number[][] = [];
  private storage: Arena;
  private nextStorage: Arena;

  constructor(
    arena: Arena,
    private readonly shifted: ShiftedPencil,
  ) {
    [this.storage, this.nextStorage] = [arena.child(), arena.child()];
  }

  /** The basis, until the next restart. */
  get vectors(): Vector[] {
    return this.basis.map(({ vector }) => vector);
  }

  /**
   * Orthogonalises the image of each vector under T against the basis, and adds it. Returns the added vectors, and the
   * norm of each image's part outside the earlier basis.
   */
  extend(vectors: readonly Vector[]): { added: Vector[]; residualNorms: number[] } {
    const before = this.basis.length;
    const residualNorms = vectors.map((vector) => Math.hypot(...this.addImage(vector).slice(before)));
    return { added: this.vectors.slice(before), residualNorms };
  }

  /** Rayleigh-Ritz. Keeps the vectors of the largest few values as its basis, and returns all the values. */
  restart(count: number): number[] {
    const { basis, projected, nextStorage } = this;
    const whole = projected.map((_, row) => projected.map((line, column) => line[row] ?? projected[row][column]));
    const pairs = symmetricEigenpairs(whole).reverse();
    const combine = (part: keyof BasisVector, weights: Vector): Vector => {
      const total = nextStorage.zeros(basis[0].vector.length);
      for (const [at, basisVector] of basis.entries()) addTo(total, weights[at], basisVector[part]);
      return total;
    };
    this.basis = [];
    this.projected = [];
    for (const { vector: weights } of pairs.slice(0, count))
      this.append({ vector: combine("vector", weights), load: combine("load", weights) });
    this.storage.release();
    [this.storage, this.nextStorage] = [nextStorage, this.storage];
    return pairs.map(({ value }) => value);
  }

  /** After the shift has moved, begins again from the images of the basis, and returns them. */
  rebuild(): Vector[] {
    const { vectors } = this;
    [this.basis, this.projected] = [[], []];
    [this.storage, this.nextStorage] = [this.nextStorage, this.storage];
    const { added } = this.extend(vectors);
    this.nextStorage.release();
    return added;
  }

  private append(basisVector: BasisVector): void {
    this.basis.push(basisVector);
    withScratch((scratch) => {
      const massTimesVector = scratch.floats(basisVector.vector.length);
      multiplyInto(massTimesVector, this.shifted.pencil.mass, basisVector.vector);
      this.projected.push(this.basis.map(({ vector }) => heapDot(massTimesVector, vector)));
    });
  }

  /** Gram-Schmidt, before the solve and again after it. Returns the image's coordinates in the new basis. */
  private addImage(source: Vector): number[] {
    const { basis, shifted, storage } = this;
    return withScratch((scratch) => {
      const [load, vector] = [scratch.floats(source.length), scratch.floats(source.length)];
      multiplyInto(load, shifted.pencil.mass, source);
      const coordinates = basis.map((basisVector) => {
        const coordinate = heapDot(basisVector.vector, load);
        addTo(load, -coordinate, basisVector.load);
        return coordinate;
      });
      shifted.solveInto(vector, load);
      const before = heapDot(vector, load);
      for (const [at, basisVector] of basis.entries()) {
        const coordinate = heapDot(basisVector.load, vector);
        addTo(load, -coordinate, basisVector.load);
        addTo(vector, -coordinate, basisVector.vector);
        coordinates[at] += coordinate;
      }
      const energy = heapDot(vector, load);
      if (!(energy > DEPENDENCE_THRESHOLD * Math.hypot(...coordinates) ** 2 && energy > 1e-8 * before))
        return coordinates;
      const length = Math.sqrt(energy);
      const unit = (part: Vector): Vector => scaleInto(storage.floats(part.length), 1 / length, part);
      this.append({ vector: unit(vector), load: unit(load) });
      return [...coordinates, length];
    });
  }
}
