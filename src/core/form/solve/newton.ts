import { type Arena, withScratch } from "../../../kernels/arena.ts";
import type { InputError } from "../../base/errors.ts";
import { largestOf } from "../../linalg/components.ts";
import { addMultiple, allFinite, allZero } from "../../linalg/dense-vector.ts";
import { SingularMatrix } from "../../linalg/solver.ts";
import { findFreeConstant } from "./diagnosis.ts";
import { WARNED_ERROR } from "./digits.ts";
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
const MAX_IDLE = 5;
/** Corrections that do not shrink are rounding noise if the equations are linear over so many times their size. */
const NOISE_TEST_FACTOR = 32;
/** An iteration that reaches its limit with steps of this relative size has a solution worth giving. */
const USABLE_ERROR = 1e-4;

/** The system's equations with other boundary values, and with a constant subtracted. */
export interface Equations {
  readonly lifting: Vector;
  readonly offset?: Vector;
}

export interface NewtonSettings {
  readonly options: SolveOptions;
  readonly monitor: Monitor;
  readonly smallestDamping: number;
  /** Called with a solution while its Jacobian still exists. */
  inspect?(solution: Solution, linearisation: Linearisation): void;
}

export interface Solution {
  readonly state: Vector;
  readonly sizes: Sizes;
  /** Of the last linearised problem. */
  readonly rightSide: Vector;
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
interface Step extends Iterate {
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
  private best: { residual: Vector; step: Vector; idle: number } | undefined;

  constructor(
    private readonly system: System,
    private readonly equations: Equations,
    private readonly settings: NewtonSettings,
    /** Whether a step may raise the residual if Deuflhard's test says that it lowers the error. */
    private readonly mayRise: boolean,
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
    const mayBeFree = this.history.length === 0 && !allZero(jacobian.values);
    const mistake = mayBeFree ? findFreeConstant(system, jacobian, linearisation.scaling) : undefined;
    const step = mistake || allZero(residual) ? undefined : newtonStep(linearisation, residual);
    if (!step) return this.endWithoutStep(current, linearisation, mistake);

    const from = { ...current, linearisation, step, merit: new Merit(system, linearisation, state, step) };
    this.history.push(linearisation.relativeResidual(residual, from.merit.scales));
    const trial = this.stepFrom(from, step, 1);
    const errors = this.sizesOf(linearisation, trial.state).relative(largestOf(system.components, step));
    const isAtRounding = from.merit.ofResidual(residual) === 0;
    if ((Math.max(...errors) <= SMALL_STEP || isAtRounding) && allFinite(trial.residual)) {
      const polished = this.polish(from, trial, isAtRounding);
      if (polished && ("history" in polished || !isLast)) return polished;
      if (isLast && Math.max(...errors) <= USABLE_ERROR) return this.finish(from, trial, { cause: "limit", errors });
    }
    if (this.mayRise && this.isWandering(from)) return this.fail("no progress");
    const damped = this.damp(from, trial);
    if (damped) return damped;
    const isNoise = this.isNoise(from, current, step, []);
    return isNoise ? this.finish(from, current, { cause: "rounding", errors }) : this.fail("no progress");
  }

  /** Without a step there is no correction to judge by, but a residual that vanishes needs none. */
  private endWithoutStep(current: Iterate, linearisation: Linearisation, mistake?: InputError): Solution | Failure {
    const { state, residual } = current;
    const sizes = this.sizesOf(linearisation, state);
    this.history.push(linearisation.relativeResidual(residual, sizes.scales));
    if (linearisation.rowwiseError(residual, sizes.scales) > 0) return this.fail("singular", mistake);
    return { state, sizes, rightSide: linearisation.rightSide(residual), method: "Newton", history: this.history };
  }

  private finish(from: Step, { state, residual }: Iterate, shortfall?: Solution["shortfall"]): Solution {
    const { linearisation } = from;
    const sizes = this.sizesOf(linearisation, state);
    const solution = {
      state,
      sizes,
      shortfall,
      rightSide: linearisation.rightSide(from.residual),
      method: `Newton, ${linearisation.solver.method}`,
      history: [...this.history, linearisation.relativeResidual(residual, from.merit.scales)],
    };
    this.settings.inspect?.(solution, linearisation);
    return solution;
  }

