// The options with which a layer opens, so that it needs no setting.
import { nodalValues, quantityName, quantityOf } from "../analysis/quantity.ts";
import { isConstantRange } from "../analysis/value-range.ts";
import { finiteRangeOf } from "../base/finite-range.ts";
import { boxDiagonal, distance } from "../base/vector.ts";
import { cellNodes } from "../field/dofs.ts";
import type { LagrangeField } from "../field/field.ts";
import type { ColourMapName } from "../figure/colour-maps.ts";
import { gather } from "../linalg/dense-vector.ts";
import { meshBounds } from "../mesh/geometry.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { patchNodes } from "./geometry/patches.ts";
import { visiblePatches } from "./geometry/surface.ts";
import { hasThreshold, isDeformed, isSliced } from "./options/conditions.ts";
import { DEFAULT_VIEW } from "./options.ts";
import { distinctValues, MAX_CATEGORIES } from "./paint/categories.ts";
import type { View } from "./view.ts";

const LABEL_WORDS =
  /\b(mat|material|region|tag|label|id|attribute|physical|geometrical|(sub)?domain|marker|part|partition|block|rank|group|zone|ref|reference)s?\b/i;
/** Of a body that has other layers inside it. */
const ENVELOPE_OPACITY = 0.18;
/** Further quantities take the first of these that no layer has. */
const FURTHER_MAPS: readonly ColourMapName[] = ["inferno", "ocean", "cividis", "turbo", "viridis", "gray"];
const COLOUR_KEYS = [
  "colourMap",
  "reverse",
  "bands",
  "categories",
  "min",
  "max",
  "log",
  "perFrame",
  "label",
  "units",
] as const;

/** Whole numbers on cells, under a name such as "material" or "CellEntityIds". */
export function looksLikeLabels(field: LagrangeField): boolean {
  const { degree, valued } = field.space;
  const words = field.name.replace(/(?<=\p{Ll})(?=\p{Lu})|[_\d]/gu, " ");
  if (degree > 0 || valued !== "scalar" || !LABEL_WORDS.test(words)) return false;
  const values = distinctValues(field);
  return values.length > 1 && values.length <= MAX_CATEGORIES && values.every(Number.isInteger);
}

/** Whether the outside of a solid shows less than half of the field's range. */
function hidesItsRange(field: LagrangeField): boolean {
  const quantity = quantityOf(field, "norm");
  const { space } = quantity;
  const values = nodalValues(quantity);
  const outside = visiblePatches(space.mesh).map((patches) =>
    finiteRangeOf(gather(values, patchNodes(patches, cellNodes(space), space.degree))),
  );
  const { min, max } = finiteRangeOf(values);
  return (
    Math.max(...outside.map((extent) => extent.max)) - Math.min(...outside.map((extent) => extent.min)) <=
    (max - min) / 2
  );
}

/** The first view of a mesh or field by itself. `isStatic` says that the field will not change. */
export function openingView(mesh: Mesh, field?: LagrangeField, isStatic: boolean = false): Partial<View> {
  if (!field) return { edges: true };
  const isSolid = mesh.mapDimension === 3;
  // A field without any variation shows nothing but its mesh.
  const isUniform = isConstantRange({ ...finiteRangeOf(nodalValues(quantityOf(field, "norm"))), smallestPositive: 0 });
  const opening = isUniform && isStatic ? { edges: true } : isSolid && hidesItsRange(field) ? { cut: true } : {};
  if (looksLikeLabels(field)) return { ...opening, categories: true };
  if (field.space.valued !== "vector") return opening;
  return { ...opening, isolines: 0, velocity: !isSolid || "cut" in opening };
}

/** A layer before its opening view is known. */
export interface LayerChoice {
  readonly mesh: Mesh;
  readonly field?: LagrangeField;
  /** The options that the user or the problem has set. */
  readonly asked: Partial<View>;
  /** Its `openingView`. */
  readonly alone: Partial<View>;
}

function askedView({ asked }: LayerChoice): View {
  return { ...DEFAULT_VIEW, ...asked };
}

/** Whether a view draws things inside a solid, in place of its outside. */
function drawsInside(view: View): boolean {
  return view.iso || view.volume || view.streamlines || isSliced(view) || hasThreshold(view);
}

/** Whether a view opens a solid by itself. One isosurface, streamlines and a volume are shown with a cut. */
function needsNoCut(view: View): boolean {
  const isTranslucent = (view.opacity ?? 1) < 1 && !view.volume;
  const hasSeveralLevels = view.isosurfaces > 1 || view.isoValues.length > 0;
  return isTranslucent || hasSeveralLevels || hasThreshold(view) || view.tubes || !!view.seed || view.colourBy !== "";
}

function planeOptions({ cut, slice, slices, normal, origin }: View): Partial<View> {
  return { cut, slice, slices, normal, origin };
}

/** The first plane that a layer is asked to be cut by, which all layers share. */
function sharedCut(choices: readonly LayerChoice[]): Partial<View> | undefined {
  const clipping = choices.map(askedView).find((view) => view.cut && !isSliced(view));
  return clipping && planeOptions(clipping);
}

