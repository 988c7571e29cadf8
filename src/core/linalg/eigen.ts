import type { Arena } from "../../kernels/arena.ts";
import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { counted } from "../base/wording.ts";
import { pseudoRandomVector } from "./dense-vector.ts";
import { type Pencil, ShiftedPencil } from "./pencil.ts";
import { multiply } from "./sparse.ts";
import { type Member, type RitzPair, Subspace } from "./subspace.ts";

export interface Eigenpair {
  readonly value: number;
  /** With xᵀ M x = 1. */
  readonly vector: Float64Array;
  /** Relative and in energy, for the shifted and inverted problem. */
  readonly residual: number;
}

export interface Spectrum {
  readonly pairs: readonly Eigenpair[];
  /** Below all of them. */
  readonly shift: number;
}

const SPARE_VECTORS = 3;
const BLOCKS_PER_CYCLE = 3;
const MAX_CYCLES = 200;
/** Eigenvalues that have not appeared after so many cycles are taken not to exist. */
const SEARCH_CYCLES = 30;
const MAX_MOVES = 12;
/** A residual that stalls below this has met rounding. The eigenvalue's error is about its square. */
const STALLED_RESIDUAL = 1e-5;

/** Those that are positive by more than rounding. */
function countPositive(values: readonly number[]): number {
  const floor = 1e-14 * Math.max(...values.map(Math.abs));
  return values.filter((value) => value > floor).length;
}

/**
 * Shifts that would separate the wanted eigenvalues better, the boldest first. `values` are the Ritz values of the
 * inverted problem. A move helps if they are clustered, or if negative ones outweigh them.
 */
function betterShifts({ shift, scale }: ShiftedPencil, values: readonly number[], width: number): number[] {
  const positive = countPositive(values);
  const least = values[values.length - 1];
  if (positive === 0) {
    const distance = Math.max(-1 / least, 10 * Math.abs(shift));
    return shift < 1e6 * scale ? [100, 10, 1].map((factor) => shift + factor * distance) : [];
  }
  // A Ritz value overestimates its eigenvalue, so the shares of the distance to it go down to small ones.
  const distance = 1 / values[0];
  const spread = 1 / values[Math.min(2 * width, positive - 1)] - distance;
  const isClustered = distance > 3 * spread && spread > 1e-14 * Math.max(scale, Math.abs(shift));
  if (!isClustered && -least < 2 * values[0]) return [];
  const gaps = isClustered ? [0.3, 3, 30].map((factor) => (factor * spread) / distance) : [];
  const shares = [...gaps.filter((gap) => gap < 0.25).map((gap) => 1 - gap), 0.75, 0.25, 0.03];
  return shares.map((share) => shift + share * distance);
}

function tooFew(found: number, values: readonly number[]): InputError {
  const hasNegative = countPositive(values.map((value) => -value)) > 0;
  if (found === 0 && hasNegative) {
    return new InputError(
      "This problem has no positive eigenvalue. Write it as a(u, v) = lambda*m(u, v), where m(u, u) is positive for some u. In buckling, reverse the load.",
    );
  }
  const eigenvalues = counted(found, hasNegative ? "positive eigenvalue" : "eigenvalue");
  return new InputError(`This problem has only ${eigenvalues}. Lower count, or refine the mesh.`);
}

function eigenpairOf({ value, vector }: RitzPair, shift: number, residual: number): Eigenpair {
  return { value: shift + 1 / value, vector: vector.map((entry) => entry / Math.sqrt(value)), residual };
}

/**
 * The smallest eigenpairs, or the least positive ones if M is indefinite, by a restarted block Krylov method with shift
 * and invert. The block is wider than `count`, so a repeated eigenvalue is found as often as it occurs.
 */
export function smallestEigenpairs(arena: Arena, pencil: Pencil, count: number, tolerance: number): Spectrum {
  const shifted = new ShiftedPencil(arena, pencil);
  const { pivots } = shifted;
  const width = count + SPARE_VECTORS;
  const inertiasOf = (members: readonly Member[]): Float64Array[] => members.map(({ inertia }) => inertia);
  const randomLoad = (seed: number): Float64Array => {
    const vector = pseudoRandomVector(pivots.length, seed + 1).map((entry, row) => entry / Math.sqrt(pivots[row]));
    return multiply(pencil.mass, vector);
  };
  let subspace = new Subspace(shifted);
  let block = subspace.extend(indices(width).map(randomLoad)).added;
  let blocksLeft = BLOCKS_PER_CYCLE;
  let worst = Infinity;
  for (let cycle = 1, moves = 0; cycle <= MAX_CYCLES; cycle++) {
    for (; blocksLeft > 0; blocksLeft--) block = subspace.extend(inertiasOf(block)).added;
    const { values, pairs } = subspace.ritz(width);
    const shifts = moves < MAX_MOVES && values.length > width ? betterShifts(shifted, values, width) : [];
    if (shifts.length > 0) moves++;
    if (shifts.length > 0 && shifted.moveTo(shifts)) {
      subspace = new Subspace(shifted);
      block = subspace.extend(inertiasOf(pairs)).added;
      [blocksLeft, worst] = [BLOCKS_PER_CYCLE, Infinity];
      continue;
    }
    // What is new in the image of a Ritz vector is its residual.
    subspace = new Subspace(shifted, [...pairs]);
    const { added, novelties } = subspace.extend(inertiasOf(pairs));
    [block, blocksLeft] = [added, BLOCKS_PER_CYCLE - 1];
    const found = countPositive(values);
    if (found < count) {
      if (added.length === 0 || cycle >= SEARCH_CYCLES) throw tooFew(found, values);
      continue;
    }
    const residuals = pairs.slice(0, count).map(({ value }, at) => novelties[at] / value);
    const before = worst;
    worst = Math.max(...residuals);
    if (worst > tolerance && !(worst < STALLED_RESIDUAL && worst > 0.9 * before)) continue;
    const { shift } = shifted;
    return { shift, pairs: residuals.map((residual, at) => eigenpairOf(pairs[at], shift, residual)) };
  }
  throw new InputError(`The eigenvalues did not converge: the relative residual is still ${worst.toExponential(1)}.`);
}
