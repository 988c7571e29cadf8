import { indices } from "../../base/arrays.ts";
import { memo } from "../../base/memo.ts";
import type { Vector } from "../../base/vector.ts";
import type { CellType, Part } from "../cell.ts";
import { brokenElement, numberEntityDofs } from "../construct.ts";
import type { Element } from "../element.ts";
import { type Functional, pointValue } from "../functional.ts";
import { lagrangeBasis } from "../lagrange-basis.ts";
import { interiorLattice, interiorNodes, latticePoints } from "../lattice.ts";

/** It is written out, and not built from a span, because Silvester's formula [Silvester1969] is exact and costs nothing to set up. */
export const lagrangeElement = memo((cell: CellType, degree: number): Element => {
  const nodes = latticePoints(cell, degree);
  // Numbering a finely subdivided mesh uses very high degrees, and needs none of these.
  const functionals = memo(() => nodes.map((node) => pointValue(node)));
  const countOn = ({ type }: Part): number =>
    degree === 0 ? Number(type === cell) : interiorLattice(type, degree).length;
  return {
    cell,
    size: nodes.length,
    valueShape: [],
    sobolevSpace: degree === 0 ? "L2" : "H1",
    map: "identity",
    degree,
    completeDegree: degree,
    isBroken: degree === 0,
    isNodal: true,
    entityDofs: numberEntityDofs(cell, countOn),
    get functionals(): Functional[] {
      return functionals();
    },
    nodes,
    transformation: (entity) => ({
      locals: degree > 0 ? interiorNodes(cell, degree, entity) : indices(countOn(entity)),
    }),
    tabulate: (points: readonly Vector[], axes: readonly number[]) =>
      lagrangeBasis(cell, degree).tabulate(points, axes),
  };
});

export function discontinuousElement(cell: CellType, degree: number): Element {
  return brokenElement(lagrangeElement(cell, degree));
}
