import { indices } from "../base/arrays.ts";
import { memo } from "../base/memo.ts";
import { centroid, scale, type Vector, vectorOf } from "../base/vector.ts";
import { CELLS, type CellType, contains } from "./cell.ts";
import { lattice, latticePoints } from "./lattice.ts";

/** A reference cell cut into simplices. */
export interface Subdivision {
  /** The Lagrange nodes of degree `pieces`, so with one piece the cell's own vertices. */
  readonly points: readonly Vector[];
  /** Indices of points: dimension + 1 for each simplex. */
  readonly simplices: readonly number[];
}

function permutations(items: readonly number[]): number[][] {
  if (items.length <= 1) return [[...items]];
  return items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));
}

/**
 * Freudenthal's triangulation of a cubic grid. In the coordinates (x + y + z, y + z, z) a simplex is a
 * union of its simplices, so the same rule serves every cell.
 */
export const subdivision = memo((type: CellType, pieces: number): Subdivision => {
  const { dimension, factors } = CELLS[type];
  const places = new Map(lattice(type, pieces).map((node, place) => [node.join(), place]));
  const unskew = (steps: readonly number[]): Vector =>
    vectorOf(
      steps.map(
        (step, axis) =>
          step - (factors.some((axes) => axes.includes(axis) && axes.includes(axis + 1)) ? steps[axis + 1] : 0),
      ),
    );
  const paths = permutations(indices(dimension));
  const simplices: number[] = [];
  for (let cube = 0; cube < pieces ** dimension; cube++) {
    const lowest = indices(dimension).map((axis) => Math.floor(cube / pieces ** axis) % pieces);
    for (const path of paths) {
      const corners = indices(dimension + 1).map((taken) =>
        unskew(lowest.map((step, axis) => step + Number(path.slice(0, taken).includes(axis)))),
      );
      if (!contains(type, scale(centroid(corners), 1 / pieces), 0)) continue;
      for (const corner of corners) simplices.push(places.get(corner.join()) as number);
    }
  }
  return { points: latticePoints(type, pieces), simplices };
});
