import { withScratch } from "../../../kernels/arena.ts";
import { equalArrays } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { counted } from "../../base/wording.ts";
import { addMultiple, allFinite } from "../../linalg/dense-vector.ts";
import { NoConvergence } from "../../linalg/solver.ts";
import { warnIfIncompatible } from "./compatibility.ts";
import { findFreeConstant } from "./diagnosis.ts";
import { CONDITIONING_CAUSES, describeWorst, needsWarning, UNRELIABLE_BOUND } from "./digits.ts";
import { Linearisation } from "./linearisation.ts";
import { Merit } from "./merit.ts";
import {
  type Damping,
  type Equations,
  type Failure,
  type LastIterate,
  Newton,
  type NewtonSettings,
  newtonStep,
  type Solution,
} from "./newton.ts";
import { DEFAULT_OPTIONS, type Solved } from "./problem.ts";
import type { SolveRequest } from "./request.ts";
import { examineSoftestMode } from "./softest-mode.ts";
import { type Start, startsOf } from "./start.ts";
import type { System } from "./system.ts";

type Vector = Float64Array;

const SMALLEST_DAMPING = 2 ** -14;
/** A stage of a ramp only gives the start of the next, so one that converges slowly is shortened. */
const STAGE = { tolerance: 1e-4, iterations: 12, smallestDamping: 1 / 8 };
const RAMP = { stages: 40, shortest: 2 ** -16 };
/** The equations are taken as linear over this share of their solution. */
const LINEAR_SHARE = 1e-6;

export interface Root extends Solved {
  readonly state: Vector;
}

function isSolution(outcome: Solution | Failure): outcome is Solution {
  return "state" in outcome;
}

/** The ways to reach a solution from a start. Each gives nothing if it fails. */
class NewtonStrategies {
  readonly failures: Failure[] = [];
  /** The largest share of the data for which a ramp found a solution. */
  reached = 0;
  private readonly settings: NewtonSettings;
  private readonly target: Equations;

  constructor(
    private readonly system: System,
    { options, monitor }: SolveRequest,
  ) {
    const inspect = this.inspect.bind(this);
    this.settings = { options, monitor, smallestDamping: SMALLEST_DAMPING, inspect };
    this.target = { lifting: system.constraints.lifting };
  }

  /** Newton's method. If steps that raised the residual do not converge, it goes back and takes only those that lower it. */
  async direct(start: Start, damping: Damping = "error"): Promise<Solution | undefined> {
    const { system, target, settings } = this;
    const isImposed = equalArrays(start.lifting, target.lifting);
    const state = isImposed ? start.state : this.predict(start.state, start, target);
    if (!state) return undefined;
    const newton = new Newton(system, target, settings, damping);
    let outcome = await newton.run(state);
    if (!isSolution(outcome) && newton.departure && damping === "error") {
      outcome = await new Newton(system, target, settings, "residual").run(newton.departure);
    }
    if (isSolution(outcome)) return outcome;
    this.failures.push(outcome);
    return undefined;
  }

  /**
   * Newton's homotopy. The start solves the equations less its own residual. That residual is taken away in stages,
   * which raises every load, while the boundary values move from the start's to the problem's.
   */
  async ramp(start: Start): Promise<Solution | undefined> {
    const { system, target, settings } = this;
    const { options, monitor } = settings;
    const residual = monitor.time("assemble", () => system.residual(start.state, start.lifting));
    const at = (share: number): Equations => ({
      lifting: start.lifting.map((value, dof) => value + share * (target.lifting[dof] - value)),
      offset: residual.map((entry) => (1 - share) * entry),
    });
    const { tolerance, iterations, smallestDamping } = STAGE;
    const brief = { monitor, smallestDamping, options: { ...options, tolerance, iterations } };
    let { state } = start;
    for (let stage = 0, done = 0, length = 1 / 4; stage < RAMP.stages && length >= RAMP.shortest; stage++) {
      await monitor.pause();
      const share = Math.min(done + length, 1);
      const predicted = this.predict(state, at(done), at(share));
      if (!predicted) return undefined;
      const outcome = await new Newton(system, at(share), brief, "error").run(predicted);
      if (!isSolution(outcome)) {
        length = (share - done) / 4;
        continue;
      }
      if (share === 1) return this.direct({ state: outcome.state, lifting: target.lifting });
      [state, done] = [outcome.state, share];
      this.reached = Math.max(this.reached, done);
      if (outcome.history.length <= iterations / 2) length *= 2;
    }
    return undefined;
  }

  /**
   * One linearised step from some equations to others, which carries the change of the boundary values inside.
   * The rest of Newton's step is added only if it lowers the residual, since it may need damping.
   */
  private predict(state: Vector, from: Equations, to: Equations): Vector | undefined {
    const { system, settings } = this;
    const { monitor } = settings;
    const residualOf = (trial: Vector, lifting: Vector): Vector => {
      const residual = monitor.time("assemble", () => system.residual(trial, lifting));
      return to.offset ? addMultiple(residual, to.offset, -1) : residual;
    };
    const fail = (cause: Failure["cause"], mistake?: InputError): undefined => {
      this.failures.push({ cause, mistake, history: [] });
    };
    return withScratch((scratch) => {
      const residual = residualOf(state, from.lifting);
      const shift = addMultiple(to.lifting.slice(), from.lifting, -1);
      const [jacobian, response] = monitor.time("assemble", () =>
        system.jacobianWithResponse(scratch, state, from.lifting, shift),
      );
      if (![residual, jacobian.values].every(allFinite)) return fail("not finite");
      const linearisation = new Linearisation(scratch, system, jacobian, state, settings);
      const free = findFreeConstant(system, jacobian, linearisation.scaling);
      if (free) return fail("singular", free.mistake);
      const byBoundary = newtonStep(linearisation, response);
      const byResidual = byBoundary && newtonStep(linearisation, residual);
      if (!byBoundary || !byResidual) return fail("singular");
      const carried = addMultiple(state.slice(), byBoundary, -1);
      if (byResidual.every((entry) => entry === 0)) return carried;
      const whole = addMultiple(carried.slice(), byResidual, -1);
      const merit = new Merit(system, linearisation, carried, byResidual);
      const [before, after] = [carried, whole].map((trial) => merit.ofResidual(residualOf(trial, to.lifting)));
      return after < before || !Number.isFinite(before) ? whole : carried;
    });
  }

