import { indices, sum } from "../../base/arrays.ts";
import type { Vector } from "../../base/vector.ts";
import { CELLS, type CellType } from "../../element/cell.ts";
import { MAX_DEGREE } from "../../element/lagrange-basis.ts";
import type { Scanner } from "../bytes/scanner.ts";
import type { CellBasis } from "../dataset/dataset.ts";

/** By Gmsh's numbers. A pyramid's functions are not polynomials, and its nodes' are taken instead. */
const TOPOLOGIES: Record<number, CellType> = {
  2: "edge",
  3: "triangle",
  4: "quadrangle",
  5: "tetrahedron",
  7: "prism",
  8: "hexahedron",
};

/** The functions that the values of a view multiply, for each type of cell. */
export type Scheme = ReadonlyMap<CellType, CellBasis>;

function readMatrix(scanner: Scanner): number[][] {
  const [rows, columns] = [scanner.natural("the number of rows"), scanner.natural("the number of columns")];
  scanner.checkCount(rows * Math.max(columns, 1), "coefficient");
  return indices(rows).map(() => indices(columns).map(() => scanner.number("a number (a coefficient)")));
}

/** Each function is a row of coefficients of monomials, in reference cells whose edge factors are [-1, 1]. */
function basisOf(scanner: Scanner, type: CellType, coefficients: number[][], powers: number[][]): CellBasis {
  const { factors } = CELLS[type];
  const degreeOf = (row: readonly number[]): number =>
    Math.max(...factors.map((axes) => sum(axes.map((axis) => row[axis] ?? 0))));
  const degree = powers.reduce((highest, row) => Math.max(highest, degreeOf(row)), 1);
  const arePowers = powers.every((row) => row.every((power) => Number.isInteger(power) && power >= 0));
  if (!arePowers || degree > MAX_DEGREE || coefficients[0]?.length !== powers.length) {
    scanner.fail(`This interpolation scheme needs a column for each monomial, and whole powers up to ${MAX_DEGREE}.`);
  }
  const valuesAt = (point: Vector): number[] => {
    const own = point.map((value, axis) =>
      factors.some((axes) => axes.length === 1 && axes[0] === axis) ? 2 * value - 1 : value,
    );
    const monomials = powers.map((row) => own.reduce((product, value, axis) => product * value ** (row[axis] ?? 0), 1));
    return coefficients.map((row) => sum(row.map((coefficient, term) => coefficient * monomials[term])));
  };
  return { degree, size: coefficients.length, valuesAt };
}

/** Reads what follows the name of an `$InterpolationScheme`. It is text even in a binary file. */
export function readScheme(scanner: Scanner): Scheme {
  const scheme = new Map<CellType, CellBasis>();
  for (let left = scanner.natural("the number of element types"); left > 0; left--) {
    const type = TOPOLOGIES[scanner.natural("an element type")];
    const count = scanner.checkCount(scanner.natural("the number of matrices"), "matrix entry");
    const [coefficients = [], powers = []] = indices(count).map(() => readMatrix(scanner));
    if (type) scheme.set(type, basisOf(scanner, type, coefficients, powers));
  }
  return scheme;
}
