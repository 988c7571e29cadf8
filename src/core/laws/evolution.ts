import type { LagrangeField } from "../field/field.ts";

/** A system that is integrated in time: a conservation law, a plasma or some tracers. */
export interface Evolution {
  readonly time: number;
  /** The longest that the next step should be. */
  stableStep(): number | Promise<number>;
  advance(until: number): void | Promise<void>;
  /** Saves the state and the time, for `restoreCheckpoint` to return to. */
  saveCheckpoint(): void;
  restoreCheckpoint(): void;
  /** One for each unknown. */
  fields(): LagrangeField[];
}
