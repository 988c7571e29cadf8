import { type Arena, withScratch } from "../../../kernels/arena.ts";
import type { InputError } from "../../base/errors.ts";
import { largestOf } from "../../linalg/components.ts";
import { addMultiple, allFinite, allZero } from "../../linalg/dense-vector.ts";
import { SingularMatrix } from "../../linalg/solver.ts";
import { findFreeConstant } from "./diagnosis.ts";
import { Linearisation } from "./linearisation.ts";
import { Merit } from "./merit.ts";
import type { Monitor, SolveOptions } from "./problem.ts";
import { Sizes } from "./sizes.ts";
import type { System } from "./system.ts";

type Vector = Float64Array;

/** Below this relative size, a step is followed by further corrections with the same Jacobian. */
const SMALL_STEP = 1e-2;
/** Those go on while each is at most this share of the one before, up to a number. */
const CHORD = { contraction: 0.05, steps: 5 };
/** A correction that only measures a step, or follows a small one, needs few digits. */
const ROUGH_TOLERANCE = 1e-3;
/** So many iterations in a row may lower neither the residual nor the step. */
const MAX_STALLED_STEPS = 10;
/** From this iteration on, slow progress is tested for being rounding noise. */
const NOISE_TEST_FROM = 4;
/** A step that is far larger than its state, as from a nearly singular Jacobian, may be shortened down to this. */
const LEAST_DAMPING = 1e-60;
/** An iteration that reaches its limit with steps of this relative size still returns its solution. */
const USABLE_ERROR = 1e-4;

/** The system's equations with other boundary values, and with a constant subtracted. */
export interface Equations {
  readonly lifting: Vector;
  readonly offset?: Vector;
}

/**
 * Which steps are taken: those that lower the residual; those too that lower the error by the test of [Deuflhard2011]; or all
 * whose residual is finite.
 */
export type Damping = "residual" | "error" | "none";

export interface NewtonSettings {
  readonly options: SolveOptions;
  readonly monitor: Monitor;
  readonly smallestDamping: number;
  /** Called with a solution while its Jacobian still exists. */
  inspect?(solution: Solution, last: LastIterate): void;
}

/** The last linearisation, the residual at its state, and the sizes of the solution. */
export interface LastIterate {
  readonly linearisation: Linearisation;
  readonly residual: Vector;
  readonly sizes: Sizes;
}

export interface Solution {
  readonly state: Vector;
  readonly method: string;
  readonly history: readonly number[];
  /** If the tolerance was not reached: what stopped the iteration, and the relative error of each component. */
  readonly shortfall?: { readonly cause: "rounding" | "limit"; readonly errors: readonly number[] };
}

export interface Failure {
  readonly cause: "not finite" | "singular" | "no progress" | "limit";
  readonly history: readonly number[];
  /** A better explanation than the cause. */
  readonly mistake?: InputError;
}

interface Iterate {
  readonly state: Vector;
  readonly residual: Vector;
}

/** An iterate with its linearisation and its Newton step, which is to be subtracted. */
interface NewtonStep extends Iterate {
  readonly linearisation: Linearisation;
  readonly step: Vector;
  readonly merit: Merit;
}

/**
 * Damped Newton from one start. It has converged when a further correction is below the tolerance in every component,
 * and no single row has a large backward error.
 */
export class Newton {
  /** The iterate from which a step that raised the residual was first taken. */
  departure: Vector | undefined;
  private readonly history: number[] = [];
  private starts: readonly number[] = [];
  private rowwiseError = Infinity;
  private rounding: { readonly errors: Vector; readonly iteration: number } | undefined;
  private best: { residual: Vector; step: Vector; idle: number } | undefined;

  constructor(
    private readonly system: System,
    private readonly equations: Equations,
    private readonly settings: NewtonSettings,
    private readonly damping: Damping,
  ) {}

  async run(start: Vector): Promise<Solution | Failure> {
    const { options, monitor } = this.settings;
    this.starts = largestOf(this.system.components, start);
    let current = this.evaluate(start);
    if (!allFinite(current.residual)) return this.fail("not finite");
    for (let left = options.iterations; left > 0; left--) {
      await monitor.pause();
      const next = withScratch((scratch) => this.advance(scratch, current, left === 1));
      if ("history" in next) return next;
      current = next;
    }
    return this.fail("limit");
  }

