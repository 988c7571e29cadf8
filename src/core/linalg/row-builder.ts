import { GrowingArray } from "../base/arrays.ts";
import type { RectangularMatrix } from "./sparse.ts";

/** Collects a matrix row by row, in ordinary arrays. Capacity that is never written to takes no physical memory. */
export class RowBuilder {
  private readonly starts: GrowingArray<Int32Array>;
  private readonly columns: GrowingArray<Int32Array>;
  private readonly values: GrowingArray<Float64Array>;

  constructor(rows: number, expectedEntries: number) {
    this.starts = new GrowingArray<Int32Array>(Int32Array, rows + 1);
    this.columns = new GrowingArray<Int32Array>(Int32Array, expectedEntries);
    this.values = new GrowingArray<Float64Array>(Float64Array, expectedEntries);
    this.starts.push(0);
  }

  add(column: number, value: number): void {
    this.columns.push(column);
    this.values.push(value);
  }

  endRow(): void {
    this.starts.push(this.columns.length);
  }

  finish(width: number): RectangularMatrix {
    const { columns, values } = this;
    const rowStarts = this.starts.finish();
    const pattern = { size: rowStarts.length - 1, rowStarts, columns: columns.items.subarray(0, columns.length) };
    return { pattern, values: values.items.subarray(0, values.length), width };
  }
}
