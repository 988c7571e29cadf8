import { InputError } from "../../base/errors.ts";
import { fieldExpression, numberExpression } from "../../form/symbolic/expression.ts";
import type { Context } from "../context.ts";
import type { EvolveStatement, Statement } from "../syntax/tree.ts";
import type { EvolveModel } from "./model.ts";
import { evolveStateOf } from "./state.ts";

/** The default limit on the step, for states without waves, as a number of steps for the whole run. */
const MIN_STEPS = 16;
/** Two times that differ by this fraction of a step are the same. */
const ROUNDING = 1e-9;

/** What the statement needs from the interpreter. */
export interface StatementRunner {
  /** Returns whether the statements ended with `break`. */
  run(statements: readonly Statement[]): Promise<boolean>;
  progress(fraction: number): void;
}

export interface TimeSchedule {
  readonly from: number;
  readonly until: number;
  readonly frames: number;
  readonly step?: number;
}

/**
 * Steps a model through its schedule, and runs the blocks `each step` and `each frame`. The methods that run a block
 * return false after `break`.
 */
export class TimeLoop {
  private nextFrame = 0;
  private boundAt: number | undefined;

  constructor(
    private readonly statement: EvolveStatement,
    private readonly model: EvolveModel,
    private readonly schedule: TimeSchedule,
    private readonly context: Context,
    private readonly runner: StatementRunner,
  ) {}

  async run(): Promise<void> {
    const { evolution } = this.model;
    const { from, until, step = (until - from) / MIN_STEPS } = this.schedule;
    for (let margin = 0; await this.runBlocksAfterStep(margin); ) {
      if (evolution.time === until) return this.bind();
      this.runner.progress((evolution.time - from) / (until - from));
      await this.context.pause();
      const length = Math.min(await evolution.stableStep(), step);
      if (evolution.time + length === evolution.time) {
        throw new InputError(`The time step, ${length}, is too short to add to the time ${evolution.time}.`);
      }
      margin = ROUNDING * length;
      const target = evolution.time + length > until - margin ? until : evolution.time + length;
      if (!(await this.runFramesBefore(target - margin))) return;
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
    await this.model.evolution.advance(until);
    this.context.seconds.solve += (performance.now() - start) / 1000;
  }

  /**
   * Each frame takes an extra step from a checkpoint, which is then undone, so that the number of frames changes no
   * result.
   */
  private async runFramesBefore(limit: number): Promise<boolean> {
    const { evolution } = this.model;
    while (this.frameTime() < limit) {
      evolution.saveCheckpoint();
      await this.advance(this.frameTime());
      if (!(await this.runFrameBlock())) return false;
      evolution.restoreCheckpoint();
    }
    return true;
  }

  private async runBlocksAfterStep(margin: number): Promise<boolean> {
    if (!(await this.runBlock(this.statement.eachStep))) return false;
    return this.frameTime() > this.model.evolution.time + margin || this.runFrameBlock();
  }

  private runFrameBlock(): Promise<boolean> {
    this.nextFrame++;
    return this.runBlock(this.statement.eachFrame);
  }

  private async runBlock(statements: readonly Statement[]): Promise<boolean> {
    if (statements.length === 0) return true;
    await this.bind();
    const state = evolveStateOf(this.context);
    const outer = state.clock;
    state.clock = { name: this.statement.clock.name, time: this.model.evolution.time };
    const didBreak = await this.runner.run(statements);
    state.clock = outer;
    return !didBreak;
  }

  private async bind(): Promise<void> {
    const { evolution, bindDefinitions } = this.model;
    if (this.boundAt === evolution.time) return;
    this.boundAt = evolution.time;
    const fields = evolution.fields();
    await bindDefinitions(fields);
    for (const field of fields) this.context.variables.set(field.name, fieldExpression(field));
    this.context.variables.set(this.statement.clock.name, numberExpression(evolution.time));
  }
}
