import { boxDiagonal } from "../../base/vector.ts";
import { CELLS } from "../../element/cell.ts";
import type { LagrangeSpace } from "../../field/space.ts";
import { valueAtFraction } from "../../figure/axis-scale.ts";
import { formatNumber } from "../../figure/ticks.ts";
import { meshBounds } from "../../mesh/geometry.ts";
import { formatLevel, levelFractions, roundingAt } from "../colour-scale.ts";
import { arrows, type LineSegments, principalBars } from "../geometry/markers.ts";
import type { Patches } from "../geometry/patches.ts";
import { evenSeeds, type Seed } from "../geometry/seeds.ts";
import { steepIsolines } from "../geometry/steep-isolines.ts";
import { streamlines } from "../geometry/streamlines.ts";
import { visiblePatches } from "../geometry/surface.ts";
import { type Coefficients, type Plane, SHADING, type Style } from "../picture.ts";
import { addBody, addCut, addTranslucentSurface, cutOf, isosurfacesOf } from "./body.ts";
import type { DrawnField, LayerBuilder } from "./layer-builder.ts";
import { dotWidth } from "./particles.ts";

const SPACING_PIXELS = { surface: 32, solid: 64 };
/** Of the greatest depth: shallower water is not drawn, since it would flicker against the ground. */
const DRY_DEPTH = 1e-3;
const POSITIVE = "#e8362d";
const NEGATIVE = "#1d6ff2";

/** Markers fill a solid unless there is a plane to put them on. Streamlines leave any plane. */
function fillsSolid({ context: { mesh, view } }: LayerBuilder): boolean {
  return mesh.mapDimension === 3 && (view.streamlines || (!view.cut && (view.velocity || view.glyphs)));
}

function addIsosurface(builder: LayerBuilder, { quantity, scale }: DrawnField, style: Style): void {
  const [fraction = scale.levels.origin] = levelFractions(scale.levels);
  const level = builder.context.view.isoValue ?? valueAtFraction(scale, fraction);
  // A plateau at the level then counts as above it, whatever its rounding.
  const surfaces = isosurfacesOf(builder, quantity, level - roundingAt(scale, level));
  for (const { patches, geometry } of surfaces) {
    builder.add(
      "isosurface",
      patches,
      { ...style, hollow: false, isolines: false, shading: SHADING.strong },
      { geometry, paint: builder.coefficients(patches, quantity) },
    );
  }
  const written = formatLevel(scale, fraction, 4);
  builder.notes.push(
    surfaces.length > 0 ? `Isosurface at ${written}` : `The field does not pass through ${written} inside any cell`,
  );
}

/** Where colours show a thin layer, its crowded isolines are left out, as they are anywhere. */
function addSteepIsolines(builder: LayerBuilder, { quantity, scale }: DrawnField, hasSurface: boolean): void {
  const { mesh, view, detail, cache, warp } = builder.context;
  const isBare = !view.fill || view.colourMap === "bw";
  if (!(isBare || view.iso) || mesh.mapDimension < 2 || warp || view.shrink) return;
  const style: Style = isBare ? { colour: "map", width: 1.5 } : { colour: "contrast", width: 1, opacity: 0.55 };
  const add = (id: string, all: readonly Patches[], plane: Plane | undefined): void => {
    const key = [id, quantity, detail.key, JSON.stringify([scale, plane])];
    const lines = cache.getOrBuild(key, () => steepIsolines(all, quantity, scale, detail, plane));
    if (!lines) return;
    const { geometry, paint, isWhole } = lines;
    builder.drawables.push({ id, geometry, paint, style: { ...style, elevated: view.elevation, clipped: !plane } });
    if (!isWhole) builder.notes.push("Zoom in to see all isolines of layers thinner than a pixel");
  };
  if (hasSurface) add("steep isolines", visiblePatches(mesh), undefined);
  const cutCells = cutOf(builder).contours.map(({ patches }) => patches);
  add("steep isolines of the cut", cutCells, builder.context.plane);
}

/** Whether float32's rounding, times the Lebesgue constant of equispaced nodes, can move a colour by 5 % of the range. */
function isDegreeTooHigh({ mesh, degree }: LagrangeSpace): boolean {
  const alongEdge = 2 ** (degree + 1) / (Math.E * degree * Math.log(degree));
  return degree > 2 && mesh.cells.some(({ type }) => 6e-8 * alongEdge ** CELLS[type].factors.length > 0.05);
}

