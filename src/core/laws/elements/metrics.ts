import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { memoPerObject } from "../../base/memo.ts";
import { lagrangeBasis } from "../../element/lagrange-basis.ts";
import { CellMap, isAffine } from "../../mesh/geometry.ts";
import { countOf, type Mesh } from "../../mesh/mesh.ts";
import { boxTypeOf } from "./collocation.ts";
import { type SpectralCell, spectralCell } from "./spectral-cell.ts";

/** A number for each node of each cell. */
type Nodal = Float64Array;

/** Measured from each cell's first vertex, which saves digits far from the origin. */
function nodeCoordinates(mesh: Mesh, { points, size }: SpectralCell): Nodal[] {
  const table = lagrangeBasis(boxTypeOf(mesh), mesh.order).tabulate(points);
  const map = new CellMap(mesh);
  const coordinates = indices(mesh.dimension).map(() => new Float64Array(countOf(mesh.cells) * size));
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    map.select(cell);
    for (let node = 0; node < size; node++) {
      const offset = map.tabulatedOffset(table, node);
      for (let axis = 0; axis < mesh.dimension; axis++) coordinates[axis][cell * size + node] = offset[axis];
    }
  }
  return coordinates;
}

const product = (a: Nodal, b: Nodal): Nodal => a.map((value, node) => value * b[node]);
const difference = (a: Nodal, b: Nodal): Nodal => a.map((value, node) => value - b[node]);
const negated = (a: Nodal): Nodal => a.map((value) => -value);

/** J ∇ξ for each reference axis ξ. In space it is Kopriva's curl form [Kopriva2006], whose discrete divergence is 0. */
function contravariantVectors(cell: SpectralCell, x: readonly Nodal[]): Nodal[][] {
  const derivativeAlong = (values: Nodal, axis: number): Nodal => cell.along(axis % 3, cell.line.derivative, values);
  if (x.length === 1) return [[x[0].map(() => 1)]];
  if (x.length === 2) {
    return [
      [derivativeAlong(x[1], 1), negated(derivativeAlong(x[0], 1))],
      [negated(derivativeAlong(x[1], 0)), derivativeAlong(x[0], 0)],
    ];
  }
  const potentials = indices(3).map((k) =>
    indices(3).map((axis) => product(x[(k + 1) % 3], derivativeAlong(x[(k + 2) % 3], axis))),
  );
  return indices(3).map((axis) =>
    potentials.map((potential) =>
      difference(
        derivativeAlong(potential[(axis + 2) % 3], axis + 1),
        derivativeAlong(potential[(axis + 1) % 3], axis + 2),
      ),
    ),
  );
}

function jacobians(cell: SpectralCell, x: readonly Nodal[]): Nodal {
  const jacobian = x.map((_, axis) => x.map((values) => cell.along(axis, cell.line.derivative, values)));
  if (x.length === 1) return jacobian[0][0];
  const [a, b, c] = jacobian;
  const minor = (i: number, j: number): Nodal => difference(product(a[i], b[j]), product(a[j], b[i]));
  if (x.length === 2) return minor(0, 1);
  const normal = [minor(1, 2), minor(2, 0), minor(0, 1)];
  return c[0].map((_, node) => normal.reduce((total, part, axis) => total + part[node] * c[axis][node], 0));
}

/** The metric terms: the maps of the cells, interpolated at the Lobatto nodes and oriented positively. */
export class Metrics {
  /** Whether one Jacobian and one set of vectors serve for all the nodes of a cell. */
  readonly isUniform: boolean;
  private readonly cell: SpectralCell;
  private readonly determinants: Nodal;
  private readonly vectors: Nodal[][];
  private readonly allNodes: readonly number[];
  /** By twice the axis, plus 1 at its end. */
  private readonly sideNodes: readonly (readonly number[])[];

  constructor(mesh: Mesh, degree: number) {
    this.isUniform = degree === 0 || isAffine(mesh);
    const cell = spectralCell(mesh.dimension, this.isUniform ? 1 : degree);
    const coordinates = nodeCoordinates(mesh, cell);
    this.cell = cell;
    this.determinants = jacobians(cell, coordinates);
    this.vectors = contravariantVectors(cell, coordinates);
    this.allNodes = indices(cell.size);
    this.sideNodes = indices(2 * mesh.dimension).map((side) => cell.sideNodes(side >> 1, side & 1));
    this.orient(mesh);
  }

  /** Whether an entry of the vectors is 0 throughout, as on a grid. */
  vanishes(axis: number, component: number): boolean {
    return this.vectors[axis][component].every((value) => value === 0);
  }

  jacobian(cell: number, node: number): number {
    return this.valueAt(this.determinants, cell, node, this.allNodes);
  }

  vector(cell: number, node: number, axis: number): number[] {
    return this.vectors[axis].map((values) => this.valueAt(values, cell, node, this.allNodes));
  }

  /** The outward normal at a node of a side, whose length is the surface Jacobian. */
  normal(cell: number, node: number, side: number): number[] {
    const sign = side & 1 ? 1 : -1;
    return this.vectors[side >> 1].map((values) => sign * this.valueAt(values, cell, node, this.sideNodes[side]));
  }

  private valueAt(values: Nodal, cell: number, node: number, corners: readonly number[]): number {
    const first = cell * this.cell.size;
    if (!this.isUniform) return values[first + node];
    return corners.reduce((total, corner) => total + values[first + corner], 0) / corners.length;
  }

  private orient(mesh: Mesh): void {
    const { size } = this.cell;
    const all = [this.determinants, ...this.vectors.flat()];
    for (let first = 0; first < this.determinants.length; first += size) {
      const sign = Math.sign(this.determinants[first]);
      for (let node = first; node < first + size; node++) {
        if (!(sign * this.determinants[node] > 0)) {
          throw new InputError(`Cell ${first / size} of the mesh ${mesh.name} is flat, tangled or not convex.`);
        }
        if (sign < 0) for (const values of all) values[node] *= -1;
      }
    }
  }
}

export const metricsOf = memoPerObject((mesh: Mesh, degree: number): Metrics => new Metrics(mesh, degree));
