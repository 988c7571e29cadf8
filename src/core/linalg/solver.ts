import { withScratch } from "../../kernels/arena.ts";
import { InputError } from "../base/errors.ts";
import type { ComponentSizes } from "./components.ts";
import type { LinearOperator } from "./operator.ts";
import type { Scaling } from "./scaling.ts";

type Vector = Float64Array;

export class SingularMatrix extends InputError {
  /**
   * `unknown` is one that the equations leave undetermined, if the solver knows of one. `isCertain` is false if the
   * matrix may only be so ill-conditioned that rounding has made it singular.
   */
  constructor(
    readonly unknown?: number,
    readonly isCertain: boolean = true,
  ) {
    super("The matrix is singular: the equations do not determine the solution.");
  }
}

export class NoConvergence extends InputError {}

export interface Accuracy {
  /** The relative residual, with each row divided by its pivot, of the component where it is largest. */
  readonly residual: number;
  /** The relative residual after each iteration of an iterative method. */
  readonly history: readonly number[];
  /** What the tolerance is compared with. It is above that only if refinement has stopped helping. */
  readonly error: number;
  /** The sizes of each component of the solution. */
  readonly extents: readonly ComponentSizes[];
  /** For each component: its largest residual, with the rounding error of that, over the pivot. */
  readonly uncertainties: readonly number[];
}

/** A solver is valid for as long as its arena and its matrix are. Every vector must be in the heap. */
export interface LinearSolver {
  /** For messages: "LDLT", "LU", "cg". */
  readonly method: string;
  readonly operator: LinearOperator;
  readonly scaling: Scaling;
  readonly isDirect: boolean;
  /** For a factorisation: the unknowns whose pivots may be all rounding error. */
  readonly negligible?: readonly number[];
  /**
   * For the automatic solver: switches from iteration to a factorisation if that fits in memory, and returns whether it
   * has.
   */
  switchToDirect?(): boolean;
  solveInto(solution: Vector, rightSide: Vector, tolerance: number): Accuracy;
  /** Finds the size of a solution, at little cost, and returns whether it could. It may overwrite the right side. */
  estimateInto(solution: Vector, rightSide: Vector): boolean;
}

/** Solves with a right side that may be outside the heap, and returns an ordinary array. */
export function solutionOf(solver: LinearSolver, rightSide: Vector, tolerance: number): Vector {
  return withScratch((scratch) => {
    const solution = scratch.floats(rightSide.length);
    solver.solveInto(solution, scratch.ensureInHeap(rightSide), tolerance);
    return solution.slice();
  });
}
