import type { Arena } from "../../kernels/arena.ts";
import { indices, sum } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { symmetricEigenpairs } from "./dense.ts";
import { addMultiple, euclideanNorm, innerProduct, pseudoRandomVector } from "./dense-vector.ts";
import { factorWithinLimit, SingularMatrix } from "./direct.ts";
import type { EliminationPlan } from "./fronts.ts";
import { combine } from "./heap-vector.ts";
import type { Factorisation } from "./multifrontal.ts";
import { diagonalOf, multiply, type SparseMatrix } from "./sparse.ts";

/** K x = λ M x, with K symmetric and M positive semi-definite, on one pattern. */
export interface Pencil {
  readonly stiffness: SparseMatrix;
  readonly mass: SparseMatrix;
  readonly plan: EliminationPlan;
}

export interface Eigenpair {
  readonly value: number;
  /** With xᵀ M x = 1. */
  readonly vector: Float64Array;
  /** Relative, for the shifted and inverted problem. */
  readonly residual: number;
}

const SPARE_VECTORS = 3;
const BLOCKS_PER_CYCLE = 4;
const MOST_CYCLES = 200;

/** Factors K - σM for a σ below every eigenvalue, which the signs of the pivots confirm. */
function factorBelowSpectrum(arena: Arena, { stiffness, mass, plan }: Pencil): Factorisation {
  const masses = diagonalOf(arena, mass);
  const stiffnesses = diagonalOf(arena, stiffness).filter((_, row) => masses[row] > 0);
  const total = (entries: Float64Array): number => entries.reduce((a, b) => a + Math.abs(b), 0);
  const largest = total(stiffnesses) / total(masses) || 1;
  const home = arena.child();
  /** It frees the factors before it. */
  const factorAt = (shift: number): Factorisation => {
    home.release();
    const values = home.floats(mass.values.length);
    combine(values, 1, stiffness.values, -shift, mass.values);
    return factorWithinLimit(home, { pattern: stiffness.pattern, values }, plan, true);
  };
  let shift = (-0.01 * largest) / masses.length;
  let factors = factorAt(shift);
  // Constraints, which have no mass, give negative pivots at any shift.
  let inherent = 0;
  if (factors.negativePivots() > 0) {
    inherent = factorAt(-1e3 * largest).negativePivots();
    factors = factorAt(shift);
  }
  while (factors.negativePivots() > inherent && shift > -1e3 * largest) {
    shift *= 4;
    factors = factorAt(shift);
  }
  if (factors.unpivoted.length > 0) throw new SingularMatrix(factors.unpivoted[0]);
  return factors;
}

/** Vectors that are orthonormal for M, with their images by M and by T = (K - σM)⁻¹ M. */
class Subspace {
  readonly vectors: Float64Array[] = [];
  readonly weighted: Float64Array[] = [];
  readonly images: Float64Array[] = [];

  constructor(
    private readonly mass: SparseMatrix,
    private readonly factors: Factorisation,
  ) {}

  /** Adds what is new in each candidate, and gives the images of the additions. */
  extend(candidates: readonly Float64Array[]): Float64Array[] {
    const before = this.images.length;
    for (const candidate of candidates) {
      const rest = candidate.slice();
      const original = innerProduct(rest, multiply(this.mass, rest));
      // Twice is enough (Kahan).
      for (let pass = 0; pass < 2; pass++) {
        for (const [at, vector] of this.vectors.entries())
          addMultiple(rest, vector, -innerProduct(rest, this.weighted[at]));
      }
      const weighted = multiply(this.mass, rest);
      const squared = innerProduct(rest, weighted);
      if (!(squared > 1e-26 * original)) continue;
      const unit = (vector: Float64Array): Float64Array => vector.map((entry) => entry / Math.sqrt(squared));
      this.vectors.push(unit(rest));
      this.weighted.push(unit(weighted));
      this.images.push(this.factors.solve(unit(weighted)));
    }
    return this.images.slice(before);
  }

  /** Rayleigh-Ritz on T, largest first: each value, the image of its vector, and its relative residual. */
  ritzPairs(count: number): { value: number; image: Float64Array; residual: number }[] {
    const products = this.weighted.map((left) => this.images.map((right) => innerProduct(left, right)));
    const projected = products.map((row, i) => row.map((entry, j) => (entry + products[j][i]) / 2));
    const pairs = symmetricEigenpairs(projected).reverse().slice(0, count);
    return pairs.map(({ value, vector: weights }) => {
      const combine = (parts: readonly Float64Array[]): Float64Array =>
        parts.reduce((all, part, at) => addMultiple(all, part, weights[at]), new Float64Array(parts[0].length));
      const image = combine(this.images);
      const miss = addMultiple(image.slice(), combine(this.vectors), -value);
      return {
        value,
        image,
        residual: euclideanNorm(multiply(this.mass, miss)) / euclideanNorm(multiply(this.mass, image)),
      };
    });
  }
}

/**
 * The smallest eigenpairs, by a restarted block Krylov method with shift and invert. The block is wider
 * than `count`, so a repeated eigenvalue is found as often as it occurs.
 */
export function smallestEigenpairs(arena: Arena, pencil: Pencil, count: number, tolerance: number): Eigenpair[] {
  const { stiffness, mass } = pencil;
  const factors = factorBelowSpectrum(arena, pencil);
  const width = count + SPARE_VECTORS;
  let block = indices(width).map((seed) =>
    factors.solve(multiply(mass, pseudoRandomVector(mass.pattern.size, seed + 1))),
  );
  let worst = Infinity;
  for (let cycle = 0; cycle < MOST_CYCLES; cycle++) {
    const subspace = new Subspace(mass, factors);
    for (let step = 0; step < BLOCKS_PER_CYCLE; step++) block = subspace.extend(block);
    if (subspace.vectors.length < count) {
      throw new InputError(
        `This problem has only ${subspace.vectors.length} eigenvalues. Lower count, or refine the mesh.`,
      );
    }
    const pairs = subspace.ritzPairs(width);
    block = pairs.map(({ image }) => image);
    const before = worst;
    worst = sum(pairs.slice(0, count).map(({ residual }) => residual)) / count;
    const hasStalled = worst < 1e-6 && worst > 0.9 * before;
    if (worst > tolerance && !hasStalled) continue;
    const found = pairs.slice(0, count).map(({ image, residual }) => {
      const length = Math.sqrt(innerProduct(image, multiply(mass, image)));
      const vector = image.map((entry) => entry / length);
      return { value: innerProduct(vector, multiply(stiffness, vector)), vector, residual };
    });
    return found.sort((a, b) => a.value - b.value);
  }
  throw new InputError(`The eigenvalues did not converge: the relative residual is still ${worst.toExponential(1)}.`);
}
