import { Arena } from "../../../kernels/arena.ts";
import { InputError } from "../../base/errors.ts";
import { fieldExpression, numberExpression } from "../../form/symbolic/expression.ts";
import { bindArguments } from "../builtins/builtin.ts";
import type { Context } from "../context.ts";
import type { Evaluator } from "../evaluate.ts";
import type { EvolveStatement, Statement } from "../syntax/tree.ts";
import { toInteger, toNumber, wrongKind } from "../value.ts";
import { lawMotion } from "./law-motion.ts";
import type { Mover } from "./lines.ts";
import type { Motion } from "./motion.ts";
import { observedIn } from "./observed.ts";
import { particleMotion } from "./particle-motion.ts";

/** As the manual writes them. */
export const EVOLVE_OPTIONS = [
  "until",
  "from = 0",
  "frames = 50",
  "step?",
  "cfl?",
  'flux = "lax_friedrichs"',
  'volume = "split"',
  "scheme?",
];

const MAX_FRAMES = 100_000;
/** Where nothing moves yet, no wave limits the step. */
const FEWEST_STEPS = 16;
/** Two times that differ by this share of a step are the same. */
const ROUNDING = 1e-9;

/** What the statement needs from the interpreter. */
export interface Runner {
  /** Gives whether the statements ended with `break`. */
  run(statements: readonly Statement[]): Promise<boolean>;
  progress(fraction: number): void;
}

interface Schedule {
  readonly from: number;
  readonly until: number;
  readonly frames: number;
  readonly step?: number;
}

/** Steps a motion through its schedule, and runs the blocks `each` on the way. */
class Journey {
  private nextFrame = 0;
  private boundAt: number | undefined;

  constructor(
    private readonly statement: EvolveStatement,
    private readonly motion: Motion,
    private readonly schedule: Schedule,
    private readonly context: Context,
    private readonly runner: Runner,
  ) {}

  async run(): Promise<void> {
    const { evolution } = this.motion;
    const { from, until, step = (until - from) / FEWEST_STEPS } = this.schedule;
    for (let margin = 0; await this.arrive(margin); ) {
      if (evolution.time === until) return this.bind();
      this.runner.progress((evolution.time - from) / (until - from));
      await this.context.pause();
      const length = Math.min(await evolution.stableStep(), step);
      if (evolution.time + length === evolution.time) {
        throw new InputError(`The time step, ${length}, is too short to add to the time ${evolution.time}.`);
      }
      margin = ROUNDING * length;
      const target = evolution.time + length > until - margin ? until : evolution.time + length;
      if (!(await this.visitFramesBefore(target - margin))) return;
      await this.advance(target);
    }
  }

  private frameTime(): number {
    const { from, until, frames } = this.schedule;
    if (this.statement.eachFrame.length === 0 || this.nextFrame > frames) return Infinity;
    return this.nextFrame === frames ? until : from + ((until - from) * this.nextFrame) / frames;
  }

  private async advance(until: number): Promise<void> {
    const start = performance.now();
    await this.motion.evolution.advance(until);
    this.context.seconds.solve += (performance.now() - start) / 1000;
  }

  /** A frame is reached by a step aside, so that the number of frames changes no result. */
  private async visitFramesBefore(limit: number): Promise<boolean> {
    const { evolution } = this.motion;
    while (this.frameTime() < limit) {
      evolution.mark();
      await this.advance(this.frameTime());
      if (!(await this.frame())) return false;
      evolution.rewind();
    }
    return true;
  }

  /** These give whether to go on. */
  private async arrive(margin: number): Promise<boolean> {
    if (!(await this.observe(this.statement.eachStep))) return false;
    return this.frameTime() > this.motion.evolution.time + margin || this.frame();
  }

  private frame(): Promise<boolean> {
    this.nextFrame++;
    return this.observe(this.statement.eachFrame);
  }

  private async observe(statements: readonly Statement[]): Promise<boolean> {
    if (statements.length === 0) return true;
    await this.bind();
    const observed = observedIn(this.context);
    const outer = observed.clock;
    observed.clock = { name: this.statement.clock.name, time: this.motion.evolution.time };
    const isBroken = await this.runner.run(statements);
    observed.clock = outer;
    return !isBroken;
  }

  private async bind(): Promise<void> {
    const { evolution, bindDefinitions } = this.motion;
    if (this.boundAt === evolution.time) return;
    this.boundAt = evolution.time;
    const fields = evolution.fields();
    await bindDefinitions(fields);
    for (const field of fields) this.context.variables.set(field.name, fieldExpression(field));
    this.context.variables.set(this.statement.clock.name, numberExpression(evolution.time));
  }
}

async function moversOf({ unknowns }: EvolveStatement, evaluator: Evaluator): Promise<Mover[]> {
  const homes = [];
  for (const { space } of unknowns) {
    homes.push(
      await evaluator.convert(space, (home) => {
        if (home.kind === "space" || home.kind === "mesh") return home;
        throw wrongKind('What follows "in"', "a space, or for particles a mesh", home);
      }),
    );
  }
  const hasParticles = homes.some(({ kind }) => kind === "mesh");
  return homes.map((home, slot) => {
    const { name, span } = unknowns[slot].name;
    const isPotential = hasParticles && home.kind === "space";
    const initial = isPotential ? numberExpression(0) : evaluator.context.variables.get(name);
    if (initial) return { name, home, initial };
    throw new InputError(`${name} needs its initial value on an earlier line: ${name} = …`, { span });
  });
}

/** Reads the statement, up to its first step. */
export async function setUp(
  statement: EvolveStatement,
  evaluator: Evaluator,
  arena: Arena,
): Promise<{ motion: Motion; schedule: Schedule }> {
  const movers = await moversOf(statement, evaluator);
  const [unnamed] = statement.options.positional;
  if (unnamed) throw new InputError("Options have names, as in (until = 1).", { span: unnamed.span });
  const named = await evaluator.evaluateNamed(statement.options);
  const options = bindArguments({ name: "evolve", parameters: EVOLVE_OPTIONS }, [], named);
  const schedule = {
    from: options.from ? toNumber(options.from, "from") : 0,
    until: toNumber(options.until, "until"),
    frames: options.frames ? toInteger(options.frames, "frames", 1, MAX_FRAMES) : 50,
    step: options.step && toNumber(options.step, "step"),
  };
  if (schedule.until < schedule.from) throw new InputError(`until cannot be before the start, ${schedule.from}.`);
  if (schedule.step !== undefined && schedule.step <= 0) throw new InputError("step must be positive.");
  const start = movers.some(({ home }) => home.kind === "mesh") ? particleMotion : lawMotion;
  return { motion: await start({ statement, evaluator, movers, options, arena, ...schedule }), schedule };
}

/** Runs `evolve`, which leaves its unknowns, its time and its definitions as they are at the end. */
export async function runEvolve(statement: EvolveStatement, evaluator: Evaluator, runner: Runner): Promise<void> {
  const arena = new Arena();
  try {
    const { motion, schedule } = await setUp(statement, evaluator, arena);
    await new Journey(statement, motion, schedule, evaluator.context, runner).run();
  } finally {
    arena.release();
  }
}
