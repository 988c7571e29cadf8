import type { Quantity } from "../../analysis/quantity.ts";
import { dot, subtract } from "../../base/vector.ts";
import { formatCount } from "../../base/wording.ts";
import { CELLS } from "../../element/cell.ts";
import { CellMap } from "../../mesh/geometry.ts";
import type { CellPoint } from "../../mesh/locate.ts";
import { countOf } from "../../mesh/mesh.ts";
import { type Contour, cutContours, isPlanarContour, isPlanarCut, levelContours } from "../geometry/contour.ts";
import { type Patches, partsOfCells } from "../geometry/patches.ts";
import { samplesOnContours } from "../geometry/samples.ts";
import { allEdges, outlinePatches, visiblePatches } from "../geometry/surface.ts";
import { type Coefficients, SHADING, type Style } from "../picture.ts";
import type { LayerBuilder } from "./layer-builder.ts";

/** Above this, the edges inside a solid would be too dense to see, and slow to draw. */
export const MAX_INNER_CELLS = 60_000;

export function isosurfacesOf(builder: LayerBuilder, quantity: Quantity, level: number): Contour[] {
  const { cache, detail } = builder.context;
  const key = ["isosurface", level, quantity, isPlanarContour(quantity) ? detail.originKey : detail.key];
  return cache.getOrBuild(key, () => levelContours(quantity, level, detail));
}

/** Every face of the cells behind the plane: shrunken cells are kept or dropped whole. */
function shrunkenFaces(builder: LayerBuilder): Patches[] {
  const { mesh, cache } = builder.context;
  const { plane } = builder.context;
  const map = new CellMap(mesh);
  const isBehind = (cell: number): boolean =>
    !plane || dot(subtract(map.select(cell).position(CELLS[map.type].centre), plane.origin), plane.normal) <= 0;
  return cache.getOrBuild(["faces", mesh, JSON.stringify(plane)], () => partsOfCells(mesh, 2, isBehind));
}

/** A faint outer surface, which shows the shape around what is drawn inside. */
export function addTranslucentSurface(builder: LayerBuilder): void {
  for (const patches of visiblePatches(builder.context.mesh)) {
    builder.add("ghost", patches, {
      colour: "muted",
      opacity: 0.07,
      isBehind: true,
      shading: SHADING.gentle,
      edges: builder.context.view.edges,
    });
  }
}

/** The cut of a solid, with points spread evenly over it. */
export function cutOf(builder: LayerBuilder): { contours: Contour[]; samples: CellPoint[] } {
  const { mesh, cache, detail } = builder.context;
  const { plane } = builder.context;
  if (!plane || mesh.mapDimension < 3) return { contours: [], samples: [] };
  const key = ["cut", mesh, JSON.stringify(plane), isPlanarCut(mesh) ? detail.originKey : detail.key];
  return cache.getOrBuild(key, () => {
    const contours = cutContours(mesh, plane, detail);
    return { contours, samples: samplesOnContours(contours) };
  });
}

export function addCut(
  builder: LayerBuilder,
  style: Style,
  paintOf: (patches: Patches) => Coefficients | undefined,
): void {
  const { mesh } = builder.context;
  if (!builder.context.plane || mesh.mapDimension < 3) return;
  const cuts = cutOf(builder).contours;
  // Unshaded, so that its colours are exactly those of the colour bar.
  for (const { patches, geometry } of cuts)
    builder.add("cut", patches, { ...style, shading: 0 }, { geometry, paint: paintOf(patches) });
  if (cuts.length === 0) builder.notes.push("The plane misses the mesh");
}

/** The cells of a curve or surface; of a solid, its outer faces and its cut. */
export function addBody(
  builder: LayerBuilder,
  style: Style,
  paintOf: (patches: Patches) => Coefficients | undefined,
): void {
  const { mesh, view } = builder.context;
  const isSolid = mesh.mapDimension === 3;
  if (isSolid && view.shrink) {
    for (const patches of shrunkenFaces(builder)) builder.add("body", patches, style, { paint: paintOf(patches) });
    return;
  }
  addCut(builder, style, paintOf);
  if (view.slice) {
    addTranslucentSurface(builder);
    return;
  }
  const outer = { ...style, clipped: builder.context.plane !== undefined, opacity: view.full ? 0.25 : undefined };
  for (const patches of visiblePatches(mesh)) builder.add("body", patches, outer, { paint: paintOf(patches) });
}

export function addInnerEdges(builder: LayerBuilder): void {
  const { mesh } = builder.context;
  if (countOf(mesh.cells) > MAX_INNER_CELLS) {
    builder.notes.push(`Inner edges are drawn for at most ${formatCount(MAX_INNER_CELLS)} cells`);
    return;
  }
  for (const patches of allEdges(mesh))
    builder.add("edges", patches, { colour: "muted", width: 0.9, clipped: builder.context.plane !== undefined });
}

/** It stays where the mesh is, as a reference for what a cut removes or a deformation moves. */
export function addOutline(builder: LayerBuilder): void {
  const { mesh, view } = builder.context;
  if (view.shrink || view.elevation) return;
  const colour = view.deformation || mesh.dimension === 3 ? "muted" : "ink";
  for (const patches of outlinePatches(mesh)) builder.add("outline", patches, { colour, width: 1 }, { isFixed: true });
}
