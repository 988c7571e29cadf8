import type { Quantity } from "../../analysis/quantity.ts";
import type { ValueRange } from "../../analysis/value-range.ts";
import type { LagrangeField } from "../../field/field.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { ColourScale } from "../colour-scale.ts";
import type { LevelOfDetail } from "../geometry/buffer.ts";
import { patchCoefficients } from "../geometry/coefficients.ts";
import type { Patches } from "../geometry/patches.ts";
import { needsNoRefinement, type Refinement, tessellate } from "../geometry/tessellate.ts";
import type {
  Coefficients,
  Drawable,
  DrawableGeometry,
  Label,
  LegendEntry,
  Plane,
  ScenePlacement,
  Style,
} from "../picture.ts";
import type { View } from "../view.ts";
import type { PictureCache } from "./picture-cache.ts";

/** A field with the scalar that is drawn of it. */
export interface DrawnField {
  readonly field: LagrangeField;
  readonly quantity: Quantity;
  readonly scale: ColourScale;
  /** The range of the field's magnitude, which sizes arrows, crosses and deformations. */
  readonly magnitudes: ValueRange;
}

export interface PaintContext {
  readonly mesh: Mesh;
  readonly view: View;
  readonly placement: ScenePlacement;
  readonly plane?: Plane;
  readonly detail: LevelOfDetail;
  readonly cache: PictureCache;
  /** What moves the patches: a deformation, or the ground under an elevation. */
  readonly warp?: Quantity;
  readonly refinement: Refinement;
}

/** The parts of a picture while it is put together. */
export class LayerBuilder {
  readonly drawables: Drawable[] = [];
  /** The patches of each layer that can be picked. */
  readonly patches = new Map<string, Patches>();
  readonly legend: LegendEntry[] = [];
  readonly labels: Label[] = [];
  readonly notes: string[] = [];

  constructor(readonly context: PaintContext) {}

  coefficients(patches: Patches, quantity: Quantity): Coefficients {
    return this.context.cache.getOrBuild(["coefficients", patches, quantity], () =>
      patchCoefficients(patches, quantity),
    );
  }

  geometry(patches: Patches, refinement: Refinement): DrawableGeometry {
    const { cache, detail } = this.context;
    const detailKey = needsNoRefinement(patches, refinement) ? detail.originKey : detail.key;
    return cache.getOrBuild(["geometry", patches, detailKey, JSON.stringify(refinement)], () =>
      tessellate(patches, detail, refinement),
    );
  }

  /** A layer on parts of the mesh, which moves with it unless it `isFixed`. */
  add(
    role: string,
    patches: Patches,
    style: Style,
    parts: { geometry?: DrawableGeometry; paint?: Coefficients; isFixed?: boolean } = {},
  ): void {
    const { warp, refinement } = this.context;
    const id = this.newId(`${role} ${patches.type}`);
    const geometry =
      parts.geometry ?? this.geometry(patches, parts.isFixed ? { pieces: refinement.pieces } : refinement);
    this.drawables.push({
      id,
      geometry,
      paint: parts.paint,
      warp: warp && !parts.isFixed ? this.coefficients(patches, warp) : undefined,
      style,
    });
    if (style.pickable) this.patches.set(id, patches);
  }

  private newId(wanted: string): string {
    const taken = this.drawables.filter(({ id }) => id.startsWith(wanted)).length;
    return taken === 0 ? wanted : `${wanted} ${taken}`;
  }
}
