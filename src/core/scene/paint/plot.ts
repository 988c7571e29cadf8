import type { Curve } from "../../analysis/curve.ts";
import { extremesOf } from "../../analysis/extremes.ts";
import { edgeProfile, lineProfile } from "../../analysis/profile.ts";
import { nodalValues, type Quantity, quantityName, quantityOf } from "../../analysis/quantity.ts";
import { EMPTY_RANGE, mergeRanges } from "../../analysis/value-range.ts";
import { finiteRangeOf } from "../../base/finite-range.ts";
import { addScaled, boxCorners, boxDiagonal, dot, ORIGIN, subtract, type Vector, vectorOf } from "../../base/vector.ts";
import { counted } from "../../base/wording.ts";
import type { LagrangeField } from "../../field/field.ts";
import { colourAt, colourText } from "../../figure/colour-maps.ts";
import { formatNumber } from "../../figure/ticks.ts";
import { meshBounds } from "../../mesh/geometry.ts";
import { plotDots } from "../basis/dots.ts";
import { colourScale } from "../colour-scale.ts";
import { type FlatShape, flatShapeOf } from "../flat-shape.ts";
import { isPlot } from "../options/conditions.ts";
import { isSameLine, type Picture, type Plane, type Plot } from "../picture.ts";
import { qualified } from "./colours.ts";
import type { PictureCache } from "./picture-cache.ts";
import type { LayerInput, SceneInput } from "./scene-input.ts";

/** A field in the plane along the line of its cut, against a coordinate if the line follows an axis. */
function sectionPlot(quantity: Quantity, { origin, normal }: Plane, name: string): Plot {
  const axis = normal.slice(0, 2).indexOf(0);
  const along: Vector = axis < 0 ? [-normal[1], normal[0], 0] : vectorOf([1 - axis, axis]);
  const projections = boxCorners(meshBounds(quantity.space.mesh)).map((corner) => dot(subtract(corner, origin), along));
  const [low, high] = [Math.min(...projections), Math.max(...projections)];
  const ends = [addScaled(origin, along, low), addScaled(origin, along, high)] as const;
  const letters = quantity.space.mesh.coordinates === "cartesian" ? "xy" : quantity.space.mesh.coordinates;
  const abscissa =
    axis < 0
      ? "distance from the origin of the cut"
      : `${letters[axis]}, at ${letters[1 - axis]} = ${formatNumber(origin[1 - axis])}`;
  const first = axis < 0 ? low : ends[0][axis];
  return {
    curve: lineProfile(quantity, ends, name, first),
    abscissa,
    origin: addScaled(ends[0], along, -first),
    direction: along,
  };
}

/** Particles on a line, each at the height of its value: with velocities, their phase space. */
function scatter(quantity: Quantity, label: string): Curve {
  const { cells, nodes, dimension } = quantity.space.mesh;
  const vertices = cells.flatMap((block) => [...block.vertices]);
  const values = nodalValues(quantity);
  return {
    label,
    x: Float64Array.from(vertices, (vertex) => nodes[vertex * dimension]),
    y: Float64Array.from(vertices, (vertex, cell) => values[quantity.space.continuous ? vertex : cell]),
    isScattered: true,
  };
}

/** A field on a straight line in the plane or in space, against a coordinate if the line follows an axis. */
function straightPlot(quantity: Quantity, { origin: start, axes: [direction] }: FlatShape, name: string): Plot {
  const { mesh } = quantity.space;
  const axis = direction.indexOf(1);
  const origin = axis < 0 ? start : vectorOf(start.with(axis, 0));
  const letters = [...(mesh.coordinates === "cartesian" ? "xyz" : mesh.coordinates)].slice(0, mesh.dimension);
  const written = letters.map((_, at) =>
    formatNumber(Math.abs(start[at]) < 1e-9 * boxDiagonal(meshBounds(mesh)) ? 0 : start[at]),
  );
  const fixed = letters.map((letter, at) => `${letter} = ${written[at]}`).filter((_, at) => at !== axis);
  const abscissa = axis < 0 ? `distance from (${written.join(", ")})` : `${letters[axis]}, at ${fixed.join(", ")}`;
  const curve = edgeProfile(quantity, name, (position) => dot(subtract(position, origin), direction));
  return { curve, abscissa, origin, direction };
}

/** `shape` is the line that a mesh with more than one coordinate lies on. */
function plotAlong(quantity: Quantity, plane: Plane | undefined, shape: FlatShape | undefined, name: string): Plot {
  const { mesh } = quantity.space;
  if (plane && mesh.mapDimension === 2) return sectionPlot(quantity, plane, name);
  if (shape) return straightPlot(quantity, shape, name);
  const line = { abscissa: mesh.abscissa ?? "x", origin: ORIGIN, direction: [1, 0, 0] } as const;
  if (mesh.mapDimension > 0) return { ...line, curve: edgeProfile(quantity, name) };
  return { ...line, curve: scatter(quantity, name), extent: finiteRangeOf(mesh.nodes) };
}

