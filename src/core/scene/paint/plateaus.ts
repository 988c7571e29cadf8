import { nodalValues, type Quantity, quantityAt } from "../../analysis/quantity.ts";
import { cellNodes } from "../../field/dofs.ts";
import { valueAtFraction } from "../../figure/axis-scale.ts";
import type { CellPoint } from "../../mesh/locate.ts";
import { nodesOf } from "../../mesh/numbering.ts";
import { COLOUR_RESOLUTION, type ColourScale, LEVEL_ROUNDING, roundingAt } from "../colour-scale.ts";

/** The shares of the samples at which a field is near a level; at it but for rounding; and oscillating about it. */
export interface Flatness {
  readonly near: number;
  readonly exact: number;
  readonly oscillating: number;
}

/** Measures how flat a field is at any fraction of the scale. A field that only crosses a level is hardly flat there. */
export function flatnessOf(
  quantity: Quantity,
  scale: ColourScale,
  cellPoints: readonly CellPoint[],
): (level: number) => Flatness {
  const values = cellPoints.map((cellPoint) => quantityAt(quantity, cellPoint));
  const nodal = nodalValues(quantity);
  return (fraction: number): Flatness => {
    const level = valueAtFraction(scale, fraction);
    const rounding = roundingAt(scale, level);
    // A boundary value equal to the level does not cross it, but noise of any amplitude around it does.
    const margin = Math.min(rounding, LEVEL_ROUNDING.ofZero * (scale.high - scale.low));
    const [low, high] = [-1, 1].map((side) => valueAtFraction(scale, fraction + side * COLOUR_RESOLUTION));
    let near = 0;
    let exact = 0;
    let oscillating = 0;
    for (let at = 0; at < values.length; at++) {
      if (!(values[at] > low && values[at] < high)) continue;
      near++;
      const nodes = nodesOf(cellNodes(quantity.space), cellPoints[at].cell);
      const passes = (side: number): boolean => nodes.some((node) => side * (nodal[node] - level) > margin);
      if (Math.abs(values[at] - level) <= rounding) exact++;
      else if (passes(-1) && passes(1)) oscillating++;
    }
    const count = cellPoints.length || 1;
    return { near: near / count, exact: exact / count, oscillating: oscillating / count };
  };
}
