import { isPlot, isSpacetime, never } from "./conditions.ts";
import { type Applies, named, namedOrNone, type OptionRows, shared, toggle } from "./option.ts";

const isBranchOnLine: Applies = ({ isBranch, dimension, mapDimension }, { average }) =>
  isBranch && dimension === 1 && mapDimension === 1 && !average;

export const FIELD_OPTIONS = {
  layers: shared({
    flag: "-layer",
    label: "Layers",
    group: "Field",
    type: { kind: "layers" },
    default: [],
    help: "Begin a new layer, to which the flags after it apply. The name of its file may follow. `-nolayer` removes all but the first.",
    applies: () => true,
    isOffered: never,
  }),
  file: {
    flag: "-file",
    label: "File",
    group: "Field",
    type: { kind: "choice", choices: ({ files }) => named(files) },
    default: "",
    help: "The open file or result that a further layer draws; by default that of the first layer.",
    applies: ({ isFirstLayer }) => !isFirstLayer,
    isOffered: ({ files }) => files.length > 1,
  },
  visible: {
    ...toggle("Field", "-visible", "Visible", "Draw the layer. One that is not drawn keeps its options.", () => true),
    default: true,
    isOffered: never,
  },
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
    applies: ({ isMesh }) => !isMesh,
  },
  overlay: {
    flag: "-overlay",
    label: "Overlay",
    group: "Field",
    type: { kind: "choice", choices: ({ marks }) => namedOrNone(marks) },
    default: "",
    help: "Also draw these marks of the file, with commas between them: more curves on a plot, or particles over a picture.",
    applies: (subject, view) =>
      subject.marks.length > 1 &&
      subject.isFirstLayer &&
      !view.elevation &&
      !view.average &&
      (isPlot(subject, view) || subject.hasParticles === true),
  },
  average: toggle(
    "Field",
    "-average",
    "Average over the branch",
    "Draw the mean over the parameter, by the trapezoidal rule.",
    (subject, view) => subject.isBranch && !isSpacetime(subject, view),
  ),
  quality: toggle(
    "Field",
    "-quality",
    "Cell quality",
    "Colour cells by shape: 1 is regular, 0 flat, and below 0 tangled.",
    ({ isMesh, mapDimension }) => isMesh && mapDimension > 1,
  ),
  spacetime: toggle(
    "Field",
    "-spacetime",
    "All frames as a picture",
    "Draw a branch on a line as one picture, with the parameter upwards.",
    (subject, view) => isSpacetime(subject, view) || (isBranchOnLine(subject, view) && subject.isFirstLayer),
  ),
  curves: {
    flag: "-curves",
    label: "Curves",
    group: "Field",
    type: { kind: "number", slider: { low: 1, high: 12 }, limits: [1, 50], isWhole: true },
    default: 1,
    help: "Plot so many frames, spread evenly from the first to the last, and the present one.",
    applies: (subject, view) => subject.isBranch && subject.isFirstLayer && isPlot(subject, view) && !view.average,
  },
} satisfies OptionRows;