  /** The chord method after a small step. Gives a solution or a better iterate, or nothing if the step needs damping. */
  private polish(from: Step, first: Iterate, isAtRounding: boolean): Solution | Iterate | undefined {
    const { linearisation } = from;
    const { components } = this.system;
    const { tolerance } = this.settings.options;
    let trial = first;
    let before = largestOf(components, from.step);
    for (let count = 1; ; count++) {
      const correction = linearisation.solve(trial.residual, ROUGH_TOLERANCE);
      const changes = largestOf(components, correction);
      const sizes = this.sizesOf(linearisation, trial.state);
      const settled = sizes.areSettled(changes, tolerance);
      const corrected = { ...trial, state: addMultiple(trial.state.slice(), correction, -1) };
      if (settled.every(Boolean) && this.areRowsSettled(linearisation, trial, sizes))
        return this.finish(from, corrected);

      const rates = settled.flatMap((isSettled, at) => (isSettled ? [] : [changes[at] / before[at]]));
      const errors = sizes.relative(changes);
      const isStuck = rates.length > 0 && rates.every((rate) => rate >= 0.5);
      const mayBeNoise = isStuck && (isAtRounding || Math.max(...errors) <= WARNED_ERROR);
      if (mayBeNoise && this.isNoise(from, trial, correction, settled))
        return this.finish(from, trial, { cause: "rounding", errors });
      if (!rates.every((rate) => rate <= CHORD.contraction) || count === CHORD.steps) {
        return count > 1 ? trial : undefined;
      }
      const next = this.evaluate(corrected.state);
      if (!allFinite(next.residual)) return trial;
      [trial, before] = [next, changes];
    }
  }

  /** A component can be settled as a whole and still be wrong where it is small. Only its rows show that. */
  private areRowsSettled(linearisation: Linearisation, { residual }: Iterate, { scales }: Sizes): boolean {
    const before = this.rowwiseError;
    const error = linearisation.rowwiseError(residual, scales);
    this.rowwiseError = error;
    const hasStalled = error > 0.9 * before && error < 1e-3;
    return error <= 100 * this.settings.options.tolerance || hasStalled;
  }

  /** Whether the Jacobian predicts the residual far beyond a correction, in the components that are not settled. */
  private isNoise({ linearisation }: Step, from: Iterate, correction: Vector, settled: readonly boolean[]): boolean {
    const { components, form } = this.system;
    const far = this.stepFrom(from, correction, NOISE_TEST_FACTOR);
    if (!allFinite(far.residual)) return false;
    const changes = largestOf(components, correction);
    const miss = addMultiple(linearisation.solve(far.residual, ROUGH_TOLERANCE), correction, NOISE_TEST_FACTOR - 1);
    const misses = largestOf(components, miss);
    // A jump in the equations looks like noise from afar.
    const errors = this.sizesOf(linearisation, from.state).relative(changes);
    if (form.hasJumps && Math.max(...errors) > WARNED_ERROR) return false;
    return errors.every((_, at) => settled[at] || misses[at] <= 0.3 * NOISE_TEST_FACTOR * changes[at]);
  }

  /** Steps that may raise the residual can go round in circles. */
  private isWandering({ residual, step, merit }: Step): boolean {
    const best = this.best ?? { residual, step, idle: 0 };
    const isLower = merit.ofResidual(residual) < merit.ofResidual(best.residual);
    const isShorter = merit.ofStep(step) < merit.ofStep(best.step);
    this.best = {
      residual: isLower ? residual : best.residual,
      step: isShorter ? step : best.step,
      idle: isLower || isShorter ? 0 : best.idle + 1,
    };
    return this.departure !== undefined && this.best.idle > MAX_IDLE;
  }

  /** Halves the step until the residual falls, or, where that is allowed, until the error does. */
  private damp(from: Step, full: Iterate): Iterate | undefined {
    const { linearisation, step, merit } = from;
    const size = merit.ofResidual(from.residual);
    for (let damping = 1; damping >= this.settings.smallestDamping; damping /= 2) {
      const trial = damping === 1 ? full : this.stepFrom(from, step, damping);
      if (!allFinite(trial.residual)) continue;
      if (merit.ofResidual(trial.residual) <= (1 - 1e-4 * damping) * size) return trial;
      if (!this.mayRise) continue;
      const nextStep = linearisation.solve(trial.residual, ROUGH_TOLERANCE);
      if (!(merit.ofStep(nextStep) <= (1 - damping / 2) * merit.ofStep(step))) continue;
      this.departure ??= from.state;
      return trial;
    }
    return undefined;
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
