import type { Arena } from "../../../kernels/arena.ts";
import type { Field } from "../../field/field.ts";
import type { Evolution } from "../../laws/evolution.ts";
import type { CallArguments } from "../builtins/builtin.ts";
import type { Evaluator } from "../evaluate.ts";
import type { EvolveStatement } from "../syntax/tree.ts";
import type { Mover } from "./lines.ts";

/** An `evolve` statement whose header has been evaluated. */
export interface Setup {
  readonly statement: EvolveStatement;
  readonly evaluator: Evaluator;
  readonly movers: readonly Mover[];
  readonly options: CallArguments;
  readonly from: number;
  readonly step?: number;
  /** It lasts as long as the statement. */
  readonly arena: Arena;
}

/** What a block sets moving. */
export interface Motion {
  readonly evolution: Evolution;
  /** Gives the names that the block defines their values for some fields, at the present time. */
  bindDefinitions(fields: readonly Field[]): void | Promise<void>;
}
