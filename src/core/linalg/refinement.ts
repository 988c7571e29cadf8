import { type Arena, withScratch } from "../../kernels/arena.ts";
import { clearSmallRows, floorsFor, measureResidual, ROW_ROUNDING } from "./backward-error.ts";
import { componentSizes, ratio } from "./components.ts";
import { scaleInto } from "./heap-vector.ts";
import type { LinearOperator } from "./operator.ts";
import type { Scaling } from "./scaling.ts";
import type { Accuracy } from "./solver.ts";

type Vector = Float64Array;

/** An inexact way to solve with a matrix. */
export interface ApproximateSolver {
  readonly operator: LinearOperator;
  readonly scaling: Scaling;
  /** Writes a first solution. Without it, that is the correction of zero. */
  start?(solution: Vector, rightSide: Vector): void;
  /**
   * Adds a correction to the solution that should lower its residual by the factor `reduction`, and may overwrite that
   * residual. Returns the factor reached after each iteration, of which it may take no more than are left.
   */
  correct(solution: Vector, residual: Vector, reduction: number, iterationsLeft: number): number[];
  readonly maxIterations: number;
}

const MAX_ROUNDS = 100;
/** Refinement stops after more than this many consecutive rounds without progress. */
const MAX_STAGNANT_ROUNDS = 2;
/** Squares of numbers beyond this, or below its inverse, would leave too little of the range of a float. */
const RESCALING_THRESHOLD = 1e100;

function refineFromZero(
  scratch: Arena,
  approximation: ApproximateSolver,
  solution: Vector,
  rightSide: Vector,
  loads: readonly number[],
  tolerance: number,
): Accuracy {
  const { operator, scaling, maxIterations } = approximation;
  const values = scratch.floats(solution.length);
  const history: number[] = [];
  const best = { normwise: Infinity, rowwise: Infinity };
  let error = 1;
  const correct = (margin: number): void => {
    const reduction = Math.min(Math.max((margin * tolerance) / error, Number.EPSILON), 0.3);
    const factors = approximation.correct(solution, values, reduction, maxIterations - history.length);
    for (const factor of factors) history.push(factor * error);
  };
  if (approximation.start) approximation.start(solution, rightSide);
  else {
    solution.fill(0);
    values.set(rightSide);
    if (loads.some((load) => load > 0)) correct(0.9);
  }
  // Allocated only here, so that it can reuse the memory of the Krylov method's vectors.
  const residual = { values, magnitudes: scratch.floats(solution.length) };
  for (let round = 1, stagnantRounds = 0; ; round++) {
    operator.residualInto(residual, solution, rightSide);
    const extents = componentSizes(scaling.components, solution);
    const floors = floorsFor(scaling, scaling.propagate(extents.map(({ largest }) => largest)));
    const sizes = measureResidual(scaling, residual, floors);
    const normwises = sizes.map(({ excess }, component) => ratio(excess, loads[component]));
    const normwise = Math.max(...normwises);
    const rowwise = Math.max(...sizes.map((size) => size.rowwise));
    error = Math.max(normwise, rowwise);

    stagnantRounds = normwise < 0.99 * best.normwise || rowwise < 0.5 * best.rowwise ? 0 : stagnantRounds + 1;
    best.normwise = Math.min(best.normwise, normwise);
    best.rowwise = Math.min(best.rowwise, rowwise);
    const isExhausted = stagnantRounds > MAX_STAGNANT_ROUNDS || round === MAX_ROUNDS || history.length >= maxIterations;
    if (!(error > tolerance && error < Infinity) || isExhausted) {
      const relative = Math.max(...sizes.map(({ norm }, component) => ratio(norm, loads[component])));
      return { residual: relative, history, extents, uncertainties: sizes.map((size) => size.uncertainty), error };
    }
    // Converged rows are cleared, or their rounding errors, large under a penalty, would dominate the next correction.
    const isDone = normwises.map((each) => each <= tolerance);
    clearSmallRows(
      scaling,
      residual,
      isDone.map((done) => (done ? Math.max(0.1 * tolerance, ROW_ROUNDING) : ROW_ROUNDING / 2)),
      floors.map((floor, component) => (isDone[component] ? floor : 0)),
    );
    correct(0.3);
  }
}

/**
 * Iterative refinement, until two errors are below the tolerance in every component. One is its relative residual,
 * with each row divided by its pivot. The other is the backward error of each single row. Neither counts what
 * rounding can explain.
 */
export function iterativeRefinement(
  approximation: ApproximateSolver,
  solution: Vector,
  rightSide: Vector,
  tolerance: number,
): Accuracy {
  const { scaling } = approximation;
  const loads = componentSizes(scaling.components, rightSide, scaling.pivots);
  const largest = Math.max(...loads.map((load) => load.largest));
  return withScratch((scratch) => {
    if (!(largest > RESCALING_THRESHOLD && largest < Infinity) && !(largest > 0 && largest < 1 / RESCALING_THRESHOLD)) {
      const norms = scaling.propagate(loads.map(({ norm }) => norm));
      return refineFromZero(scratch, approximation, solution, rightSide, norms, tolerance);
    }
    const factor = 2 ** Math.max(Math.round(Math.log2(largest)), -1000);
    const rescaled = scaleInto(scratch.floats(rightSide.length), 1 / factor, rightSide);
    const found = iterativeRefinement(approximation, solution, rescaled, tolerance);
    const extents = componentSizes(scaling.components, scaleInto(solution, factor, solution));
    return { ...found, extents, uncertainties: found.uncertainties.map((size) => size * factor) };
  });
}
