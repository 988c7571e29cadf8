import type { Field } from "../field/field.ts";

/** Something that moves through time in steps: a conservation law, a plasma, some tracers. */
export interface Evolution {
  readonly time: number;
  /** The longest that the next step should be. */
  stableStep(): number | Promise<number>;
  advance(until: number): void | Promise<void>;
  /** `rewind` goes back to the last `mark`. */
  mark(): void;
  rewind(): void;
  /** One for each unknown. */
  fields(): Field[];
}
