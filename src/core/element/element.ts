import { memo, memoPerObject } from "../base/memo.ts";
import { distance, dot, dualBasis, subtract, type Vector, vectorOf } from "../base/vector.ts";
import { CELLS, type CellType, embed, embeddingOf, type Part } from "./cell.ts";
import { lagrangeBasis } from "./lagrange.ts";
import { latticePoints } from "./lattice.ts";

/** Shape functions on a reference cell. */
export interface Element {
  readonly size: number;
  /** The degree of the Lagrange space that holds them. */
  readonly degree: number;
  /** A point for each function; for a nodal element, the one where it is 1 and the others 0. */
  readonly nodes: readonly Vector[];
  /** A row per point: every function (one `component` of it, if it is a vector), differentiated along `axes`. */
  tabulate(points: readonly Vector[], axes: readonly number[], component: number): Float64Array;
}

export const lagrangeElement = memo((type: CellType, degree: number): Element => {
  const basis = lagrangeBasis(type, degree);
  const tabulate = (points: readonly Vector[], axes: readonly number[]): Float64Array => basis.tabulate(points, axes);
  return { size: basis.size, degree, nodes: latticePoints(type, degree), tabulate };
});

/** An element given by `shapes(point, component)`, whose functions are polynomials of at most this degree. */
export function polynomialElement(
  type: CellType,
  degree: number,
  nodes: readonly Vector[],
  shapes: (point: Vector, component: number) => ArrayLike<number>,
): Element {
  const basis = lagrangeBasis(type, degree);
  const size = nodes.length;
  const atLattice = memo((component: number) => latticePoints(type, degree).map((point) => shapes(point, component)));
  const tabulate = (points: readonly Vector[], axes: readonly number[], component: number): Float64Array => {
    const lagrange = basis.tabulate(points, axes);
    const table = new Float64Array(points.length * size);
    for (let row = 0; row < points.length; row++) {
      atLattice(component).forEach((values, node) => {
        const weight = lagrange[row * basis.size + node];
        for (let shape = 0; shape < size; shape++) table[row * size + shape] += weight * values[shape];
      });
    }
    return table;
  };
  return { size, degree, nodes, tabulate };
}

/** P1 plus the product of all barycentric coordinates, made nodal at the vertices and the centre. */
export const bubbleElement = memo((type: CellType): Element => {
  const { barycentrics, centre, factors, vertices } = CELLS[type];
  const product = (point: Vector): number =>
    barycentrics.reduce((total, { constant, slope }) => total * (constant + dot(slope, point)), 1);
  const degree = Math.max(...factors.map((axes) => axes.length + 1));
  return polynomialElement(type, degree, [...vertices, centre], (point) => {
    const bubble = product(point) / product(centre);
    const hats = lagrangeBasis(type, 1).values(point);
    return [...hats.map((hat) => hat - bubble / vertices.length), bubble];
  });
});

/** The element's nodes that lie on a part of the cell, in an order that depends on the part's own vertices alone. */
export interface Trace {
  readonly locals: readonly number[];
  /** In the part's reference cell. */
  readonly points: readonly Vector[];
}

const knownTraces = memoPerObject((_element: Element): Map<string, Trace> => new Map());

export function traceOf(element: Element, type: CellType, part: Part): Trace {
  const known = knownTraces(element).get(part.vertices.join());
  if (known) return known;
  const embedding = embeddingOf(type, part);
  const duals = dualBasis(embedding.axes);
  const onPart = element.nodes.flatMap((node, local) => {
    const point = vectorOf(duals.map((dual) => dot(dual, subtract(node, embedding.origin))));
    return distance(embed(embedding, point), node) < 1e-9 ? [{ local, point }] : [];
  });
  const rank = ({ point }: { point: Vector }): number => dot(point, [1, 1e3, 1e6]);
  onPart.sort((a, b) => rank(a) - rank(b));
  const trace = { locals: onPart.map(({ local }) => local), points: onPart.map(({ point }) => point) };
  knownTraces(element).set(part.vertices.join(), trace);
  return trace;
}
