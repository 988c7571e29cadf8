import { COLOUR_MAP_NAMES } from "../../figure/colour-maps.ts";
import {
  hasArea,
  hasColourMap,
  hasIsosurfaces,
  hasMarkers,
  hasThreshold,
  isColoured,
  isField,
  isInPlace,
  isPicture,
  isSpacetime,
  isSpatial,
} from "./conditions.ts";
import { type Applies, NUMBER, named, type OptionRows, toggle } from "./option.ts";

const hasRange: Applies = (subject, view) => isField(subject, view) && !view.categories;
const hasColours: Applies = (subject, view) => hasColourMap(subject, view) && view.colourMap !== "bw";

export const COLOUR_OPTIONS = {
  colourBy: {
    flag: "-color-by",
    label: "Colour by",
    group: "Colour",
    type: { kind: "choice", choices: ({ marks }) => [{ value: "", label: "the field itself" }, ...named(marks)] },
    default: "",
    help: "Take the colours from this mark or formula. Isosurfaces, thresholds, streamlines and arrows stay those of the field.",
    applies: (subject, view) =>
      isColoured(subject, view) &&
      isInPlace(subject, view) &&
      !view.volume &&
      (!view.iso || hasIsosurfaces(subject, view)),
    isOffered: (subject, view) => {
      const showsOtherwise =
        view.iso || view.deformation || view.lic || hasMarkers(subject, view) || hasThreshold(view);
      return (subject.marks.length > 1 && showsOtherwise) || view.colourBy !== "";
    },
  },
  categories: toggle(
    "Colour",
    "-categories",
    "Categories",
    "Give each value a colour of its own, with a legend: for labels and materials, which are constant on each cell.",
    (subject, view) => isColoured(subject, view) && subject.hasLabels && !view.elevation,
  ),
  colourMap: {
    flag: "-colormap",
    label: "Colour map",
    group: "Colour",
    type: { kind: "choice", fixed: COLOUR_MAP_NAMES, choices: () => named(COLOUR_MAP_NAMES) },
    default: "viridis",
    help: `One of ${COLOUR_MAP_NAMES.join(", ")}. \`diverging\` is centred on zero, and \`bw\` draws black lines only.`,
    applies: (subject, view) => hasColourMap(subject, view) && !view.stereo,
  },
  reverse: toggle("Colour", "-reverse", "Reversed", "Run the colour map from its high end to its low one.", hasColours),
  bands: toggle(
    "Colour",
    "-bands",
    "Bands",
    "Use one colour from each isoline to the next. The number of bands may follow.",
    (subject, view) => hasColours(subject, view) && !view.volume,
  ),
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
  opacity: {
    flag: "-opacity",
    label: "Opacity",
    group: "Colour",
    type: { kind: "number", slider: { low: 0, high: 1 }, limits: [0, 1] },
    default: null,
    help: "From 0 to 1. By default it is 1, but 0.5 for a volume and 0.4 for several isosurfaces.",
    applies: isPicture,
    isOffered: (subject, view) => isSpatial(subject, view) || !subject.isFirstLayer || view.opacity !== null,
  },
  min: {
    flag: "-umin",
    label: "Minimum",
    group: "Colour",
    type: NUMBER,
    default: null,
    help: "Fix the low end of the range.",
    applies: hasRange,
  },
  max: {
    flag: "-umax",
    label: "Maximum",
    group: "Colour",
    type: NUMBER,
    default: null,
    help: "Fix the high end of the range.",
    applies: hasRange,
  },
  perFrame: toggle(
    "Colour",
    "-per-frame",
    "Range of each frame",
    "Fit the range to each frame, not to the whole branch.",
    (subject, view) => subject.isBranch && hasRange(subject, view) && !view.average && !isSpacetime(subject, view),
  ),
  log: toggle(
    "Colour",
    "-log",
    "Logarithmic",
    "A logarithmic range. Zero and negative values take its lowest colour.",
    hasRange,
  ),
} satisfies OptionRows;
