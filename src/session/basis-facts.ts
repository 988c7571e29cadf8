import type { Vector } from "../core/base/vector.ts";
import type { FamilyName } from "../core/element/families.ts";
import type { Quadrature } from "../core/element/quadrature.ts";
import type { BasisChoice } from "../core/scene/basis/choice.ts";

/** The id of the item that the basis explorer draws. */
export const BASIS_ITEM = "basis";

export interface BasisFacts {
  /** With the family, the degree and the node brought within what the mesh allows. */
  readonly choice: BasisChoice;
  /** Those that exist on the mesh's cells. */
  readonly families: readonly FamilyName[];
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
