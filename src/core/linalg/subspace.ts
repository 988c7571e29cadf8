import { symmetricEigenpairs } from "./dense.ts";
import { addMultiple, innerProduct } from "./dense-vector.ts";
import type { ShiftedPencil } from "./pencil.ts";
import { multiply } from "./sparse.ts";

type Vector = Float64Array;

/** A vector x, with A x for A = K - σM, and M x. No product by A is ever taken, since it would lose digits. */
export interface Member {
  readonly vector: Vector;
  readonly load: Vector;
  readonly inertia: Vector;
}

/** A Ritz pair of T = A⁻¹ M, whose eigenvalues are 1/(λ - σ). */
export interface RitzPair extends Member {
  readonly value: number;
}

/** Less than this share of a vector's energy is rounding error. */
const DEPENDENT = 1e-28;

/** Vectors that are orthonormal in the energy of A, which no choice of units changes. */
export class Subspace {
  constructor(
    private readonly shifted: ShiftedPencil,
    private readonly members: Member[] = [],
  ) {}

  /** Adds what is new in the response to each load. Gives the additions, and the size of what was new in each. */
  extend(loads: readonly Vector[]): { added: Member[]; novelties: number[] } {
    const before = this.members.length;
    const novelties = loads.map((load) => Math.hypot(...this.add(load).slice(before)));
    return { added: this.members.slice(before), novelties };
  }

  /** Rayleigh-Ritz: all the values, largest first, and the pairs of the first few. */
  ritz(count: number): { values: number[]; pairs: RitzPair[] } {
    const { members } = this;
    const projected = members.map(() => new Float64Array(members.length));
    for (const [row, { inertia }] of members.entries()) {
      for (let column = 0; column <= row; column++) {
        projected[row][column] = innerProduct(inertia, members[column].vector);
        projected[column][row] = projected[row][column];
      }
    }
    const found = symmetricEigenpairs(projected).reverse();
    const pairs = found.slice(0, count).map(({ value, vector: weights }) => {
      const combined = (part: keyof Member): Vector => {
        const total = new Float64Array(members[0].vector.length);
        for (const [at, member] of members.entries()) addMultiple(total, member[part], weights[at]);
        return total;
      };
      const vector = combined("vector");
      return { value, vector, load: combined("load"), inertia: multiply(this.shifted.pencil.mass, vector) };
    });
    return { values: found.map(({ value }) => value), pairs };
  }

  /** Gram-Schmidt, on the load and again on the response. Gives the response's coordinates in the new basis. */
  private add(given: Vector): number[] {
    const { members, shifted } = this;
    const load = given.slice();
    const coordinates = members.map(() => 0);
    const orthogonalise = (vector?: Vector): void => {
      for (const [at, member] of members.entries()) {
        const coordinate = vector ? innerProduct(member.load, vector) : innerProduct(member.vector, load);
        addMultiple(load, member.load, -coordinate);
        if (vector) addMultiple(vector, member.vector, -coordinate);
        coordinates[at] += coordinate;
      }
    };
    orthogonalise();
    const vector = shifted.solve(load);
    const before = innerProduct(vector, load);
    orthogonalise(vector);
    const energy = innerProduct(vector, load);
    if (!(energy > DEPENDENT * Math.hypot(...coordinates) ** 2 && energy > 1e-8 * before)) return coordinates;
    const length = Math.sqrt(energy);
    for (let row = 0; row < load.length; row++) {
      vector[row] /= length;
      load[row] /= length;
    }
    members.push({ vector, load, inertia: multiply(shifted.pencil.mass, vector) });
    return [...coordinates, length];
  }
}