export function addFieldBody(builder: LayerBuilder, drawn: DrawnField): void {
  const { mesh, view, placement, warp } = builder.context;
  if (isDegreeTooHigh(drawn.quantity.space)) builder.notes.push("At this degree, colours near corners may be wrong");
  const paintOf = (patches: Patches): Coefficients => builder.coefficients(patches, drawn.quantity);
  const style: Style = {
    colour: "map",
    hollow: !view.fill,
    isolines: mesh.mapDimension > 1,
    edges: view.edges,
    lattice: view.lattice ? mesh.order : undefined,
    elevated: view.elevation,
    shading: placement.isFlat ? 0 : SHADING.gentle,
    pickable: true,
    width: mesh.mapDimension === 0 ? dotWidth(mesh) : 5,
    hiddenBelow: view.topography && warp ? DRY_DEPTH * Math.abs(drawn.scale.range.max) : undefined,
  };
  if (view.topography && warp) {
    for (const patches of visiblePatches(mesh))
      builder.add("ground", patches, { colour: "#b9a88c", shading: SHADING.strong });
  }
  const isIsosurface = mesh.mapDimension === 3 && view.iso;
  if (!isIsosurface && !view.volume && !fillsSolid(builder)) {
    addBody(builder, style, paintOf);
    addSteepIsolines(builder, drawn, !view.slice);
    return;
  }
  // An isosurface that lies in the plane would flicker through the cut.
  const inset = view.fill && !view.volume ? 0.5 : 0;
  if (isIsosurface && !view.slice) addIsosurface(builder, drawn, { ...style, clipped: view.cut, inset });
  if (!view.volume) {
    addCut(builder, style, paintOf);
    addSteepIsolines(builder, drawn, false);
  }
  addTranslucentSurface(builder);
}

/** Arrows, streamlines and crosses. */
export function addMarkers(builder: LayerBuilder, { field, quantity, magnitudes }: DrawnField): void {
  const { mesh, view, detail, cache } = builder.context;
  if (!(view.velocity || view.streamlines || view.glyphs) || !(magnitudes.max > 0)) return;
  const isFree = fillsSolid(builder);
  const wanted = (SPACING_PIXELS[isFree ? "solid" : "surface"] * detail.pixel) / view.density;
  const spacing = Math.min(wanted, boxDiagonal(meshBounds(mesh)) / 4);
  const plane = isFree ? undefined : builder.context.plane;
  const key = [mesh, detail.key, spacing, JSON.stringify(plane)];
  const seedsAt = (gap: number): Seed[] =>
    cache.getOrBuild(["seeds", ...key, gap], () => evenSeeds(mesh, detail, gap, plane));
  const factor = (0.95 * spacing * view.scale) / magnitudes.max;
  const onColour = view.fill && !isFree && mesh.mapDimension > 1;
  const clipped = mesh.mapDimension < 3 && builder.context.plane !== undefined;
  const add = (id: string, { geometry, paint }: LineSegments, style: Style): void => {
    builder.drawables.push({ id, geometry, paint, style: { clipped, ...style } });
  };
  const style: Style = { colour: onColour ? "contrast" : "map", width: onColour ? 1.3 : 1.8 };

  if (view.streamlines) {
    const layout = { spacing: (isFree ? 1 : 0.8) * spacing, topSpeed: magnitudes.max, detail };
    add(
      "streamlines",
      cache.getOrBuild(["streamlines", ...key, quantity], () =>
        streamlines(field, quantity, seedsAt(layout.spacing / (isFree ? 1 : 2)), layout),
      ),
      style,
    );
  }
  if (view.velocity) {
    add(
      "arrows",
      cache.getOrBuild(["arrows", ...key, quantity, factor], () =>
        arrows(field, quantity, seedsAt(spacing), factor, detail),
      ),
      style,
    );
    if (view.scale !== 1) builder.notes.push(`Arrows × ${formatNumber(view.scale, 3)}`);
  }
  if (view.glyphs) {
    const { positive, negative } = cache.getOrBuild(["bars", ...key, field, factor], () =>
      principalBars(field, seedsAt(spacing), factor, detail),
    );
    if (onColour)
      for (const [id, bars] of Object.entries({ positive, negative }))
        add(`${id} halo`, bars, { colour: "#ffffff", width: 3.8 });
    add("positive", positive, { colour: POSITIVE, width: 2 });
    add("negative", negative, { colour: NEGATIVE, width: 2 });
    builder.legend.push(
      { label: "positive", colour: POSITIVE, shape: "line" },
      { label: "negative", colour: NEGATIVE, shape: "line" },
    );
  }
}
