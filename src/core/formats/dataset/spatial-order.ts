import { indices } from "../../base/arrays.ts";
import { vectorOf } from "../../base/vector.ts";
import { mortonCodes, sortedByCode } from "../../mesh/morton.ts";
import type { ElementBlock } from "./dataset.ts";

// A mesher numbers vertices as it inserts them. In that order a solver would miss the cache at nearly every step.

/** Fewer points fit in the cache in any order. */
export const FEW_POINTS = 20_000;

/** The row of an element block that each cell comes from, and the cell of each row. */
export interface CellOrder {
  readonly rows: Int32Array;
  readonly cellOfRow: Int32Array;
}

/** The order of a file's points along a Morton curve, and so of its elements. */
export class SpatialOrder {
  private readonly codes: Int32Array;
  private readonly sortedPoints: Int32Array;

  constructor(points: Float64Array) {
    const [min, max] = [
      [Infinity, Infinity, Infinity],
      [-Infinity, -Infinity, -Infinity],
    ];
    for (const axis of indices(3)) {
      for (let at = axis; at < points.length; at += 3) {
        min[axis] = Math.min(min[axis], points[at]);
        max[axis] = Math.max(max[axis], points[at]);
      }
    }
    const bounds = { min: vectorOf(min), max: vectorOf(max) };
    this.codes = mortonCodes(points.length / 3, (point, axis) => points[3 * point + axis], bounds);
    this.sortedPoints = sortedByCode(this.codes);
  }

  pointAt(place: number): number {
    return this.sortedPoints[place];
  }

  /** Elements are sorted by the code of their first node. */
  sort({ nodes: { items }, shape: { size } }: ElementBlock, { rows, cellOfRow }: CellOrder): CellOrder {
    const [codes, places] = [new Int32Array(rows.length), new Int32Array(rows.length)];
    for (let cell = 0; cell < rows.length; cell++) codes[cell] = this.codes[items[rows[cell] * size]];
    const order = sortedByCode(codes);
    for (let place = 0; place < order.length; place++) {
      places[order[place]] = place;
      order[place] = rows[order[place]];
    }
    const sortedCellOfRow = new Int32Array(cellOfRow.length);
    for (let row = 0; row < cellOfRow.length; row++) sortedCellOfRow[row] = places[cellOfRow[row]];
    return { rows: order, cellOfRow: sortedCellOfRow };
  }
}
