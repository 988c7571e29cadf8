import { describe, expect, test } from "vitest";
import { showing } from "../../../test-support/session.ts";

const SQUARE = `omega = grid("quadrangle", 4)
for t in 0..1 {
  s = interpolate(space(omega, "P1"), x + 2*y)
  v = interpolate(space(omega, "P1", "vector"), [1 + x, y])
  material = interpolate(space(omega, "P0"), 1 + 2*(x > 0.25 + t/2))
  record t: s, v, material
}
show s`;

function vtk(points, cells, types, data) {
  const lines = [
    "# vtk DataFile Version 2.0\ntest\nASCII\nDATASET UNSTRUCTURED_GRID",
    `POINTS ${points.length} double\n${points.flat().join(" ")}`,
    `CELLS ${cells.length} ${cells.length + cells.flat().length}`,
    ...cells.map((cell) => [cell.length, ...cell].join(" ")),
    `CELL_TYPES ${cells.length}\n${types.join(" ")}`,
    `POINT_DATA ${points.length}\n${data}`,
  ];
  return `${lines.join("\n")}\n`;
}
const scalars = (values) => `SCALARS s double\nLOOKUP_TABLE default\n${values.join(" ")}\n`;
const CORNERS = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
];
const triangle = (factor, corners = CORNERS) =>
  vtk(corners, [[0, 1, 2]], [5], `${scalars([0, factor, 0])}VECTORS v double\n0 0 0 ${factor} 0 0 0 0 0`);
const labelsOf = ({ plot }) => [plot.curve, ...plot.others].map(({ label }) => label);

describe("the layers of a plot", () => {
  test("say which line each follows, and are read on it", async () => {
    const { paint, read } = await showing(SQUARE);
    const picture = await paint("-cut -normal 0 1 0 -layer -mark v -comp 1 -origin 0 0.9 0 -units Pa");
    expect(labelsOf(picture)).toEqual(["s", expect.stringMatching(/\[Pa\] against x, at y = 0.9$/)]);
    expect(read([0.3, 0.5, 0])).toMatchObject({ value: expect.closeTo(1.3), others: [{ value: expect.closeTo(0.9) }] });
    await paint("-cut -normal 0 1 0 -layer -mark v -comp 1 -cut -normal 1 0 0");
    expect(read([0.3, 0.5, 0]).others).toMatchObject([{ value: expect.closeTo(0.3) }]);
  });

  test("are all named on the axis", async () => {
    const { paint } = await showing(SQUARE);
    expect((await paint("-cut -layer -mark v")).plot.ordinate).toBe("s, |v|");
  });

  test("have their overlays on the same domain, and beside several frames", async () => {
    const { paint } = await showing(SQUARE);
    const [{ x, y }] = (await paint("-domain bottom -overlay v")).plot.others;
    expect([y[0], y.at(-1)]).toEqual([expect.closeTo(1 + x[0]), expect.closeTo(1 + x.at(-1))]);
    expect(labelsOf(await paint("-cut -curves 2 -overlay v"))).toEqual(["t = 0", "t = 1", "|v|"]);
  });
});

describe("categories", () => {
  const legendOf = ({ layers }) => layers[0].legend.map(({ label }) => label);

  test("are those of the field that gives the colours", async () => {
    const { paint } = await showing(SQUARE);
    const [{ legend, scale }] = (await paint("-mark material -above 2 -color-by s")).layers;
    expect([legend, scale.high]).toEqual([[], 3]);
    expect(legendOf(await paint("-above 1 -color-by material"))).toEqual(["material 1", "material 3"]);
  });

  test("are neither blended nor averaged", async () => {
    const { paint } = await showing(SQUARE);
    const picture = await paint("-mark material", 0.5);
    expect([legendOf(picture), picture.notes]).toEqual([
      ["material 1", "material 3"],
      [expect.stringContaining("Not blended")],
    ]);
    expect(legendOf(await paint("-mark material -average"))).toEqual([]);
  });
});

describe("two files with the same names", () => {
  const files = { "b.vtk": triangle(100), "a.vtk": triangle(1) };

  test("are both read by the pointer", async () => {
    const { paint, read } = await showing(files);
    await paint("-layer b.vtk");
    expect(read([0.25, 0.25, 0])).toMatchObject({ value: 0.25, others: [{ name: "s (b.vtk)", value: 25 }] });
  });

  test("both stay in the picture when each moves by its own displacement", async () => {
    const { paint } = await showing(files);
    const { box, size, centre } = (await paint("-deform-by v -deform-factor 1 -layer b.vtk")).placement;
    expect(centre[0] + size * box.max[0]).toBeCloseTo(101, 6);
  });
});

test.each([
  ["-reflect x -odd -above 1", "opposite sign"],
  ["-mark v -comp 0 -reflect x -extrema", "opposite sign"],
  ["-deform-by s -reflect x -odd", "Only the colours change sign"],
  ["-deform-by sqrt(x-0.5)", "displacement is NaN or infinite"],
  ["-below 1 -extrema", "The maximum is in a hidden cell"],
  ["-deform-by v -layer -elevation", "-elevation cannot be drawn in layer 2"],
  ["-novisible", "Everything is hidden"],
])("%s has a note", async (flags, note) => {
  const { paint } = await showing(SQUARE);
  expect((await paint(flags)).notes).toContainEqual(expect.stringContaining(note));
});

test("a displacement from another mesh is said to be interpolated", async () => {
  const { paint } = await showing(`a = interpolate(space(grid("quadrangle", 1), "P1"), x)
b = interpolate(space(grid("quadrangle", 8), "P1", "vector"), [0, sin(pi*x)])
show a\nshow b`);
  expect((await paint("-deform-by b")).notes).toContain("The displacement b is interpolated from another mesh");
});

test("a deformed body takes the colours of another field, and the scale of the layer that deforms it", async () => {
  const { paint } = await showing(SQUARE);
  expect((await paint("-mark v -deformation -color-by s")).layers[0].quantity).toBe("s");
  const factorOf = async (flags) => (await paint(`-layer -mark v -deformation ${flags}`)).placement.warpFactor;
  expect(await factorOf("-scale 3")).toBeCloseTo(3 * (await factorOf("")), 12);
});

test("a bent surface far from the origin is not taken for flat", async () => {
  const points = [...CORNERS, [1, 1, 0.4]].map(([x, y, z]) => [5e5 + x, 5e6 + y, z]);
  const cells = [
    [0, 1, 2],
    [1, 3, 2],
  ];
  const { paint } = await showing({ "far.vtk": vtk(points, cells, [5, 5], scalars([0, 1, 2, 3])) });
  expect((await paint()).placement.isFlat).toBe(false);
});

test("shells can be left out of a picture and its range", async () => {
  const cells = [
    [0, 1, 2, 3],
    [1, 2, 4],
  ];
  const text = vtk([...CORNERS, [0, 0, 1], [5, 5, 0]], cells, [10, 5], scalars([0, 1, 2, 3, 50]));
  const { paint } = await showing({ "mixed.vtk": text });
  expect([await paint(), await paint("-noshells")].map(({ layers }) => layers[0].scale.high)).toEqual([50, 3]);
});
