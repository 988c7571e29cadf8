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
}

export interface PaintRequest extends ViewRequest {
  readonly camera: Camera;
  readonly size: Size;
  /** Device pixels in a pixel, for a picture that must stay sharp when enlarged. */
  readonly ratio?: number;
  readonly probes: readonly Vector[];
}

/** A point of the mesh: by its coordinates, or by what was drawn under the pointer. */
export type PickTarget =
  { readonly point: Vector } | { readonly layer: string; readonly patch: number; readonly reference: Vector };

/** The values at one point of a picture. */
export interface PointReading {
  readonly position: Vector;
  /** Where it is drawn, in the scene. */
  readonly drawnAt?: Vector;
  readonly cell: number;
  /** What is drawn, and the stored components of a vector or tensor. */
  readonly value?: number;
  readonly components: readonly { readonly label: string; readonly value: number }[];
  readonly regions: readonly string[];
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