/** The part of viridis whose colours show on both themes. */
const FRAME_COLOURS = [0.15, 0.88];
const PRESENT_COLOUR = "#e8590c";

interface PlottedField {
  readonly field: LagrangeField;
  readonly label: string;
  readonly colour?: string;
}

/** A layer's curves: of its present frame or of several, and of its overlays. */
function fieldsOf({ view, parts: [{ field }], curves, overlays = [] }: LayerInput): PlottedField[] {
  const named = (each: LagrangeField): PlottedField => ({ field: each, label: quantityName(each, view.component) });
  if (!curves) return [...(field ? [field] : []), ...overlays].map(named);
  const [first, last] = FRAME_COLOURS;
  const steps = curves.filter(({ isSpread }) => isSpread).length - 1;
  const colourOf = (at: number): string =>
    colourText(colourAt("viridis", first + ((last - first) * at) / (steps || 1)));
  const frames = curves.map((curve, at) => ({ ...curve, colour: curve.isSpread ? colourOf(at) : PRESENT_COLOUR }));
  return [...frames, ...overlays.map(named)];
}

/** What the label of a curve adds if its line is not that of the first. */
function lineNote(own: Plot, first: Plot, layer: number): string {
  if (isSameLine(own, first)) return "";
  return own.abscissa === first.abscissa ? ` along the cut of layer ${layer + 1}` : ` against ${own.abscissa}`;
}

/** The curves of all layers on the axes of the first. */
export function paintPlot(empty: Picture, { layers: inputs, basisMarks }: SceneInput, cache: PictureCache): Picture {
  const [first, ...later] = empty.layers;
  const shape = first.view.faceOn ? flatShapeOf([inputs[0].parts[0].mesh]) : undefined;
  const fits = ({ subject, view }: LayerInput): boolean =>
    isPlot(subject, view) && subject.dimension === first.subject.dimension;
  const shown = inputs.filter((input, at) => fits(input) && (at === 0 || input.view.visible));
  const hasSeveral = shown.flatMap(fieldsOf).length > 1;
  const plotted = shown.flatMap((input) => {
    const layer = inputs.indexOf(input);
    const { plane } = empty.layers[layer];
    return fieldsOf(input).map(({ field, label, colour }) => {
      const quantity = quantityOf(field, input.view.component);
      const name = hasSeveral ? qualified((layer > 0 && input.view.label) || label, input) : first.quantity;
      const plot = cache.getOrBuild(["plot", quantity, JSON.stringify(plane), name, shape], () =>
        plotAlong(quantity, plane, shape, name),
      );
      return { layer, quantity, colour, plot, units: input.view.units.trim() };
    });
  });
  const [{ plot }] = plotted;
  const hasOwnUnits = plotted.some(({ units }) => units !== plotted[0].units);
  const [curve, ...others] = plotted.map(({ layer, plot: own, colour, units }) => ({
    ...own.curve,
    colour,
    label: `${own.curve.label}${hasOwnUnits && units ? ` [${units}]` : ""}${lineNote(own, plot, layer)}`,
  }));
  const lines = inputs.map((_, layer) => {
    const own = plotted.find((each) => each.layer === layer)?.plot;
    return own && { origin: own.origin, direction: own.direction };
  });
  const names = [...new Set(shown.map((input) => empty.layers[inputs.indexOf(input)].quantity))];
  const sharedUnits = !hasOwnUnits && plotted[0].units ? ` [${plotted[0].units}]` : "";
  const ordinate = names.length > 1 || hasOwnUnits ? `${names.join(", ")}${sharedUnits}` : undefined;
  const range = shown.map((input) => input.range ?? EMPTY_RANGE).reduce(mergeRanges);
  const scale = colourScale(range, first.view);
  const nonFinite = plotted.reduce((total, { quantity }) => total + extremesOf(quantity).nonFinite, 0);
  const notes = [
    ...inputs.map((input, at) => !fits(input) && `Layer ${at + 1} is not drawn: it is not a curve on these axes`),
    nonFinite > 0 && `NaN or infinite: ${counted(nonFinite, "value")}`,
    first.view.log && !scale.log && "No value is positive, so the range is not logarithmic",
  ];
  return {
    ...empty,
    layers: [{ ...first, scale }, ...later],
    plot: { ...plot, curve, others, lines, ordinate },
    dots: basisMarks && plotDots(basisMarks, plotted[0].quantity),
    notes: [...empty.notes, ...notes.filter((note) => typeof note === "string")],
  };
}
