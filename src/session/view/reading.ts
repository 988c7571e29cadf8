// The values under the pointer.
import { componentChoices, quantityAt, quantityName, quantityOf } from "../../core/analysis/quantity.ts";
import { addScaled, dot, subtract, type Vector } from "../../core/base/vector.ts";
import { type Embedding, embed } from "../../core/element/cell.ts";
import { componentNames } from "../../core/field/components.ts";
import { evaluateInCell, type LagrangeField } from "../../core/field/field.ts";
import { CellMap } from "../../core/mesh/geometry.ts";
import { type CellPoint, locate, locateOn } from "../../core/mesh/locate.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import { colouring, qualified } from "../../core/scene/paint/colours.ts";
import { rotation } from "../../core/scene/paint/copies.ts";
import type { Painter } from "../../core/scene/paint/painter.ts";
import type { SceneInput } from "../../core/scene/paint/scene-input.ts";
import { fromScene, isSameLine, type Picture, type Revolution, signIn, toScene } from "../../core/scene/picture.ts";
import type { NamedValue, PickedPatch, PickTarget, PointReading } from "./requests.ts";

/** A picture with what it was painted from. */
export interface ShownPicture {
  readonly input: SceneInput;
  readonly picture: Picture;
  readonly painter: Painter;
}

interface MeshPoint extends CellPoint {
  readonly mesh: Mesh;
}

function positionOf({ mesh, cell, reference }: MeshPoint): Vector {
  return new CellMap(mesh).select(cell).position(reference);
}

/** On a plot the pointer need not be on the line. */
function pointOn(mesh: Mesh, point: Vector, mayBeOff: boolean): MeshPoint | undefined {
  const found = (mayBeOff && mesh.mapDimension < mesh.dimension ? locate : locateOn)(mesh, point);
  return found && { ...found, mesh };
}

/** The layers of a plot may each have a line of their own. */
function isOnFirstLine({ plot }: Picture, layer: number): boolean {
  const line = plot?.lines?.[layer];
  return !plot || !line || isSameLine(line, plot);
}

/** In the cell of `hit` if the layer has that mesh, since a point on a side may have two values. */
function pointInLayer(
  { input, picture, painter }: ShownPicture,
  layer: number,
  point: Vector,
  hit?: MeshPoint,
): MeshPoint | undefined {
  const { parts, view } = input.layers[layer];
  const { plot } = picture;
  const line = plot?.lines?.[layer];
  if (plot ? !line : !view.visible) return undefined;
  const isElsewhere = plot && line && !isSameLine(line, plot);
  const own = isElsewhere
    ? addScaled(line.origin, line.direction, dot(subtract(point, plot.origin), plot.direction))
    : point;
  const places =
    hit && !isElsewhere && parts.some(({ mesh }) => mesh === hit.mesh)
      ? [hit]
      : parts.map(({ mesh }) => pointOn(mesh, own, plot !== undefined));
  return places.find((place) => place && painter.isKept(layer, place.mesh, place.cell));
}

function componentAt(field: LagrangeField, component: string, cellPoint: CellPoint): number {
  return quantityAt(quantityOf(field, component), cellPoint);
}

/** First what its colours show, and then any other field of the layer. */
function valuesIn({ input, picture }: ShownPicture, layer: number, place: MeshPoint, copy: number): NamedValue[] {
  const { parts, view, curves, overlays = [] } = input.layers[layer];
  const part = parts.find(({ mesh }) => mesh === place.mesh);
  const [colours, component] = part ? colouring(part, view) : [];
  if (!part?.field || !colours || component === undefined) return [];
  const { units } = view;
  const shown = picture.layers[layer];
  const elsewhere = (field: LagrangeField, name: string): NamedValue[] => {
    const found = field.space.mesh === place.mesh ? place : pointOn(field.space.mesh, positionOf(place), false);
    return found ? [{ name, value: componentAt(field, view.component, found), units }] : [];
  };
  if (curves) return curves.flatMap(({ field, label }) => elsewhere(field, `${shown.quantity} (${label})`));
  const sign = signIn(picture.placement.copies[copy], shown);
  const own = {
    name: qualified(shown.quantity, input.layers[layer]),
    value: sign * componentAt(colours, component, place),
    units,
  };
  const shape = {
    name: quantityName(part.field, view.component),
    value: componentAt(part.field, view.component, place),
    units: "",
  };
  const plotted = picture.plot ? overlays.filter(({ space }) => space.mesh.mapDimension > 0) : [];
  const isOriginal = copy === 0 || part.field.space.valued === "scalar" || view.component === "norm";
  return [
    own,
    ...(view.colourBy && isOriginal ? [shape] : []),
    ...plotted.flatMap((field) => elsewhere(field, quantityName(field, view.component))),
  ];
}

