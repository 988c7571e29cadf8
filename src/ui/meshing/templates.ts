/** One box or menu of the dialog. Its text goes into the line as it is, so it may be any expression. */
interface TemplateInput {
  readonly label: string;
  readonly defaultText: string;
  readonly choices?: readonly string[];
  readonly placeholder?: string;
}

export type InputTexts = Readonly<Record<string, string>>;

export interface MeshTemplate {
  readonly label: string;
  readonly entries: Readonly<Record<string, TemplateInput>>;
  /** Lines of the language, the last of which makes `omega`. */
  write(texts: InputTexts): string;
}

const PLANAR = ["triangle", "quadrangle"];
const SOLID = ["tetrahedron", "prism", "hexahedron"];

/** A named argument that is empty, or has its default, is left out. */
function call(name: string, positional: readonly string[], named: InputTexts = {}, defaults: InputTexts = {}): string {
  const given = Object.entries(named).filter(([key, text]) => text.trim() !== "" && text.trim() !== defaults[key]);
  return `${name}(${[...positional, ...given.map(([key, text]) => `${key} = ${text.trim()}`)].join(", ")})`;
}

function menu(label: string, choices: readonly string[]): TemplateInput {
  return { label, defaultText: choices[0], choices };
}

function ranges(defaultText: string): Record<string, TemplateInput> {
  return Object.fromEntries(["x", "y", "z"].map((axis) => [axis, { label: `Range of ${axis}`, defaultText }]));
}

function boxCall(
  name: string,
  { cell, n, x, y, z }: InputTexts,
  defaultText: string,
  more: InputTexts,
  defaults: InputTexts = {},
): string {
  const isSolid = /hedron|prism/.test(cell) || more.surface === "true";
  const bounds = { x, y: cell === "edge" ? "" : y, z: isSolid ? z : "" };
  return `omega = ${call(name, [`"${cell}"`, n], { ...bounds, ...more }, { x: defaultText, y: defaultText, z: defaultText, ...defaults })}`;
}

const TRIANGLES: Record<string, TemplateInput> = {
  holes: { label: "Holes", defaultText: "", placeholder: "circle([0.5, 0.5], 0.2), …" },
  size: { label: "Size of a cell", defaultText: "0.1", placeholder: "a number, or a formula in x and y" },
  order: menu("Order of the cells", ["1", "2", "3", "4"]),
  layers: { label: "Layers along z", defaultText: "", placeholder: "none" },
};

function triangulation(outline: string, { holes, size, order, layers }: InputTexts): string {
  const flat = call("triangulate", [outline], { holes: holes.trim() && `[${holes}]`, size, order }, { order: "1" });
  return `omega = ${layers.trim() ? call("extrude", [flat, layers]) : flat}`;
}

export const MESH_TEMPLATES: readonly MeshTemplate[] = [
  {
    label: "Plate with holes",
    entries: {
      x: { label: "Range of x", defaultText: "[0, 2]" },
      y: { label: "Range of y", defaultText: "[0, 1]" },
      ...TRIANGLES,
      holes: { ...TRIANGLES.holes, defaultText: "circle([0.5, 0.5], 0.2)" },
      order: { ...TRIANGLES.order, defaultText: "2" },
    },
    write: (texts) => triangulation(call("rectangle", [texts.x, texts.y]), texts),
  },
  {
    label: "Polygon",
    entries: {
      points: { label: "Corners", defaultText: "[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]" },
      ...TRIANGLES,
    },
    write: (texts) => triangulation(`polygon([${texts.points}])`, texts),
  },
  {
    label: "Curve",
    entries: {
      point: { label: "Point at t", defaultText: "(1 + 0.25*cos(5*t))*[cos(t), sin(t)]" },
      t: { label: "Range of t", defaultText: "[0, 2*pi]" },
      ...TRIANGLES,
      order: { ...TRIANGLES.order, defaultText: "2" },
    },
    write: (texts) => `rim(t) = ${texts.point}\n${triangulation(call("curve", ["rim", texts.t]), texts)}`,
  },
  {
    label: "Disc or ball",
    entries: {
      cell: menu("Cells", [...PLANAR, "triangle+quadrangle", "tetrahedron", "hexahedron"]),
      n: { label: "Cells across", defaultText: "10" },
      order: { ...TRIANGLES.order, defaultText: "2" },
      surface: menu("Only the sphere", ["false", "true"]),
      ...ranges("[-1, 1]"),
    },
    write: (texts) =>
      boxCall(
        "ball",
        texts,
        "[-1, 1]",
        { order: texts.order, surface: texts.surface },
        { order: "1", surface: "false" },
      ),
  },
  {
    label: "Grid",
    entries: {
      cell: menu("Cells", [...PLANAR, ...SOLID, "edge"]),
      n: { label: "Cells along the axes", defaultText: "12, 8" },
      ...ranges("[0, 1]"),
      stretch: { label: "Stretch", defaultText: "", placeholder: "1.2, or [1, 1.2] by axis" },
      periodic: { label: "Periodic in", defaultText: "", placeholder: '["x"]' },
    },
    write: (texts) => boxCall("grid", texts, "[0, 1]", { stretch: texts.stretch, periodic: texts.periodic }),
  },
  {
    label: "Unstructured box",
    entries: {
      cell: menu("Cells", [...PLANAR, "triangle+quadrangle", ...SOLID, "prism+hexahedron"]),
      n: { label: "Cells along a side", defaultText: "10" },
      ...ranges("[0, 1]"),
      region: menu("West and east halves", ["false", "true"]),
    },
    write: (texts) => boxCall("ugrid", texts, "[0, 1]", { region: texts.region }, { region: "false" }),
  },
];
