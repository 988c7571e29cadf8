import { finiteRangeOf } from "../../base/finite-range.ts";
import { entriesOf, type Matrix, transpose } from "../../compiler/tensor.ts";
import { quadrature } from "../../element/quadrature.ts";
import type { Domain, Mesh } from "../../mesh/mesh.ts";
import type { Expression } from "../symbolic/expression.ts";
import { CellScope } from "./cell-scope.ts";
import { groupsOf } from "./groups.ts";
import { valuesAtPoints } from "./pointwise.ts";

/** Of the largest entry: a smaller difference between two mirrored entries is taken for rounding. */
const ROUNDING = 1e-8;

/** Whether a known matrix differs from its transpose at the quadrature points of a domain. */
export function isUnsymmetric(mesh: Mesh, domain: Domain, expression: Expression): boolean {
  let [largestSkew, largestEntry] = [0, 0];
  for (const group of groupsOf(mesh, domain, false)) {
    const scope = CellScope.on(group, true);
    const { graph } = scope;
    const matrix = scope.lower(expression) as Matrix;
    // A wrong shape has a message of its own.
    if (matrix.length !== matrix[0].length) return false;
    const [entries, mirrored] = [entriesOf(matrix), entriesOf(transpose(matrix))];
    const differences = entries.map((entry, at) => graph.subtract(entry, mirrored[at]));
    if (differences.every((difference) => difference === graph.zero)) continue;
    const largest = [differences, entries].map((scalars) =>
      scalars.reduce((most, scalar) => graph.apply("max", most, graph.apply("abs", scalar)), graph.zero),
    );
    const [skews, sizes] = valuesAtPoints(scope, quadrature(group.neighbours[0].part.type, 2).points, largest);
    largestSkew = Math.max(largestSkew, finiteRangeOf(skews).max);
    largestEntry = Math.max(largestEntry, finiteRangeOf(sizes).max);
  }
  return largestSkew > ROUNDING * largestEntry;
}
