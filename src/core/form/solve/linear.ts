import { equalArrays } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { chooseSolver } from "../../linalg/choose.ts";
import { addMultiple, allFinite, allZero } from "../../linalg/dense-vector.ts";
import { multiply } from "../../linalg/sparse.ts";
import { RightSideCache } from "../assembly/right-side.ts";
import { checkAnchored, warnIfIncompatible } from "./diagnosis.ts";
import type { Monitor, Solved, SolveOptions } from "./problem.ts";
import type { System, Workspace } from "./system.ts";

type Prepared = NonNullable<Workspace["linear"]>;

/** Assembles and factors the matrix, unless nothing that it depends on has changed. */
function prepare(system: System, options: SolveOptions, workspace: Workspace, monitor: Monitor): Prepared {
  const { form, constraints, problem } = system;
  const means = problem.means.map(({ slot }) => slot).join();
  const fingerprint = [
    options.solver,
    constraints.reduction,
    means,
    ...monitor.time("assemble", () => form.fingerprint()),
  ];
  if (workspace.linear && equalArrays(workspace.linear.fingerprint, fingerprint)) {
    workspace.linear.rightSides ??= new RightSideCache();
    return workspace.linear;
  }

  workspace.linear = undefined;
  const matrix = monitor.time("assemble", () => form.jacobian());
  const reduced = monitor.time("assemble", () => system.reduceMatrix(matrix));
  const solver = monitor.time("solve", () => {
    checkAnchored(system, reduced);
    return chooseSolver(reduced, options.solver, system);
  });
  workspace.linear = { fingerprint, matrix, reduced, solver };
  return workspace.linear;
}

export function solveLinear(system: System, options: SolveOptions, workspace: Workspace, monitor: Monitor): Solved {
  const { matrix, reduced, solver, rightSides } = prepare(system, options, workspace, monitor);
  const rightSide = monitor.time("assemble", () => {
    const { lifting } = system.constraints;
    const atLifting = rightSides?.residual(system.form) ?? system.form.residual();
    if (!allZero(lifting)) addMultiple(atLifting, multiply(matrix, lifting), 1);
    const zero = new Float64Array(system.size);
    return addMultiple(zero, system.reduceResidual(atLifting, zero), -1);
  });
  if (!allFinite(rightSide)) {
    throw new InputError(
      "The right side is NaN or infinite. Look for a division by zero, a root or logarithm of a negative number, or a time step that is unstable.",
    );
  }
  const { values, residual, history = [] } = monitor.time("solve", () => solver.solve(rightSide, options.tolerance));
  warnIfIncompatible(system, values, rightSide, monitor);
  const summary = {
    unknowns: system.unknowns.size,
    pattern: reduced.pattern,
    method: solver.method,
    residual,
    history,
  };
  return { state: values, summary };
}