/** `isFlatInSpace` is that of the subject. */
export function firstOpening(choices: readonly LayerChoice[], isFlatInSpace: boolean): Partial<View> {
  const [first, ...later] = choices;
  const view = askedView(first);
  const { mapDimension } = first.mesh;
  const cut = first.asked.cut === undefined ? sharedCut(choices) : undefined;
  const isCut = view.cut || cut !== undefined;
  const isHidden = (other: View): boolean => other.visible && (isCut ? other.iso : drawsInside(other));
  const isEnvelope = mapDimension === 3 && !drawsInside(view) && later.map(askedView).some(isHidden);
  const opening: { -readonly [Key in keyof View]?: View[Key] } = { ...first.alone };
  if (isEnvelope) opening.opacity = ENVELOPE_OPACITY;
  if (mapDimension === 3 && (isEnvelope || needsNoCut(view))) {
    Object.assign(opening, { cut: false, velocity: false });
    if (isEnvelope || (!view.volume && (view.opacity ?? 1) < 1)) opening.isolines = 0;
  }
  // Its isolines would be taken for the lines of a further layer.
  if (later.some((layer) => layer.field && occupySamePlace(layer.mesh, first.mesh))) opening.isolines = 0;
  if (view.lic || view.tubes || view.seed || view.deformBy) opening.velocity = false;
  if (view.deformBy) opening.ghost = true;
  const isCopied = view.reflections.length + view.repeats.length > 0 || view.sectors > 1;
  const needsSpace = isDeformed(view) || isCopied || view.stereo || view.perspective;
  const needsPicture = mapDimension === 1 && (view.velocity || view.glyphs || view.nodeNumbers || view.cellNumbers);
  if (isFlatInSpace && !needsSpace && !needsPicture) opening.faceOn = true;
  return { ...opening, ...cut };
}

/** A layer whose view is known. */
export interface EarlierLayer extends Pick<LayerChoice, "mesh" | "field"> {
  readonly view: View;
}

function occupySamePlace(a: Mesh, b: Mesh): boolean {
  const [one, other] = [meshBounds(a), meshBounds(b)];
  const gap = Math.max(distance(one.min, other.min), distance(one.max, other.max));
  return a.mapDimension === b.mapDimension && gap <= 0.02 * boxDiagonal(one);
}

/** Whether the boxes of two plane meshes share more than a side. */
function overlapInPlane(a: Mesh, b: Mesh): boolean {
  const [one, other] = [meshBounds(a), meshBounds(b)];
  const shared = (axis: number): number =>
    Math.min(one.max[axis], other.max[axis]) - Math.max(one.min[axis], other.min[axis]);
  const arePlane = [a, b].every(({ dimension, mapDimension }) => dimension === 2 && mapDimension === 2);
  return arePlane && Math.min(shared(0), shared(1)) > 1e-6 * boxDiagonal(one);
}

function coloursOf(choice: LayerChoice, earlier: readonly EarlierLayer[]): Partial<View> {
  const nameOf = (field: LagrangeField | undefined, view: View): string | undefined =>
    view.colourBy || (field && quantityName(field, view.component));
  const name = nameOf(choice.field, askedView(choice));
  const same = earlier.find(({ field, view }) => nameOf(field, view) === name);
  if (same) return Object.fromEntries(COLOUR_KEYS.map((key) => [key, same.view[key]]));
  const taken = earlier.flatMap(({ field, view }) => (field ? [view.colourMap] : []));
  return taken.length === 0 ? {} : { colourMap: FURTHER_MAPS.find((map) => !taken.includes(map)) ?? "viridis" };
}

/** The plane of the picture, or the first layer's slices for what can be drawn on them. */
function inheritedPlane(choice: LayerChoice, choices: readonly LayerChoice[], first: View): Partial<View> {
  const view = askedView(choice);
  if (isSliced(view)) return {};
  const liesOnSlices = !drawsInside(view) && choice.field !== undefined && view.opacity === null && !view.cut;
  if (first.cut && (!isSliced(first) || liesOnSlices)) return planeOptions(first);
  return sharedCut(choices) ?? {};
}

/** A further layer hides no colours of an earlier one, and its own are of another map. */
export function laterOpening(choices: readonly LayerChoice[], earlier: readonly EarlierLayer[]): Partial<View> {
  const choice = choices[earlier.length];
  const { mesh, field, alone } = choice;
  const view = askedView(choice);
  const isSolid = mesh.mapDimension === 3;
  const hasOwnSurface =
    (isSolid && (view.iso || isSliced(view))) || hasThreshold(view) || view.elevation || view.opacity !== null;
  const isFilled = (other: View): boolean =>
    other.fill && !other.elevation && !hasThreshold(other) && !(isSolid && other.iso && !other.cut);
  const isUnder = (other: EarlierLayer): boolean =>
    other.field !== undefined &&
    isFilled(other.view) &&
    (occupySamePlace(other.mesh, mesh) || (!field && overlapInPlane(other.mesh, mesh)));
  const covers = !hasOwnSurface && mesh.mapDimension > 1 && earlier.some(isUnder);
  const hasOtherUse = drawsInside(view) || view.lic || view.deformation || view.elevation || choice.asked.fill === true;
  const valued = field?.space.valued ?? "scalar";
  return {
    ...(field ? { isolines: alone.isolines ?? null, categories: alone.categories ?? false } : alone),
    ...(valued === "vector" && { velocity: !hasOtherUse && (covers || alone.velocity === true) }),
    ...(/tensor/.test(valued) && covers && !hasOtherUse && { glyphs: true, isolines: 0 }),
    ...(covers && { fill: false }),
    ...(isSolid && view.opacity !== null && { isolines: 0 }),
    ...coloursOf(choice, earlier),
    ...inheritedPlane(choice, choices, earlier[0].view),
  };
}
