import { InputError } from "../../base/errors.ts";
import type { Field } from "../../field/field.ts";
import type { Space } from "../../field/space.ts";
import { allFinite } from "../../linalg/dense-vector.ts";
import { interpolateAtNodes } from "../assembly/interpolate.ts";
import type { Expression } from "../symbolic/expression.ts";
import { explainSingular } from "./diagnosis.ts";
import { solveLinear } from "./linear.ts";
import { solveNonlinear } from "./newton.ts";
import type { Monitor, Problem, SolveOptions } from "./problem.ts";
import { project } from "./projection.ts";
import { System, type Workspace } from "./system.ts";

/** By values at the nodes; a Raviart-Thomas space has none, so there it is the projection. */
export function interpolate(space: Space, expression: Expression, workspace: Workspace, monitor: Monitor): Field {
  if (space.family === "raviart-thomas") return project(space, expression, workspace, monitor);
  const isThere = expression.kind === "field" && expression.field.space === space;
  return isThere ? expression.field : monitor.time("assemble", () => interpolateAtNodes(space, expression));
}

/** The state from which Newton's method starts: each unknown's guess, or else zero. */
export function startingState(
  system: System,
  guesses: readonly (Expression | undefined)[],
  monitor: Monitor,
): Float64Array {
  const { unknowns } = system;
  const dofs = new Float64Array(unknowns.size);
  for (const [slot, guess] of guesses.entries()) {
    if (guess) dofs.set(interpolate(unknowns.spaces[slot], guess, {}, monitor).values, unknowns.offsets[slot]);
  }
  if (!allFinite(dofs)) throw new InputError("The value from which Newton's method would start is NaN or infinite.");
  return system.stateOf(dofs);
}

export interface SolveRequest {
  readonly options: SolveOptions;
  readonly guesses: readonly (Expression | undefined)[];
  readonly workspace: Workspace;
  readonly monitor: Monitor;
}

export async function solve(
  problem: Problem,
  { options, guesses, workspace, monitor }: SolveRequest,
): Promise<Field[]> {
  const system = monitor.time("assemble", () => new System(problem, workspace));
  try {
    const { fields, summary } = system.form.isLinear
      ? solveLinear(system, options, monitor)
      : await solveNonlinear(system, startingState(system, guesses, monitor), options, monitor);
    monitor.solved(summary);
    return fields;
  } catch (error) {
    throw explainSingular(system, error);
  }
}
