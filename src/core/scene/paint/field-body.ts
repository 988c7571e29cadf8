import { quantityName } from "../../analysis/quantity.ts";
import { CELLS } from "../../element/cell.ts";
import type { LagrangeSpace } from "../../field/space.ts";
import { valueAtFraction } from "../../figure/axis-scale.ts";
import { formatNumber } from "../../figure/ticks.ts";
import { formatLevel, levelFractions, roundingAt } from "../colour-scale.ts";
import type { Patches } from "../geometry/patches.ts";
import { steepIsolines } from "../geometry/steep-isolines.ts";
import { hasThreshold, isSliced } from "../options/conditions.ts";
import { type Plane, SHADING, type Style } from "../picture.ts";
import { addBody, addCuts, cutsOf, isosurfacesOf, translucency } from "./body.ts";
import { type Categories, categoryCoefficients } from "./categories.ts";
import type { DrawnField, LayerBuilder, PaintOf } from "./layer-builder.ts";
import { fillsSolid } from "./markers.ts";
import { addFaintSurface } from "./outline.ts";
import { dotWidth } from "./particles.ts";

/** Of the greatest depth: shallower water is not drawn, since it would flicker against the ground. */
const DRY_DEPTH = 1e-3;
const SEVERAL_ISOSURFACES_OPACITY = 0.4;
/** Of more levels, a note gives the first and the last. */
const MAX_WRITTEN_LEVELS = 5;

/** Each with its value in writing. */
function isosurfaceLevels(
  { context: { view } }: LayerBuilder,
  { shape: { scale } }: DrawnField,
): { level: number; written: string }[] {
  if (view.isoValues.length > 0) return view.isoValues.map((level) => ({ level, written: formatNumber(level, 6) }));
  const fractions = levelFractions(scale.levels);
  return (fractions.length > 0 ? fractions : [scale.levels.origin]).map((fraction) => ({
    level: view.isoValue ?? valueAtFraction(scale, fraction),
    written: formatLevel(scale, fraction, 4),
  }));
}

function listOf(levels: readonly string[]): string {
  return (levels.length > MAX_WRITTEN_LEVELS ? [levels[0], "…", levels.at(-1)] : levels).join(", ");
}

function addIsosurfaces(builder: LayerBuilder, drawn: DrawnField, own: Style, paintOf: PaintOf): void {
  const { view, isOverlaid } = builder.context;
  const { quantity, scale } = drawn.shape;
  const levels = isosurfaceLevels(builder, drawn);
  const style: Style = {
    ...own,
    hollow: false,
    isolines: false,
    shading: view.colourBy ? SHADING.gentle : SHADING.strong,
    ...translucency(builder.context, levels.length > 1 ? SEVERAL_ISOSURFACES_OPACITY : 1),
  };
  const [found, missed]: string[][] = [[], []];
  for (const { level, written } of levels) {
    // A plateau at the level then counts as above it, whatever its rounding.
    const surfaces = isosurfacesOf(builder, quantity, level - roundingAt(scale, level), style.isSorted === true);
    for (const { patches, geometry } of surfaces)
      builder.addSurface("isosurface", patches, style, paintOf(patches), geometry);
    (surfaces.length > 0 ? found : missed).push(written);
  }
  const name = view.colourBy || isOverlaid ? quantityName(drawn.field, view.component) : undefined;
  const surfaces = found.length > 1 ? "Isosurfaces" : "Isosurface";
  if (found.length > 0) builder.notes.push(`${surfaces}${name ? ` of ${name}` : ""} at ${listOf(found)}`);
  if (missed.length > 0)
    builder.notes.push(`${name ?? "The field"} does not pass through ${listOf(missed)} inside any cell`);
}