  private evaluate(state: Vector): Iterate {
    const { lifting, offset } = this.equations;
    const residual = this.settings.monitor.time("assemble", () => this.system.residual(state, lifting));
    return { state, residual: offset ? addMultiple(residual, offset, -1) : residual };
  }

  private stepFrom({ state }: Iterate, step: Vector, length: number): Iterate {
    return this.evaluate(addMultiple(state.slice(), step, -length));
  }

  private fail(cause: Failure["cause"], mistake?: InputError): Failure {
    return { cause, mistake, history: this.history };
  }

  private sizesOf({ scaling }: Linearisation, state: Vector): Sizes {
    return Sizes.of(this.system, scaling, state, this.starts);
  }

  private advance(arena: Arena, current: Iterate, isLast: boolean): Iterate | Solution | Failure {
    const { system, settings } = this;
    const { state, residual } = current;
    const jacobian = settings.monitor.time("assemble", () => system.jacobian(arena, state, this.equations.lifting));
    if (!allFinite(jacobian.values)) return this.fail("not finite");
    const linearisation = new Linearisation(arena, system, jacobian, state, settings);
    const free = this.history.length === 0 ? findFreeConstant(system, jacobian, linearisation.scaling) : undefined;
    const step = free || allZero(residual) ? undefined : newtonStep(linearisation, residual);
    if (!step) return this.endWithoutStep(current, linearisation, free?.mistake);

    const from = { ...current, linearisation, step, merit: new Merit(system, linearisation, state, step) };
    this.history.push(linearisation.relativeResidual(residual, from.merit.scales));
    const trial = this.stepFrom(from, step, 1);
    const errors = this.sizesOf(linearisation, trial.state).relative(largestOf(system.components, step));
    const isAtRounding = linearisation.isRounding(residual);
    if ((Math.max(...errors) <= SMALL_STEP || isAtRounding || isLast) && allFinite(trial.residual)) {
      const polished = this.chordSteps(from, trial);
      if (polished && ("history" in polished || !isLast)) return polished;
      if (isLast && Math.max(...errors) <= USABLE_ERROR) return this.finish(from, trial, { cause: "limit", errors });
    }
    if (this.isCycling(from)) return this.fail("no progress");
    const damped = this.damp(from, trial);
    const isSlow = (next: Iterate): boolean =>
      this.history.length >= NOISE_TEST_FROM &&
      from.merit.ofResidual(next.residual) > from.merit.ofResidual(residual) / 2;
    if ((!damped || isSlow(damped)) && this.isRounding(from, current))
      return this.finish(from, current, { cause: "rounding", errors });
    return damped ?? this.fail("no progress");
  }

  /** Without a step there is no correction to judge by, but a residual that vanishes needs none. */
  private endWithoutStep(current: Iterate, linearisation: Linearisation, mistake?: InputError): Solution | Failure {
    const { state, residual } = current;
    const sizes = this.sizesOf(linearisation, state);
    this.history.push(linearisation.relativeResidual(residual, sizes.scales));
    if (linearisation.rowwiseError(residual, sizes.scales) > 0) return this.fail("singular", mistake);
    const solution = { state, method: "Newton", history: this.history };
    this.settings.inspect?.(solution, { linearisation, residual, sizes });
    return solution;
  }

  private finish(from: NewtonStep, { state, residual }: Iterate, shortfall?: Solution["shortfall"]): Solution {
    const { linearisation } = from;
    const sizes = this.sizesOf(linearisation, state);
    const solution = {
      state,
      shortfall,
      method: `Newton, ${linearisation.solver.method}`,
      history: [...this.history, linearisation.relativeResidual(residual, from.merit.scales)],
    };
    this.settings.inspect?.(solution, { linearisation, residual: from.residual, sizes });
    return solution;
  }

