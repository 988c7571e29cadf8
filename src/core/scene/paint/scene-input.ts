import type { Quantity } from "../../analysis/quantity.ts";
import type { ValueRange } from "../../analysis/value-range.ts";
import type { Vector } from "../../base/vector.ts";
import type { LagrangeField } from "../../field/field.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { BasisMarks } from "../basis/dots.ts";
import type { Picture } from "../picture.ts";
import type { View, ViewSubject } from "../view.ts";

/** The cells of one dimension of a layer, with all that is known on them. */
export interface PartInput {
  readonly mesh: Mesh;
  readonly field?: LagrangeField;
  /** The field of `-color-by`. */
  readonly colours?: LagrangeField;
  /** In three channels. */
  readonly displacement?: Quantity;
  readonly ground?: LagrangeField;
}

/** What one layer draws, with ranges that may span a whole branch. A bare mesh has no ranges. */
export interface LayerInput {
  readonly subject: ViewSubject;
  readonly view: View;
  /** The mesh, and then any shells and beams of the same file. */
  readonly parts: readonly PartInput[];
  /** Of the chosen component. On a plot it covers the overlays and the other frames too. */
  readonly range?: ValueRange;
  /** Of the field's magnitude, which sizes arrows and crosses. */
  readonly magnitudes?: ValueRange;
  readonly colourRange?: ValueRange;
  /** Such as its file, if an earlier layer has another field of the same name. */
  readonly qualifier?: string;
  /** More curves of a plot, or particles over a picture. */
  readonly overlays?: readonly LagrangeField[];
  /** Frames spread over the branch, each with its caption, and then the present one if it is not among them. */
  readonly curves?: readonly { readonly field: LagrangeField; readonly label: string; readonly isSpread: boolean }[];
}

/** How far a deformation reaches: along each axis, and in any direction. */
export interface DisplacementRanges {
  readonly components: readonly ValueRange[];
  readonly largest: number;
}

export interface SceneInput {
  readonly layers: readonly LayerInput[];
  readonly displacements?: DisplacementRanges;
  readonly frame?: Picture["frame"];
  readonly probes: readonly Vector[];
  readonly basisMarks?: BasisMarks;
  readonly notes?: readonly string[];
}
