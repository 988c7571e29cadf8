import { canCut, isColoured, isCut, isPicture, isSolid, isSpacetime, never } from "./conditions.ts";
import { type Applies, NUMBER, named, type OptionRows, toggle } from "./option.ts";

const canThreshold: Applies = (subject, view) => isColoured(subject, view) && !view.volume;

export const CUT_OPTIONS = {
  cut: toggle(
    "Cut",
    "-cut",
    "Cut by a plane",
    "Remove what lies on the side to which the normal points. Other layers follow, unless they have `-nocut` or a plane of their own. In 2D, plot the field along the line.",
    canCut,
  ),
  slice: toggle(
    "Cut",
    "-slice",
    "Slice only",
    "Keep only the plane itself.",
    (subject, view) => isCut(subject, view) && isSolid(subject, view) && !view.slices,
  ),
  slices: toggle(
    "Cut",
    "-slices",
    "Three slices",
    "Keep only the three planes through the origin that are normal to the axes.",
    (subject, view) => isCut(subject, view) && isSolid(subject, view),
  ),
  normal: {
    flag: "-normal",
    label: "Normal",
    group: "Cut",
    type: { kind: "vector" },
    default: [1, 0, 0],
    help: "The normal of the cutting plane.",
    applies: (subject, view) => isCut(subject, view) && !view.slices,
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
  above: {
    flag: "-above",
    label: "Cells from",
    group: "Threshold",
    type: NUMBER,
    default: null,
    help: "Draw only the cells at whose centre the value is at least this.",
    applies: canThreshold,
  },
  below: {
    flag: "-below",
    label: "Cells up to",
    group: "Threshold",
    type: NUMBER,
    default: null,
    help: "Draw only the cells at whose centre the value is at most this. `-threshold LOW HIGH` sets both.",
    applies: canThreshold,
  },
  hidden: {
    flag: "-hide",
    label: "Hidden domains",
    group: "Threshold",
    type: { kind: "names", choices: ({ domains }) => named(domains.map(({ name }) => name)) },
    default: [],
    help: "Leave a domain out. It may be given several times.",
    applies: (subject, view) => isPicture(subject, view) && !view.volume && !isSpacetime(subject, view),
    isOffered: never,
  },
} satisfies OptionRows;