  /** The chord method after a small step. Gives a solution or a better iterate, or nothing if the step needs damping. */
  private chordSteps(from: NewtonStep, first: Iterate): Solution | Iterate | undefined {
    const { linearisation } = from;
    const { components } = this.system;
    const { tolerance } = this.settings.options;
    let trial = first;
    let before = largestOf(components, from.step);
    for (let count = 1; ; count++) {
      const correction = linearisation.solve(trial.residual, ROUGH_TOLERANCE);
      const changes = largestOf(components, correction);
      const sizes = this.sizesOf(linearisation, trial.state);
      const converged = sizes.haveConverged(changes, tolerance);
      const corrected = { ...trial, state: addMultiple(trial.state.slice(), correction, -1) };
      if (converged.every(Boolean) && this.haveRowsConverged(linearisation, trial, sizes))
        return this.finish(from, corrected);

      const rates = converged.flatMap((isConverged, at) => (isConverged ? [] : [changes[at] / before[at]]));
      const isStuck = rates.length > 0 && rates.every((rate) => rate >= 0.5);
      if (isStuck && this.isRounding(from, trial))
        return this.finish(from, trial, { cause: "rounding", errors: sizes.relative(changes) });
      if (!rates.every((rate) => rate <= CHORD.contraction) || count === CHORD.steps) {
        return count > 1 ? trial : undefined;
      }
      const next = this.evaluate(corrected.state);
      if (!allFinite(next.residual)) return trial;
      [trial, before] = [next, changes];
    }
  }

  /** A component can have converged as a whole and still be wrong where it is small. Only its rows show that. */
  private haveRowsConverged(linearisation: Linearisation, { residual }: Iterate, { scales }: Sizes): boolean {
    const before = this.rowwiseError;
    const error = linearisation.rowwiseError(residual, scales);
    this.rowwiseError = error;
    const hasStalled = error > 0.9 * before && error < 1e-3;
    return error <= 100 * this.settings.options.tolerance || hasStalled;
  }

  /**
   * Whether a residual is all rounding error. Terms that cancel within an integrand, as those of a stress do at a
   * small strain, make that larger than the Jacobian shows. Finding out costs an assembly, so it is seldom repeated.
   */
  private isRounding({ linearisation }: NewtonStep, { state, residual }: Iterate): boolean {
    if (linearisation.isRounding(residual)) return true;
    const iteration = this.history.length;
    const known = this.rounding;
    if (known && iteration < 2 * known.iteration && !linearisation.isRounding(residual, known.errors)) return false;
    const errors = this.settings.monitor.time("assemble", () =>
      this.system.residualRounding(state, this.equations.lifting),
    );
    this.rounding = { errors, iteration };
    return linearisation.isRounding(residual, errors);
  }

  /** Steps that may raise the residual can cycle. */
  private isCycling({ residual, step, merit }: NewtonStep): boolean {
    const best = this.best ?? { residual, step, idle: 0 };
    const isLower = merit.ofResidual(residual) < merit.ofResidual(best.residual);
    const isShorter = merit.ofStep(step) < merit.ofStep(best.step);
    this.best = {
      residual: isLower ? residual : best.residual,
      step: isShorter ? step : best.step,
      idle: isLower || isShorter ? 0 : best.idle + 1,
    };
    return this.damping === "error" && this.departure !== undefined && this.best.idle > MAX_STALLED_STEPS;
  }

  /** Halves the step until it can be taken. */
  private damp(from: NewtonStep, full: Iterate): Iterate | undefined {
    const { linearisation, step, merit } = from;
    const size = merit.ofResidual(from.residual);
    const lowersError = ({ residual }: Iterate, length: number): boolean =>
      merit.ofStep(linearisation.solve(residual, ROUGH_TOLERANCE)) <= (1 - length / 2) * merit.ofStep(step);
    for (let length = 1; ; length /= length > this.settings.smallestDamping ? 2 : 8) {
      const trial = length === 1 ? full : this.stepFrom(from, step, length);
      const trialSize = allFinite(trial.residual) ? merit.ofResidual(trial.residual) : Infinity;
      if (trialSize <= (1 - 1e-4 * length) * size) return trial;
      const mayRise = this.damping !== "residual" && trialSize < Infinity && length >= this.settings.smallestDamping;
      if (mayRise && (this.damping === "none" || lowersError(trial, length))) {
        this.departure ??= from.state;
        return trial;
      }
      const overshoots = trialSize > 1.01 * size && length * merit.ofStep(step) > merit.ofStep(from.state);
      if (length <= (overshoots ? LEAST_DAMPING : this.settings.smallestDamping)) return undefined;
    }
  }
}

/** Gives nothing if the Jacobian is singular, or so nearly that rounding cannot tell. */
export function newtonStep(linearisation: Linearisation, residual: Vector): Vector | undefined {
  try {
    if (linearisation.solver.negligible?.length) return undefined;
    const step = linearisation.solve(residual);
    return allFinite(step) ? step : undefined;
  } catch (error) {
    if (error instanceof SingularMatrix) return undefined;
    throw error;
  }
}
