import { expect, test } from "vitest";
import { areaOf, fieldOf, paint, verticesOf } from "../../../../test-support/painting.ts";
import { length } from "../../base/vector.ts";
import { chartCsv } from "../../figure/chart.ts";
import { Painter } from "./painter.ts";

const keptFrom = (before, after) => ({
  geometry: after.geometry === before.geometry,
  values: after.paint === before.paint,
});

test.each(["tetrahedron", "prism", "hexahedron"])(
  "cuts and isosurfaces of a cube of %s cells have the right areas",
  async (cell) => {
    const field = await fieldOf(`grid("${cell}", 4)`, '"P2"', "x^2 + y^2 + z^2");
    expect(areaOf(verticesOf(paint(field, "-cut -normal 1 1 1"), "cut"))).toBeCloseTo((3 * Math.sqrt(3)) / 4, 5);
    // This plane lies on faces of the cells, and must be drawn once.
    expect(areaOf(verticesOf(paint(field, "-cut"), "cut"))).toBeCloseTo(1, 5);
    const sphere = verticesOf(paint(field, "-iso 0.64"), "isosurface");
    expect(areaOf(sphere)).toBeCloseTo((Math.PI * 0.64) / 2, 3);
    expect(sphere.reduce((worst, vertex) => Math.max(worst, Math.abs(length(vertex) - 0.8)), 0)).toBeLessThan(1 / 600);
  },
);

test("colours, range, isolines and height rebuild no geometry, and a new frame only values", async () => {
  const field = await fieldOf('load("disc.geo")', '"P2"', "x*y");
  const painter = new Painter();
  const [first] = paint(field, "-elevation", painter).layers[0].drawables;
  for (const flags of [
    "-colormap turbo",
    "-umin 0 -umax 3",
    "-log",
    "-n-iso 30",
    "-edges",
    "-scale 0.1",
    "-scale 10",
  ]) {
    const [layer] = paint(field, `-elevation ${flags}`, painter).layers[0].drawables;
    expect(keptFrom(first, layer), flags).toEqual({ geometry: true, values: true });
  }
  const [next] = paint({ ...field, values: field.values.map((value) => 2 * value) }, "-elevation", painter).layers[0]
    .drawables;
  expect(keptFrom(first, next)).toEqual({ geometry: true, values: false });
});

test("a degree that float32 cannot draw gets a note", async () => {
  // The Lebesgue constants of equispaced nodes on a square are 30² at degree 10, and 10 987² at degree 20.
  const notesAt = async (space) => paint(await fieldOf('grid("quadrangle", 1)', space, "x"), "").notes;
  expect(await notesAt('"P10"')).toEqual([]);
  expect(await notesAt('"P20"')).toEqual([expect.stringContaining("near corners may be wrong")]);
});

test("the streamlines of a rotation are circles", async () => {
  const ends = verticesOf(
    paint(await fieldOf('load("disc.geo")', '"P3", "vector"', "[-y, x]"), "-streamlines"),
    "streamlines",
  );
  const radii = ends.map(length).sort((a, b) => a - b);
  const rings = radii.filter((radius, at) => Math.abs(radii[at + 60] - radius) < 1e-6);
  expect(rings.length).toBeGreaterThan(0.8 * radii.length);
  expect(rings.at(-1) - rings[0]).toBeGreaterThan(0.7);
});

test("a name never becomes a formula in CSV", () => {
  const curves = ['=HYPERLINK("x")', "-u", "a,b"].map((label) => ({
    label,
    x: Float64Array.of(1),
    y: Float64Array.of(-2.5),
  }));
  expect(chartCsv({ curves, abscissa: "@t" })).toBe(`"'@t","'=HYPERLINK(""x"")","'-u","a,b"\r\n1,-2.5,-2.5,-2.5\r\n`);
});
