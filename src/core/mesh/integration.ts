import { identityPermutation, indices } from "../base/arrays.ts";
import { memo } from "../base/memo.ts";
import { spannedMeasure, type Vector } from "../base/vector.ts";
import { CELLS, type CellType } from "../element/cell.ts";
import { lagrangeBasis } from "../element/lagrange.ts";
import { quadrature } from "../element/quadrature.ts";
import { wholeDomain } from "./domains.ts";
import { CellMap, isAffine } from "./geometry.ts";
import { countOf, type Domain, type Mesh, radialAxis } from "./mesh.ts";
import { entities } from "./topology.ts";

/** A Lagrange basis at the points of a quadrature rule: a row per point. */
export interface Tabulation {
  readonly weights: readonly number[];
  readonly values: Float64Array;
  /** By reference axis. */
  readonly derivatives: readonly Float64Array[];
}

export const tabulation = memo((type: CellType, degree: number, ruleDegree: number): Tabulation => {
  const { points, weights } = quadrature(type, ruleDegree);
  const basis = lagrangeBasis(type, degree);
  const derivatives = indices(CELLS[type].dimension).map((axis) => basis.tabulate(points, [axis]));
  return { weights, values: basis.tabulate(points), derivatives };
});

/** The degree of a rule for a polynomial: exact on affine cells, and with a wide margin on others. */
export function ruleDegreeFor(mesh: Mesh, polynomialDegree: number): number {
  const weightDegree = radialAxis(mesh) === undefined ? 0 : 1;
  return polynomialDegree + (isAffine(mesh) ? weightDegree : 2 * mesh.order + 7);
}

/** One quadrature point of the entity that `map` has selected. `radius` is 1 unless the mesh is axisymmetric. */
export function pointGeometry(
  map: CellMap,
  shape: Tabulation,
  point: number,
): { weight: number; radius: number; tangents: Vector[] } {
  const tangents = shape.derivatives.map((table) => map.tabulatedTangent(table, point));
  const radial = radialAxis(map.mesh);
  const radius = radial === undefined ? 1 : map.tabulatedPosition(shape.values, point)[radial];
  return { weight: shape.weights[point] * spannedMeasure(tangents), radius, tangents };
}

function measuresOf(mesh: Mesh, dimension: number, members: Int32Array, weighted: boolean): Float64Array {
  const map = new CellMap(mesh, dimension);
  const ruleDegree = ruleDegreeFor(mesh, 0);
  const measures = new Float64Array(members.length);
  let shape: Tabulation | undefined;
  for (let member = 0; member < members.length; member++) {
    const previousType = map.type;
    map.select(members[member]);
    if (!shape || map.type !== previousType) shape = tabulation(map.type, mesh.order, ruleDegree);
    for (let point = 0; point < shape.weights.length; point++) {
      const { weight, radius } = pointGeometry(map, shape, point);
      measures[member] += weighted ? weight * radius : weight;
    }
  }
  return measures;
}

/** The length, area or volume of every entity of a dimension, without the weight r. */
export function entityMeasures(mesh: Mesh, dimension: number): Float64Array {
  return measuresOf(mesh, dimension, identityPermutation(countOf(entities(mesh, dimension))), false);
}

/** Length, area or volume. On an axisymmetric mesh it carries the weight r, without 2π. */
export function measure(mesh: Mesh, domain: Domain = wholeDomain(mesh)): number {
  return measuresOf(mesh, domain.dimension, domain.entities, true).reduce((total, each) => total + each, 0);
}
