import { isColoured, isInPlace, isPicture, isSpacetime } from "./conditions.ts";
import { type Applies, named, type OptionRows, shared, toggle } from "./option.ts";

export const MAX_COPIES = 128;

const canCopy: Applies = (subject, view) => isPicture(subject, view) && !isSpacetime(subject, view);

export const SYMMETRY_OPTIONS = {
  revolve: shared(
    toggle(
      "Symmetry",
      "-revolve",
      "Revolve",
      "Turn a plane section about its axis into a solid. The angle may follow.",
      (subject, view) => isInPlace(subject, view) && subject.dimension === 2 && !subject.isSceneSpatial,
    ),
  ),
  revolveAngle: shared({
    flag: "-revolve-angle",
    label: "Angle",
    group: "Symmetry",
    type: { kind: "number", slider: { low: 10, high: 360 }, limits: [1, 360], isWhole: true },
    default: 270,
    help: "In degrees. The rest of the turn is the wedge that is cut out.",
    applies: (_, { revolve }) => revolve,
  }),
  mirror: shared(
    toggle(
      "Symmetry",
      "-mirror",
      "Mirror about the axis",
      "Draw an axisymmetric section on both sides of its axis.",
      (subject, view) => subject.isAxisymmetric && isPicture(subject, view) && !view.revolve,
    ),
  ),
  reflections: shared({
    flag: "-reflect",
    label: "Reflect in",
    group: "Symmetry",
    type: {
      kind: "names",
      fixed: [..."xyz"].flatMap((axis) => [axis, `${axis}min`, `${axis}max`]),
      choices: ({ coordinates, dimension }) =>
        [...coordinates]
          .slice(0, dimension)
          .flatMap((letter, axis) =>
            ["min", "max"].map((end) => ({ value: `${"xyz"[axis]}${end}`, label: `${letter} ${end}` })),
          ),
    },
    default: [],
    help: "Add the mirror image in a side of the bounding box, such as `xmin` or `ymax`, or with `x` in the plane x = 0. It may be given several times.",
    applies: canCopy,
  }),
  odd: toggle(
    "Symmetry",
    "-odd",
    "Changes sign",
    "The field has the opposite sign in each mirror image, as a vorticity has. Components of vectors and tensors need no flag.",
    (subject, view) => isColoured(subject, view) && !view.categories && (view.mirror || view.reflections.length > 0),
  ),
  sectors: shared({
    flag: "-sectors",
    label: "Sectors",
    group: "Symmetry",
    type: { kind: "number", limits: [1, MAX_COPIES], isWhole: true },
    default: 1,
    help: "Repeat the picture so many times in a full turn about an axis through the origin.",
    applies: (subject, view) => canCopy(subject, view) && subject.dimension > 1 && !view.revolve,
  }),
  axis: shared({
    flag: "-about",
    label: "About",
    group: "Symmetry",
    type: {
      kind: "choice",
      fixed: ["", "x", "y", "z"],
      choices: ({ dimension }) => [{ value: "", label: "automatic" }, ...named([..."xyz"].slice(0, dimension))],
    },
    default: "",
    help: "The axis of `-revolve` on a Cartesian mesh, by default y, or of `-sectors` in space, by default z.",
    applies: ({ isAxisymmetric, dimension }, { revolve, sectors }) =>
      revolve ? !isAxisymmetric : sectors > 1 && dimension === 3,
  }),
  repeats: shared({
    flag: "-repeat",
    label: "Repeat",
    group: "Symmetry",
    type: {
      kind: "numbers",
      each: { kind: "number", limits: [1, MAX_COPIES], isWhole: true },
      most: 3,
      placeholder: "e.g. 3 2",
    },
    default: [],
    help: "So many periods along x, y and z. A period is the mesh's own, or else a side of the bounding box.",
    applies: canCopy,
  }),
} satisfies OptionRows;
