import { COLOUR_OPTIONS } from "./options/colour.ts";
import { CUT_OPTIONS } from "./options/cut.ts";
import { FIELD_OPTIONS } from "./options/field.ts";
import { FIGURE_OPTIONS } from "./options/figure.ts";
import { ISOLINE_OPTIONS } from "./options/isolines.ts";
import { MESH_OPTIONS } from "./options/mesh.ts";
import type { Option } from "./options/option.ts";
import { SHAPE_OPTIONS } from "./options/shape.ts";
import { SYMMETRY_OPTIONS } from "./options/symmetry.ts";
import type { View, ViewSubject } from "./view.ts";

/** The one table from which the inspector, the flags and the reference page are made. */
export const OPTIONS: { readonly [Key in keyof View]: Option<View[Key]> } = {
  ...FIELD_OPTIONS,
  ...COLOUR_OPTIONS,
  ...ISOLINE_OPTIONS,
  ...SHAPE_OPTIONS,
  ...CUT_OPTIONS,
  ...SYMMETRY_OPTIONS,
  ...MESH_OPTIONS,
  ...FIGURE_OPTIONS,
};

export const OPTION_KEYS = Object.keys(OPTIONS) as (keyof View)[];

export const DEFAULT_VIEW = Object.fromEntries(
  OPTION_KEYS.map((key) => [key, OPTIONS[key].default]),
) as unknown as View;

/** The view as chosen, over the subject's opening view. */
export function chosenView(subject: ViewSubject, chosen: Partial<View>): View {
  return { ...DEFAULT_VIEW, ...subject.opening, ...chosen };
}

/** The options on which it depends whether others apply, in the order in which they are decided. */
const DECIDED_FIRST: readonly (keyof View)[] = [
  "faceOn",
  "cut",
  "slices",
  "slice",
  "elevation",
  "categories",
  "revolve",
  "iso",
  "volume",
  "isoValues",
  "isosurfaces",
  "deformBy",
  "deformation",
  "velocity",
  "streamlines",
  "glyphs",
  "above",
  "below",
  "mirror",
  "reflections",
  "sectors",
  "stereo",
];

/** The options that belong to the whole picture, and those that belong to one layer. */
export function splitShared(view: Partial<View>): { shared: Partial<View>; own: Partial<View> } {
  const entries = Object.entries(view);
  const isShared = ([key]: [string, unknown]): boolean => OPTIONS[key as keyof View].isShared === true;
  return {
    shared: Object.fromEntries(entries.filter(isShared)),
    own: Object.fromEntries(entries.filter((entry) => !isShared(entry))),
  };
}

/** The view with every option that does not apply back at its default. The first layer decides the shared ones. */
export function effectiveView(subject: ViewSubject, chosen: Partial<View>): View {
  let view = chosenView(subject, chosen);
  for (const key of [...DECIDED_FIRST, ...OPTION_KEYS]) {
    const { applies, isShared } = OPTIONS[key];
    if (isShared && !subject.isFirstLayer) continue;
    if (!applies(subject, view)) view = { ...view, [key]: DEFAULT_VIEW[key] };
  }
  return view.stereo ? { ...view, colourMap: "gray" } : view;
}

/** Whether an option gets a control, in an effective view. */
export function isOffered(key: keyof View, subject: ViewSubject, view: View): boolean {
  const { applies, isOffered = applies } = OPTIONS[key];
  return applies(subject, view) && isOffered(subject, view);
}
