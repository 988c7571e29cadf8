import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { floorsFor, measureResidual } from "../../linalg/backward-error.ts";
import { chooseSolver } from "../../linalg/choose-solver.ts";
import { largestOf, ratio } from "../../linalg/components.ts";
import { errorBounds } from "../../linalg/error-bound.ts";
import { scaleInto } from "../../linalg/heap-vector.ts";
import { allocateResidual, operatorOf } from "../../linalg/operator.ts";
import { Scaling } from "../../linalg/scaling.ts";
import { type LinearSolver, solutionOf } from "../../linalg/solver.ts";
import type { SparseMatrix } from "../../linalg/sparse.ts";
import type { Monitor, SolveOptions } from "./problem.ts";
import { UNDERFLOWING } from "./sizes.ts";
import type { System } from "./system.ts";

type Vector = Float64Array;

/** Newton's method corrects the errors of its own steps, so they need not be exact. */
const STEP_TOLERANCE = 1e-8;
/** A residual comes from quadrature, which rounds more than the sum of a matrix's row does. */
const RESIDUAL_ROUNDING = 64 * Number.EPSILON;
/** Rows where a component has fallen below this share of its size are not judged on their own. */
const VANISHED_SHARE = 1e-6;

/** A Jacobian at a state, with its solver and the scales that it gives to residuals. It lasts as long as its arena. */
export class Linearisation {
  readonly scaling: Scaling;
  /** J x, and |J| |x|. */
  private readonly image: Vector;
  private readonly magnitudes: Vector;
  private known: LinearSolver | undefined;
  hasSolved = false;

  /** The Jacobian belongs to the arena, and the first solve may take it over. */
  constructor(
    private readonly arena: Arena,
    private readonly system: System,
    readonly jacobian: SparseMatrix,
    readonly state: Vector,
    private readonly request: { readonly options: SolveOptions; readonly monitor: Monitor },
  ) {
    this.scaling = new Scaling(arena, jacobian, system.components);
    const product = allocateResidual(arena, state.length);
    withScratch((scratch) => operatorOf(jacobian).residualInto(product, state, scratch.zeros(state.length)));
    this.image = scaleInto(product.values, -1, product.values);
    this.magnitudes = product.magnitudes;
  }

  get solver(): LinearSolver {
    const { options, monitor } = this.request;
    this.known ??= monitor.time("solve", () =>
      chooseSolver(this.arena, this.jacobian, this.scaling, options.solver, this.system),
    );
    return this.known;
  }

  /** J⁻¹ · residual: the correction that is to be subtracted. */
  solve(residual: Vector, tolerance: number = STEP_TOLERANCE): Vector {
    const { solver } = this;
    this.hasSolved = true;
    // A stiff part that floats shows in the residual only below the inverse of the contrast, and an iteration must see it.
    const needed = solver.isDirect
      ? tolerance
      : Math.max(tolerance / Math.max(this.scaling.contrast / 100, 1), Number.EPSILON);
    return this.request.monitor.time("solve", () => solutionOf(solver, residual, needed));
  }

  /** That of the linearised problem: J x - F. */
  rightSide(residual: Vector): Vector {
    return this.image.map((entry, row) => entry - residual[row]);
  }

  /** The error that the rounding of the Jacobian would leave in each component, if it were that of a linear problem. */
  errorBounds(): number[] {
    const { solver } = this;
    return this.request.monitor.time("solve", () => errorBounds(solver, this.state, this.image));
  }

  /** The largest residual over its pivot, as a share of the scale of its component. */
  relativeResidual(residual: Vector, scales: readonly number[]): number {
    const sizes = largestOf(this.scaling.components, residual, this.scaling.pivots);
    return Math.max(...sizes.map((size, component) => ratio(size, scales[component] || size)));
  }

  /** The largest backward error of a single row. */
  rowwiseError(residual: Vector, scales: readonly number[]): number {
    const { scaling, magnitudes } = this;
    const floors = floorsFor(scaling, scales).map((floor) => VANISHED_SHARE * floor + UNDERFLOWING);
    const sizes = measureResidual(scaling, { values: residual, magnitudes }, floors, RESIDUAL_ROUNDING);
    return Math.max(...sizes.map(({ rowwise }) => rowwise));
  }

  /** Whether rounding can explain all of a residual, given the error that the integrands leave in it. */
  isRounding(residual: Vector, errors?: Vector): boolean {
    const { magnitudes } = this;
    return residual.every(
      (entry, row) => Math.abs(entry) <= RESIDUAL_ROUNDING * magnitudes[row] + 4 * (errors?.[row] ?? 0),
    );
  }

  /** The size of each entry of a residual, less what rounding can explain. */
  excess(residual: Vector): Vector {
    const { magnitudes } = this;
    return residual.map((entry, row) => Math.max(Math.abs(entry) - RESIDUAL_ROUNDING * magnitudes[row], 0));
  }
}
