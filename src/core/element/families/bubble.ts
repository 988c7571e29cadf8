import { memo } from "../../base/memo.ts";
import { dot, type Vector } from "../../base/vector.ts";
import { CELLS, type CellType } from "../cell.ts";
import { elementFromSpan } from "../construct.ts";
import type { Element } from "../element.ts";
import { pointValue } from "../functional.ts";
import { scalarPolynomials } from "../orthogonal.ts";

/** P1 and the product of all barycentric coordinates [Arnold1984], nodal at the vertices and the centre. */
export const bubbleElement = memo((cell: CellType): Element => {
  const { barycentrics, centre, factors, vertices } = CELLS[cell];
  const bubble = (point: Vector): number[] => [
    barycentrics.reduce((product, { constant, slope }) => product * (constant + dot(slope, point)), 1),
  ];
  return elementFromSpan(
    {
      cell,
      sobolevSpace: "H1",
      degree: Math.max(...factors.map((axes) => axes.length + 1)),
      completeDegree: cell === "edge" ? 2 : 1,
      functionalsOf: (entity) => {
        if (entity.type === "point") return [pointValue(vertices[entity.vertices[0]])];
        return entity.type === cell ? [pointValue(centre)] : [];
      },
    },
    [...scalarPolynomials(cell, 1), bubble],
  );
});
