import { InputError } from "../../base/errors.ts";
import type { Scalar } from "../../compiler/graph.ts";
import { describeShape, type Matrix, shapeOf } from "../../compiler/tensor.ts";
import { elementOf } from "../../element/approximation.ts";
import { componentNames } from "../../field/components.ts";
import { dofCount } from "../../field/dofs.ts";
import type { Field } from "../../field/field.ts";
import { onOwnMesh, type Space } from "../../field/space.ts";
import { wholeDomain } from "../../mesh/domains.ts";
import { withHoop } from "../symbolic/algebra.ts";
import { type Expression, isZero, RANK_NAMES, rankOfSpace } from "../symbolic/expression.ts";
import { mean } from "../symbolic/sides.ts";
import { blockDofs } from "./cell-dofs.ts";
import { CellScope } from "./cell-scope.ts";
import { groupsOf } from "./groups.ts";
import { requireKnown, valuesAtPoints } from "./pointwise.ts";

/** An expression as the stored components of a space. A symmetric tensor takes the symmetric part. */
export function lowerComponents(scope: CellScope, space: Space, expression: Expression): Scalar[] {
  const names = componentNames(space);
  if (isZero(expression)) return names.map(() => scope.graph.zero);
  const rank = rankOfSpace(space);
  const value = withHoop(scope, scope.lower(expression));
  const size = rank === 2 && scope.radialAxis !== undefined ? 3 : space.mesh.dimension;
  if (expression.rank !== rank || shapeOf(value).some((length) => length !== size)) {
    const wanted = rank === 0 ? "" : ` in dimension ${space.mesh.dimension}`;
    throw new InputError(`The space holds ${RANK_NAMES[rank]}${wanted}, but this is ${describeShape(value)}.`);
  }
  if (rank < 2) return [value as Scalar | Scalar[]].flat();
  return names.map((name) => {
    const [row, column] = [...name].map(Number);
    const matrix = value as Matrix;
    const isMirrored = space.valued === "tensor" && row !== column;
    return isMirrored ? mean(scope.graph, matrix[row][column], matrix[column][row]) : matrix[row][column];
  });
}

/**
 * The field of a nodal element with the expression's values at the nodes. Where cells disagree at a node, it takes
 * their mean.
 */
export function interpolateAtNodes<Target extends Space>(
  space: Target,
  expression: Expression,
): Field & { readonly space: Target } {
  requireKnown(expression, "interpolate()");
  const own = onOwnMesh(space);
  const values = new Float64Array(dofCount(space));
  const visits = new Uint16Array(values.length);
  for (const group of groupsOf(own.mesh, wholeDomain(own.mesh), false)) {
    const [{ block, type }] = group.neighbours;
    const scope = CellScope.on(group, true);
    const { nodes, components } = blockDofs(own, block);
    const results = valuesAtPoints(scope, elementOf(own, type).nodes, lowerComponents(scope, own, expression));
    results.forEach((result, component) => {
      for (let at = 0; at < nodes.length; at++) {
        const dof = nodes[at] * components + component;
        if (result[at] !== values[dof]) values[dof] += (result[at] - values[dof]) / (visits[dof] + 1);
        visits[dof]++;
      }
    });
  }
  return { name: "", space, values };
}
