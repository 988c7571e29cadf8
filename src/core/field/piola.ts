import { indices } from "../base/arrays.ts";
import { dualBasis, scale, spannedMeasure, type Vector } from "../base/vector.ts";
import { CELLS, type CellType } from "../element/cell.ts";
import type { ValueMap } from "../element/element.ts";
import { lagrangeBasis } from "../element/lagrange-basis.ts";
import { latticePoints } from "../element/lattice.ts";
import { CellMap } from "../mesh/geometry.ts";
import { dofCount } from "./dofs.ts";
import type { LagrangeSpace } from "./space.ts";

/** What the unit vectors of the reference cell become, given the columns of the Jacobian. */
export type PushForward = (jacobian: readonly Vector[]) => readonly Vector[];

export const PIOLA_MAPS: Readonly<Record<Exclude<ValueMap, "identity">, PushForward>> = {
  "contravariant Piola": (jacobian) => {
    const measure = spannedMeasure(jacobian);
    return jacobian.map((column) => scale(column, 1 / measure));
  },
  "covariant Piola": dualBasis,
};

/** A vector field that is given on the reference cell of each cell. */
export interface ReferenceField {
  /** For each reference axis: a row for each of the points, with that component of every basis function. */
  basisAt(type: CellType, points: readonly Vector[]): readonly Float64Array[];
  /** Writes the coefficients of a cell, which is given by its block and its place there. */
  coefficientsOf(block: number, row: number, coefficients: Float64Array): void;
}

/** The values of the mapped field at the nodes of a discontinuous Lagrange space of vectors. */
export function pushForward(field: ReferenceField, push: PushForward, target: LagrangeSpace): Float64Array {
  const { mesh } = target;
  const { dimension } = mesh;
  const values = new Float64Array(dofCount(target));
  const map = new CellMap(mesh);
  let written = 0;
  for (const [block, { type, first, count }] of mesh.cells.entries()) {
    const points = latticePoints(type, target.degree);
    const basis = field.basisAt(type, points);
    const slopes = indices(CELLS[type].dimension).map((axis) =>
      lagrangeBasis(type, mesh.order).tabulate(points, [axis]),
    );
    const isAffine = mesh.order === 1 && CELLS[type].isSimplex;
    const coefficients = new Float64Array(basis[0].length / points.length);
    const size = coefficients.length;
    for (let row = 0; row < count; row++) {
      field.coefficientsOf(block, row, coefficients);
      map.select(first + row);
      let images: readonly Vector[] = [];
      for (let node = 0; node < points.length; node++, written += dimension) {
        if (node === 0 || !isAffine) images = push(slopes.map((table) => map.jacobianColumn(table, node)));
        for (let along = 0; along < basis.length; along++) {
          let component = 0;
          for (let shape = 0; shape < size; shape++)
            component += coefficients[shape] * basis[along][node * size + shape];
          for (let axis = 0; axis < dimension; axis++) values[written + axis] += component * images[along][axis];
        }
      }
    }
  }
  return values;
}
