import { indices } from "../base/arrays.ts";
import { memoPerObject } from "../base/memo.ts";
import { elementOf } from "../element/approximation.ts";
import { isAffine } from "../mesh/geometry.ts";
import { cellNodes } from "./dofs.ts";
import type { Field, LagrangeField } from "./field.ts";
import { PIOLA_MAPS, pushForward, type ReferenceField } from "./piola.ts";
import { basisAtLattice, mapCellwise } from "./resample.ts";
import { isLagrange, lagrangeSpace, onOwnMesh, typicalElement } from "./space.ts";

/** Piola's maps make a field rational on cells that are not affine. Its interpolant gets so many more degrees. */
const EXTRA_DEGREES = 2;

function onReferenceCells({ space, values }: Field): ReferenceField {
  const { tables, signs } = cellNodes(space);
  return {
    basisAt: (type, points) =>
      indices(space.mesh.mapDimension).map((axis) => elementOf(space, type).tabulate(points, [], axis)),
    coefficientsOf(block: number, row: number, coefficients: Float64Array): void {
      for (let local = 0, at = row * coefficients.length; local < coefficients.length; local++, at++) {
        coefficients[local] = (signs?.[block]?.[at] ?? 1) * values[tables[block][at]];
      }
    },
  };
}

function isLagrangeField(field: Field): field is LagrangeField {
  return isLagrange(field.space);
}

/** The same function in a Lagrange space, on a mesh of its support. It is exact unless the function is rational. */
export const asLagrange = memoPerObject((field: Field): LagrangeField => {
  if (isLagrangeField(field)) return field;
  const { name, values } = field;
  const space = onOwnMesh(field.space);
  if (space !== field.space) return asLagrange({ name, space, values });
  const { mesh, valued } = space;
  const { map, sobolevSpace } = typicalElement(space);
  const degree = Math.max(...mesh.cells.map(({ type }) => elementOf(space, type).degree));
  if (map === "identity") {
    const target = lagrangeSpace(mesh, { degree, continuous: sobolevSpace === "H1" }, valued);
    const mapped = mapCellwise(values, space, target, (type) => basisAtLattice(elementOf(space, type), degree));
    return { name, space: target, values: mapped };
  }
  const target = lagrangeSpace(
    mesh,
    { degree: degree + (isAffine(mesh) ? 0 : EXTRA_DEGREES), continuous: false },
    valued,
  );
  return { name, space: target, values: pushForward(onReferenceCells(field), PIOLA_MAPS[map], target) };
});
