import { vectorOf } from "../src/core/base/vector.ts";
import { colourScale } from "../src/core/scene/colour-scale.ts";
import { parseViewFlags } from "../src/core/scene/flags.ts";
import { DEFAULT_VIEW } from "../src/core/scene/options.ts";

export const ORIGINAL = {
  transform: {
    origin: [0, 0, 0],
    axes: [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
  },
  reflections: [],
};

/** A layer without drawables, whose values run from `min` to `max`. */
export function layerOf(quantity, [min, max], flags = "", more = {}) {
  const view = { ...DEFAULT_VIEW, ...parseViewFlags(flags) };
  const subject = { valued: "scalar", dimension: 2, mapDimension: 2, domains: [] };
  const scale = colourScale({ min, max, smallestPositive: min }, view);
  return { subject, view, quantity, scale, hasColourBar: true, legend: [], drawables: [], oddAxes: [], ...more };
}

/** A picture of the box from the origin to `corner`, which is flat if that has two coordinates. */
export function pictureOf(corner, layers, more = {}) {
  const size = Math.hypot(...corner);
  const times = (factor) => vectorOf(corner.map((part) => part * factor));
  const placement = {
    centre: times(0.5),
    size,
    box: { min: times(-0.5 / size), max: times(0.5 / size) },
    span: 1,
    isFlat: corner.length === 2,
    axisNames: ["x", "y", "z"],
    warpFactor: 0,
    swing: 1,
    copies: [ORIGINAL],
    ...more.placement,
  };
  return { subject: layers[0].subject, view: layers[0].view, layers, labels: [], notes: [], ...more, placement };
}

export const textsOf = (drawing) => drawing.filter(({ kind }) => kind === "text");

/** The corners of a path. */
export const pointsOf = ({ data }) =>
  [...data.matchAll(/[ML](\S+?) ([^MLZ]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);
