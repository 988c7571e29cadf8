import type { Expression } from "../symbolic/expression.ts";
import type { Monitor, SolveOptions } from "./problem.ts";
import type { Workspace } from "./system.ts";

export interface SolveRequest {
  readonly options: SolveOptions;
  readonly guesses: readonly (Expression | undefined)[];
  readonly workspace: Workspace;
  readonly monitor: Monitor;
}
