import type { Scalar } from "../../compiler/graph.ts";

/** Numbers that are the same for every cell: a row of `width` for each point. */
export interface BasisTable {
  readonly width: number;
  readonly values: Float64Array;
}

/** Numbers that differ from cell to cell, such as the degrees of freedom of a field. */
export interface CellData {
  readonly width: number;
}

/** How a kernel finds the value of a leaf of the graph at a point. */
export type Leaf =
  /** The sum of the table's row times the cell's data, taken from `first` in steps of `stride`. */
  | {
      readonly kind: "expansion";
      readonly table: BasisTable;
      readonly data: CellData;
      readonly first: number;
      readonly stride: number;
      /** Whether it is the same at every point of a cell. */
      readonly uniform: boolean;
    }
  /** A number of the cell's data for each point, from `first` on. */
  | { readonly kind: "pointwise"; readonly data: CellData; readonly first: number }
  | { readonly kind: "weight"; readonly table: BasisTable };

/** At each point: coefficient × test function × trial function, for every pair of them. */
export interface Product {
  readonly coefficient: Scalar;
  readonly test?: BasisTable;
  readonly trial?: BasisTable;
}

/** A block of an element matrix, an element vector or a number: a sum of products, summed over the points. */
export type Output = readonly Product[];

/** What a kernel computes for each cell. */
export interface Program {
  readonly pointCount: number;
  readonly outputs: readonly Output[];
  /** Whether each point keeps its own value of every output, instead of adding to a sum. */
  readonly perPoint: boolean;
  leafOf(node: Scalar): Leaf;
}

export function outputWidth([{ test, trial }]: Output): number {
  return (test?.width ?? 1) * (trial?.width ?? 1);
}
