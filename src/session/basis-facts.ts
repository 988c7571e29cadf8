import type { Vector } from "../core/base/vector.ts";
import type { Quadrature } from "../core/element/quadrature.ts";
import type { BasisChoice } from "../core/scene/basis/families.ts";

/** The id of the item that the basis explorer draws. */
export const BASIS_ITEM = "basis";

export interface BasisFacts {
  /** With the degree and the node brought within their limits. */
  readonly choice: BasisChoice;
  readonly size: number;
  readonly mapDimension: number;
  readonly position: readonly number[];
  /** Such as "on an edge". */
  readonly place: string;
  /** How many cells have the node. */
  readonly cells: number;
  /** On a solid: the normal of the outside, or of the cut, where the node is. */
  readonly outward?: Vector;
  readonly rule?: Quadrature;
  /** Of a scalar function on a reference cell. */
  readonly integrals?: { readonly byRule: number; readonly exact: number };
}