/** Where colours show a thin layer, its crowded isolines are left out, as they are anywhere. */
function addSteepIsolines(builder: LayerBuilder, { quantity, scale }: DrawnField, hasSurface: boolean): void {
  const { mesh, view, detail, cache, warp, selection } = builder.context;
  const isBare = !view.fill || view.colourMap === "bw";
  if (!(isBare || view.iso) || mesh.mapDimension < 2 || warp || view.shrink) return;
  const style: Style = isBare ? { colour: "map", width: 1.5 } : { colour: "contrast", width: 1, opacity: 0.55 };
  const add = (id: string, all: readonly Patches[], plane: Plane | undefined): void => {
    const key = [
      id,
      quantity,
      selection,
      detail.key,
      JSON.stringify([scale.low, scale.high, scale.log, scale.levels, plane]),
    ];
    const lines = cache.getOrBuild(key, () => steepIsolines(all, quantity, scale, detail, plane));
    if (!lines) return;
    const { geometry, paint, isWhole } = lines;
    builder.addDrawable({ id, geometry, paint, style: { ...style, elevated: view.elevation, clipped: !plane } });
    if (!isWhole) builder.notes.push("Zoom in to see all isolines of layers thinner than a pixel");
  };
  if (hasSurface) add("steep isolines", selection.surface(), undefined);
  for (const { plane, contours } of cutsOf(builder)) {
    add(
      "steep isolines of the cut",
      contours.map(({ patches }) => patches),
      plane,
    );
  }
}

/** Whether float32's rounding, times the Lebesgue constant of equispaced nodes, can move a colour by 5 % of the range. */
function isDegreeTooHigh({ mesh, degree }: LagrangeSpace): boolean {
  const alongEdge = 2 ** (degree + 1) / (Math.E * degree * Math.log(degree));
  return degree > 2 && mesh.cells.some(({ type }) => 6e-8 * alongEdge ** CELLS[type].factors.length > 0.05);
}

function bodyStyle({ context }: LayerBuilder, { scale }: DrawnField): Style {
  const { mesh, view, placement, warp, isOverlaid } = context;
  return {
    colour: view.categories ? "label" : "map",
    hollow: !view.fill,
    halo: isOverlaid && !view.fill,
    isolines: mesh.mapDimension > 1,
    edges: view.edges,
    lattice: view.lattice ? mesh.order : undefined,
    elevated: view.elevation,
    shading: placement.isFlat ? 0 : SHADING.gentle,
    pickable: true,
    width: mesh.mapDimension === 0 ? dotWidth(mesh) : 5,
    hiddenBelow: view.topography && warp ? DRY_DEPTH * Math.abs(scale.range.max) : undefined,
    ...translucency(context),
  };
}

export function addFieldBody(builder: LayerBuilder, drawn: DrawnField, categories: Categories | undefined): void {
  const { mesh, view, warp, selection, cache } = builder.context;
  const { quantity } = drawn;
  if (isDegreeTooHigh(quantity.space)) builder.notes.push("At this degree, colours near corners may be wrong");
  const paintOf: PaintOf = (patches) =>
    categories
      ? cache.getOrBuild(["labels", patches, quantity, [...categories].join()], () =>
          categoryCoefficients(patches, quantity, categories),
        )
      : builder.coefficients(patches, quantity);
  const style = bodyStyle(builder, drawn);
  if (view.topography && warp) {
    for (const patches of selection.surface())
      builder.add("ground", patches, { colour: "#b9a88c", shading: SHADING.strong });
  }
  const isSolid = mesh.mapDimension === 3;
  const isIsosurface = isSolid && view.iso;
  if (!isIsosurface && !(isSolid && view.volume) && !fillsSolid(builder)) {
    addBody(builder, style, paintOf);
    addSteepIsolines(builder, drawn, !isSliced(view));
    if (hasThreshold(view) && !isSliced(view)) addFaintSurface(builder);
    return;
  }
  // An isosurface that lies in the plane would flicker through the cut.
  const inset = view.fill && !view.volume ? 0.5 : 0;
  if (isIsosurface && !isSliced(view)) addIsosurfaces(builder, drawn, { ...style, clipped: view.cut, inset }, paintOf);
  if (!view.volume) {
    addCuts(builder, style, paintOf);
    addSteepIsolines(builder, drawn, false);
  }
  addFaintSurface(builder);
}