  private inspect({ state, shortfall }: Solution, { linearisation, residual, sizes }: LastIterate): void {
    const { system } = this;
    const { options, monitor } = this.settings;
    if (system.problem.means.length > 0) {
      const rightSide = linearisation.rightSide(residual);
      warnIfIncompatible(system, { state, rightSide, sizes }, options.tolerance, monitor);
    }
    if (shortfall?.cause === "limit") {
      monitor.warn(
        `Newton's method stopped short of its tolerance after ${counted(options.iterations, "iteration")}: ${describeWorst(system, shortfall.errors)}. Raise iterations.`,
      );
    } else if (shortfall && needsWarning(shortfall.errors, options.tolerance)) {
      monitor.warn(
        `Rounding limits Newton's method: ${describeWorst(system, shortfall.errors)}. The equations are ill-conditioned, or their terms nearly cancel, as they do under a very small load.`,
      );
    }
    if (!linearisation.hasSolved) return;
    const bounds = sizes.relative(linearisation.errorBounds());
    if (bounds.every((bound) => bound <= UNRELIABLE_BOUND)) return;
    const loadOf = (mode: Vector): Vector =>
      addMultiple(system.residual(addMultiple(mode.slice(), linearisation.state, 1)), residual, -1);
    if (examineSoftestMode(linearisation.solver, state, LINEAR_SHARE, loadOf).isResolved) return;
    monitor.warn(`The Jacobian is ill-conditioned: at worst, ${describeWorst(system, bounds)}. ${CONDITIONING_CAUSES}`);
  }
}

function explainFailure({ failures, reached }: NewtonStrategies, iterations: number): InputError {
  const { cause, history } = failures.find((failure) => failure.history.length > 0) ?? failures[0];
  const causes: Record<Failure["cause"], string> = {
    "not finite": `the residual or its Jacobian is NaN or infinite${history.length > 0 ? "" : " at its starting point"}`,
    singular: "its Jacobian is singular, or too ill-conditioned to factor",
    "no progress": "no damped step makes progress",
    limit: `it has not converged after ${counted(iterations, "iteration")}`,
  };
  const shown = history.map((size) => size.toExponential(1));
  const listed = shown.length > 8 ? [...shown.slice(0, 3), "…", ...shown.slice(-4)] : shown;
  const residuals = listed.length > 0 ? ` Its residuals were ${listed.join(", ")}.` : "";
  const ramp =
    reached > 0 ? ` Raising the data in stages reached ${Number((100 * reached).toPrecision(2))} % of them.` : "";
  return new InputError(
    `Newton's method failed: ${causes[cause]}.${residuals}${ramp} There may be no solution; if there is, start nearer to it, by giving the unknown a value before the solve.`,
  );
}

/** Tries Newton's method from each start in turn, and ramps the data where that fails. */
export async function solveNonlinear(system: System, request: SolveRequest): Promise<Root> {
  const { options, guesses, monitor } = request;
  const { preferred, carried, imposed: conditions, constant } = startsOf(system, guesses, monitor);
  const attempts = new NewtonStrategies(system, request);
  const ifOther = async (start: Start, tried: readonly Start[]): Promise<Solution | undefined> =>
    tried.some(({ lifting }) => equalArrays(lifting, start.lifting)) ? undefined : attempts.direct(start);
  const fromConstant = async (): Promise<Solution | undefined> => {
    // A constant only replaces a start at which Newton's method cannot take one step.
    const start = attempts.failures[0].history.length <= 1 ? constant() : undefined;
    return start && ((await attempts.direct(start)) ?? attempts.ramp(start));
  };
  const ways = [
    () => attempts.direct(preferred),
    () => ifOther(carried, [preferred]),
    () => attempts.ramp(carried),
    () => ifOther(conditions, [preferred, carried]),
    fromConstant,
    // The active set of an obstacle changes in full steps, which no damping would take.
    () => attempts.direct(preferred, "none"),
  ];
  let unconverged: NoConvergence | undefined;
  for (const way of ways) {
    const solution = await way().catch((error: unknown) => {
      // A solver that was chosen by name may suit the Jacobians that another start leads to.
      if (!(error instanceof NoConvergence)) throw error;
      unconverged ??= error;
      attempts.failures.push({ cause: "singular", history: [] });
    });
    if (solution) {
      const { state, method, history } = solution;
      const summary = { ...system.summary(), method, residual: history[history.length - 1], history };
      return { state, fields: system.fieldsOf(state), summary };
    }
    if (attempts.failures[0].mistake) throw attempts.failures[0].mistake;
    // A user who lowers the limit wants to stop there.
    if (attempts.failures[0].cause === "limit" && options.iterations < DEFAULT_OPTIONS.iterations) break;
  }
  throw unconverged ?? explainFailure(attempts, options.iterations);
}
