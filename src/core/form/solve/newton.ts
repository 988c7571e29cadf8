import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { InputError } from "../../base/errors.ts";
import { chooseSolver } from "../../linalg/choose.ts";
import { addMultiple, allFinite, euclideanNorm } from "../../linalg/dense-vector.ts";
import { type LinearSolver, SingularMatrix, solutionOf } from "../../linalg/direct.ts";
import { multiply, type SparseMatrix } from "../../linalg/sparse.ts";
import { checkAnchored, warnIfIncompatible } from "./diagnosis.ts";
import type { Monitor, Solved, SolveOptions } from "./problem.ts";
import type { System } from "./system.ts";

const SMALLEST_DAMPING = 2 ** -14;
/** Newton's method corrects the errors of its own steps, so they need not be exact. */
export const STEP_TOLERANCE = 1e-8;

interface Iterate {
  readonly state: Float64Array;
  readonly residual: Float64Array;
  readonly size: number;
}

interface Root extends Solved {
  readonly state: Float64Array;
}

function failure(cause: string, sizes: readonly number[]): InputError {
  const shown = sizes.map((size) => size.toExponential(1));
  const listed = shown.length > 8 ? [...shown.slice(0, 3), "…", ...shown.slice(-4)] : shown;
  return new InputError(
    `Newton's method failed: ${cause}. Its residuals were ${listed.join(", ")}. There may be no solution; if there is, start nearer to it, by giving the unknown a value before the solve or by raising a parameter in a loop.`,
  );
}

class Newton {
  readonly sizes: number[] = [];

  constructor(
    private readonly system: System,
    private readonly options: SolveOptions,
    private readonly monitor: Monitor,
  ) {}

  evaluate(state: Float64Array): Iterate {
    const residual = this.monitor.time("assemble", () => this.system.residual(state));
    return { state, residual, size: allFinite(residual) ? euclideanNorm(residual) : Infinity };
  }

  /** The Newton step, to be subtracted, and the solver that found it. */
  step(
    arena: Arena,
    jacobian: SparseMatrix,
    { state, residual }: Iterate,
  ): { step: Float64Array; solver: LinearSolver } {
    try {
      const solver = chooseSolver(arena, jacobian, this.options.solver, this.system);
      return { step: solutionOf(solver, residual, STEP_TOLERANCE), solver };
    } catch (error) {
      if (!(error instanceof SingularMatrix)) throw error;
      // The solver may have taken over the first one.
      const again = this.system.jacobian(arena, state);
      if (again.values.some((entry) => entry !== 0)) checkAnchored(this.system, again);
      throw failure("its Jacobian is singular", this.sizes);
    }
  }

  /** Halves the step until the residual falls, or until Deuflhard's test says that the error does. */
  damp(current: Iterate, step: Float64Array, solver: LinearSolver): Iterate {
    for (let damping = 1; damping >= SMALLEST_DAMPING; damping /= 2) {
      const trial = this.evaluate(addMultiple(current.state.slice(), step, -damping));
      if (trial.size <= (1 - 1e-4 * damping) * current.size) return trial;
      if (trial.size === Infinity) continue;
      const nextStep = this.monitor.time("solve", () => solutionOf(solver, trial.residual, STEP_TOLERANCE));
      if (euclideanNorm(nextStep) <= (1 - damping / 2) * euclideanNorm(step)) return trial;
    }
    throw failure("no damped step makes progress", this.sizes);
  }

  /** One iteration: the next iterate, or the solution if there is no need for another. */
  advance(arena: Arena, current: Iterate): Iterate | Root {
    const { system, options, monitor, sizes } = this;
    const jacobian = monitor.time("assemble", () => system.jacobian(arena, current.state));
    const rightSide = addMultiple(multiply(jacobian, current.state), current.residual, -1);
    const scale = Math.max(euclideanNorm(rightSide), 1e-6 * sizes[0]) || 1;
    const finish = ({ state, size }: Iterate, method: string): Root => {
      warnIfIncompatible(system, state, rightSide, monitor);
      const history = sizes.map((each) => each / scale);
      return {
        state,
        fields: system.fieldsOf(state),
        summary: { ...system.summary(), method, residual: size / scale, history },
      };
    };
    if (current.size <= options.tolerance * scale) return finish(current, "Newton");

    const { step, solver } = monitor.time("solve", () => this.step(arena, jacobian, current));
    // A step at the level of rounding cannot lower the residual any further.
    const isSettled = euclideanNorm(step) <= 1e-12 * euclideanNorm(current.state);
    const next = isSettled ? current : this.damp(current, step, solver);
    sizes.push(next.size);
    return isSettled || next.size <= options.tolerance * scale ? finish(next, `Newton, ${solver.method}`) : next;
  }
}

/** Damped Newton. The residual is measured against the right side of the linearised problem, J·u - F(u). */
export async function solveNonlinear(
  system: System,
  start: Float64Array,
  options: SolveOptions,
  monitor: Monitor,
): Promise<Root> {
  const newton = new Newton(system, options, monitor);
  const { sizes } = newton;
  let current = newton.evaluate(start);
  sizes.push(current.size);
  if (current.size === Infinity) throw failure("the residual is NaN or infinite at its starting point", sizes);

  for (let iteration = 0; iteration < options.iterations; iteration++) {
    await monitor.pause();
    const next = withScratch((scratch) => newton.advance(scratch, current));
    if ("summary" in next) return next;
    current = next;
  }
  throw failure(`it has not converged after ${options.iterations} iterations`, sizes);
}
