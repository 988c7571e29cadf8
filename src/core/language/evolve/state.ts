import { memoPerObject } from "../../base/memo.ts";
import { History } from "../../laws/history.ts";
import type { Context } from "../context.ts";
import type { Value } from "../value.ts";

/** What the built-ins know about the `evolve` that is running, or that ran last. */
class EvolveState {
  /** The derived quantities, such as `pressure()`, by name. */
  derived: ReadonlyMap<string, () => Value> = new Map();
  /** The name and the value of the time, set only while a block `each` runs. */
  clock: { readonly name: string; readonly time: number } | undefined;
  readonly histories = new Map<string, History>();

  recordReport(name: string, value: number): void {
    if (!this.clock) return;
    const history = this.histories.get(name) ?? new History(this.clock.name);
    this.histories.set(name, history);
    history.add(this.clock.time, value);
  }
}

export const evolveStateOf = memoPerObject((_context: Context): EvolveState => new EvolveState());
