import { indices, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { memo } from "../../base/memo.ts";
import { scale, type Vector } from "../../base/vector.ts";
import { CELLS, type CellType, embed, embeddingOf, scaledNormal } from "../../element/cell.ts";
import { fluxLatticeDegree, raviartThomasElement } from "../../element/families/raviart-thomas.ts";
import { lattice, latticePoints } from "../../element/lattice.ts";
import { signedMeasure } from "../../element/orientation.ts";
import { spaceNodeCount } from "../../field/dofs.ts";
import { pushForward, type ReferenceField } from "../../field/piola.ts";
import { type LagrangeSpace, lagrangeSpace } from "../../field/space.ts";
import { invertDense } from "../../linalg/dense.ts";
import { isAffine } from "../../mesh/geometry.ts";
import type { Mesh } from "../../mesh/mesh.ts";

/** On cells that are not affine the field is rational. Its interpolant gets so many more degrees, by dimension. */
const EXTRA_DEGREES = [0, 10, 10, 4];
const MAX_NODES = 4_000_000;

/**
 * Where Rheolef takes the degrees of freedom of a side or a triangle: at the interior nodes of a finer lattice, but in
 * the order of the Lagrange nodes of `degree`, which has the corners first.
 */
function dofPoints(type: CellType, degree: number): Vector[] {
  const steps = fluxLatticeDegree(type, degree);
  return lattice(type, degree).map(([i, j]) => [(i + 1) / steps, (j + 1) / steps, 0]);
}

/** Rheolef's degrees of freedom of our element's functions: a row for each of the former. */
function rheolefDofs(type: CellType, degree: number): number[][] {
  const element = raviartThomasElement(type, degree);
  const { parts, dimension } = CELLS[type];
  const along = (direction: Vector, point: Vector): number[] => {
    const components = indices(dimension).map((axis) => element.tabulate([point], [], axis));
    return indices(element.size).map((shape) => sum(components.map((row, axis) => direction[axis] * row[shape])));
  };
  const fluxes = parts[dimension - 1].flatMap((side) => {
    // In RT0d that is the flux through an edge or a triangle, but half of that through a quadrangle.
    const normal = scale(scaledNormal(type, side), dimension === 3 ? 1 / 2 : 1);
    return dofPoints(side.type, degree).map((point) => along(normal, embed(embeddingOf(type, side), point)));
  });
  if (degree === 0) return fluxes;
  const inside = dofPoints(type, degree - 1).flatMap((point) => [along([1, 0, 0], point), along([0, 1, 0], point)]);
  return [...fluxes, ...inside];
}

/** By reference axis: a row for each Lagrange node of `target`, and a column for each of Rheolef's functions. */
const referenceTables = memo((type: CellType, degree: number, target: number): Float64Array[] => {
  const element = raviartThomasElement(type, degree);
  const { size } = element;
  const inverse = invertDense(rheolefDofs(type, degree));
  return indices(CELLS[type].dimension).map((axis) => {
    const ours = element.tabulate(latticePoints(type, target), [], axis);
    return ours.map((_, at) => sum(inverse.map((row, shape) => ours[at - (at % size) + shape] * row[at % size])));
  });
});

export function fluxDofCount({ cells, mapDimension }: Mesh, degree: number): number {
  if (mapDimension === 0) throw new InputError("A Raviart-Thomas field cannot lie on points.");
  // Rheolef has none on prisms, and on other cells than triangles its interior degrees of freedom are moments.
  const unfit = cells.find(({ type }) => type === "prism" || (degree > 0 && type !== "triangle"));
  if (unfit) {
    throw new InputError(
      `The approximation RT${degree}d is not supported on ${CELLS[unfit.type].plural}. Interpolate the field in a vector P${degree + 1}d space, and save that.`,
    );
  }
  return sum(cells.map(({ type, count }) => count * raviartThomasElement(type, degree).size));
}

function targetSpace(mesh: Mesh, degree: number): LagrangeSpace {
  const ofDegree = (each: number): LagrangeSpace => lagrangeSpace(mesh, { degree: each, continuous: false }, "vector");
  let extra = isAffine(mesh) ? 0 : EXTRA_DEGREES[mesh.mapDimension];
  while (extra > 2 && spaceNodeCount(ofDegree(degree + 1 + extra)) > MAX_NODES) extra--;
  return ofDegree(degree + 1 + extra);
}

/** A discontinuous Raviart-Thomas field at Lagrange nodes. Rheolef's Piola map keeps the sign of the determinant. */
export function fromFluxes(
  mesh: Mesh,
  degree: number,
  dofs: Float64Array,
): { space: LagrangeSpace; values: Float64Array } {
  const space = targetSpace(mesh, degree);
  const sizes = mesh.cells.map(({ type, count }) => count * raviartThomasElement(type, degree).size);
  const starts = sizes.map((_, block) => sum(sizes.slice(0, block)));
  const field: ReferenceField = {
    basisAt: (type) => referenceTables(type, degree, space.degree),
    coefficientsOf(block: number, row: number, coefficients: Float64Array): void {
      const start = starts[block] + row * coefficients.length;
      coefficients.set(dofs.subarray(start, start + coefficients.length));
    },
  };
  const push = (jacobian: readonly Vector[]): Vector[] =>
    jacobian.map((column) => scale(column, 1 / signedMeasure(jacobian, mesh.dimension)));
  return { space, values: pushForward(field, push, space) };
}
