import { type Arena, withScratch } from "../../kernels/arena.ts";
import { symmetricEigenpairs } from "./dense.ts";
import { addTo, dot, scaleInto } from "./heap-vector.ts";
import type { ShiftedPencil } from "./pencil.ts";
import { multiplyInto } from "./sparse.ts";

type Vector = Float64Array;

/** A vector x, with A x for A = K - σM. No product by A is ever taken, since it would lose digits. */
interface Member {
  readonly vector: Vector;
  readonly load: Vector;
}

/** Less than this share of a vector's energy is rounding error. */
const DEPENDENT = 1e-28;

/**
 * A space on which to approximate T = A⁻¹ M, whose eigenvalues are 1/(λ - σ). Its basis is orthonormal in the energy
 * of A, which no choice of units changes.
 */
export class Subspace {
  private members: Member[] = [];
  /** The lower triangle of T in that basis. */
  private projected: number[][] = [];
  private home: Arena;
  private spare: Arena;

  constructor(
    arena: Arena,
    private readonly shifted: ShiftedPencil,
  ) {
    [this.home, this.spare] = [arena.child(), arena.child()];
  }

  /** The basis, until the next restart. */
  get vectors(): Vector[] {
    return this.members.map(({ vector }) => vector);
  }

  /** Adds what is new in the image of each vector. Gives the additions, and the size of what was new in each. */
  extend(vectors: readonly Vector[]): { added: Vector[]; novelties: number[] } {
    const before = this.members.length;
    const novelties = vectors.map((vector) => Math.hypot(...this.addImage(vector).slice(before)));
    return { added: this.vectors.slice(before), novelties };
  }

  /** Rayleigh-Ritz. Keeps the vectors of the largest few values as its basis, and gives all the values. */
  restart(count: number): number[] {
    const { members, projected, spare } = this;
    const whole = projected.map((_, row) => projected.map((line, column) => line[row] ?? projected[row][column]));
    const pairs = symmetricEigenpairs(whole).reverse();
    const combine = (part: keyof Member, weights: Vector): Vector => {
      const total = spare.zeros(members[0].vector.length);
      for (const [at, member] of members.entries()) addTo(total, weights[at], member[part]);
      return total;
    };
    this.members = [];
    this.projected = [];
    for (const { vector: weights } of pairs.slice(0, count))
      this.append({ vector: combine("vector", weights), load: combine("load", weights) });
    this.home.release();
    [this.home, this.spare] = [spare, this.home];
    return pairs.map(({ value }) => value);
  }

  /** After the shift has moved, begins again from the images of the basis, and gives them. */
  rebuild(): Vector[] {
    const { vectors } = this;
    [this.members, this.projected] = [[], []];
    [this.home, this.spare] = [this.spare, this.home];
    const { added } = this.extend(vectors);
    this.spare.release();
    return added;
  }

  private append(member: Member): void {
    this.members.push(member);
    withScratch((scratch) => {
      const inertia = scratch.floats(member.vector.length);
      multiplyInto(inertia, this.shifted.pencil.mass, member.vector);
      this.projected.push(this.members.map(({ vector }) => dot(inertia, vector)));
    });
  }

  /** Gram-Schmidt, on the load and again on the response. Gives the image's coordinates in the new basis. */
  private addImage(source: Vector): number[] {
    const { members, shifted, home } = this;
    return withScratch((scratch) => {
      const [load, vector] = [scratch.floats(source.length), scratch.floats(source.length)];
      multiplyInto(load, shifted.pencil.mass, source);
      const coordinates = members.map((member) => {
        const coordinate = dot(member.vector, load);
        addTo(load, -coordinate, member.load);
        return coordinate;
      });
      shifted.solveInto(vector, load);
      const before = dot(vector, load);
      for (const [at, member] of members.entries()) {
        const coordinate = dot(member.load, vector);
        addTo(load, -coordinate, member.load);
        addTo(vector, -coordinate, member.vector);
        coordinates[at] += coordinate;
      }
      const energy = dot(vector, load);
      if (!(energy > DEPENDENT * Math.hypot(...coordinates) ** 2 && energy > 1e-8 * before)) return coordinates;
      const length = Math.sqrt(energy);
      const unit = (part: Vector): Vector => scaleInto(home.floats(part.length), 1 / length, part);
      this.append({ vector: unit(vector), load: unit(load) });
      return [...coordinates, length];
    });
  }
}
