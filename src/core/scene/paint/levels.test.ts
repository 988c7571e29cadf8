import { describe, expect, test } from "vitest";
import { areaOf, fieldOf, paint, verticesOf } from "../../../../test-support/painting.ts";
import { valueAtFraction } from "../../figure/axis-scale.ts";
import { colourScale, levelFractions } from "../colour-scale.ts";
import { DEFAULT_VIEW } from "../options.ts";

const levelsOf = ({ layers: [{ scale }] }) =>
  levelFractions(scale.levels).map((fraction) => Number(valueAtFraction(scale, fraction).toFixed(3)) + 0);

/** From −1 to 1, and 0 but for noise in the middle half. */
const terrace = (noise) => `4*max(x - 0.75, 0) + 4*min(x - 0.25, 0) + ${noise}*sin(1000*x*y + 777*y)`;

describe("automatic levels", () => {
  test.each([0, 1e-16, 1e-9, 3e-4])("avoid a plateau with a noise of %d", async (noise) => {
    const field = await fieldOf('grid("triangle", 20)', '"P1"', terrace(noise));
    const round = paint(field, "");
    expect(levelsOf(round)).toEqual([-0.8, -0.6, -0.4, -0.2, 0.2, 0.4, 0.6, 0.8]);
    expect(round.notes).toEqual(["No isoline at 0, where the field is flat"]);
    for (const [flags, count] of [
      ["-n-iso 3", 3],
      ["-iso", 1],
    ]) {
      const levels = levelsOf(paint(field, flags));
      expect(levels).toHaveLength(count);
      expect(Math.min(...levels.map(Math.abs))).toBeGreaterThan(0.05);
    }
    expect(levelsOf(paint(field, "-isovalue 0"))).toEqual([0]);
    expect(levelsOf(paint(field, "-n-iso 3 -n-iso-negative 1"))).toContain(0);
  });

  test("do so in any unit, and on a mesh that is fine elsewhere", async () => {
    const mesh = 'transform(grid("quadrangle", 60), [x + 0.9*sin(2*pi*x)/(2*pi), y])';
    const field = await fieldOf(mesh, '"P2"', `1e-20*(300 + ${terrace(1e-5)})`);
    expect(paint(field, "").notes).toEqual([expect.stringMatching(/^No isoline at 3(\.0*)?e−18,/)]);
  });

  test.each(["cos(20*pi*y)", "sin(999*x*y + 77*y)"])("keep off every step of a staircase with %s", async (noise) => {
    // Each of 11 inner steps takes 4 of 65 columns. The counted levels only skim the noise of the outer ones.
    const field = await fieldOf('grid("quadrangle", 65, 20)', '"P1"', `floor(12.99*x) + 1e-5*${noise}`);
    expect(levelsOf(paint(field, ""))).toEqual([]);
    const moved = levelsOf(paint(field, "-n-iso 11"));
    expect(moved).toHaveLength(11);
    for (const level of moved) expect(Math.abs(level - Math.round(level))).toBeGreaterThan(0.1);
  });

  test("leave out the level that an undershoot brings into the range", () => {
    const scale = colourScale({ min: -0.00024, max: 1.169, smallestPositive: 1e-9 }, DEFAULT_VIEW);
    expect(levelsOf({ layers: [{ scale }] })[0]).toBe(0.1);
  });

  test.each([
    ["a saddle", 'grid("quadrangle", 1)', "(x - 0.5)*(y - 0.5)", ""],
    ["the nodal lines of a mode", 'grid("triangle", 32)', "sin(8*pi*x)*sin(8*pi*y)", ""],
    ["a mode that is 0 on the boundary", 'grid("hexahedron", 4)', "sin(pi*x)*sin(2*pi*y)*sin(pi*z)", "-cut"],
    ["eddies beside a wall", 'grid("quadrangle", 24)', "(x*y*(1 - x)*(1 - y))^2*(x + y - 0.8)", ""],
  ])("keep the zero level of %s", async (_name, mesh, formula, flags) => {
    expect(levelsOf(paint(await fieldOf(mesh, '"P2"', formula), flags))).toContain(0);
  });

  test("do not move off a saddle", async () => {
    const field = await fieldOf('grid("quadrangle", 1)', '"P2"', "(x - 0.5)*(y - 0.5)");
    expect(levelsOf(paint(field, "-n-iso 3"))).toEqual([-0.125, 0, 0.125]);
  });

  test("avoid a cut that lies in a level surface, and only there", async () => {
    const field = await fieldOf('grid("tetrahedron", 5)', '"P2"', "(x - 0.5)*(1 + y) + 1e-5*sin(99*y*z)");
    expect(levelsOf(paint(field, "-cut"))).not.toContain(0);
    expect(levelsOf(paint(field, "-cut -normal 0 0 1"))).toContain(0);
  });
});

test("an isosurface is one sheet beside a plateau, whether its level is chosen or named", async () => {
  const field = await fieldOf('grid("tetrahedron", 8)', '"P1"', terrace(1e-16));
  const chosen = paint(field, "-iso");
  expect(chosen.notes).toEqual(["Isosurface at 0.5"]);
  for (const [picture, place] of [
    [chosen, 0.875],
    [paint(field, "-isovalue 0"), 0.25],
  ]) {
    const vertices = verticesOf(picture, "isosurface");
    expect(areaOf(vertices)).toBeCloseTo(1, 5);
    expect(Math.max(...vertices.map(([x]) => Math.abs(x - place)))).toBeLessThan(1e-6);
  }
});

describe("the isolines of a layer thinner than a pixel", () => {
  const graded = "0.5 + 0.5*(2*x - 1)^5";

  test.each([
    ["a surface", `transform(grid("triangle", 100, 2), [${graded}, y])`, "", "steep isolines"],
    ["a cut", `transform(grid("hexahedron", 100, 1, 1), [${graded}, y, z])`, "-cut -slice -normal 0 0 1", "steep"],
  ])("are traced on %s", async (_name, mesh, flags, role) => {
    const field = await fieldOf(mesh, '"P2"', "tanh(20000*(x - 0.5))");
    const ends = verticesOf(paint(field, `-nofill -isovalue 0.5 ${flags}`), role);
    expect(Math.max(...ends.map(([x]) => Math.abs(x - 0.5 - Math.atanh(0.5) / 20000)))).toBeLessThan(2e-6);
    const heights = ends.map(([, y]) => y);
    expect(Math.max(...heights) - Math.min(...heights)).toBeCloseTo(1, 5);
  });

  test("are left to the shader where the field is gentle", async () => {
    const field = await fieldOf('grid("quadrangle", 3000, 1)', '"P2"', "x*x + y");
    expect(verticesOf(paint(field, "-nofill"), "steep")).toEqual([]);
  });
});
