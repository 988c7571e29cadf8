import { equalArrays } from "../../base/arrays.ts";
import { InputError, withSpan } from "../../base/errors.ts";
import { memoPerObject } from "../../base/memo.ts";
import { dot, type Vector, vectorOf } from "../../base/vector.ts";
import { quote } from "../../base/wording.ts";
import type { Scalar } from "../../compiler/graph.ts";
import { approximationName, elementOf } from "../../element/approximation.ts";
import { scaledNormal } from "../../element/cell.ts";
import { type PartInterpolation, partInterpolation } from "../../element/closure.ts";
import { FAMILIES } from "../../element/families.ts";
import { isOnSides, onOwnMesh, type Space, typicalElement } from "../../field/space.ts";
import { allFinite, innerProduct } from "../../linalg/dense-vector.ts";
import { noPartIn } from "../../mesh/domains.ts";
import type { Domain, Mesh } from "../../mesh/mesh.ts";
import { transferDomain } from "../../mesh/parent-meshes.ts";
import { cellDofs } from "../assembly/cell-dofs.ts";
import { CellScope } from "../assembly/cell-scope.ts";
import { type Group, groupsOf, type Neighbour } from "../assembly/groups.ts";
import { lowerComponents } from "../assembly/interpolate.ts";
import { valuesAtPoints } from "../assembly/pointwise.ts";
import type { Unknowns } from "../assembly/unknowns.ts";
import type { BoundaryCondition } from "./problem.ts";

function checkCondition(space: Space, { fixes, domain }: BoundaryCondition): void {
  const { isBroken, sobolevSpace } = typicalElement(space);
  if (isBroken && !isOnSides(space)) {
    throw new InputError(
      `A ${approximationName(space)} field is discontinuous, so its boundary values cannot be fixed. Impose them with integrals over the boundary.`,
    );
  }
  if (sobolevSpace === "H(div)" && fixes !== "normal") {
    throw new InputError(
      `Only the normal component of a ${FAMILIES[space.family].label} field can be fixed: write dot(u, normal()) = …`,
    );
  }
  if (sobolevSpace === "H(div)" && domain.dimension !== space.mesh.mapDimension - 1) {
    throw new InputError(`A flux can be fixed only on sides, and ${quote(domain.name)} is not a domain of sides.`);
  }
}

/** The degrees of freedom that decide a space's values on a group's parts. */
interface Trace {
  /** Where the values are needed, in the reference cell of the part. */
  readonly points: readonly Vector[];
  /** From the values at the points to the degrees of freedom, unless they are the same. */
  readonly matrix?: readonly Float64Array[];
  /** Member by member, the first unknown of each node. */
  readonly dofs: Int32Array;
  readonly signs?: Int32Array;
}

/** A matrix that takes vectors at the points of a side, as one that takes their flux densities. */
function actingOnFluxes({ points, matrix }: PartInterpolation, { type, part }: Neighbour): Float64Array[] | undefined {
  const normal = scaledNormal(type, part);
  return matrix?.map((row) => {
    const components = row.length / points.length;
    const weightAt = (point: number): Vector => vectorOf(row.subarray(point * components, (point + 1) * components));
    return Float64Array.from(points, (_, point) => dot(weightAt(point), normal) / dot(normal, normal));
  });
}

const knownTraces = memoPerObject((_group: Group): Map<Space, Trace> => new Map());

function traceOn(group: Group, space: Space): Trace {
  const known = knownTraces(group).get(space);
  if (known) return known;
  const [neighbour] = group.neighbours;
  const element = elementOf(space, neighbour.type);
  const interpolation = partInterpolation(element, neighbour.part);
  const { locals, points } = interpolation;
  const isFlux = element.sobolevSpace === "H(div)";
  const matrix = isFlux ? actingOnFluxes(interpolation, neighbour) : interpolation.matrix;
  const { nodes, size, components, signs } = cellDofs(space, neighbour);
  const entries = new Int32Array(neighbour.rows.length * locals.length).map(
    (_, at) => neighbour.rows[Math.floor(at / locals.length)] * size + locals[at % locals.length],
  );
  const dofs = entries.map((entry) => nodes[entry] * components);
  const trace = { points, matrix, dofs, signs: signs && entries.map((entry) => signs[entry]) };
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

/** Turns the values at the points of each member into its degrees of freedom. */
function applyMatrix({ points, matrix }: Trace, values: Float64Array): Float64Array {
  if (!matrix) return values;
  return new Float64Array((values.length / points.length) * matrix.length).map((_, at) => {
    const first = Math.floor(at / matrix.length) * points.length;
    return innerProduct(matrix[at % matrix.length], values.subarray(first, first + points.length));
  });
}

function evaluateOn(
  group: Group,
  space: Space,
  { slot, fixes, value, domain }: BoundaryCondition,
  priority: number,
): GroupCondition {
  const trace = traceOn(group, space);
  if (trace.dofs.length === 0) {
    throw new InputError(
      `A ${approximationName(space)} field has no degree of freedom on ${quote(domain.name)}, so it cannot be fixed there. Use a domain of sides.`,
    );
  }
  const scope = CellScope.on(group, true);
  const isWall = fixes === "normal" && typicalElement(space).valueShape.length === 0;
  let scalars = lowerComponents(scope, fixes === "all" ? space : { ...space, valued: "scalar" }, value);
  if (fixes === "normal") {
    const weighted = (scalar: Scalar): Scalar => scope.graph.multiply(scalar, scope.geometry.partMeasure());
    scalars = [...scalars, ...(isWall ? scope.normal() : [])].map(weighted);
  }
  const results = valuesAtPoints(scope, trace.points, scalars).map((values) => applyMatrix(trace, values));
  if (!results.every(allFinite)) throw new InputError("This boundary value is NaN or infinite at some node.");
  return { slot, fixes, trace, priority, isWall, results };
}

/** The part of a domain that lies in the mesh of a space's support. */
function partOn(own: Mesh, parent: Mesh, domain: Domain): Domain {
  const part = transferDomain(domain, parent, own);
  if (own !== parent && part.entities.length === 0) throw noPartIn(own, domain.name);
  return part;
}

export function evaluateConditions(
  { mesh, spaces }: Unknowns,
  conditions: readonly BoundaryCondition[],
): GroupCondition[] {
  return conditions.flatMap((condition, index) =>
    withSpan(condition.span, () => {
      checkCondition(spaces[condition.slot], condition);
      const space = onOwnMesh(spaces[condition.slot]);
      const groups = groupsOf(space.mesh, partOn(space.mesh, mesh, condition.domain), false);
      return groups.map((group) => evaluateOn(group, space, condition, index + 1));
    }),
  );
}

export function areEqualConditions(a: GroupCondition, b: GroupCondition): boolean {
  const isSamePlace = a.trace === b.trace && a.slot === b.slot && a.fixes === b.fixes && a.priority === b.priority;
  return isSamePlace && a.results.every((values, index) => equalArrays(values, b.results[index]));
}
