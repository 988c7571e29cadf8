import { withScratch } from "../../../kernels/arena.ts";
import type { Field } from "../../field/field.ts";
import { type Space, supportDomain, typicalElement } from "../../field/space.ts";
import { multiply } from "../../linalg/sparse.ts";
import { CellScope } from "../assembly/cell-scope.ts";
import { interpolateAtNodes, lowerComponents } from "../assembly/interpolate.ts";
import { requireKnown } from "../assembly/pointwise.ts";
import { groupsFor } from "../assembly/supports.ts";
import { INNER_PRODUCT, SUBTRACT } from "../symbolic/algebra.ts";
import { apply, argumentExpression, type Expression } from "../symbolic/expression.ts";
import { solveLinear } from "./linear.ts";
import { DEFAULT_OPTIONS, type Monitor } from "./problem.ts";
import { System, type Workspace } from "./system.ts";

/** For a solve whose progress and warnings are not shown. */
export const SILENT_MONITOR: Monitor = {
  time: (_phase, work) => work(),
  warn: () => {},
  solved: () => {},
  pause: async () => {},
};

/** ∫ (u - expression) · v = 0 */
function projectionSystem(space: Space, expression: Expression, workspace: Workspace): System {
  requireKnown(expression, "project()");
  const { mesh } = space;
  const domain = supportDomain(space);
  // For the message that it gives when the shapes differ.
  lowerComponents(CellScope.on(groupsFor(mesh, domain, expression)[0], false), space, expression);
  const [unknown, test] = (["unknown", "test"] as const).map((role) =>
    argumentExpression({ role, slot: 0, name: "", space }),
  );
  const integrand = apply(INNER_PRODUCT, [apply(SUBTRACT, [unknown, expression]), test]);
  const integrals = [{ mesh, domain, integrand }];
  return new System({ unknowns: [{ name: "", testName: "", space }], integrals, conditions: [], means: [] }, workspace);
}

/** The L2 projection. */
export function project(space: Space, expression: Expression, workspace: Workspace, monitor: Monitor): Field {
  const system = monitor.time("assemble", () => projectionSystem(space, expression, workspace));
  return solveLinear(system, { ...DEFAULT_OPTIONS, tolerance: 1e-13 }, monitor).fields[0];
}

/** By values at the nodes. Where the degrees of freedom are not such values, it is the projection. */
export function interpolate(space: Space, expression: Expression, workspace: Workspace, monitor: Monitor): Field {
  if (!typicalElement(space).isNodal || space.support === "whole")
    return project(space, expression, workspace, monitor);
  const isThere = expression.kind === "field" && expression.field.space === space;
  return isThere ? expression.field : monitor.time("assemble", () => interpolateAtNodes(space, expression));
}

/** The projection with each row of the mass matrix summed on its diagonal. */
export function lumpedProjection(space: Space, expression: Expression): Field {
  const { form, unknowns } = projectionSystem(space, expression, {});
  const masses = withScratch((scratch) => multiply(form.jacobian(scratch), new Float64Array(unknowns.size).fill(1)));
  return { name: "", space, values: form.residual().map((load, dof) => -load / (masses[dof] || 1)) };
}

/** The integral of the expression against each basis function. */
export function moments(space: Space, expression: Expression): Float64Array {
  return projectionSystem(space, expression, {})
    .form.residual()
    .map((load) => -load);
}
