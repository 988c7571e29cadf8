import { cross, dot, spannedMeasure, type Vector } from "../base/vector.ts";
import { CELLS, type CellType, type Part } from "./cell.ts";

/** The determinant of a cell's Jacobian, given by columns. A curve or surface in a larger space has no sign, only its measure. */
export function signedMeasure(jacobian: readonly Vector[], dimension: number): number {
  if (jacobian.length < dimension) return spannedMeasure(jacobian);
  return dot(cross(jacobian[0], jacobian[1] ?? [0, 1, 0]), jacobian[2] ?? [0, 0, 1]);
}

/** An entity of a cell, and how its vertices are listed. */
export interface OrientedEntity {
  readonly dimension: number;
  /** Its place among the cell's entities of that dimension. */
  readonly index: number;
  /** The entity in its own reference cell, with the vertices in the order in which they are listed. */
  readonly relative: Part;
  /** Whether that is the order in which the reference cell lists them. */
  readonly isAligned: boolean;
}

/** Finds the entity that has these vertices of the cell, in whatever order. */
export function orientedEntity(cell: CellType, { type, vertices }: Part): OrientedEntity {
  const { dimension } = CELLS[type];
  const entities = CELLS[cell].parts[dimension];
  const index = entities.findIndex(
    (entity) => entity.type === type && vertices.every((vertex) => entity.vertices.includes(vertex)),
  );
  const places = vertices.map((vertex) => entities[index].vertices.indexOf(vertex));
  return {
    dimension,
    index,
    relative: { type, vertices: places },
    isAligned: places.every((place, at) => place === at),
  };
}

/** An edge or a face whose vertices are listed from its vertex `first` on, in its own direction or against it. */
export function reoriented({ type, vertices }: Part, first: number, isReversed: boolean): Part {
  const count = vertices.length;
  return { type, vertices: vertices.map((_, at) => vertices[(first + (isReversed ? count - at : at)) % count]) };
}
