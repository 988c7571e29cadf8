// One layer of a picture: each of its parts in turn.

import { inThreeChannels } from "../../analysis/displacement.ts";
import { type Quantity, quantityOf } from "../../analysis/quantity.ts";
import { sum } from "../../base/arrays.ts";
import type { Vector } from "../../base/vector.ts";
import { formatCount } from "../../base/wording.ts";
import { CELLS } from "../../element/cell.ts";
import { CATEGORIES } from "../../figure/colour-maps.ts";
import { countOf, type Mesh } from "../../mesh/mesh.ts";
import type { LevelOfDetail } from "../geometry/buffer.ts";
import { partsOfCells } from "../geometry/patches.ts";
import { volumeOf } from "../geometry/volume.ts";
import type { Layer, ScenePlacement } from "../picture.ts";
import type { View } from "../view.ts";
import { addInnerEdges, MAX_INNER_CELLS } from "./body.ts";
import { type Categories, categoriesOf, categoryLegend } from "./categories.ts";
import { drawnFieldOf, lineInkOf, qualified } from "./colours.ts";
import { addMeshBody, addThinDomains, domainColourCount } from "./domains.ts";
import { addFieldBody } from "./field-body.ts";
import { addFieldLabels, addNumbers } from "./labels.ts";
import { type DrawnField, LayerBuilder, LayerContents, type PaintedPart } from "./layer-builder.ts";
import { scaleOffPlateaus } from "./levels.ts";
import { addMarkers } from "./markers.ts";
import { notesOf } from "./notes.ts";
import { addGhost, addMovedOutline, addOutline } from "./outline.ts";
import { addParticles } from "./particles.ts";
import type { PictureCache } from "./picture-cache.ts";
import type { LayerInput, PartInput } from "./scene-input.ts";
import { select } from "./selection.ts";

const SHRINK_FACTOR = 0.8;
/** The longest edge of a patch that the vertex shader bends. */
const BENT_EDGE_PIXELS = 14;
const MAX_VERTEX_DOTS = 400;

/** What the layers of a picture are painted with, and what those before have drawn. */
export interface LayerSetting {
  readonly placement: ScenePlacement;
  readonly detail: LevelOfDetail;
  readonly cache: PictureCache;
  /** In pixels. Patches that are not linear are cut to it. */
  readonly longestEdge?: number;
  readonly probes: readonly Vector[];
  /** Whether other layers have values too, so that a probe must say which it shows. */
  readonly namesProbes: boolean;
  readonly earlier: readonly PaintedLayer[];
}

export interface PaintedLayer {
  readonly layer: Layer;
  readonly contents: LayerContents;
  readonly parts: readonly PaintedPart[];
}

function isPiecewiseLinear({ space: { mesh, degree }, reduce }: Quantity, isWarp: boolean): boolean {
  const onSimplices = mesh.cells.every(({ type }) => CELLS[type].isSimplex);
  return degree === 0 || (degree === 1 && onSimplices && (isWarp || reduce === "identity"));
}

/** Shells and beams have no inside, and a solid may have too many cells to shrink. */
function viewOfPart(view: View, mesh: Mesh, notes: string[]): View {
  if (mesh.mapDimension < 3) return { ...view, full: false, volume: false };
  if (!view.shrink || countOf(mesh.cells) <= MAX_INNER_CELLS) return view;
  notes.push(`A solid is shrunk only up to ${formatCount(MAX_INNER_CELLS)} cells`);
  return { ...view, shrink: false };
}

function preparePart(
  input: LayerInput,
  part: PartInput,
  layer: Layer,
  contents: LayerContents,
  setting: LayerSetting,
): PaintedPart {
  const { mesh, field, displacement, ground } = part;
  const { placement, detail, cache, longestEdge, earlier } = setting;
  const view = viewOfPart(input.view, mesh, contents.notes);
  const drawn = drawnFieldOf(input, part, layer.scale);
  const warp = displacement ?? (ground && inThreeChannels(ground));
  const isBent =
    (warp && !isPiecewiseLinear(warp, true)) ||
    ((view.elevation || longestEdge) && drawn && !isPiecewiseLinear(drawn.quantity, false));
  const refinement = {
    longestEdge: isBent ? (longestEdge ?? BENT_EDGE_PIXELS) : undefined,
    pieces: view.subdivide ?? undefined,
    shrink: view.shrink ? SHRINK_FACTOR : undefined,
  };
  const before = earlier.flatMap(({ parts }) => parts.map(({ builder }) => builder.context));
  const context = {
    mesh,
    view,
    placement,
    plane: layer.plane,
    selection: select(mesh, view, field && quantityOf(field, view.component), cache),
    detail,
    cache,
    warp,
    flow: view.lic && field ? inThreeChannels(field) : undefined,
    refinement,
    isRepeated: before.some((other) => other.mesh === mesh && !other.view.elevation),
    isOverlaid: before.length > 0,
  };
  return { builder: new LayerBuilder(context, contents), drawn };
}

