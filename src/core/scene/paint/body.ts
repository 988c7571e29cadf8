import type { Quantity } from "../../analysis/quantity.ts";
import { dot, subtract, type Vector } from "../../base/vector.ts";
import { formatCount } from "../../base/wording.ts";
import { CELLS } from "../../element/cell.ts";
import { CellMap } from "../../mesh/geometry.ts";
import type { CellPoint } from "../../mesh/locate.ts";
import { countOf } from "../../mesh/mesh.ts";
import { type Contour, cutContours, isPlanarContour, isPlanarCut, levelContours } from "../geometry/contour.ts";
import { type Patches, partsOfCells } from "../geometry/patches.ts";
import { samplesOnContours } from "../geometry/samples.ts";
import { allEdges } from "../geometry/surface.ts";
import { isSliced } from "../options/conditions.ts";
import type { Plane, Style } from "../picture.ts";
import type { LayerBuilder, PaintContext, PaintOf } from "./layer-builder.ts";
import { addFaintSurface } from "./outline.ts";
import { addSweptSurface } from "./revolved.ts";

/** Above this, the edges inside a solid would be too dense to see, and slow to draw. */
export const MAX_INNER_CELLS = 60_000;
/** In multiples of the usual one. */
const TRANSLUCENT_TOLERANCE = 2.5;
const SLICE_NORMALS: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export interface Cut {
  readonly plane: Plane;
  readonly contours: readonly Contour[];
  /** Points spread evenly over it. */
  readonly samples: readonly CellPoint[];
}

/** The part of a style that lets what is behind show through. */
export function translucency(
  { view, placement }: PaintContext,
  byDefault: number = 1,
): Pick<Style, "opacity" | "isSorted"> {
  const opacity = view.opacity ?? byDefault;
  return opacity < 1 ? { opacity, isSorted: !placement.isFlat } : {};
}

/** A translucent one is drawn many times over and has soft edges, so it follows its bends less closely. */
export function isosurfacesOf(
  { context }: LayerBuilder,
  quantity: Quantity,
  level: number,
  isTranslucent: boolean,
): Contour[] {
  const { cache, selection } = context;
  const detail = isTranslucent ? context.detail.coarser(TRANSLUCENT_TOLERANCE) : context.detail;
  const detailKey = isPlanarContour(quantity) ? detail.originKey : `${detail.key} ${isTranslucent}`;
  return cache.getOrBuild(["isosurface", level, quantity, selection, detailKey], () =>
    levelContours(quantity, level, detail, selection.kept),
  );
}

/** Every face of the cells behind the plane: shrunken cells are kept or dropped whole. */
function shrunkenFaces({ context: { mesh, cache, plane, selection } }: LayerBuilder): Patches[] {
  const map = new CellMap(mesh);
  const isBehind = (cell: number): boolean =>
    !plane || dot(subtract(map.select(cell).position(CELLS[map.type].centre), plane.origin), plane.normal) <= 0;
  const isDrawn = (cell: number): boolean => selection.kept?.[cell] !== 0 && isBehind(cell);
  return cache.getOrBuild(["faces", selection, JSON.stringify(plane)], () => partsOfCells(mesh, 2, isDrawn));
}

/** The planes that pass through a solid. */
export function planesOf({ mesh, view, plane }: PaintContext): Plane[] {
  if (!plane || mesh.mapDimension < 3) return [];
  return view.slices ? SLICE_NORMALS.map((normal) => ({ origin: plane.origin, normal })) : [plane];
}

export function cutsOf({ context }: LayerBuilder): Cut[] {
  const { mesh, cache, detail, selection } = context;
  return planesOf(context).map((plane) => {
    const place = [plane.normal, dot(plane.origin, plane.normal)].join();
    return cache.getOrBuild(["cut", selection, place, isPlanarCut(mesh) ? detail.originKey : detail.key], () => {
      const contours = cutContours(mesh, plane, detail, selection.kept);
      return { plane, contours, samples: samplesOnContours(contours) };
    });
  });
}

export function addCuts(builder: LayerBuilder, style: Style, paintOf: PaintOf): void {
  const cuts = cutsOf(builder);
  // Unshaded, so that its colours are exactly those of the colour bar.
  for (const { patches, geometry } of cuts.flatMap(({ contours }) => contours))
    builder.addSurface("cut", patches, { ...style, shading: 0 }, paintOf(patches), geometry);
  const misses = cuts.length > 0 && cuts.every(({ contours }) => contours.length === 0);
  if (misses && !builder.context.selection.kept) builder.notes.push("The plane misses the mesh");
}

/** The cells of a curve or surface; of a solid, its outer faces and its cut. */
export function addBody(builder: LayerBuilder, style: Style, paintOf: PaintOf): void {
  const { mesh, view, plane, placement, selection } = builder.context;
  const isSolid = mesh.mapDimension === 3;
  if (isSolid && view.shrink) {
    for (const patches of shrunkenFaces(builder)) builder.add("body", patches, style, { paint: paintOf(patches) });
    return;
  }
  addCuts(builder, style, paintOf);
  if (isSliced(view)) {
    addFaintSurface(builder);
    return;
  }
  const outer: Style = {
    ...style,
    clipped: plane !== undefined,
    opacity: style.opacity ?? (view.full ? 0.25 : undefined),
    isEnvelope: style.isSorted,
    // The faces of a wedge are cuts.
    shading: placement.revolution ? 0 : style.shading,
  };
  for (const patches of selection.surface()) {
    if (mesh.mapDimension < 2) builder.add("body", patches, outer, { paint: paintOf(patches) });
    else builder.addSurface("body", patches, outer, paintOf(patches));
  }
  addSweptSurface(builder, outer, paintOf);
}

export function addInnerEdges(builder: LayerBuilder): void {
  const { mesh, plane, selection, cache } = builder.context;
  if (countOf(mesh.cells) > MAX_INNER_CELLS) {
    builder.notes.push(`Inner edges are drawn for at most ${formatCount(MAX_INNER_CELLS)} cells`);
    return;
  }
  const { kept } = selection;
  const edges = kept
    ? cache.getOrBuild(["edges", selection], () => partsOfCells(mesh, 1, (cell) => kept[cell] === 1))
    : allEdges(mesh);
  for (const patches of edges)
    builder.add("edges", patches, { colour: "muted", width: 0.9, clipped: plane !== undefined });
}
