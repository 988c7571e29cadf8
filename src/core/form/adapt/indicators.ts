import { InputError } from "../../base/errors.ts";
import { lagrangeSpace } from "../../field/space.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { moments } from "../solve/projection.ts";
import type { Expression } from "../symbolic/expression.ts";

/** The integral of an error indicator over each cell. */
export function cellIndicators(mesh: Mesh, density: Expression): Float64Array {
  const integrals = moments(lagrangeSpace(mesh, { degree: 0, continuous: false }), density);
  if (!integrals.every(Number.isFinite)) throw new InputError("The indicator is NaN or infinite in some cells.");
  const largest = integrals.reduce((a, b) => Math.max(a, b), 0);
  if (integrals.some((integral) => integral < -1e-12 * largest)) {
    throw new InputError("The indicator is negative in some cells. Use its square, or abs().");
  }
  return integrals;
}
