import type { Quantity } from "../../analysis/quantity.ts";
import type { ValueRange } from "../../analysis/value-range.ts";
import type { Vector } from "../../base/vector.ts";
import { embed, embeddingOf } from "../../element/cell.ts";
import type { LagrangeField } from "../../field/field.ts";
import type { CellPoint } from "../../mesh/locate.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { typeOf } from "../../mesh/mesh.ts";
import type { ColourScale } from "../colour-scale.ts";
import type { LevelOfDetail } from "../geometry/buffer.ts";
import { patchCoefficients } from "../geometry/coefficients.ts";
import { attachmentOf, type Patches } from "../geometry/patches.ts";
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
import type { Selection } from "./selection.ts";

export interface ScaledQuantity {
  readonly quantity: Quantity;
  readonly scale: ColourScale;
}

/** A field with the scalar that gives its colours. */
export interface DrawnField extends ScaledQuantity {
  readonly field: LagrangeField;
  /** What isosurfaces are taken of: the same, unless another field gives the colours. */
  readonly shape: ScaledQuantity;
  /** The range of the field's magnitude, which sizes arrows and crosses. */
  readonly magnitudes: ValueRange;
}

/** For one part of a layer. */
export interface PaintContext {
  readonly mesh: Mesh;
  readonly view: View;
  readonly placement: ScenePlacement;
  /** What lies in front of it is removed, unless only slices are drawn. */
  readonly plane?: Plane;
  readonly selection: Selection;
  readonly detail: LevelOfDetail;
  readonly cache: PictureCache;
  /** What moves the patches: a deformation, or the ground under an elevation. */
  readonly warp?: Quantity;
  /** The velocity of a flow texture, in three channels. */
  readonly flow?: Quantity;
  readonly refinement: Refinement;
  /** Whether an earlier layer shows the shape of the same mesh. */
  readonly isRepeated: boolean;
  /** Whether it may lie on the colours of an earlier layer. */
  readonly isOverlaid: boolean;
}

export interface PaintedPart {
  readonly builder: LayerBuilder;
  readonly drawn?: DrawnField;
}

export type PaintOf = (patches: Patches) => Coefficients | undefined;

/** Finds the point of the mesh that is drawn at some reference coordinates of a patch. */
export type PatchLocator = (patch: number, reference: Vector) => CellPoint | undefined;

/** What the parts of one layer add up to. */
export class LayerContents {
  readonly drawables: Drawable[] = [];
  /** By the id of each drawable that can be picked. */
  readonly locators = new Map<string, { readonly mesh: Mesh; readonly locate: PatchLocator }>();
  readonly legend: LegendEntry[] = [];
  readonly labels: Label[] = [];
  readonly notes: string[] = [];
}

function locatorOf(patches: Patches): PatchLocator {
  return (patch: number, reference: Vector): CellPoint | undefined => {
    if (!(patch in patches.cells)) return undefined;
    const { cell, part } = attachmentOf(patches, patch);
    return { cell, reference: embed(embeddingOf(typeOf(patches.mesh.cells, cell), part), reference) };
  };
}

/** Adds one part of a layer to its contents. */
export class LayerBuilder {
  readonly legend: LegendEntry[];
  readonly labels: Label[];
  readonly notes: string[];

  constructor(
    readonly context: PaintContext,
    private readonly contents: LayerContents,
  ) {
    ({ legend: this.legend, labels: this.labels, notes: this.notes } = contents);
  }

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

  /** A drawable on parts of the mesh, which moves with it unless it `isFixed`. */
  add(
    role: string,
    patches: Patches,
    style: Style,
    parts: { geometry?: DrawableGeometry; paint?: Coefficients; isFixed?: boolean } = {},
  ): void {
    const { warp, refinement } = this.context;
    const { paint, isFixed } = parts;
    const geometry = parts.geometry ?? this.geometry(patches, isFixed ? { pieces: refinement.pieces } : refinement);
    const moves = warp && !isFixed ? this.coefficients(patches, warp) : undefined;
    this.addDrawable({ id: `${role} ${patches.type}`, geometry, paint, warp: moves, style }, locatorOf(patches));
  }

  /** A surface that shows the field, under the flow's texture if there is one. */
  addSurface(role: string, patches: Patches, style: Style, paint?: Coefficients, geometry?: DrawableGeometry): void {
    const { flow } = this.context;
    this.add(role, patches, style, { paint, geometry });
    if (!flow) return;
    const texture = { colour: "ink", isFlowTexture: true, clipped: style.clipped, opacity: style.opacity } as const;
    this.add(`flow on ${role}`, patches, texture, { paint: this.coefficients(patches, flow), geometry });
  }

  addDrawable(drawable: Drawable, locate?: PatchLocator): void {
    const { drawables, locators } = this.contents;
    const taken = drawables.filter(({ id }) => id.startsWith(drawable.id)).length;
    const id = taken === 0 ? drawable.id : `${drawable.id} ${taken}`;
    drawables.push({ ...drawable, id });
    if (locate && drawable.style.pickable) locators.set(id, { mesh: this.context.mesh, locate });
  }
}
