import type { Vector } from "../../core/base/vector.ts";
import type { Size } from "../../core/figure/shapes.ts";
import type { Camera } from "../../core/scene/camera.ts";
import type { View } from "../../core/scene/view.ts";

/** One frame of one item, with the view options that the user has set. */
export interface ViewRequest {
  readonly item: string;
  /** One that is not whole asks for a blend of the two frames around it. */
  readonly frame: number;
  readonly view: Partial<View>;
  /** The layer that numbers, charts and saved data are of; the first by default. */
  readonly layer?: number;
}

export interface PaintRequest extends ViewRequest {
  readonly camera: Camera;
  readonly size: Size;
  /** Device pixels in a pixel, for a picture that must stay sharp when enlarged. */
  readonly ratio?: number;
  readonly probes: readonly Vector[];
}

/** What was drawn under the pointer. */
export interface PickedPatch {
  readonly layer: number;
  readonly drawable: string;
  readonly patch: number;
  readonly reference: Vector;
  /** Among the placement's copies, and the sections of its revolution. One that is swept has no section. */
  readonly copy: number;
  readonly section?: number;
}

/** A point of the mesh: by its coordinates, or by what was drawn there. */
export type PickTarget = { readonly point: Vector } | PickedPatch;

export interface NamedValue {
  readonly name: string;
  readonly value: number;
  readonly units: string;
}

/** The values at one point of a picture. */
export interface PointReading {
  /** The layer that was hit, or else the first that holds the point. The next four entries are its own. */
  readonly layer: number;
  readonly cell: number;
  /** What the colours or the curve show, and the stored components of a vector or tensor. */
  readonly value?: number;
  readonly components: readonly { readonly label: string; readonly value: number }[];
  readonly regions: readonly string[];
  /** Of the other fields that are drawn. */
  readonly others: readonly NamedValue[];
  /** In the mesh at rest. */
  readonly position: Vector;
  /** On a mirror image or another copy: where that has the point. */
  readonly imagePosition?: Vector;
  /** Where it is drawn, in the scene. */
  readonly drawnAt?: Vector;
}

export interface Statistics {
  readonly rows: readonly { readonly name: string; readonly value: number; readonly place?: Vector }[];
}

export const STATISTICS = ["min and max", "integral", "mean", "L2 norm"] as const;

export type ChartRequest =
  | { readonly kind: "line"; readonly ends: readonly [Vector, Vector] }
  | { readonly kind: "boundary"; readonly domain: string }
  | { readonly kind: "probes" | "spectrum"; readonly probes: readonly Vector[] }
  | { readonly kind: "history"; readonly statistic: (typeof STATISTICS)[number] };
