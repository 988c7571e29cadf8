// The notes that say what the drawing of a layer alone would hide.
import { nodalValues, type Quantity, quantityName } from "../../analysis/quantity.ts";
import { sum } from "../../base/arrays.ts";
import { finiteRangeOf } from "../../base/finite-range.ts";
import { memoPerObject } from "../../base/memo.ts";
import { counted } from "../../base/wording.ts";
import { formatNumber } from "../../figure/ticks.ts";
import { hasMarkers, hasThreshold } from "../options/conditions.ts";
import { type Layer, signIn } from "../picture.ts";
import { componentAxes } from "./colours.ts";
import type { PaintedPart } from "./layer-builder.ts";
import type { LayerInput } from "./scene-input.ts";

const nonFiniteCount = memoPerObject((quantity: Quantity): number => finiteRangeOf(nodalValues(quantity)).nonFinite);

function thresholdNote({ view, parts }: LayerInput, painted: readonly PaintedPart[]): string {
  const { above, below } = view;
  const field = parts.find((part) => part.field)?.field;
  const bounds = [
    above !== null && `${formatNumber(above, 6)} ≤`,
    field && quantityName(field, view.component),
    below !== null && `≤ ${formatNumber(below, 6)}`,
  ];
  const count = sum(painted.map(({ builder }) => builder.context.selection.kept?.reduce((a, b) => a + b, 0) ?? 0));
  return `${counted(count, "cell")} with ${bounds.filter(Boolean).join(" ")} at the centre`;
}

/** A mirror image has the geometry of the original, whatever the sign of its values. */
function mirrorNotes({ subject, view }: LayerInput, layer: Layer, { builder }: PaintedPart): (string | false)[] {
  const { placement, warp } = builder.context;
  const changesSign = placement.copies.some((copy) => signIn(copy, layer) < 0);
  const hasBounds = view.iso || view.extrema || hasThreshold(view);
  const hasVectors = (warp !== undefined && !view.elevation) || view.lic || hasMarkers(subject, view);
  return [
    changesSign && hasBounds && "Mirror images have the opposite sign: levels, bounds and extremes are the original's",
    view.odd && hasVectors && "Only the colours change sign: displacements and arrows are plain mirror images",
  ];
}

export function notesOf(input: LayerInput, layer: Layer, parts: readonly PaintedPart[]): string[] {
  const { view, subject } = input;
  const { scale } = layer;
  const unmoved = sum(input.parts.map(({ displacement }) => (displacement ? nonFiniteCount(displacement) : 0)));
  const nonFinite = sum(parts.map(({ drawn }) => (drawn ? nonFiniteCount(drawn.quantity) : 0)));
  const notes = [
    hasThreshold(view) && thresholdNote(input, parts),
    subject.valued && parts.some(({ drawn }) => !drawn) && "Grey cells have no values",
    view.volume && parts[0].builder.context.warp && "The volume is drawn undeformed",
    view.volume && hasThreshold(view) && "The volume shows all cells",
    ...mirrorNotes(input, layer, parts[0]),
    view.deformBy !== "" && unmoved > 0 && `The displacement is NaN or infinite at ${counted(unmoved, "node")}`,
    view.sectors > 1 && componentAxes(input).length > 0 && "Each sector shows the component in the axes of the first",
    view.bands && scale && !scale.bands && !scale.isConstant && "Too many isolines for bands",
    nonFinite > 0 && `NaN or infinite: ${counted(nonFinite, "value")}`,
    view.log && scale && !scale.log && "No value is positive, so the range is not logarithmic",
  ];
  return notes.filter((note) => typeof note === "string");
}
