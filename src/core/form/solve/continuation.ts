import { withScratch } from "../../../kernels/arena.ts";
import { InputError } from "../../base/errors.ts";
import type { Field } from "../../field/field.ts";
import { largestOf } from "../../linalg/components.ts";
import { allFinite, euclideanNorm } from "../../linalg/dense-vector.ts";
import { SingularMatrix } from "../../linalg/solver.ts";
import { along, BranchMetric, type BranchVector, scaled, unweightedLength } from "./branch-metric.ts";
import { explainSingular } from "./diagnosis.ts";
import { WARNED_ERROR } from "./digits.ts";
import { Linearisation } from "./linearisation.ts";
import { solveNonlinear } from "./nonlinear.ts";
import type { Problem } from "./problem.ts";
import type { SolveRequest } from "./request.ts";
import { Sizes } from "./sizes.ts";
import { System } from "./system.ts";

export interface ContinuationOptions {
  /** The parameter's first value. */
  readonly start: number;
  /** The longest step along the branch; its sign is the direction in which the parameter first moves. */
  readonly step: number;
  readonly steps: number;
  /** The branch ends when the parameter leaves this range. */
  readonly low: number;
  readonly high: number;
}

export interface BranchPoint {
  readonly value: number;
  readonly fields: readonly Field[];
  readonly isTurningPoint: boolean;
}

interface BranchState extends BranchVector {
  /** Of unit length. */
  readonly tangent: BranchVector;
  readonly iterations: number;
  readonly linearised: Linearised;
}

interface Linearised {
  /** Newton's step at a fixed parameter. */
  readonly correction: BranchVector;
  /** The change of the solution with the parameter. */
  readonly slope: BranchVector;
  readonly sizes: Sizes;
  /** An unknown whose pivot may be all rounding error. */
  readonly negligible?: number;
}

const MAX_CORRECTIONS = 10;
const MAX_HALVINGS = 20;
/** The cosine of the largest turn of the tangent in one step. */
const MIN_TURN_COSINE = 0.95;
/** In the balanced metric, a step may be so many times the longest that was asked for. */
const BALANCED_STEPS = 4;
const MAX_RANGE_GUESSES = 8;

/** Pseudo-arclength continuation [Keller1977], with the bordered system solved by two solves with the Jacobian. */
class ArclengthMethod {
  constructor(
    private readonly problemAt: (value: number) => Promise<Problem>,
    private readonly request: SolveRequest,
    private readonly metric: BranchMetric,
  ) {}

  async systemAt(value: number): Promise<System> {
    const problem = await this.problemAt(value);
    return this.request.monitor.time("assemble", () => new System(problem, this.request.workspace, false));
  }

  /** `range` is about how far the parameter moves. Gives nothing where the equations are not finite. */
  async linearise({ state, value }: BranchVector, range: number): Promise<Linearised | undefined> {
    const { monitor } = this.request;
    await monitor.pause();
    // A central difference also covers a parameter in the boundary conditions.
    const scale = Math.min(Math.max(Math.abs(value), range / 100), 10 * range);
    const nudge = Math.max(1e-5 * scale, 1e-10 * Math.abs(value));
    const systems = [
      await this.systemAt(value + nudge),
      await this.systemAt(value - nudge),
      await this.systemAt(value),
    ];
    const system = systems[2];
    const [above, below, residual] = monitor.time("assemble", () => systems.map((each) => each.residual(state)));
    if (![above, below, residual].every(allFinite)) return undefined;
    return withScratch((scratch) => {
      const jacobian = monitor.time("assemble", () => system.jacobian(scratch, state));
      if (!allFinite(jacobian.values)) return undefined;
      const linearisation = new Linearisation(scratch, system, jacobian, state, this.request);
      const { scaling } = linearisation;
      const slope = linearisation.solve(below.map((entry, row) => (entry - above[row]) / (2 * nudge)));
      return {
        correction: { state: linearisation.solve(residual.map((entry) => -entry)), value: 0 },
        slope: { state: slope, value: 1 },
        sizes: Sizes.of(system, scaling, state),
        negligible: linearisation.solver.negligible?.[0],
      };
    });
  }

  /** The range of the parameter is not known before the slope is, so the two are found in turn. */
  async firstState(first: BranchVector, step: number): Promise<BranchState> {
    let range = Math.abs(step);
    for (let guess = 1; guess <= MAX_RANGE_GUESSES; guess++) {
      const linearised = await this.linearise(first, range);
      if (linearised?.negligible !== undefined) throw new SingularMatrix(linearised.negligible);
      const moved = linearised ? Math.abs(step) / unweightedLength(linearised.slope) : 0;
      if (linearised && moved > range / 100) return this.stateAt(first, linearised, step, 0);
      range = Math.max(moved, 1e-6 * range);
    }
    throw new InputError(
      "The equations are NaN or infinite on one side of the parameter's first value. Start further in.",
    );
  }

  stateAt({ state, value }: BranchVector, linearised: Linearised, direction: number, iterations: number): BranchState {
    const tangent = scaled(linearised.slope, Math.sign(direction) / this.metric.length(linearised.slope));
    return { state, value, iterations, linearised, tangent };
  }

