import { InputError } from "../../base/errors.ts";
import { quadratureDegree } from "../../compiler/degree.ts";
import { entriesOf } from "../../compiler/tensor.ts";
import { asLagrange } from "../../field/as-lagrange.ts";
import type { LagrangeField } from "../../field/field.ts";
import { lagrangeSpace, type Valued } from "../../field/space.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { Expression } from "../symbolic/expression.ts";
import { CellScope } from "./cell-scope.ts";
import { singleCell } from "./groups.ts";
import { interpolateAtNodes } from "./interpolate.ts";
import { requireKnown } from "./pointwise.ts";

/** By the dimension of the cells. */
const MAX_DEGREES = [0, 8, 5, 3];
const VALUED: readonly Valued[] = ["scalar", "vector", "unsymmetric_tensor"];

/**
 * An expression as a field that can be drawn or saved: its discontinuous interpolant, whose degree is
 * that of the expression up to a limit.
 */
export function displayField(
  name: string,
  expression: Expression,
  mesh: Mesh | undefined = expression.mesh,
): LagrangeField {
  if (expression.kind === "field") return { ...asLagrange(expression.field), name };
  requireKnown(expression, "A picture");
  if (!mesh) throw new InputError("This has no field to tell its mesh. Put it on one with interpolate(V, …).");
  const degrees = mesh.cells.flatMap(({ first }) => {
    const scope = CellScope.on(singleCell(mesh, first), true);
    const { knownDegrees, samples } = scope.samples;
    const entries = entriesOf(scope.lower(expression));
    const ofFields = Math.max(0, ...[...samples.values()].map(({ source }) => source.space.degree));
    const limit = Math.max(MAX_DEGREES[mesh.mapDimension], ofFields);
    return entries.map((entry) =>
      Math.min(
        quadratureDegree(entry, (node) => knownDegrees.get(node)),
        limit,
      ),
    );
  });
  const space = lagrangeSpace(mesh, { degree: Math.max(...degrees), continuous: false }, VALUED[expression.rank]);
  return { ...interpolateAtNodes(space, expression), name };
}
