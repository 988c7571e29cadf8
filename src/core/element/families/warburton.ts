import { indices, sum } from "../../base/arrays.ts";
import { memo } from "../../base/memo.ts";
import type { Vector } from "../../base/vector.ts";
import { CELLS, type CellType } from "../cell.ts";
import { elementFromSpan } from "../construct.ts";
import type { Element } from "../element.ts";
import { pointValue } from "../functional.ts";
import { lagrangeBasis } from "../lagrange-basis.ts";
import { interiorNodes, lattice, latticePoints } from "../lattice.ts";
import { lobattoLine } from "../lobatto.ts";
import { scalarPolynomials } from "../orthogonal.ts";

/** The optimal blending parameters for degrees 3 to 15 [Warburton2006]. */
const TRIANGLE_BLENDS = [
  1.4152, 0.1001, 0.2751, 0.98, 1.0999, 1.2832, 1.3648, 1.4773, 1.4959, 1.5743, 1.577, 1.6223, 1.6258,
];
const TETRAHEDRON_BLENDS = [
  0, 0.1002, 1.1332, 1.5608, 1.3413, 1.2577, 1.1603, 1.10153, 0.608, 0.4523, 0.8856, 0.8717, 0.9655,
];
const ROUNDING = 1e-10;

/** The polynomial that takes the equispaced points of [-1, 1] to their Gauss-Lobatto displacements. */
function warp(degree: number, position: number): number {
  const shapes = lagrangeBasis("edge", degree).values([(position + 1) / 2, 0, 0]);
  const moved = lobattoLine(degree + 1);
  return sum(lattice("edge", degree).map(([step], node) => 2 * shapes[node] * (moved[step].point - step / degree)));
}

/** How the barycentric coordinates change when the three edges of one triangle are warped and blended. */
function triangleShift(
  lambdas: readonly number[],
  corners: readonly number[],
  degree: number,
  blend: number,
): number[] {
  const shift = lambdas.map(() => 0);
  for (const turn of indices(3)) {
    const [from, to, opposite] = indices(3).map((step) => corners[(turn + step) % 3]);
    const position = lambdas[to] - lambdas[from];
    if (Math.abs(position) > 1 - ROUNDING) continue;
    const weight = 2 * lambdas[from] * lambdas[to] * (1 + (blend * lambdas[opposite]) ** 2);
    const step = (weight * warp(degree, position)) / (1 - position ** 2);
    shift[to] += step;
    shift[from] -= step;
  }
  return shift;
}

/** The shifts of the four faces, each fading towards the vertex opposite. */
function tetrahedronShift(lambdas: readonly number[], degree: number): number[] {
  const blend = TETRAHEDRON_BLENDS[degree - 3] ?? 1;
  let shift = lambdas.map(() => 0);
  for (const [apex, height] of lambdas.entries()) {
    const face = indices(4).filter((corner) => corner !== apex);
    const ofFace = triangleShift(lambdas, face, degree, blend);
    if (height < ROUNDING) return ofFace;
    const share = (weight: number, corner: number): number =>
      (weight * lambdas[corner]) / (lambdas[corner] + height / 2);
    const fading = face.reduce(share, 1 + (blend * height) ** 2);
    shift = shift.map((part, corner) => part + fading * ofFace[corner]);
  }
  return shift;
}

function movedOnSimplex(coordinates: readonly number[], degree: number): number[] {
  if (coordinates.length === 1) return [coordinates[0] + warp(degree, 2 * coordinates[0] - 1) / 2];
  const lambdas = [1 - sum(coordinates), ...coordinates];
  const shift =
    coordinates.length === 2
      ? triangleShift(lambdas, [0, 1, 2], degree, TRIANGLE_BLENDS[degree - 3] ?? 5 / 3)
      : tetrahedronShift(lambdas, degree);
  return coordinates.map((coordinate, axis) => coordinate + shift[axis + 1]);
}

/** The Lagrange nodes after Warburton's warp and blend, which along an edge are the Gauss-Lobatto points. */
const warburtonPoints = memo((type: CellType, degree: number): Vector[] =>
  latticePoints(type, degree).map((point) => {
    if (degree < 3) return point;
    const onFactor = (axes: readonly number[]): number[] => axes.map((axis) => point[axis]);
    const [x = 0, y = 0, z = 0] = CELLS[type].factors.flatMap((axes) => movedOnSimplex(onFactor(axes), degree));
    return [x, y, z];
  }),
);

export const warburtonElement = memo(
  (cell: CellType, degree: number): Element =>
    elementFromSpan(
      {
        cell,
        sobolevSpace: "H1",
        degree,
        completeDegree: degree,
        functionalsOf: (entity) =>
          interiorNodes(cell, degree, entity).map((local) => pointValue(warburtonPoints(cell, degree)[local])),
      },
      scalarPolynomials(cell, degree),
    ),
);
