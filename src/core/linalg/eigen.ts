import type { Arena } from "../../kernels/arena.ts";
import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { counted } from "../base/wording.ts";
import { pseudoRandomVector } from "./dense-vector.ts";
import { type Pencil, ShiftedPencil } from "./pencil.ts";
import { Subspace } from "./subspace.ts";

interface Eigenpair {
  readonly value: number;
  /** With xᵀ M x = 1. */
  readonly vector: Float64Array;
  /** Relative and in energy, for the shifted and inverted problem. */
  readonly residual: number;
}

export interface Spectrum {
  readonly pairs: readonly Eigenpair[];
  /** The last shift, which is below all the eigenvalues. */
  readonly shift: number;
}

const GUARD_VECTORS = 3;
const BLOCKS_PER_CYCLE = 3;
const MAX_CYCLES = 200;
/** Eigenvalues that have not appeared after so many cycles are taken not to exist. */
const MAX_SEARCH_CYCLES = 30;
const MAX_SHIFT_CHANGES = 12;
/**
 * A residual that stagnates below such a level for so many cycles is limited by rounding. The caller judges its
 * accuracy.
 */
const STAGNATION_CRITERIA = [
  { residual: 1e-6, cycles: 1 },
  { residual: 1e-1, cycles: 8 },
];

/** Counts the values that are positive by more than rounding. */
function countPositive(values: readonly number[]): number {
  const floor = 1e-14 * Math.max(...values.map(Math.abs));
  return values.filter((value) => value > floor).length;
}

/**
 * Shifts that would separate the wanted eigenvalues better, the farthest first. `values` are the Ritz values of the
 * inverted problem. A new shift helps if those up to the index `last` are clustered, or if negative ones dominate.
 */
function betterShifts({ shift, scale }: ShiftedPencil, values: readonly number[], last: number): number[] {
  const positive = countPositive(values);
  const least = values[values.length - 1];
  if (positive === 0) {
    const distance = Math.max(-1 / least, 10 * Math.abs(shift));
    return shift < 1e6 * scale ? [100, 10, 1].map((factor) => shift + factor * distance) : [];
  }
  // A Ritz value overestimates its eigenvalue, so small fractions of the distance to it are tried too.
  const distance = 1 / values[0];
  const spread = 1 / values[Math.min(last, positive - 1)] - distance;
  const isClustered = distance > 2 * spread && spread > 1e-14 * Math.max(scale, Math.abs(shift));
  if (!isClustered && -least < 2 * values[0]) return [];
  const gaps = isClustered ? [0.3, 3, 30].map((factor) => (factor * spread) / distance) : [];
  const fractions = [...gaps.filter((gap) => gap < 0.25).map((gap) => 1 - gap), 0.75, 0.25, 0.03];
  return fractions.map((fraction) => shift + fraction * distance);
}

function tooFewEigenvalues(found: number, values: readonly number[]): InputError {
  const hasNegative = countPositive(values.map((value) => -value)) > 0;
  if (found === 0 && hasNegative) {
    return new InputError(
      "This problem has no positive eigenvalue. Write it as a(u, v) = lambda*m(u, v), where m(u, u) is positive for some u. In buckling, reverse the load.",
    );
  }
  const eigenvalues = counted(found, hasNegative ? "positive eigenvalue" : "eigenvalue");
  return new InputError(`This problem has only ${eigenvalues}. Lower count, or refine the mesh.`);
}

/**
 * The smallest eigenpairs, or the least positive ones if M is indefinite, by a restarted block Krylov method with shift
 * and invert. The block is wider than `count`, so a repeated eigenvalue is found as often as it occurs.
 */
export function smallestEigenpairs(arena: Arena, pencil: Pencil, count: number, tolerance: number): Spectrum {
  const shifted = new ShiftedPencil(arena, pencil);
  const { pivots } = shifted;
  const width = count + GUARD_VECTORS;
  const randomVector = (seed: number): Float64Array =>
    pseudoRandomVector(pivots.length, seed + 1).map((entry, row) => entry / Math.sqrt(pivots[row]));
  const subspace = new Subspace(arena, shifted);
  let block = subspace.extend(indices(width).map(randomVector)).added;
  let blocksLeft = BLOCKS_PER_CYCLE;
  let best = Infinity;
  for (let cycle = 1, shiftChanges = 0, stagnantCycles = 0; cycle <= MAX_CYCLES; cycle++) {
    for (; blocksLeft > 0; blocksLeft--) block = subspace.extend(block).added;
    const values = subspace.restart(width);
    // A block that is all one repeated eigenvalue converges at once, and needs no new shift.
    const last = cycle <= 2 ? 2 * width : width - 1;
    const shifts = shiftChanges < MAX_SHIFT_CHANGES && values.length > width ? betterShifts(shifted, values, last) : [];
    if (shifts.length > 0) shiftChanges++;
    if (shifts.length > 0 && shifted.changeShift(shifts)) {
      block = subspace.rebuild();
      [blocksLeft, best] = [BLOCKS_PER_CYCLE, Infinity];
      continue;
    }
    // The part of a Ritz vector's image that is orthogonal to the basis is its residual.
    const { vectors } = subspace;
    const { added, residualNorms } = subspace.extend(vectors);
    [block, blocksLeft] = [added, BLOCKS_PER_CYCLE - 1];
    const found = countPositive(values);
    if (found < count) {
      if (added.length === 0 || cycle >= MAX_SEARCH_CYCLES) throw tooFewEigenvalues(found, values);
      continue;
    }
    const residuals = values.slice(0, count).map((value, at) => residualNorms[at] / value);
    const worst = Math.max(...residuals);
    stagnantCycles = worst < 0.9 * best ? 0 : stagnantCycles + 1;
    best = Math.min(best, worst);
    if (
      worst > tolerance &&
      !STAGNATION_CRITERIA.some((criterion) => worst < criterion.residual && stagnantCycles >= criterion.cycles)
    )
      continue;
    const { shift } = shifted;
    const pairs = residuals.map((residual, at) => ({
      value: shift + 1 / values[at],
      vector: vectors[at].map((entry) => entry / Math.sqrt(values[at])),
      residual,
    }));
    return { shift, pairs };
  }
  throw new InputError(`The eigenvalues did not converge: the relative residual is still ${best.toExponential(1)}.`);
}
