import { hasIsolines, hasLevels, isInPlane, isSolid } from "./conditions.ts";
import { NUMBER, type NumberType, type OptionRows, toggle } from "./option.ts";

const MAX_LISTED_LEVELS = 24;

const COUNT: NumberType = { kind: "number", slider: { low: 0, high: 40 }, limits: [0, 1000], isWhole: true };

export const ISOLINE_OPTIONS = {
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
    (subject, view) => isInPlane(subject, view) && hasLevels(subject, view) && !view.elevation && !view.revolve,
  ),
  iso: toggle(
    "Isolines",
    "-iso",
    "Chosen levels only",
    "Draw one isoline, or in a solid one isosurface. A value may follow.",
    hasLevels,
  ),
  isoValue: {
    flag: "-isovalue",
    label: "Level",
    group: "Isolines",
    type: NUMBER,
    default: null,
    help: "The level of `-iso`, which it implies; the middle of the range by default.",
    applies: (subject, view) =>
      hasLevels(subject, view) && view.iso && view.isoValues.length === 0 && view.isosurfaces === 1,
  },
  isosurfaces: {
    flag: "-isosurfaces",
    label: "Surfaces",
    group: "Isolines",
    type: { kind: "number", slider: { low: 1, high: 8 }, limits: [1, MAX_LISTED_LEVELS], isWhole: true },
    default: 1,
    help: "So many isosurfaces, evenly spaced inside the range. It implies `-iso`.",
    applies: (subject, view) => isSolid(subject, view) && view.iso && view.isoValues.length === 0,
  },
  isoValues: {
    flag: "-isovalues",
    label: "Levels",
    group: "Isolines",
    type: { kind: "numbers", each: NUMBER, most: MAX_LISTED_LEVELS, placeholder: "e.g. 0.2 0.5 0.8" },
    default: [],
    help: `Isolines or isosurfaces at up to ${MAX_LISTED_LEVELS} values. It implies \`-iso\`.`,
    applies: (subject, view) => hasLevels(subject, view) && view.iso,
  },
} satisfies OptionRows;
