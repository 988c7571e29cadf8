// What the colours of a layer stand for.

import { quantityName, quantityOf } from "../../analysis/quantity.ts";
import { mergeRanges, type ValueRange } from "../../analysis/value-range.ts";
import { dot } from "../../base/vector.ts";
import { componentNames } from "../../field/components.ts";
import type { LagrangeField } from "../../field/field.ts";
import { LUMA } from "../../figure/colour-maps.ts";
import { radialAxis } from "../../mesh/mesh.ts";
import { type ColourScale, colourScale, scaleColour } from "../colour-scale.ts";
import { hasMarkers } from "../options/conditions.ts";
import { type Copy, type Layer, signIn } from "../picture.ts";
import type { View } from "../view.ts";
import type { DrawnField } from "./layer-builder.ts";
import type { LayerInput, PartInput } from "./scene-input.ts";

/** White lines show on a colour of up to this brightness. */
const LIGHT_MAP = 0.6;

/** The field that gives a part its colours, and its component. */
export function colouring({ field, colours }: PartInput, view: View): [LagrangeField | undefined, string] {
  return view.colourBy ? [colours, "norm"] : [field, view.component];
}

function colouringOfLayer({ parts, view }: LayerInput): [LagrangeField | undefined, string] {
  return parts.map((part) => colouring(part, view)).find(([field]) => field) ?? [undefined, ""];
}

/** The axes of a stored component that is drawn: one of a vector, two of a tensor, and none of anything else. */
export function componentAxes(layer: LayerInput): number[] {
  const [field, component] = colouringOfLayer(layer);
  if (!field || field.space.valued === "scalar") return [];
  const names = componentNames(field.space);
  const digits =
    names.length === 1
      ? names[0]
      : component.replace(/[xyzrθ]/g, (letter) => String(`${layer.subject.coordinates}θ`.indexOf(letter)));
  return /^\d+$/.test(digits) ? [...digits].map(Number) : [];
}

/** A component changes its sign with each of its axes. The far side of an axis of symmetry has a radius of its own. */
export function oddAxesOf(layer: LayerInput): number[] {
  const [field, component] = colouringOfLayer(layer);
  if (!field || quantityOf(field, component).reduce !== "identity") return [];
  const own = componentAxes(layer).filter((axis) => axis !== radialAxis(field.space.mesh));
  return [0, 1, 2].filter((axis) => (own.filter((each) => each === axis).length + Number(layer.view.odd)) % 2 === 1);
}

/** The range of the colours, with the opposite values that mirror images may have. */
export function rangeWithImages(layer: LayerInput, copies: readonly Copy[]): ValueRange | undefined {
  const range = layer.colourRange ?? layer.range;
  const oddAxes = oddAxesOf(layer);
  if (!range || copies.every((copy) => signIn(copy, { oddAxes }) > 0)) return range;
  return mergeRanges(range, {
    min: -range.max,
    max: -range.min,
    smallestPositive: range.max < 0 ? -range.max : Infinity,
  });
}

export function scaleOf(layer: LayerInput, copies: readonly Copy[]): ColourScale | undefined {
  const { view } = layer;
  const range = rangeWithImages(layer, copies);
  // The levels of isosurfaces are not those of another field's colours.
  const plain = { ...view, iso: false, isoValues: [], isosurfaces: 1, isolines: 0 };
  return range && colourScale(range, (view.colourBy && view.iso) || view.categories ? plain : view);
}

export function nameOfColours(layer: LayerInput): string {
  const [field, component] = colouringOfLayer(layer);
  return layer.view.label || (field ? quantityName(field, component) : "");
}

export function qualified(name: string, { qualifier }: LayerInput): string {
  return qualifier ? `${name} (${qualifier})` : name;
}

/** Whether any of a layer is coloured by its scale. */
function usesColours({ subject, view, scale }: Layer): boolean {
  if (!scale || !view.visible || scale.map === "bw" || view.categories) return false;
  return view.fill || view.iso || view.volume || view.isolines !== 0 || hasMarkers(subject, view);
}

/** Layers with the same colours for the same quantity share a bar. */
export function withColourBars(layers: readonly Layer[]): Layer[] {
  const barOf = ({ quantity, view, scale }: Layer): string =>
    JSON.stringify([quantity, view.units, { ...scale, levels: undefined }]);
  const bars = layers.map((layer) => (usesColours(layer) ? barOf(layer) : undefined));
  return layers.map((layer, at) => ({
    ...layer,
    hasColourBar: bars[at] !== undefined && bars.indexOf(bars[at]) === at,
  }));
}

export function drawnFieldOf(
  layer: LayerInput,
  part: PartInput,
  scale: ColourScale | undefined,
): DrawnField | undefined {
  const { view, range, magnitudes = range } = layer;
  const { field } = part;
  const [colours, component] = colouring(part, view);
  if (!field || !colours || !scale || !range || !magnitudes) return undefined;
  const unbounded = { ...view, min: null, max: null, log: false, colourMap: "viridis" } as const;
  const shape = {
    quantity: quantityOf(field, view.component),
    scale: view.colourBy ? colourScale(range, unbounded) : scale,
  };
  return { field, quantity: quantityOf(colours, component), scale, shape, magnitudes };
}

/** For a layer of plain lines on surfaces that an earlier one colours: what shows best on the middle of that map. */
export function lineInkOf({ view, subject }: Layer, earlier: readonly Layer[]): Layer["lineInk"] {
  const isOnSurface =
    subject.mapDimension === 2 ||
    (subject.mapDimension === 3 && !view.streamlines && (view.cut || !hasMarkers(subject, view)));
  const under = earlier.findLast((layer) => layer.view.fill && layer.view.opacity === null && usesColours(layer));
  if (view.colourMap !== "bw" || view.fill || !isOnSurface || !under?.scale) return undefined;
  const brightness = dot(scaleColour({ ...under.scale, bands: undefined }, 0.5), LUMA) / 255;
  // Two such layers take opposite inks.
  const isSecond = earlier.filter(({ lineInk }) => lineInk).length % 2 === 1;
  return brightness > LIGHT_MAP !== isSecond ? "black" : "white";
}