  /** The same state, once the metric includes a further point of the branch. */
  balance(point: BranchState, reached: BranchVector): BranchState {
    const { linearised, tangent, iterations } = point;
    this.metric.include(reached, linearised.sizes);
    return this.stateAt(point, linearised, tangent.value, iterations);
  }

  /** The point of the branch in a plane across the tangent, `length` further on. */
  async advance(from: BranchState, length: number): Promise<BranchState | undefined> {
    const { metric } = this;
    // The error left after a step of Newton's method is about the square of that step.
    const tolerance = 1e-3 * Math.sqrt(this.request.options.tolerance);
    const normal = metric.normalOf(from.tangent);
    let point = along(from, from.tangent, length);
    for (let iteration = 1, before = Infinity; iteration <= MAX_CORRECTIONS; iteration++) {
      const linearised = await this.linearise(point, metric.parameterRange).catch((error: unknown) => {
        if (!(error instanceof SingularMatrix)) throw error;
      });
      if (!linearised) return undefined;
      const { correction, slope, sizes } = linearised;
      const direction = metric.product(from.tangent, slope);
      const update = along(correction, slope, -metric.product(normal, correction) / metric.product(normal, slope));
      point = along(point, update, 1);
      const change = metric.length(update);
      const changes = largestOf(metric.components, update.state);
      const isConverged = (converged: boolean, at: number): boolean =>
        converged || changes[at] <= tolerance * metric.ranges[at];
      const hasConverged =
        sizes.haveConverged(changes, tolerance).every(isConverged) &&
        Math.abs(update.value) <= tolerance * metric.parameterRange;
      const isNoise =
        change > before / 2 &&
        change <= 1e-4 * Math.abs(length) &&
        Math.max(...sizes.relative(changes)) <= WARNED_ERROR;
      if (hasConverged || isNoise) return this.stateAt(point, linearised, direction, iteration);
      if (!(change <= 2 * Math.abs(length))) return undefined;
      before = change;
    }
    return undefined;
  }

  /** Where the parameter stops changing between two states, by the Illinois variant of regula falsi. */
  async turningPoint(from: BranchState, length: number, beyond: BranchState): Promise<BranchState | undefined> {
    let kept = { length: 0, slope: from.tangent.value };
    let latest = { length, slope: beyond.tangent.value };
    const initial = Math.abs(latest.slope - kept.slope);
    let best: BranchState | undefined;
    for (let iteration = 0; iteration < 30; iteration++) {
      const guess = latest.length - (latest.slope * (latest.length - kept.length)) / (latest.slope - kept.slope);
      const point = await this.advance(from, guess);
      if (!point) break;
      best = point;
      const slope = point.tangent.value;
      if (Math.abs(slope) < 1e-5 * initial) break;
      kept = slope * latest.slope < 0 ? latest : { ...kept, slope: kept.slope / 2 };
      latest = { length: guess, slope };
    }
    return best;
  }
}

/** Follows the solutions of a problem as a parameter changes, through turning points, which it locates. */
export async function* followBranch(
  problemAt: (value: number) => Promise<Problem>,
  settings: ContinuationOptions,
  request: SolveRequest,
): AsyncGenerator<BranchPoint> {
  const problem = await problemAt(settings.start);
  const system = request.monitor.time("assemble", () => new System(problem, request.workspace, false));
  const { state } = await solveNonlinear(system, request);
  const first = { state, value: settings.start };
  const metric = new BranchMetric(system.components, first);
  const method = new ArclengthMethod(problemAt, request, metric);
  const pointOf = async (point: BranchVector, isTurningPoint: boolean): Promise<BranchPoint> => {
    return { value: point.value, isTurningPoint, fields: (await method.systemAt(point.value)).fieldsOf(point.state) };
  };
  const longest = Math.abs(settings.step);
  const start = await method.firstState(first, settings.step).catch((error: unknown) => {
    throw explainSingular(system, error);
  });
  let point = method.balance(start, along(start, start.tangent, longest));
  yield await pointOf(point, false);

  for (let taken = 0, length = Infinity; taken < settings.steps; ) {
    length = Math.min(length, longest / unweightedLength(point.tangent), BALANCED_STEPS * longest);
    const next = await method.advance(point, length);
    if (!next || metric.product(next.tangent, point.tangent) < MIN_TURN_COSINE) {
      length /= 2;
      if (length > longest * 2 ** -MAX_HALVINGS) continue;
      const size = (euclideanNorm(point.state) / Math.sqrt(state.length)).toPrecision(3);
      throw new InputError(
        `The continuation is stuck at the value ${point.value.toPrecision(6)}, where the solution's size is ${size}: Newton's method fails even for tiny steps. Lower "steps", or end it earlier with "within".`,
      );
    }
    const fold =
      next.tangent.value * point.tangent.value < 0 ? await method.turningPoint(point, length, next) : undefined;
    const isWithin = ({ value }: BranchVector): boolean => value >= settings.low && value <= settings.high;
    if (fold && isWithin(fold)) yield await pointOf(fold, true);
    if (!isWithin(next) || (fold && !isWithin(fold))) return;
    yield await pointOf(next, false);
    point = method.balance(next, next);
    taken++;
    if (next.iterations <= 4) length *= 2;
  }
}
