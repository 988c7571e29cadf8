// Arrows, streamlines and crosses.

import { memoPerObject } from "../../base/memo.ts";
import { between, boxCentre, boxDiagonal, clamp, distance, subtract, type Vector } from "../../base/vector.ts";
import { CELLS } from "../../element/cell.ts";
import { formatNumber } from "../../figure/ticks.ts";
import { CellMap, meshBounds } from "../../mesh/geometry.ts";
import { type CellPoint, locateInside } from "../../mesh/locate.ts";
import { countOf, type Mesh } from "../../mesh/mesh.ts";
import { arrows, type LineSegments, principalBars, segmentWarp } from "../geometry/markers.ts";
import { evenSeeds, type Seed, seedsAround } from "../geometry/seeds.ts";
import { evenLines, lineSegments, linesThrough } from "../geometry/streamlines.ts";
import { tubes } from "../geometry/tubes.ts";
import { type Layer, SHADING, type Style } from "../picture.ts";
import type { View } from "../view.ts";
import { planesOf } from "./body.ts";
import type { DrawnField, LayerBuilder, PatchLocator } from "./layer-builder.ts";

const SPACING_PIXELS = { surface: 32, solid: 64 };
const SEEDED_LINES = 16;
const MAX_SEEDED_LINES = 200;
const TUBE_PIXELS = 2.6;
/** Of more cells, only so many are tried as the place of a seed. */
const MAX_TRIED_CELLS = 5000;
const POSITIVE = "#e8362d";
const NEGATIVE = "#1d6ff2";

/** Markers fill a solid unless there is a plane to put them on. Streamlines leave any plane. */
export function fillsSolid({ context: { mesh, view } }: LayerBuilder): boolean {
  return mesh.mapDimension === 3 && (view.streamlines || (!view.cut && (view.velocity || view.glyphs)));
}

/** The middle of the mesh, or else the centre of a cell near it. It ignores the field, so it stays from frame to frame. */
const centralPoint = memoPerObject((mesh: Mesh): Vector => {
  const middle = boxCentre(meshBounds(mesh));
  if (locateInside(mesh, middle)) return middle;
  const map = new CellMap(mesh);
  let nearest: Vector | undefined;
  for (let cell = 0; cell < countOf(mesh.cells); cell += Math.ceil(countOf(mesh.cells) / MAX_TRIED_CELLS)) {
    const centre = map.select(cell).position(CELLS[map.type].centre);
    if (!nearest || distance(centre, middle) < distance(nearest, middle)) nearest = centre;
  }
  return nearest ?? middle;
});

export function seedOf(mesh: Mesh, view: View): Layer["seed"] {
  if (!view.streamlines || !(view.tubes || view.seed)) return undefined;
  const { min, max } = meshBounds(mesh);
  const narrowest = Math.min(...subtract(max, min).slice(0, mesh.dimension));
  return { centre: view.seed ?? centralPoint(mesh), radius: view.seedRadius ?? Number((narrowest / 4).toPrecision(1)) };
}

function anchorLocator(mesh: Mesh, anchors: readonly CellPoint[]): PatchLocator {
  return (patch: number, [share]: Vector): CellPoint | undefined => {
    const ends = anchors.slice(2 * patch, 2 * patch + 2);
    const [from, to] = ends.map(({ cell, reference }) => new CellMap(mesh).select(cell).position(reference));
    return to && (locateInside(mesh, between(from, to, share)) ?? ends[Math.round(share)]);
  };
}

function addSegments(builder: LayerBuilder, id: string, segments: LineSegments, style: Style): void {
  const { mesh, plane, placement, warp, cache } = builder.context;
  const { geometry, paint, anchors } = segments;
  const moves = warp && cache.getOrBuild(["warp", segments, warp], () => segmentWarp(segments, warp));
  const common = { clipped: mesh.mapDimension < 3 && plane !== undefined, pickable: !placement.isFlat };
  builder.addDrawable(
    { id, geometry, paint, warp: moves, style: { ...common, ...style } },
    anchorLocator(mesh, anchors),
  );
}

