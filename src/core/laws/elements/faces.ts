import { indices } from "../../base/arrays.ts";
import { memo, memoPerObject } from "../../base/memo.ts";
import { scale, vectorOf } from "../../base/vector.ts";
import { CELLS, type CellType, embed, embeddingOf, sideType } from "../../element/cell.ts";
import { acrossSide, type CellPart, sideInCell } from "../../mesh/adjacency.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { periodicImages } from "../../mesh/periodic.ts";
import { sideNeighbours } from "../../mesh/topology.ts";
import { boxTypeOf } from "./collocation.ts";
import { spectralCell } from "./spectral-cell.ts";

/** A side of a cell, with its nodes in the order that the cell across it lists its own. */
export interface FaceNodes {
  readonly cell: number;
  /** Twice the axis that crosses it, plus 1 where that axis ends. */
  readonly side: number;
  readonly nodes: readonly number[];
}

export interface Face {
  /** Among the sides of the mesh. */
  readonly entity: number;
  readonly inner: FaceNodes;
  readonly outer?: FaceNodes;
}

const traceOn = memo((type: CellType, degree: number, ...vertices: number[]): Omit<FaceNodes, "cell"> => {
  const { dimension } = CELLS[type];
  const { origin, axes } = embeddingOf(type, { type: sideType(vertices.length), vertices });
  const axis = indices(dimension).findIndex((each) => axes.every((along) => along[each] === 0));
  const inSteps = { origin: scale(origin, degree), axes };
  const nodes = spectralCell(dimension - 1, degree).steps.map((steps) =>
    spectralCell(dimension, degree).nodeAt(embed(inSteps, vectorOf(steps))),
  );
  return { side: 2 * axis + origin[axis], nodes };
});

/** Every side once, in the order of the cells. Two that a period joins are one. */
export const facesOf = memoPerObject((mesh: Mesh, degree: number): Face[] => {
  const type = boxTypeOf(mesh);
  const traceOf = ({ cell, part }: CellPart): FaceNodes => ({ cell, ...traceOn(type, degree, ...part.vertices) });
  const twins = periodicImages(mesh);
  const faces = indices(sideNeighbours(mesh).cells.length / 2).flatMap((entity) => {
    const inner = sideInCell(mesh, entity, 0);
    if (!inner || (twins.get(entity)?.side ?? entity) < entity) return [];
    const outer = acrossSide(mesh, entity, inner);
    return [{ entity, inner: traceOf(inner), outer: outer && traceOf(outer) }];
  });
  return faces.sort((a, b) => a.inner.cell - b.inner.cell);
});
