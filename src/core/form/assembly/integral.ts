import { withScratch } from "../../../kernels/arena.ts";
import { InputError, type Span, withSpan } from "../../base/errors.ts";
import { quadratureDegree } from "../../compiler/degree.ts";
import type { Scalar } from "../../compiler/graph.ts";
import { shapeOf } from "../../compiler/tensor.ts";
import { CELLS } from "../../element/cell.ts";
import { lobattoQuadrature } from "../../element/lobatto.ts";
import { type Quadrature, quadrature } from "../../element/quadrature.ts";
import { type Domain, type Mesh, radialAxis } from "../../mesh/mesh.ts";
import type { Expression } from "../symbolic/expression.ts";
import { BoundKernel } from "./bound-kernel.ts";
import { CellScope } from "./cell-scope.ts";
import type { Group } from "./groups.ts";
import { lookupInputs } from "./pointwise.ts";
import { groupsFor } from "./supports.ts";

export const RULES = ["gauss", "gauss_lobatto"] as const;
export const MAX_QUADRATURE_ORDER = 60;

export interface Integral {
  readonly mesh: Mesh;
  readonly domain: Domain;
  /** A scalar. */
  readonly integrand: Expression;
  readonly order?: number;
  readonly rule?: (typeof RULES)[number];
  readonly span?: Span;
}

/** An integral on one group, as a scalar to be summed over the points of a rule. */
export interface LoweredIntegral {
  readonly scope: CellScope;
  readonly weighted: Scalar;
  readonly rule: Quadrature;
}

function lowerOnGroup({ integrand, order, rule }: Integral, group: Group): LoweredIntegral {
  const { type } = group.neighbours[0].part;
  const scope = CellScope.on(group, rule === "gauss_lobatto" || CELLS[type].dimension < group.mesh.mapDimension);
  const weighted = scope.graph.multiply(scope.lower(integrand) as Scalar, scope.measure());
  const degree = order ?? quadratureDegree(weighted, (node) => scope.samples.knownDegrees.get(node));
  return { scope, weighted, rule: (rule === "gauss_lobatto" ? lobattoQuadrature : quadrature)(type, degree) };
}

export function lowerIntegral(integral: Integral): LoweredIntegral[] {
  const { mesh, domain, integrand, span } = integral;
  if (integrand.rank > 0) throw new InputError("An integrand must be a scalar. Use dot() or ddot().", { span });
  return withSpan(span, () => groupsFor(mesh, domain, integrand).map((group) => lowerOnGroup(integral, group)));
}

/** The lengths of a vector or matrix integrand. Over an empty domain they are those of the mesh's own. */
export function shapeOfIntegrand({ mesh, domain, integrand }: Integral): number[] {
  if (integrand.rank === 0) return [];
  const [group] = groupsFor(mesh, domain, integrand);
  if (group) return shapeOf(CellScope.on(group, false).lower(integrand));
  if (integrand.rank === 1) return [integrand.size ?? mesh.dimension];
  const size = radialAxis(mesh) === undefined ? mesh.dimension : 3;
  return [size, size];
}

/** The value of an integral of known functions. */
export function integrate(integral: Integral): number {
  return withScratch((scratch) => {
    const total = scratch.zeros(1);
    for (const { scope, weighted, rule } of lowerIntegral(integral)) {
      const bound = new BoundKernel(scope.samples, rule, [[{ coefficient: weighted }]]);
      const inputs = lookupInputs(scope.samples.group, rule.points);
      bound.run(inputs, ["computeCells", "addToTotal"], () => [total]);
    }
    return total[0];
  });
}
