import type { Field } from "../../field/field.ts";
import { explainSingular } from "./diagnosis.ts";
import { solveLinear } from "./linear.ts";
import { solveNonlinear } from "./nonlinear.ts";
import type { Problem } from "./problem.ts";
import type { SolveRequest } from "./request.ts";
import { markSolved } from "./start.ts";
import { System } from "./system.ts";

export async function solve(problem: Problem, request: SolveRequest): Promise<Field[]> {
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
