import { memoPerObject } from "../base/memo.ts";
import { dot, dualBasis, subtract, type Vector, vectorOf } from "../base/vector.ts";
import { CELLS, type CellType, embeddingOf, type Part } from "./cell.ts";
import type { Element, OrientedDofs } from "./element.ts";
import { type Interpolation, interpolationOf } from "./functional.ts";

const closureOf = memoPerObject((element: Element, type: CellType, ...vertices: number[]): OrientedDofs => {
  const byEntity = CELLS[type].parts
    .flat()
    .map((entity) => element.transformation({ ...entity, vertices: entity.vertices.map((local) => vertices[local]) }));
  const hasSigns = byEntity.some(({ signs }) => signs);
  return {
    locals: byEntity.flatMap(({ locals }) => locals),
    signs: hasSigns ? byEntity.flatMap(({ locals, signs }) => signs ?? locals.map(() => 1)) : undefined,
  };
});

/**
 * The degrees of freedom of a part of the cell and of its vertices and edges, which decide the trace there. Their
 * order and signs depend only on how the part's vertices are listed, so two cells that share the part agree on them.
 */
export function closureDofs(element: Element, part: Part): OrientedDofs {
  return closureOf(element, part.type, ...part.vertices);
}

/** How the degrees of freedom of a part's closure follow from values on the part. */
export interface PartInterpolation extends Partial<Interpolation> {
  /** The cell's own numbers for them. */
  readonly locals: readonly number[];
  /** In the part's reference cell. Without a matrix, the degrees of freedom are the values there. */
  readonly points: readonly Vector[];
}

const interpolationOnPart = memoPerObject(
  (element: Element, type: CellType, ...vertices: number[]): PartInterpolation => {
    const { locals } = closureOf(element, type, ...vertices);
    const { points, matrix } = element.isNodal
      ? { points: locals.map((local) => element.nodes[local]), matrix: undefined }
      : interpolationOf(locals.map((local) => element.functionals[local]));
    const { origin, axes } = embeddingOf(element.cell, { type, vertices });
    const dualAxes = dualBasis(axes);
    const inPart = (point: Vector): Vector => vectorOf(dualAxes.map((dual) => dot(dual, subtract(point, origin))));
    return { locals, points: type === element.cell ? points : points.map(inPart), matrix };
  },
);

export function partInterpolation(element: Element, part: Part): PartInterpolation {
  return interpolationOnPart(element, part.type, ...part.vertices);
}
