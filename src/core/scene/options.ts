import type { Choice } from "../analysis/quantity.ts";
import { COLOUR_MAP_NAMES } from "../figure/colour-maps.ts";
import type { View, ViewSubject } from "./view.ts";

type Applies = (subject: ViewSubject, view: View) => boolean;

/** A number's slider runs from `low` to `high`; a flag may go beyond, up to `limits`. */
export interface NumberType {
  readonly kind: "number";
  readonly slider?: { readonly low: number; readonly high: number; readonly log?: boolean };
  readonly limits?: readonly [number, number];
  readonly isWhole?: boolean;
}

type OptionType =
  | { readonly kind: "toggle" }
  | NumberType
  | { readonly kind: "text"; readonly placeholder: string }
  | { readonly kind: "vector" }
  /** With `fixed`, no other value is accepted. */
  | { readonly kind: "choice"; readonly fixed?: readonly string[]; choices(subject: ViewSubject): readonly Choice[] };

export interface Option<Value = View[keyof View]> {
  readonly flag: string;
  readonly label: string;
  readonly group: "Field" | "Colour" | "Isolines" | "Shape" | "Cut" | "Mesh" | "Figure";
  readonly type: OptionType;
  readonly default: Value;
  readonly help: string;
  /** Whether it has any effect, and so whether its control is shown. */
  readonly applies: Applies;
}

export const isPlot: Applies = (subject, view) =>
  subject.valued !== undefined &&
  (subject.dimension === 1 || (subject.dimension === 2 && subject.mapDimension === 2 && view.cut));

const isField: Applies = ({ valued }) => valued !== undefined;
const hasData: Applies = ({ isMesh }) => !isMesh;
const isPicture: Applies = (subject, view) => !isPlot(subject, view);
const isColoured: Applies = (subject, view) => isField(subject, view) && isPicture(subject, view);
const isSolid: Applies = ({ mapDimension }) => mapDimension === 3;
const hasArea: Applies = (subject, view) => isPicture(subject, view) && subject.mapDimension >= 2;
const hasIsolines: Applies = (subject, view) =>
  isField(subject, view) && hasArea(subject, view) && !view.iso && !(view.volume && isSolid(subject, view));
const isVector: Applies = (subject, view) => subject.valued === "vector" && isPicture(subject, view) && !view.elevation;
const isTensor: Applies = (subject, view) =>
  /tensor/.test(subject.valued ?? "") && isPicture(subject, view) && !view.elevation;
const canElevate: Applies = (subject, view) => isColoured(subject, view) && subject.dimension === 2;
const canCut: Applies = ({ dimension, mapDimension, valued }) =>
  dimension === 3 || (mapDimension === 2 && valued !== undefined);
const isCut: Applies = (subject, view) => canCut(subject, view) && view.cut;
const hasMarkers: Applies = (subject, view) =>
  (isVector(subject, view) && (view.velocity || view.streamlines)) || (isTensor(subject, view) && view.glyphs);

const TOGGLE = { kind: "toggle" } as const;
const NUMBER = { kind: "number" } as const;
const COUNT: NumberType = { kind: "number", slider: { low: 0, high: 40 }, limits: [0, 1000], isWhole: true };

const named = (names: readonly string[]): Choice[] => names.map((name) => ({ value: name, label: name }));

function toggle(group: Option["group"], flag: string, label: string, help: string, applies: Applies): Option<boolean> {
  return { flag, label, group, type: TOGGLE, default: false, help, applies };
}

