import { identityPermutation, indices } from "../base/arrays.ts";
import { memo } from "../base/memo.ts";
import { spannedMeasure, type Vector } from "../base/vector.ts";
import { CELLS, type CellType } from "../element/cell.ts";
import { lagrangeBasis } from "../element/lagrange-basis.ts";
import { quadrature } from "../element/quadrature.ts";
import { CellMap, isAffine } from "./geometry.ts";
import { countOf, type Domain, type Mesh, radialAxis } from "./mesh.ts";
import { entities } from "./topology.ts";

const BATCH = 4096;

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
): { weight: number; radius: number; jacobian: Vector[] } {
  const jacobian = shape.derivatives.map((table) => map.jacobianColumn(table, point));
  const radial = radialAxis(map.mesh);
  const radius = radial === undefined ? 1 : map.tabulatedPosition(shape.values, point)[radial];
  return { weight: shape.weights[point] * spannedMeasure(jacobian), radius, jacobian };
}

/** Of straight triangles in the plane or tetrahedra, of which the largest meshes are made. */
function simplexMeasures({ nodes, dimension, cells: [{ vertices }] }: Mesh, members: Int32Array): Float64Array {
  const measures = new Float64Array(members.length);
  const minor = (origin: number, u: number, v: number, i: number, j: number): number =>
    (nodes[u + i] - nodes[origin + i]) * (nodes[v + j] - nodes[origin + j]) -
    (nodes[u + j] - nodes[origin + j]) * (nodes[v + i] - nodes[origin + i]);
  for (let member = 0; member < members.length; member++) {
    const start = members[member] * (dimension + 1);
    const a = dimension * vertices[start];
    const b = dimension * vertices[start + 1];
    const c = dimension * vertices[start + 2];
    if (dimension === 2) {
      measures[member] = Math.abs(minor(a, b, c, 0, 1)) / 2;
      continue;
    }
    const d = 3 * vertices[start + 3];
    let determinant = 0;
    for (let axis = 0; axis < 3; axis++) {
      determinant += (nodes[d + axis] - nodes[a + axis]) * minor(a, b, c, (axis + 1) % 3, (axis + 2) % 3);
    }
    measures[member] = Math.abs(determinant) / 6;
  }
  return measures;
}

function measuresOf(mesh: Mesh, dimension: number, members: Int32Array, weighted: boolean): Float64Array {
  const blocks = entities(mesh, dimension);
  const isStraightSimplex = mesh.order === 1 && blocks.length === 1 && CELLS[blocks[0].type].isSimplex;
  const isPlain = isStraightSimplex && dimension === mesh.dimension && dimension > 1 && radialAxis(mesh) === undefined;
  if (isPlain) return simplexMeasures(mesh, members);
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
export function measure(mesh: Mesh, domain?: Domain): number {
  const count = domain?.entities.length ?? countOf(mesh.cells);
  const cells = new Int32Array(Math.min(count, BATCH));
  let total = 0;
  // Sums by batch need little memory, and lose fewer digits.
  for (let from = 0; from < count; from += BATCH) {
    for (let at = 0; at < cells.length; at++) cells[at] = domain ? domain.entities[from + at] : from + at;
    const measures = measuresOf(mesh, domain?.dimension ?? mesh.mapDimension, cells.subarray(0, count - from), true);
    let subtotal = 0;
    for (let at = 0; at < measures.length; at++) subtotal += measures[at];
    total += subtotal;
  }
  return total;
}
