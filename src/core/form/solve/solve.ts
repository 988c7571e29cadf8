import type { DiscreteFunction } from "../../field/field.ts";
import type { Expression } from "../symbolic/expression.ts";
import { explainSingular } from "./diagnosis.ts";
import { solveLinear } from "./linear.ts";
import { solveNonlinear } from "./nonlinear.ts";
import type { Monitor, Problem, SolveOptions } from "./problem.ts";
import { markSolved } from "./start.ts";
import { System, type Workspace } from "./system.ts";

export interface SolveRequest {
  readonly options: SolveOptions;
  readonly guesses: readonly (Expression | undefined)[];
  readonly workspace: Workspace;
  readonly monitor: Monitor;
}

export async function solve(problem: Problem, request: SolveRequest): Promise<DiscreteFunction[]> {
  const { options, workspace, monitor } = request;
  const system = monitor.time("assemble", () => new System(problem, workspace));
  try {
    const { fields, summary } = system.form.isLinear
      ? solveLinear(system, options, monitor)
      : await solveNonlinear(system, request);
    monitor.solved(summary);
    markSolved(fields);
    return fields;
  } catch (error) {
    throw explainSingular(system, error);
  }
}
