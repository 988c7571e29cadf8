import { type Arena, withScratch } from "../../kernels/arena.ts";
import { InputError } from "../base/errors.ts";
import type { Components } from "./components.ts";
import { factorWithinLimit, mayLoseSmallTerms } from "./direct.ts";
import type { EliminationPlan } from "./fronts.ts";
import { combine, invertRoots } from "./heap-vector.ts";
import { Factorisation } from "./multifrontal.ts";
import { Scaling } from "./scaling.ts";
import { SingularMatrix } from "./solver.ts";
import { diagonalOf, findEntry, type SparseMatrix } from "./sparse.ts";

type Vector = Float64Array;

/** K x = λ M x, with both symmetric and on one pattern. If M is indefinite, K must be positive definite. */
export interface Pencil {
  readonly stiffness: SparseMatrix;
  readonly mass: SparseMatrix;
  readonly plan: EliminationPlan;
  readonly components: Components;
}

/**
 * The first shift, as a fraction of the scale. It makes a K with rigid motions regular, and is small beside the rest.
 */
const FIRST_SHIFT = 1e-8;
const SHIFT_GROWTH = 16;
const MAX_SHIFTS = 40;

function rowHas({ pattern, values }: SparseMatrix, row: number, isWanted: (column: number) => boolean): boolean {
  for (let at = pattern.rowStarts[row]; at < pattern.rowStarts[row + 1]; at++) {
    if (values[at] !== 0 && isWanted(pattern.columns[at])) return true;
  }
  return false;
}

/** Decides by the signs of the pivots of M, with its diagonal raised slightly to allow for rounding. */
function isMassIndefinite({ mass, plan }: Pencil, masses: Vector): boolean {
  if (masses.some((entry, row) => entry <= 0 && rowHas(mass, row, () => true))) return true;
  return withScratch((scratch) => {
    const values = scratch.copy(mass.values);
    for (const [row, entry] of masses.entries()) values[findEntry(mass.pattern, row, row)] = (1 + 1e-9) * entry || 1;
    const factors = new Factorisation(scratch, { ...mass, values }, plan, { rows: invertRoots(scratch.copy(masses)) });
    return factors.negativePivots() > 0 || factors.missingPivots.length > 0;
  });
}

/** The rows without mass whose pivots are negative at any shift. The multiplier of such a row's mean is not one. */
function countConstraints({ stiffness, mass }: Pencil): number {
  return withScratch((scratch) => {
    const diagonal = diagonalOf(scratch, stiffness);
    const isConstraint = Array.from(diagonal, (entry, row) => entry <= 0 && !rowHas(mass, row, () => true));
    return isConstraint.filter((is, row) => is && rowHas(stiffness, row, (column) => !isConstraint[column])).length;
  });
}

/**
 * The factors of K - σM, for a shift σ at which that is positive definite but for constraints. By Sylvester's law the
 * signs of the pivots confirm it, and so that no wanted eigenvalue is below σ.
 */
export class ShiftedPencil {
  /** The least ratio of a pivot of K to its mass: about the largest eigenvalue of the softest part. */
  readonly scale: number;
  /** The expected sizes of the pivots of K. */
  readonly pivots: Vector;
  shift = 0;
  private factors!: Factorisation;
  private constraints = 0;
  private readonly storage: Arena;

  constructor(
    arena: Arena,
    readonly pencil: Pencil,
  ) {
    const scaling = new Scaling(arena, pencil.stiffness, pencil.components);
    const masses = diagonalOf(arena, pencil.mass);
    const massScales = new Scaling(arena, pencil.mass, pencil.components).pivots;
    this.pivots = scaling.pivots;
    this.storage = arena.child();
    let [least, greatest] = [Infinity, 0];
    for (const [row, pivot] of this.pivots.entries()) {
      if (!rowHas(pencil.mass, row, () => true)) continue;
      least = Math.min(least, pivot / massScales[row]);
      greatest = Math.max(greatest, pivot / massScales[row]);
    }
    this.scale = least;
    if (this.tryShift(-FIRST_SHIFT * least)) return;

    if (isMassIndefinite(pencil, masses)) this.findShiftNearZero();
    else if (!this.findShiftBelow(masses.includes(0) ? Math.min(1e3 * greatest, 1e8 * least) : undefined)) {
      throw new SingularMatrix(this.factors.missingPivots[0], !mayLoseSmallTerms(scaling));
    }
  }

  /** target = (K - σM)⁻¹ · load */
  solveInto(target: Vector, load: Vector): void {
    this.factors.solveInto(target, load);
  }

  /** Moves to the first of some shifts that is admissible, and returns whether there was one. */
  changeShift(shifts: readonly number[]): boolean {
    const before = this.shift;
    if (shifts.some((shift) => this.tryShift(shift))) return true;
    this.tryShift(before);
    return false;
  }

  private tryShift(shift: number): boolean {
    const { stiffness, mass, plan, components } = this.pencil;
    const { storage } = this;
    storage.release();
    const matrix = { ...stiffness, values: storage.floats(mass.values.length) };
    combine(matrix.values, 1, stiffness.values, -shift, mass.values);
    this.shift = shift;
    this.factors = factorWithinLimit(storage, matrix, plan, new Scaling(storage, matrix, components), true);
    return this.factors.missingPivots.length === 0 && this.factors.negativePivots() <= this.constraints;
  }

  /** Unknowns without mass may give negative pivots at any shift. They are counted at one that is `far` below zero. */
  private findShiftBelow(far: number | undefined): boolean {
    if (far !== undefined) {
      this.tryShift(-far);
      this.constraints = this.factors.negativePivots();
    }
    let shift = -FIRST_SHIFT * this.scale * (this.constraints > 0 ? 1 : SHIFT_GROWTH);
    for (let count = 0; count < MAX_SHIFTS; count++, shift *= SHIFT_GROWTH) {
      if (this.tryShift(shift)) return true;
      if (far !== undefined && shift < -far) break;
    }
    return false;
  }

  private findShiftNearZero(): void {
    this.constraints = countConstraints(this.pencil);
    const first = FIRST_SHIFT * this.scale;
    if (!this.changeShift([0, -first, first])) {
      throw new InputError(
        "The right side m(u, u) takes both signs, so the left side a(u, u) must be positive, and it is not. Look for a missing boundary condition or a wrong sign.",
      );
    }
    this.constraints = this.factors.negativePivots();
  }
}
