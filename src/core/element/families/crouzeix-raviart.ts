import { memo } from "../../base/memo.ts";
import { centroid } from "../../base/vector.ts";
import { CELLS, type CellType } from "../cell.ts";
import { elementFromSpan } from "../construct.ts";
import type { Element } from "../element.ts";
import { pointValue } from "../functional.ts";
import { scalarPolynomials } from "../orthogonal.ts";

/** Linear on a simplex, and continuous only at the midpoints of its sides [Crouzeix1973]. */
export const crouzeixRaviartElement = memo((cell: CellType): Element => {
  const { dimension, vertices } = CELLS[cell];
  return elementFromSpan(
    {
      cell,
      sobolevSpace: cell === "edge" ? "H1" : "L2",
      degree: 1,
      completeDegree: 1,
      functionalsOf: (entity) => {
        const isSide = CELLS[entity.type].dimension === dimension - 1;
        return isSide ? [pointValue(centroid(entity.vertices.map((vertex) => vertices[vertex])))] : [];
      },
    },
    scalarPolynomials(cell, 1),
  );
});
