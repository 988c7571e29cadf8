import { indices } from "../../base/arrays.ts";
import { lagrangeSpace } from "../../field/space.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { lumpedProjection } from "../solve/projection.ts";
import { INDEX } from "../symbolic/algebra.ts";
import { GRADIENT } from "../symbolic/calculus.ts";
import { apply, type Expression, fieldExpression, numberExpression } from "../symbolic/expression.ts";

/** The second derivatives at a vertex, from averaging the gradient at the vertices, and then the gradient of that. */
export function recoverHessian(mesh: Mesh, scalar: Expression): (vertex: number) => number[][] {
  const { dimension } = mesh;
  const vectors = lagrangeSpace(mesh, { degree: 1, continuous: true }, "vector");
  const slopes = fieldExpression(lumpedProjection(vectors, apply(GRADIENT, [scalar])));
  const axes = indices(dimension);
  const rows = axes.map((axis) => {
    const slope = apply(INDEX, [slopes, numberExpression(axis, true)]);
    return lumpedProjection(vectors, apply(GRADIENT, [slope])).values;
  });
  return (vertex) =>
    axes.map((i) => axes.map((j) => (rows[i][vertex * dimension + j] + rows[j][vertex * dimension + i]) / 2));
}
