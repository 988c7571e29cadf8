import { type Arena, withScratch } from "../../kernels/arena.ts";
import { parallelLoop, serialLoop } from "../../kernels/call.ts";
import { indices } from "../base/arrays.ts";
import { type Components, componentSizes } from "./components.ts";
import { invertRoots } from "./heap-vector.ts";
import type { PivotScales } from "./multifrontal.ts";
import { type MatrixRecord, recordOf, rowsOf, type SparseMatrix } from "./sparse.ts";

type Vector = Float64Array;

const estimatePivots = parallelLoop<[Vector, MatrixRecord, Int32Array]>("estimatePivots");
const estimateConstraintPivots =
  parallelLoop<[Vector, MatrixRecord, Int32Array, Int32Array, number]>("estimateConstraintPivots");
const estimateMissingPivots = serialLoop<[Vector, MatrixRecord, Int32Array]>("estimateMissingPivots");
const measureCouplings =
  serialLoop<[Vector, Int32Array, MatrixRecord, Int32Array, number, Vector, Vector]>("measureCouplings");
const countAsymmetricRows = serialLoop<[MatrixRecord, Vector, Int32Array, Vector, Int32Array]>("countAsymmetricRows");
const scaleForPivoting = parallelLoop<[Vector, Vector, MatrixRecord, Vector, Int32Array, Vector]>("scaleForPivoting");

/** The number of bins of a histogram. It must match `wasm/equilibrate.ts`. */
const EXPONENTS = 512;
const MAX_BALANCING_SWEEPS = 100;
/** Two mirror blocks that differ by this factor are not equal but for rounding, however small they are. */
const ASYMMETRY_RATIO = 1e3;

function pivotsOf(
  arena: Arena,
  matrix: SparseMatrix,
  { of, ranks }: Components,
): Pick<Scaling, "pivots" | "hasPositiveDiagonal" | "emptyRow"> {
  const [rows, record] = [rowsOf(matrix.pattern), recordOf(matrix)];
  const pivots = arena.floats(of.length);
  const hasPositiveDiagonal = estimatePivots(rows, pivots, record, of) === 0;
  for (let rank = 1; rank <= Math.max(...ranks); rank++)
    estimateConstraintPivots(rows, pivots, record, of, Int32Array.from(ranks), rank);
  const empty = arena.integers(1).fill(-1);
  if (!hasPositiveDiagonal) estimateMissingPivots(rows, pivots, record, empty);
  return { pivots, hasPositiveDiagonal, emptyRow: empty[0] < 0 ? undefined : empty[0] };
}

/** The upper quartile of a histogram of exponents, which neither a penalty nor rounding noise in some rows can move. */
function upperQuartile(histogram: Int32Array): number {
  let remaining = histogram.reduce((a, b) => a + b, 0) / 4;
  for (let bin = EXPONENTS - 1; bin >= 0 && remaining > 0; bin--) {
    remaining -= histogram[bin];
    if (remaining <= 0) return 2 ** (bin - EXPONENTS / 2);
  }
  return 0;
}

function couplingsOf(
  matrix: SparseMatrix,
  { of, ranks }: Components,
  pivots: Vector,
): { couplings: number[][]; hasAsymmetricBlocks: boolean } {
  const count = ranks.length;
  if (count === 1) return { couplings: [[0]], hasAsymmetricBlocks: false };
  return withScratch((scratch) => {
    const totals = scratch.zeros(count * count);
    const histograms = scratch.integers(count * count * EXPONENTS).fill(0);
    const rowTotals = scratch.zeros(count);
    measureCouplings(rowsOf(matrix.pattern), totals, histograms, recordOf(matrix), of, count, pivots, rowTotals);
    const all = indices(count);
    const coupling = (row: number, column: number): number =>
      row === column
        ? 0
        : upperQuartile(histograms.subarray((row * count + column) * EXPONENTS).subarray(0, EXPONENTS));
    return {
      couplings: all.map((row) => all.map((column) => coupling(row, column))),
      hasAsymmetricBlocks: all.some((row) =>
        all.some((column) => totals[row * count + column] > ASYMMETRY_RATIO * totals[column * count + row]),
      ),
    };
  });
}

function hasSymmetricRows(matrix: SparseMatrix, { components, pivots, smallestPivots }: Scaling): boolean {
  const { pattern } = matrix;
  const least = Math.min(...smallestPivots.filter(Boolean));
  const units = Float64Array.from(smallestPivots, (pivot) => Math.sqrt(least / (pivot || least)));
  return withScratch((scratch) => {
    const next = scratch.copy(pattern.rowStarts);
    return countAsymmetricRows(rowsOf(pattern), recordOf(matrix), pivots, components.of, units, next) === 0;
  });
}

