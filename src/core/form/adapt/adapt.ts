import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { finiteRangeOf } from "../../base/finite-range.ts";
import { boxDiagonal, clamp } from "../../base/vector.ts";
import { symmetricEigenpairs } from "../../linalg/dense.ts";
import { bisectToSizes, checkAdaptable } from "../../mesh/generate/bisect.ts";
import { attributesOf } from "../../mesh/generate/build-mesh.ts";
import { meshBounds } from "../../mesh/geometry.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { planarMeshOf } from "../../mesh/planar/from-mesh.ts";
import { intersect, type Metric, mapEigenvalues } from "../../mesh/planar/metric.ts";
import { meshOfPlanar } from "../../mesh/planar/planar-mesh.ts";
import { remesh } from "../../mesh/planar/remesh.ts";
import { withInheritedDomains } from "../../mesh/submesh.ts";
import { displayField } from "../assembly/display.ts";
import type { Expression } from "../symbolic/expression.ts";
import { recoverHessian } from "./hessian.ts";

export interface AdaptOptions {
  /** The error of linear interpolation, as a share of the field's range. */
  readonly error: number;
  readonly smallest: number;
  readonly largest: number;
  /** The greatest ratio of a cell's length to its width. */
  readonly anisotropy: number;
}

/** At each vertex, a matrix whose eigenvalues are, but for their signs, the inverse squares of the wanted sizes. */
type CurvatureField = (vertex: number) => number[][];

/** Over a length h, a parabola is |u''| h²/8 from its chord. */
function curvatureOf(mesh: Mesh, scalar: Expression, error: number): CurvatureField {
  const { min, max, nonFinite } = finiteRangeOf(displayField("", scalar, mesh).values);
  if (nonFinite > 0) throw new InputError("What the mesh should follow is NaN or infinite at some nodes.");
  const isConstant = max - min <= 1e-12 * Math.max(-min, max);
  const weight = isConstant ? 0 : 1 / (8 * error * (max - min));
  const hessian = recoverHessian(mesh, scalar);
  return (vertex) => hessian(vertex).map((row) => row.map((entry) => weight * entry));
}

function remeshed(
  mesh: Mesh,
  curvatures: readonly CurvatureField[],
  { smallest, largest, anisotropy }: AdaptOptions,
): Mesh {
  const bounded = (value: number): number => clamp(Math.abs(value), largest ** -2, smallest ** -2);
  const metricOf = ([[xx, xy], [, yy]]: number[][]): Metric =>
    mapEigenvalues([xx, xy, yy], (value, other) => Math.max(bounded(value), bounded(other) / anisotropy ** 2));
  const plan = planarMeshOf(mesh);
  // A vertex that has left the plan has no number, and any metric will do for it.
  const metrics = Array.from(plan.numbers, (vertex) =>
    curvatures.map((curvature) => metricOf(curvature(Math.max(vertex, 0)))).reduce(intersect),
  );
  return meshOfPlanar(
    { ...plan, triangulation: remesh(plan.triangulation, metrics) },
    { ...attributesOf(mesh), order: mesh.order },
  );
}

function bisected(mesh: Mesh, curvatures: readonly CurvatureField[], { smallest, largest }: AdaptOptions): Mesh {
  const sizes = indices(mesh.vertexCount).map((vertex) => {
    const values = curvatures.flatMap((curvature) =>
      symmetricEigenpairs(curvature(vertex)).map(({ value }) => Math.abs(value)),
    );
    return clamp(Math.max(...values) ** -0.5, smallest, largest);
  });
  return bisectToSizes(mesh, sizes);
}

/** A mesh that follows some scalars. Triangles in the plane are made anew and stretched; others are only refined. */
export function adapt(mesh: Mesh, scalars: readonly Expression[], given: Partial<AdaptOptions>): Mesh {
  checkAdaptable(mesh);
  const extent = boxDiagonal(meshBounds(mesh));
  const { error = 0.01, anisotropy = 1000 } = given;
  const largest = given.largest ?? Math.max(extent / 5, given.smallest ?? 0);
  const smallest = given.smallest ?? Math.min(extent * 1e-6, largest);
  if (smallest > largest) throw new InputError(`hmin is ${smallest}, which is above hmax, ${largest}.`);
  if (anisotropy < 1) throw new InputError(`anisotropy must be at least 1, but it is ${anisotropy}.`);
  const curvatures = scalars.map((scalar) => curvatureOf(mesh, scalar, error));
  const method = mesh.dimension === 2 && mesh.mapDimension === 2 ? remeshed : bisected;
  return method(withInheritedDomains(mesh), curvatures, { error, smallest, largest, anisotropy });
}
