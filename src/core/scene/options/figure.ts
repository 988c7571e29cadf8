import { isColoured, isDeformed, isField, isPicture, isSpatial } from "./conditions.ts";
import { type OptionRows, shared, toggle } from "./option.ts";

export const FIGURE_OPTIONS = {
  title: shared({
    flag: "-title",
    label: "Title",
    group: "Figure",
    type: { kind: "text", placeholder: "none" },
    default: "",
    help: "Written above the picture.",
    applies: () => true,
  }),
  label: {
    flag: "-label",
    label: "Name",
    group: "Figure",
    type: { kind: "text", placeholder: "automatic" },
    default: "",
    help: "The name written above the colour bar.",
    applies: isField,
  },
  units: {
    flag: "-units",
    label: "Units",
    group: "Figure",
    type: { kind: "text", placeholder: "e.g. MPa" },
    default: "",
    help: "Written after the name and the values. It converts nothing.",
    applies: isField,
  },
  showLabels: {
    ...toggle("Figure", "-showlabel", "Annotations", "Show the colour bar, legend, axes and parameter.", isPicture),
    default: true,
    isShared: true,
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
    isShared: true,
  },
  extrema: toggle("Figure", "-extrema", "Mark min and max", "Mark where the minimum and the maximum are.", isColoured),
  faceOn: shared(
    toggle(
      "Figure",
      "-face-on",
      "Face on",
      "Draw a flat mesh in space as a plane one, and a field on a straight line as a plot. They open so.",
      (subject, view) => subject.isFlatInSpace && !isDeformed(view),
    ),
  ),
  perspective: shared(toggle("Figure", "-perspective", "Perspective", "Draw what is nearer larger.", isSpatial)),
  stereo: shared(
    toggle("Figure", "-stereo", "Red-blue stereo", "An anaglyph in grey, for glasses with red on the left.", isSpatial),
  ),
} satisfies OptionRows;