/**
 * The scales of a matrix's rows and components. Whatever is measured by them stays the same when a component gets
 * another unit or its equation another factor, and when some rows are far larger than others.
 */
export class Scaling {
  readonly components: Components;
  /**
   * The size to expect of each row's pivot: its diagonal entry, or for a constraint that of the Schur complement.
   * A residual over its pivot is in the unit of its unknown.
   */
  readonly pivots: Vector;
  /** For each component. */
  readonly smallestPivots: readonly number[];
  /** The largest ratio of two pivots of one component. */
  readonly contrast: number;
  readonly isSymmetric: boolean;
  readonly hasPositiveDiagonal: boolean;
  /** A row of zeros, which makes the matrix singular. */
  readonly emptyRow: number | undefined;
  /** `couplings[f][g]` is how far component f typically moves when the unknowns of g move by 1. */
  private readonly couplings: readonly (readonly number[])[];

  constructor(arena: Arena, matrix: SparseMatrix, components: Components) {
    this.components = { ...components, of: arena.ensureInHeap(components.of) };
    const { pivots, hasPositiveDiagonal, emptyRow } = pivotsOf(arena, matrix, this.components);
    [this.pivots, this.hasPositiveDiagonal, this.emptyRow] = [pivots, hasPositiveDiagonal, emptyRow];
    const extents = componentSizes(this.components, this.pivots);
    this.smallestPivots = extents.map(({ least }) => least);
    this.contrast = Math.max(...extents.map(({ least, greatest }) => greatest / least || 1));
    const { couplings, hasAsymmetricBlocks } = couplingsOf(matrix, this.components, this.pivots);
    this.couplings = couplings;
    this.isSymmetric = !hasAsymmetricBlocks && hasSymmetricRows(matrix, this);
  }

  /** Whether all components move each other about as far, as those of a displacement do. */
  get hasOneUnit(): boolean {
    return this.couplings.every((row, own) => row.every((size, other) => own === other || (size > 1e-2 && size < 1e2)));
  }

  /**
   * Raises the size of each component to what the others contribute to its equation. That gives a scale to one that
   * is zero, such as the velocity of a fluid at rest. No size comes back to the component that it came from.
   */
  propagate(given: readonly number[]): number[] {
    const sizes = [...given];
    const paths = sizes.map((_, component) => [component]);
    for (let round = 1; round < sizes.length; round++) {
      for (const [target, row] of this.couplings.entries()) {
        for (const [source, coupling] of row.entries()) {
          if (!(coupling * sizes[source] > sizes[target]) || paths[source].includes(target)) continue;
          sizes[target] = coupling * sizes[source];
          paths[target] = [...paths[source], target];
        }
      }
    }
    return sizes;
  }

  /** A unit for each component in which the couplings are at most 1, or else equal both ways (Osborne's balancing). */
  balancedUnits(): number[] {
    const { couplings } = this;
    const units = this.smallestPivots.map((pivot) => 1 / Math.sqrt(pivot || 1));
    for (let sweep = 0, hasChanged = true; hasChanged && sweep < MAX_BALANCING_SWEEPS; sweep++) {
      hasChanged = false;
      for (const own of units.keys()) {
        const atLeast = Math.max(...units.map((unit, other) => couplings[own][other] * unit));
        const atMost = Math.min(...units.map((unit, other) => unit / couplings[other][own]));
        const unit = atLeast > atMost ? Math.sqrt(atLeast * atMost) : Math.min(Math.max(units[own], atLeast), atMost);
        hasChanged ||= Math.abs(unit / units[own] - 1) > 0.1;
        units[own] = unit;
      }
    }
    return units;
  }

  /** For LDLᵀ or for LU of the matrix. */
  pivotScales(arena: Arena, matrix: SparseMatrix, symmetric: boolean): PivotScales {
    const { pivots, components } = this;
    if (symmetric) return { rows: invertRoots(arena.copy(pivots)) };
    const [rows, columns] = [arena.floats(pivots.length), arena.floats(pivots.length)];
    const units = Float64Array.from(this.balancedUnits());
    scaleForPivoting(rowsOf(matrix.pattern), rows, columns, recordOf(matrix), pivots, components.of, units);
    return { rows, columns };
  }
}
