import { equalArrays } from "../../base/arrays.ts";
import { InputError, withSpan } from "../../base/errors.ts";
import { memoPerObject } from "../../base/memo.ts";
import type { Vector } from "../../base/vector.ts";
import type { Scalar } from "../../compiler/graph.ts";
import { traceOf } from "../../element/element.ts";
import { approximationName, elementOf, type Space } from "../../field/space.ts";
import { allFinite } from "../../linalg/dense-vector.ts";
import { cellDofs } from "../assembly/cell-dofs.ts";
import { CellScope } from "../assembly/cell-scope.ts";
import { type Group, groupsOf } from "../assembly/groups.ts";
import { lowerComponents } from "../assembly/interpolate.ts";
import { valuesAtPoints } from "../assembly/pointwise.ts";
import type { Unknowns } from "../assembly/unknowns.ts";
import type { BoundaryCondition } from "./problem.ts";

function checkCondition(space: Space, { fixes }: BoundaryCondition): void {
  if (!space.continuous) {
    throw new InputError(
      `A ${approximationName(space)} field is discontinuous, so its boundary values cannot be fixed. Impose them with integrals over the boundary.`,
    );
  }
  if (space.family === "raviart-thomas" && fixes !== "normal") {
    throw new InputError(
      "Only the normal component of a Raviart-Thomas field can be fixed: write dot(u, normal()) = …",
    );
  }
}

/** The nodes of a space on a group's parts: their reference points, and member by member their first unknowns. */
interface Trace {
  readonly points: readonly Vector[];
  readonly dofs: Int32Array;
  readonly signs?: Int32Array;
}

const knownTraces = memoPerObject((_group: Group): Map<Space, Trace> => new Map());

function traceOn(group: Group, space: Space): Trace {
  const known = knownTraces(group).get(space);
  if (known) return known;
  const [neighbour] = group.neighbours;
  const { locals, points } = traceOf(elementOf(space, neighbour.type), neighbour.type, neighbour.part);
  const { nodes, size, components, signs } = cellDofs(space, neighbour);
  const entries = new Int32Array(neighbour.rows.length * locals.length).map(
    (_, at) => neighbour.rows[Math.floor(at / locals.length)] * size + locals[at % locals.length],
  );
  const dofs = entries.map((entry) => nodes[entry] * components);
  const trace = { points, dofs, signs: signs && entries.map((entry) => signs[entry]) };
  knownTraces(group).set(space, trace);
  return trace;
}

/** A boundary condition on one group. */
export interface GroupCondition extends Pick<BoundaryCondition, "slot" | "fixes"> {
  readonly trace: Trace;
  /** Higher for a later condition. */
  readonly priority: number;
  readonly isWall: boolean;
  /** At each node of the trace: the fixed components, or on a wall the flux and then the normal. */
  readonly results: readonly Float64Array[];
}

function evaluateOn(
  group: Group,
  space: Space,
  { slot, fixes, value }: BoundaryCondition,
  priority: number,
): GroupCondition {
  const trace = traceOn(group, space);
  const scope = CellScope.on(group, true);
  const isWall = fixes === "normal" && space.family !== "raviart-thomas";
  let scalars = lowerComponents(scope, fixes === "all" ? space : { ...space, valued: "scalar" }, value);
  if (fixes === "normal") {
    const weighted = (scalar: Scalar): Scalar => scope.graph.multiply(scalar, scope.frame.partMeasure());
    scalars = [...scalars, ...(isWall ? scope.normal() : [])].map(weighted);
  }
  const results = valuesAtPoints(scope, trace.points, scalars);
  if (!results.every(allFinite)) throw new InputError("This boundary value is NaN or infinite at some node.");
  return { slot, fixes, trace, priority, isWall, results };
}

export function evaluateConditions(
  { mesh, spaces }: Unknowns,
  conditions: readonly BoundaryCondition[],
): GroupCondition[] {
  return conditions.flatMap((condition, index) =>
    withSpan(condition.span, () => {
      const space = spaces[condition.slot];
      checkCondition(space, condition);
      return groupsOf(mesh, condition.domain, false).map((group) => evaluateOn(group, space, condition, index + 1));
    }),
  );
}

export function imposeAlike(a: GroupCondition, b: GroupCondition): boolean {
  const isSamePlace = a.trace === b.trace && a.slot === b.slot && a.fixes === b.fixes && a.priority === b.priority;
  return isSamePlace && a.results.every((values, index) => equalArrays(values, b.results[index]));
}