function addSeededLines(
  builder: LayerBuilder,
  drawn: DrawnField,
  seed: NonNullable<Layer["seed"]>,
  style: Style,
): void {
  const { mesh, view, detail, cache, selection } = builder.context;
  const { field, quantity, magnitudes } = drawn;
  const count = clamp(Math.round(SEEDED_LINES * view.density ** 2), 1, MAX_SEEDED_LINES);
  const lines = cache.getOrBuild(["seeded", field, selection, detail.key, count, JSON.stringify(seed)], () => {
    const seeds = seedsAround(mesh, seed.centre, seed.radius, count).filter(({ cell }) => selection.kept?.[cell] !== 0);
    return linesThrough(field, seeds, { topSpeed: magnitudes.max, detail, kept: selection.kept });
  });
  if (lines.length === 0) builder.notes.push("The seed is outside the mesh");
  else if (lines.every((line) => line.length < 2)) builder.notes.push("Nothing flows at the seed");
  if (mesh.mapDimension < 3) {
    const segments = cache.getOrBuild(["lines", lines, quantity], () => lineSegments(lines, quantity, detail));
    addSegments(builder, "streamlines", segments, style);
    return;
  }
  const radius = TUBE_PIXELS * detail.pixel;
  const pieces = cache.getOrBuild(["tubes", lines, quantity], () => tubes(lines, quantity, radius, detail));
  addSegments(builder, "tubes", pieces, { colour: view.colourMap === "bw" ? "muted" : "map", shading: SHADING.strong });
}

function addCrosses(builder: LayerBuilder, bars: ReturnType<typeof principalBars>, isOnColour: boolean): void {
  for (const [id, each] of isOnColour ? Object.entries(bars) : []) {
    addSegments(builder, `${id} halo`, each, { colour: "#ffffff", width: 3.8 });
  }
  addSegments(builder, "positive", bars.positive, { colour: POSITIVE, width: 2 });
  addSegments(builder, "negative", bars.negative, { colour: NEGATIVE, width: 2 });
  builder.legend.push(
    { label: "positive", colour: POSITIVE, shape: "line" },
    { label: "negative", colour: NEGATIVE, shape: "line" },
  );
}

export function addMarkers(builder: LayerBuilder, drawn: DrawnField): void {
  const { mesh, view, detail, cache, selection, isOverlaid } = builder.context;
  const { field, quantity, magnitudes } = drawn;
  if (!(view.velocity || view.streamlines || view.glyphs) || !(magnitudes.max > 0)) return;
  const isFree = fillsSolid(builder);
  const wanted = (SPACING_PIXELS[isFree ? "solid" : "surface"] * detail.pixel) / view.density;
  const spacing = Math.min(wanted, boxDiagonal(meshBounds(mesh)) / 4);
  const planes = isFree || mesh.mapDimension < 3 ? [undefined] : planesOf(builder.context);
  const seedsAt = (gap: number): Seed[] =>
    cache.getOrBuild(["seeds", selection, detail.key, gap, JSON.stringify(planes)], () =>
      planes.flatMap((plane) => evenSeeds(mesh, detail, gap, plane)).filter(({ cell }) => selection.kept?.[cell] !== 0),
    );
  const factor = (0.95 * spacing * view.scale) / magnitudes.max;
  const isOnSurface = !isFree && mesh.mapDimension > 1;
  const isOnOwnColours = isOnSurface && view.fill && !view.categories;
  const style: Style = isOnOwnColours
    ? { colour: "contrast", width: 1.3 }
    : { colour: "map", width: view.colourMap === "bw" && isOverlaid ? 1.2 : 1.8, halo: isOnSurface && isOverlaid };

  const seed = seedOf(mesh, view);
  if (view.streamlines && mesh.mapDimension === mesh.dimension) {
    if (seed) addSeededLines(builder, drawn, seed, style);
    else {
      const gap = (isFree ? 1 : 0.8) * spacing;
      const seeds = seedsAt(isFree ? gap : gap / 2);
      const layout = { topSpeed: magnitudes.max, detail, kept: selection.kept };
      const build = (): LineSegments => lineSegments(evenLines(field, seeds, gap, layout), quantity, detail);
      addSegments(builder, "streamlines", cache.getOrBuild(["streamlines", seeds, field, quantity], build), style);
    }
  }
  if (view.velocity) {
    const seeds = seedsAt(spacing);
    const build = (): LineSegments => arrows(field, quantity, seeds, factor, detail);
    addSegments(builder, "arrows", cache.getOrBuild(["arrows", seeds, field, quantity, factor], build), style);
    if (view.scale !== 1) builder.notes.push(`Arrows × ${formatNumber(view.scale, 3)}`);
  }
  if (view.glyphs) {
    const seeds = seedsAt(spacing);
    const bars = cache.getOrBuild(["bars", seeds, field, factor], () => principalBars(field, seeds, factor, detail));
    addCrosses(builder, bars, isOnSurface && (view.fill || isOverlaid));
  }
}
