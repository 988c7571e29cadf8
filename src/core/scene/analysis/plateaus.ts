import { indices, sum } from "../../base/arrays.ts";
import { addScaled, spannedMeasure, subtract } from "../../base/vector.ts";
import { cellNodes } from "../../field/space.ts";
import { CellMap } from "../../mesh/geometry.ts";
import { nodesOf } from "../../mesh/numbering.ts";
import { type ColourScale, INDISTINCT, roundingAt, valueAtFraction } from "../colour-scale.ts";
import type { Patches } from "../geometry/patches.ts";
import { type Simplex, simplicesOf } from "../geometry/simplices.ts";
import type { Plane } from "../picture.ts";
import { nodalValues, type Quantity, quantityAt, type Spot } from "./quantity.ts";

const MAX_PATCHES = 1500;
const SAMPLE_COUNT = 1500;
/** The steps of a Kronecker sequence, whose points fall in line with no grid. */
const IRRATIONALS = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5), Math.sqrt(7)];

function scattered(index: number, axis: number): number {
  return ((index + 1) * IRRATIONALS[axis]) % 1;
}

/** A point of a simplex: the gaps between sorted numbers are evenly distributed barycentric coordinates. */
function spotIn(cell: number, simplex: Simplex, index: number): Spot {
  const cuts = indices(simplex.length - 1).map((axis) => scattered(index, axis));
  const ends = [0, ...cuts.sort((a, b) => a - b), 1];
  const reference = simplex.reduce<Spot["reference"]>(
    (total, corner, at) => addScaled(total, corner.reference, ends[at + 1] - ends[at]),
    [0, 0, 0],
  );
  return { cell, reference };
}

/** Points spread over patches, or over their cut by a plane, in proportion to area or volume. */
export function samplesOf(all: readonly Patches[], plane?: Plane): Spot[] {
  const stride = Math.ceil(sum(all.map(({ cells }) => cells.length)) / MAX_PATCHES);
  const pieces = all.flatMap((patches) => {
    const map = new CellMap(patches.mesh);
    return indices(Math.floor(patches.cells.length / stride)).flatMap((group) => {
      const patch = Math.floor(stride * (group + scattered(group, 3)));
      return simplicesOf(map, patches, patch, 1, plane).map((simplex) => ({
        cell: patches.cells[patch],
        simplex,
        measure: spannedMeasure(simplex.slice(1).map(({ position }) => subtract(position, simplex[0].position))) || 0,
      }));
    });
  });
  const share = sum(pieces.map(({ measure }) => measure)) / SAMPLE_COUNT;
  const spots: Spot[] = [];
  let covered = 0;
  for (const { cell, simplex, measure } of pieces) {
    covered += measure;
    while ((spots.length + 0.5) * share < covered && spots.length < SAMPLE_COUNT)
      spots.push(spotIn(cell, simplex, spots.length));
  }
  return spots;
}

/** The shares of the samples at which a field is at a level but for rounding, and at which it wavers about it. */
export interface Flatness {
  readonly exact: number;
  readonly wavering: number;
}

/** Measures how flat a field is at any fraction of the scale. A field that only crosses a level is hardly flat there. */
export function flatnessOf(
  quantity: Quantity,
  scale: ColourScale,
  spots: readonly Spot[],
): (level: number) => Flatness {
  const values = spots.map((spot) => quantityAt(quantity, spot));
  const nodal = nodalValues(quantity);
  return (fraction: number): Flatness => {
    const level = valueAtFraction(scale, fraction);
    const rounding = roundingAt(scale, level);
    const [low, high] = [-1, 1].map((side) => valueAtFraction(scale, fraction + side * INDISTINCT));
    let exact = 0;
    let wavering = 0;
    for (let at = 0; at < values.length; at++) {
      if (!(values[at] > low && values[at] < high)) continue;
      const nodes = nodesOf(cellNodes(quantity.space), spots[at].cell);
      const passes = (side: number): boolean => nodes.some((node) => side * (nodal[node] - level) > rounding);
      if (Math.abs(values[at] - level) <= rounding) exact++;
      else if (passes(-1) && passes(1)) wavering++;
    }
    return { exact: exact / (spots.length || 1), wavering: wavering / (spots.length || 1) };
  };
}
