import type { Arena } from "../../../kernels/arena.ts";
import type { LagrangeField } from "../../field/field.ts";
import type { Evolution } from "../../laws/evolution.ts";
import type { Evaluator } from "../evaluate.ts";
import type { EvolveStatement } from "../syntax/tree.ts";
import type { CallArguments } from "../value.ts";
import type { EvolvedVariable } from "./lines.ts";

/** An `evolve` statement whose header has been evaluated. */
export interface EvolveHeader {
  readonly statement: EvolveStatement;
  readonly evaluator: Evaluator;
  readonly evolved: readonly EvolvedVariable[];
  readonly options: CallArguments;
  readonly from: number;
  readonly step?: number;
  /** Released when the statement ends. */
  readonly arena: Arena;
}

/** The system that the block of an `evolve` statement describes. */
export interface EvolveModel {
  readonly evolution: Evolution;
  /** Gives the names that the block defines their values for some fields, at the current time. */
  bindDefinitions(fields: readonly LagrangeField[]): void | Promise<void>;
}