/** The levels that are moved are those of the isosurfaces, if another field colours them. */
function offPlateaus(builder: LayerBuilder, drawn: DrawnField): DrawnField {
  const { colourBy, iso } = builder.context.view;
  if (colourBy && iso) return { ...drawn, shape: { ...drawn.shape, scale: scaleOffPlateaus(builder, drawn.shape) } };
  const scale = scaleOffPlateaus(builder, drawn);
  return { ...drawn, scale, shape: colourBy ? drawn.shape : { ...drawn.shape, scale } };
}

/** `firstColour` is that of the first domain of a bare mesh. */
function paintPart(
  { builder, drawn }: PaintedPart,
  input: LayerInput,
  categories: Categories | undefined,
  firstColour: number,
): void {
  const { mesh, view, warp, cache } = builder.context;
  const isBare = input.subject.valued === undefined;
  const isDeformed = warp !== undefined && !view.elevation;
  if (isDeformed && view.ghost) addGhost(builder);
  if (isDeformed && (view.ghost || view.deformBy === "")) addOutline(builder, true);
  if (drawn) addFieldBody(builder, drawn, categories);
  else addMeshBody(builder, isBare ? firstColour : undefined);
  if (view.full) addInnerEdges(builder);
  if (isDeformed && (view.ghost || view.deformBy !== "")) addMovedOutline(builder);
  // Every cell of the plane of space and time has vertices of its own.
  if (!isDeformed && !input.subject.ordinate) addOutline(builder, false);
  if (isBare && mesh.mapDimension === 1 && countOf(mesh.cells) <= MAX_VERTEX_DOTS) {
    for (const ends of cache.getOrBuild(["ends", mesh], () => partsOfCells(mesh, 0)))
      builder.add("vertices", ends, { colour: "ink", width: 5.5 });
  }
  if (drawn) addMarkers(builder, drawn);
  if (isBare && view.showLabels) addThinDomains(builder, firstColour);
  addNumbers(builder, drawn);
}

/** Fills a layer that has only its subject, view and colours so far. */
export function paintLayer(input: LayerInput, layer: Layer, setting: LayerSetting): PaintedLayer {
  const { view } = input;
  const contents = new LayerContents();
  if (!view.visible) return { layer, contents, parts: [] };
  const prepared = input.parts.map((part) => preparePart(input, part, layer, contents, setting));
  const leader = prepared.find(({ drawn }) => drawn);
  const led = leader?.drawn && offPlateaus(leader.builder, leader.drawn);
  const parts = prepared.map(({ builder, drawn }) => ({
    builder,
    drawn: drawn && led && { ...drawn, scale: led.scale, shape: { ...drawn.shape, scale: led.shape.scale } },
  }));
  const categories = view.categories ? categoriesOf(parts.flatMap(({ drawn }) => drawn?.quantity ?? [])) : undefined;

  const bareBefore = setting.earlier.filter((each) => !each.layer.subject.valued).flatMap((each) => each.parts);
  let firstColour = sum(bareBefore.map(({ builder }) => domainColourCount(builder.context.mesh)));
  for (const part of parts) {
    paintPart(part, input, categories, firstColour);
    if (!input.subject.valued) firstColour += domainColourCount(part.builder.context.mesh);
  }
  if (leader && led) {
    addParticles(leader.builder, input.overlays ?? []);
    addFieldLabels(
      parts.flatMap(({ builder, drawn }) => (drawn ? [{ builder, drawn }] : [])),
      setting.probes,
      setting.namesProbes ? layer.quantity : "",
    );
  }
  const { drawables, legend, notes } = contents;
  if (categories) legend.push(...categoryLegend(categories, layer.quantity));
  if (categories && categories.size > CATEGORIES.length) notes.push(`Colours repeat after ${CATEGORIES.length} values`);
  const earlier = setting.earlier.map((each) => each.layer);
  // The outline of a mesh that no layer before has would vanish in that ink.
  const lineInk = parts[0].builder.context.isRepeated ? lineInkOf(layer, earlier) : undefined;
  if (led && view.colourMap === "bw" && !input.subject.isFirstLayer) {
    const label = view.label || (view.streamlines || view.velocity ? led.field.name : layer.quantity);
    legend.push({ label: qualified(label, input), colour: "ink", lineInk, shape: "line" });
  }
  if (drawables.some(({ geometry }) => geometry.isCoarse)) notes.push("Too many cells to draw their bends exactly");
  notes.push(...notesOf(input, layer, parts));
  const solid = view.volume ? parts[0].drawn?.quantity : undefined;
  const volume =
    solid &&
    setting.cache.getOrBuild(["volume", solid, setting.detail.originKey], () => volumeOf(solid, setting.placement));
  return { layer: { ...layer, scale: led?.scale ?? layer.scale, drawables, legend, volume, lineInk }, contents, parts };
}
