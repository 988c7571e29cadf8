import { withScratch } from "../../../kernels/arena.ts";
import { InputError } from "../../base/errors.ts";
import type { Field } from "../../field/field.ts";
import { chooseSolver } from "../../linalg/choose.ts";
import { addMultiple, allFinite, euclideanNorm, innerProduct } from "../../linalg/dense-vector.ts";
import { SingularMatrix, solutionOf } from "../../linalg/direct.ts";
import { STEP_TOLERANCE, solveNonlinear } from "./newton.ts";
import type { Problem } from "./problem.ts";
import { type SolveRequest, startingState } from "./solve.ts";
import { System } from "./system.ts";

export interface Course {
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

/** A state and the parameter, or a direction in their space. */
interface Pair {
  readonly state: Float64Array;
  readonly value: number;
}

interface Station extends Pair {
  /** Of unit length. */
  readonly tangent: Pair;
  readonly iterations: number;
}

const MOST_CORRECTIONS = 10;
const MOST_HALVINGS = 20;
/** The cosine of the largest turn of the tangent in one step. */
const GENTLE_TURN = 0.95;

function along(origin: Pair, direction: Pair, length: number): Pair {
  return {
    state: addMultiple(origin.state.slice(), direction.state, length),
    value: origin.value + length * direction.value,
  };
}

/** States are compared by their root mean square, so that a step means the same on any mesh. */
function product(a: Pair, b: Pair): number {
  return innerProduct(a.state, b.state) / a.state.length + a.value * b.value;
}

/** Keller's pseudo-arclength method, with the bordered system solved by two solves with the Jacobian. */
class Follower {
  constructor(
    private readonly problemAt: (value: number) => Promise<Problem>,
    private readonly request: SolveRequest,
  ) {}

  async systemAt(value: number): Promise<System> {
    const problem = await this.problemAt(value);
    return this.request.monitor.time("assemble", () => new System(problem, this.request.workspace, false));
  }

  /** Newton's step at a fixed parameter, and the change of the solution with the parameter. */
  async linearise({ state, value }: Pair): Promise<{ correction: Pair; slope: Pair }> {
    const { monitor, options } = this.request;
    await monitor.pause();
    // A central difference also covers a parameter in the boundary conditions.
    const nudge = 1e-5 * Math.max(Math.abs(value), 1e-2);
    const systems = [
      await this.systemAt(value + nudge),
      await this.systemAt(value - nudge),
      await this.systemAt(value),
    ];
    const [above, below, residual] = monitor.time("assemble", () => systems.map((system) => system.residual(state)));
    if (![above, below, residual].every(allFinite)) throw new SingularMatrix();
    return withScratch((scratch) => {
      const jacobian = monitor.time("assemble", () => systems[2].jacobian(scratch, state));
      const solver = monitor.time("solve", () => chooseSolver(scratch, jacobian, options.solver, systems[2]));
      const solve = (rightSide: Float64Array): Float64Array =>
        monitor.time("solve", () => solutionOf(solver, rightSide, STEP_TOLERANCE));
      const byParameter = below.map((entry, row) => (entry - above[row]) / (2 * nudge));
      return {
        correction: { state: solve(residual.map((entry) => -entry)), value: 0 },
        slope: { state: solve(byParameter), value: 1 },
      };
    });
  }

  stationAt(point: Pair, slope: Pair, direction: number, iterations: number): Station {
    const zero = { state: new Float64Array(point.state.length), value: 0 };
    return {
      ...point,
      iterations,
      tangent: along(zero, slope, Math.sign(direction) / Math.sqrt(product(slope, slope))),
    };
  }

  /** The point of the branch in the plane that is normal to the tangent, `length` further on. */
  async advance(from: Station, length: number): Promise<Station | undefined> {
    let point = along(from, from.tangent, length);
    try {
      for (let iteration = 1; iteration <= MOST_CORRECTIONS; iteration++) {
        const { correction, slope } = await this.linearise(point);
        const update = along(correction, slope, -product(from.tangent, correction) / product(from.tangent, slope));
        point = along(point, update, 1);
        const change = Math.sqrt(product(update, update));
        if (change > 2 * Math.abs(length) + 1e-6) return undefined;
        // The error left after a step of Newton's method is about the square of that step.
        const isSettled = change <= 1e-3 * Math.sqrt(this.request.options.tolerance * product(point, point));
        if (isSettled) return this.stationAt(point, slope, product(from.tangent, slope), iteration);
      }
    } catch (error) {
      if (!(error instanceof SingularMatrix)) throw error;
    }
    return undefined;
  }

  /** Where the parameter stops changing between two stations, by the Illinois variant of regula falsi. */
  async turningPoint(from: Station, length: number, beyond: Station): Promise<Station | undefined> {
    let kept = { length: 0, slope: from.tangent.value };
    let latest = { length, slope: beyond.tangent.value };
    const initial = Math.abs(latest.slope - kept.slope);
    let best: Station | undefined;
    for (let iteration = 0; iteration < 30; iteration++) {
      const guess = latest.length - (latest.slope * (latest.length - kept.length)) / (latest.slope - kept.slope);
      const station = await this.advance(from, guess);
      if (!station) break;
      best = station;
      const slope = station.tangent.value;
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
  course: Course,
  request: SolveRequest,
): AsyncGenerator<BranchPoint> {
  const { options, guesses, monitor } = request;
  const follower = new Follower(problemAt, request);
  const pointOf = async ({ state, value }: Pair, isTurningPoint: boolean): Promise<BranchPoint> => {
    return { value, isTurningPoint, fields: (await follower.systemAt(value)).fieldsOf(state) };
  };
  const system = await follower.systemAt(course.start);
  const { state } = await solveNonlinear(system, startingState(system, guesses, monitor), options, monitor);
  const first = { state, value: course.start };
  let station = follower.stationAt(first, (await follower.linearise(first)).slope, course.step, 0);
  yield await pointOf(station, false);

  const longest = Math.abs(course.step);
  for (let taken = 0, length = longest; taken < course.steps; ) {
    const next = await follower.advance(station, length);
    if (!next || product(next.tangent, station.tangent) < GENTLE_TURN) {
      length /= 2;
      if (length > longest * 2 ** -MOST_HALVINGS) continue;
      const size = (euclideanNorm(station.state) / Math.sqrt(state.length)).toPrecision(3);
      throw new InputError(
        `The continuation is stuck at the value ${station.value.toPrecision(6)}, where the solution's size is ${size}: Newton's method fails even for tiny steps. Lower "steps", or end it earlier with "within".`,
      );
    }
    const fold =
      next.tangent.value * station.tangent.value < 0 ? await follower.turningPoint(station, length, next) : undefined;
    const isWithin = ({ value }: Pair): boolean => value >= course.low && value <= course.high;
    if (fold && isWithin(fold)) yield await pointOf(fold, true);
    if (!isWithin(next) || (fold && !isWithin(fold))) return;
    yield await pointOf(next, false);
    station = next;
    taken++;
    if (next.iterations <= 4) length = Math.min(2 * length, longest);
  }
}