function componentsOf(field: LagrangeField, cellPoint: CellPoint): PointReading["components"] {
  const stored = evaluateInCell(field, cellPoint);
  const names = componentNames(field.space);
  return componentChoices(field.space).flatMap(({ value, label }) =>
    names.includes(value) ? [{ label, value: stored[names.indexOf(value)] }] : [],
  );
}

function turnOf(
  { axis, origin, angles: [start, end], sections }: Revolution,
  { section, reference }: PickedPatch,
): Embedding {
  return section === undefined ? rotation(axis, origin, start + reference[1] * (end - start)) : sections[section];
}

function firstHit(shown: ShownPicture, target: PickTarget): { layer: number; hit: MeshPoint } | undefined {
  if (!("point" in target)) {
    // The page may have picked it in the picture before.
    const { copies, revolution } = shown.picture.placement;
    if (target.copy >= copies.length || (target.section ?? -1) >= (revolution?.sections.length ?? 0)) return undefined;
    const hit = shown.painter.cellPointOn(target.layer, target.drawable, target.patch, target.reference);
    return hit && { layer: target.layer, hit };
  }
  const hits = shown.input.layers.flatMap(({ subject }, layer) => {
    const hit = pointInLayer(shown, layer, target.point);
    return hit ? [{ layer, hit, hasValues: subject.valued !== undefined }] : [];
  });
  return hits.find(({ hasValues }) => hasValues) ?? hits[0];
}

export function readingAt(shown: ShownPicture, target: PickTarget): PointReading | undefined {
  const { layer, hit } = firstHit(shown, target) ?? {};
  if (layer === undefined || !hit) return undefined;
  const { input, picture, painter } = shown;
  const { placement } = picture;
  const { mesh, cell } = hit;
  const copy = "copy" in target ? target.copy : 0;
  const { transform } = placement.copies[copy];
  const position = positionOf(hit);
  const values = input.layers.map((_, index) => {
    const point = picture.plot && "point" in target ? target.point : position;
    const place = index === layer ? hit : pointInLayer(shown, index, point, hit);
    const own = place ? valuesIn(shown, index, place, copy) : [];
    const isElsewhere = place && !isOnFirstLine(picture, index);
    return isElsewhere ? own.map((each) => ({ ...each, name: `${each.name} (layer ${index + 1})` })) : own;
  });
  const hasValue = input.layers[layer].curves === undefined;
  const own = hasValue ? values[layer][0] : undefined;
  const others = values
    .flat()
    .filter((each, at, all) => each.name !== own?.name && all.findIndex(({ name }) => name === each.name) === at);
  const { field } = input.layers[layer].parts.find((part) => part.mesh === mesh) ?? {};
  // The components in a turned or mirrored copy are not those of the original.
  const isTranslated = transform.axes.every((axis, at) => axis[at] === 1);
  const hasComponents =
    field && hasValue && (isTranslated || placement.mirrorAxis !== undefined) && !input.layers[layer].view.colourBy;
  const regions = mesh.domains.filter(
    ({ dimension, entities }) => dimension === mesh.mapDimension && entities.includes(cell),
  );
  const inScene = painter.scenePosition(layer, mesh, hit);
  const turned =
    inScene && placement.revolution && "copy" in target
      ? embed(turnOf(placement.revolution, target), inScene)
      : inScene;
  const isImage = copy > 0 && placement.mirrorAxis === undefined && !placement.revolution;
  return {
    layer,
    cell,
    value: own?.value,
    components: hasComponents ? componentsOf(field, hit) : [],
    regions: regions.map(({ name }) => name),
    others,
    position,
    imagePosition: isImage ? fromScene(placement, embed(transform, toScene(placement, position))) : undefined,
    drawnAt: turned && embed(transform, turned),
  };
}
