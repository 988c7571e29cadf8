import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { cachedInHeap, evictFromHeap } from "../../../kernels/cache.ts";
import { InputError } from "../../base/errors.ts";
import { chooseSolver } from "../../linalg/choose-solver.ts";
import { allZero, gather } from "../../linalg/dense-vector.ts";
import { isFiniteVector, scaleInto } from "../../linalg/heap-vector.ts";
import { Scaling } from "../../linalg/scaling.ts";
import { multiplyInto, type SparseMatrix } from "../../linalg/sparse.ts";
import { RightSideCache } from "../assembly/right-side.ts";
import { warnIfIncompatible } from "./compatibility.ts";
import { checkNoRigidModes } from "./diagnosis.ts";
import { GuardedSolver } from "./guarded-solver.ts";
import type { MatrixSummary, Monitor, Solved, SolveOptions } from "./problem.ts";
import { KEPT_SOLVER, type System } from "./system.ts";

interface Prepared {
  /** The matrix's columns for the degrees of freedom that are lifted. */
  readonly liftedColumns: SparseMatrix;
  readonly rightSides: RightSideCache;
  readonly summary: MatrixSummary;
  /** Built on first use, after the right side, so that it can use the same memory. */
  solver(): GuardedSolver;
}

function prepare(arena: Arena, system: System, options: SolveOptions): Prepared {
  const [reduced, liftedColumns] = system.linearMatrices(arena);
  const scaling = new Scaling(arena, reduced, system.components);
  checkNoRigidModes(system, reduced, scaling);
  let known: GuardedSolver | undefined;
  const solver = (): GuardedSolver => {
    try {
      known ??= new GuardedSolver(chooseSolver(arena, reduced, scaling, options.solver, system));
      return known;
    } catch (error) {
      // The attempt may have taken over the matrix.
      evictFromHeap(system.workspace, KEPT_SOLVER);
      throw error;
    }
  };
  return { liftedColumns, rightSides: new RightSideCache(arena), summary: system.summary(), solver };
}

function rightSideOf(arena: Arena, system: System, { rightSides, liftedColumns }: Prepared): Float64Array {
  const { lifting, lifted } = system.constraints;
  const rightSide = arena.floats(system.size);
  withScratch((scratch) => {
    const residual = scratch.zeros(system.unknowns.size);
    rightSides.addResidual(residual, system.form);
    const prescribed = gather(lifting, lifted);
    if (!allZero(prescribed)) multiplyInto(residual, liftedColumns, prescribed, { base: residual });
    system.reduceResidual(rightSide, residual, lifting);
  });
  if (isFiniteVector(rightSide)) return scaleInto(rightSide, -1, rightSide);
  throw new InputError(
    "The right side is NaN or infinite. Look for a division by zero, a root or logarithm of a negative number, or a time step that is unstable.",
  );
}

/** Assembles and factors the matrix only if something that it depends on has changed. */
export function solveLinear(system: System, options: SolveOptions, monitor: Monitor): Solved {
  const key = [options.solver, ...system.shapeKey, ...monitor.time("assemble", () => system.form.fingerprint())];
  const prepared = cachedInHeap(system.workspace, KEPT_SOLVER, key, (arena) =>
    monitor.time("assemble", () => prepare(arena, system, options)),
  );
  return withScratch((scratch) => {
    const rightSide = monitor.time("assemble", () => rightSideOf(scratch, system, prepared));
    const solver = monitor.time("solve", prepared.solver);
    const state = scratch.floats(system.size);
    const found = monitor.time("solve", () => solver.solveInto(state, system, rightSide, options.tolerance, monitor));
    const {
      method,
      accuracy: { residual, history },
    } = found;
    warnIfIncompatible(system, found, options.tolerance, monitor);
    return {
      fields: system.fieldsOf(state),
      summary: { ...prepared.summary, method, residual, history },
    };
  });
}
