// Each free unknown of a high degree as the interpolant of degree 1 of those at its cell's vertices.

import { Floats, Ints } from "./arrays";
import { CellDofs } from "./cells";
import { Matrix } from "./sparse";

@unmanaged
class Interpolation {
  dofs: CellDofs;
  /** For each local node, the hat function of each of the cell's `corners` there. */
  hats: Floats;
  corners: i32;
  /** The row of each degree of freedom, or -1 if it is not free. */
  numbers: Ints;
  /** Flags the degrees of freedom that an earlier cell has dealt with. */
  isDone: Ints;
}

/** With `result`, fills its rows. Without, writes their lengths and gives the sum of those. */
export function interpolateFromVertices(
  from: i32,
  to: i32,
  interpolation: Interpolation,
  lengths: Ints,
  result: Matrix | null,
): f64 {
  const dofs = interpolation.dofs;
  const corners = interpolation.corners;
  let total: f64 = 0;
  for (let member = from; member < to; member++) {
    const nodes = dofs.nodes.from(member * dofs.size);
    for (let local = 0; local < dofs.size; local++) {
      const first = dofs.offset + nodes[local] * dofs.components;
      if (interpolation.isDone[first]) continue;
      interpolation.isDone[first] = 1;
      for (let component = 0; component < dofs.components; component++) {
        const numbers = interpolation.numbers.from(dofs.offset + component);
        const row = numbers[nodes[local] * dofs.components];
        if (row < 0) continue;
        let length = 0;
        for (let corner = 0; corner < corners; corner++) {
          const weight = interpolation.hats[local * corners + corner];
          const column = numbers[nodes[corner] * dofs.components];
          if (weight < 1e-10 || column < 0) continue;
          if (result) {
            result.columns[result.rowStarts[row] + length] = column;
            result.values[result.rowStarts[row] + length] = weight;
          }
          length++;
        }
        if (!result) lengths[row] = length;
        total += length;
      }
    }
  }
  return total;
}