/** The one table from which the inspector, the flags and the reference page are made. */
export const OPTIONS: { readonly [Key in keyof View]: Option<View[Key]> } = {
  mark: {
    flag: "-mark",
    label: "Field",
    group: "Field",
    type: { kind: "choice", choices: ({ marks }) => named(marks) },
    default: "",
    help: "Which of the file's fields to draw; the first by default.",
    applies: ({ marks }, { formula }) => marks.length > 1 && formula === "",
  },
  component: {
    flag: "-comp",
    label: "Show",
    group: "Field",
    type: { kind: "choice", choices: ({ components }) => components },
    default: "norm",
    help: "Of a vector: `norm`, `0`, `1`, `2`. Of a tensor: `norm`, `00`, `01`, …, `von-mises`, `principal-1`, `principal-2`, `principal-3`.",
    applies: ({ components }) => components.length > 1,
  },
  domain: {
    flag: "-domain",
    label: "Domain",
    group: "Field",
    type: {
      kind: "choice",
      choices: ({ domains }) => [{ value: "", label: "whole mesh" }, ...named(domains.map(({ name }) => name))],
    },
    default: "",
    help: "Draw one domain only.",
    applies: ({ domains }) => domains.length > 0,
  },
  projection: {
    flag: "-proj",
    label: "Project on",
    group: "Field",
    type: {
      kind: "choice",
      choices: () => [
        { value: "", label: "as it is" },
        ...named(["P1", "P2", "P3"]),
        { value: "lumped", label: "P1, lumped" },
      ],
    },
    default: "",
    help: "Draw the L2 projection of a discontinuous field; on P1 if no space is named.",
    applies: ({ isContinuous, valued }) => valued !== undefined && !isContinuous,
  },
  formula: {
    flag: "-formula",
    label: "Formula",
    group: "Field",
    type: { kind: "text", placeholder: "e.g. norm(grad(u))" },
    default: "",
    help: "Draw an expression of the file's fields, such as `curl(u)`, in the problem language.",
    applies: hasData,
  },
  overlay: {
    flag: "-overlay",
    label: "Overlay",
    group: "Field",
    type: { kind: "choice", choices: ({ marks }) => [{ value: "", label: "none" }, ...named(marks)] },
    default: "",
    help: "Also draw these marks of the file, with commas between them: more curves on a plot, or particles over a picture.",
    applies: (subject, view) =>
      subject.marks.length > 1 &&
      !view.elevation &&
      !view.average &&
      (isPlot(subject, view) || subject.hasParticles === true),
  },
  average: toggle(
    "Field",
    "-average",
    "Average over the branch",
    "Draw the mean over the parameter, by the trapezoidal rule.",
    ({ isBranch }) => isBranch,
  ),
  quality: toggle(
    "Field",
    "-quality",
    "Cell quality",
    "Colour cells by shape: 1 is regular, 0 flat, and below 0 tangled.",
    ({ isMesh, mapDimension }) => isMesh && mapDimension > 1,
  ),

  colourMap: {
    flag: "-colormap",
    label: "Colour map",
    group: "Colour",
    type: { kind: "choice", fixed: COLOUR_MAP_NAMES, choices: () => named(COLOUR_MAP_NAMES) },
    default: "viridis",
    help: `One of ${COLOUR_MAP_NAMES.join(", ")}. \`diverging\` is centred on zero, and \`bw\` draws black lines only.`,
    applies: (subject, view) => isColoured(subject, view) && !view.stereo,
  },
  fill: {
    ...toggle(
      "Colour",
      "-fill",
      "Fill",
      "Fill the cells. Without it only isolines, or a mesh's edges, are drawn.",
      hasArea,
    ),
    default: true,
  },
  min: {
    flag: "-umin",
    label: "Minimum",
    group: "Colour",
    type: NUMBER,
    default: null,
    help: "Fix the low end of the range.",
    applies: isField,
  },
  max: {
    flag: "-umax",
    label: "Maximum",
    group: "Colour",
    type: NUMBER,
    default: null,
    help: "Fix the high end of the range.",
    applies: isField,
  },
  perFrame: toggle(
    "Colour",
    "-per-frame",
    "Range of each frame",
    "Fit the range to each frame, not to the whole branch.",
    ({ isBranch }, { average }) => isBranch && !average,
  ),
  log: toggle(
    "Colour",
    "-log",
    "Logarithmic",
    "A logarithmic range. Zero and negative values take its lowest colour.",
    isField,
  ),

  isolines: {
    flag: "-n-iso",
    label: "Count",
    group: "Isolines",
    type: COUNT,
    default: null,
    help: "So many isolines, evenly spaced inside the range. By default there are about ten, at round values.",
    applies: hasIsolines,
  },
  negativeIsolines: {
    flag: "-n-iso-negative",
    label: "Of which negative",
    group: "Isolines",
    type: { ...COUNT, slider: undefined },
    default: null,
    help: "So many of the isolines lie between the minimum and 0, and the others from 0 up.",
    applies: hasIsolines,
  },
  isoLabels: toggle(
    "Isolines",
    "-iso-labels",
    "Labels",
    "Write the value on each isoline.",
    (subject, view) => canElevate(subject, view) && hasArea(subject, view) && !view.elevation,
  ),
  iso: toggle(
    "Isolines",
    "-iso",
    "One level only",
    "Draw one isoline, or in a solid one isosurface. A value may follow.",
    (subject, view) => isField(subject, view) && hasArea(subject, view),
  ),
  isoValue: {
    flag: "-isovalue",
    label: "Level",
    group: "Isolines",
    type: NUMBER,
    default: null,
    help: "The level of `-iso`, which it implies; the middle of the range by default.",
    applies: (subject, view) => isField(subject, view) && hasArea(subject, view) && view.iso,
  },

  elevation: toggle("Shape", "-elevation", "Elevation", "Draw the value as a height.", canElevate),
  topography: {
    flag: "-topography",
    label: "Topography",
    group: "Shape",
    type: { kind: "choice", choices: ({ terrains }) => [{ value: "", label: "none" }, ...named(terrains)] },
    default: "",
    help: "Raise the elevation on another mark or open scalar field, which is drawn as the ground. It shows where the value is 0.",
    applies: (subject, view) => canElevate(subject, view) && view.elevation && subject.terrains.length > 0,
  },
  velocity: toggle(
    "Shape",
    "-velocity",
    "Arrows",
    "Draw a vector field as evenly spread arrows.",
    (subject, view) => isVector(subject, view) && !view.deformation,
  ),
  streamlines: toggle(
    "Shape",
    "-streamlines",
    "Streamlines",
    "Draw evenly spaced streamlines.",
    (subject, view) => isVector(subject, view) && !view.deformation && subject.mapDimension === subject.dimension,
  ),
  deformation: toggle(
    "Shape",
    "-deformation",
    "Deformation",
    "Move the mesh by the vector field. The factor is written on the picture.",
    isVector,
  ),
  glyphs: toggle(
    "Shape",
    "-glyphs",
    "Principal axes",
    "Draw a tensor as crosses along its principal axes: red where positive, blue where negative.",
    isTensor,
  ),
  density: {
    flag: "-density",
    label: "Density",
    group: "Shape",
    type: { kind: "number", slider: { low: 0.3, high: 3, log: true }, limits: [0.1, 5] },
    default: 1,
    help: "How close together arrows, streamlines and crosses are.",
    applies: hasMarkers,
  },
  scale: {
    flag: "-scale",
    label: "Scale",
    group: "Shape",
    type: { kind: "number", slider: { low: 0.1, high: 10, log: true }, limits: [-1e12, 1e12] },
    default: 1,
    help: "Multiplies the height of an elevation, a deformation, or the length of arrows and crosses.",
    applies: (subject, view) =>
      hasMarkers(subject, view) ||
      (canElevate(subject, view) && view.elevation) ||
      (isVector(subject, view) && view.deformation),
  },
  volume: toggle(
    "Shape",
    "-volume",
    "Translucent volume",
    "Cast rays through a solid, which is more opaque where the value is high.",
    (subject, view) => isField(subject, view) && isSolid(subject, view) && !view.iso,
  ),
  opacity: {
    flag: "-opacity",
    label: "Opacity",
    group: "Shape",
    type: { kind: "number", slider: { low: 0, high: 1 }, limits: [0, 1] },
    default: 0.5,
    help: "Of the translucent volume, from 0 to 1.",
    applies: (subject, view) => isField(subject, view) && isSolid(subject, view) && view.volume && !view.iso,
  },
  mirror: toggle(
    "Shape",
    "-mirror",
    "Mirror about the axis",
    "Draw an axisymmetric section on both sides of its axis.",
    (subject, view) => subject.isAxisymmetric && isPicture(subject, view),
  ),

  cut: toggle(
    "Cut",
    "-cut",
    "Cut by a plane",
    "Remove what lies on the side to which the normal points. In 2D, plot the field along the line.",
    canCut,
  ),
  slice: toggle(
    "Cut",
    "-slice",
    "Slice only",
    "Keep only the plane itself.",
    (subject, view) => isCut(subject, view) && isSolid(subject, view),
  ),
  normal: {
    flag: "-normal",
    label: "Normal",
    group: "Cut",
    type: { kind: "vector" },
    default: [1, 0, 0],
    help: "The normal of the cutting plane.",
    applies: isCut,
  },
  origin: {
    flag: "-origin",
    label: "Origin",
    group: "Cut",
    type: { kind: "vector" },
    default: null,
    help: "A point of the cutting plane; the middle of the mesh by default.",
    applies: isCut,
  },

  edges: toggle("Mesh", "-edges", "Edges", "Draw the edges of the cells.", hasArea),
  full: toggle("Mesh", "-full", "Inner edges", "Draw all edges of a solid, through a translucent surface.", isSolid),
  lattice: toggle(
    "Mesh",
    "-lattice",
    "Lattice of nodes",
    "Join the nodes inside curved cells.",
    (subject, view) => hasArea(subject, view) && subject.isCurved,
  ),
  shrink: toggle("Mesh", "-shrink", "Shrink cells", "Draw each cell smaller, apart from its neighbours.", isPicture),
  nodeNumbers: toggle(
    "Mesh",
    "-node-numbers",
    "Node numbers",
    "Number the nodes, when few enough are in view.",
    isPicture,
  ),
  cellNumbers: toggle(
    "Mesh",
    "-cell-numbers",
    "Cell numbers",
    "Number the cells, when few enough are in view.",
    isPicture,
  ),
  subdivide: {
    flag: "-subdivide",
    label: "Subdivide",
    group: "Mesh",
    type: { kind: "number", limits: [1, 64], isWhole: true },
    default: null,
    help: "Draw each curved edge as so many straight pieces. By default it is refined to below a pixel.",
    applies: (subject, view) => isPicture(subject, view) && (subject.isCurved || view.elevation),
  },

  label: {
    flag: "-label",
    label: "Name",
    group: "Figure",
    type: { kind: "text", placeholder: "automatic" },
    default: "",
    help: "The name written above the colour bar.",
    applies: isField,
  },
  showLabels: {
    ...toggle("Figure", "-showlabel", "Annotations", "Show the colour bar, legend, axes and parameter.", isPicture),
    default: true,
  },
  axes: {
    ...toggle(
      "Figure",
      "-axes",
      "Axes",
      "Draw axes with ticks.",
      (subject, view) => isPicture(subject, view) && view.showLabels,
    ),
    default: true,
  },
  extrema: toggle("Figure", "-extrema", "Mark min and max", "Mark where the minimum and the maximum are.", isColoured),
  stereo: toggle(
    "Figure",
    "-stereo",
    "Red-blue stereo",
    "An anaglyph in grey, for glasses with red on the left.",
    (subject, view) => subject.dimension === 3 || (canElevate(subject, view) && view.elevation),
  ),
};

export const OPTION_KEYS = Object.keys(OPTIONS) as (keyof View)[];

export const DEFAULT_VIEW = Object.fromEntries(
  OPTION_KEYS.map((key) => [key, OPTIONS[key].default]),
) as unknown as View;

/** The view as chosen, over the subject's opening view. */
export function chosenView(subject: ViewSubject, chosen: Partial<View>): View {
  return { ...DEFAULT_VIEW, ...subject.opening, ...chosen };
}

/** The view with every option that does not apply back at its default. Those that others depend on go first. */
export function effectiveView(subject: ViewSubject, chosen: Partial<View>): View {
  let view = chosenView(subject, chosen);
  for (const key of ["cut", "elevation", "iso", "deformation", "stereo", ...OPTION_KEYS] as const) {
    if (!OPTIONS[key].applies(subject, view)) view = { ...view, [key]: DEFAULT_VIEW[key] };
  }
  return view.stereo ? { ...view, colourMap: "gray" } : view;
}
