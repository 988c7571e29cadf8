import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { errorFrom } from "../../../test-support/expectations.ts";
import { fixture } from "../../../test-support/files.ts";
import { expectSound, measureOf, smallestAngles } from "../../../test-support/meshes.ts";
import { reportsOf, runText, shownBy } from "../../../test-support/problems.ts";
import { CELL_MIXES } from "../mesh/generate/mixes.ts";
import { edgeLengths } from "../mesh/geometry.ts";
import { measure } from "../mesh/integration.ts";
import { countOf } from "../mesh/mesh.ts";
import { RunCache } from "./context.ts";

const { PI, SQRT2, log, log2 } = Math;
const meshOf = (text) => shownBy(text.replace(/[^\n]*$/, "show $&"));
const example = (name, settings) => reportsOf(String(fixture(`${name}.wf`, "public/gallery")), settings);
const PLATE =
  'triangulate(rectangle([0, 2], [0, 1]), circle([0.5, 0.5], 0.25), circle([1.5, 0.5], 0.25, "core"), size = 0.2, order = 3)';

describe("generators", () => {
  test.each([
    ['ball("triangle", 6, 3)', 1, PI, 2 * PI],
    ['ball("quadrangle", 6, 3)', 1, PI, 2 * PI],
    ['ball("triangle+quadrangle", 6, 3)', 1, PI, 2 * PI],
    ['ball("tetrahedron", 6, 3)', 1, (4 * PI) / 3, 4 * PI],
    ['ball("hexahedron", 6, 3)', 1, (4 * PI) / 3, 4 * PI],
    ['ball("tetrahedron", 6, 3, x = [0, 4], z = [0, 1])', 1, (4 * PI) / 3],
    ['ball("edge", 10, 3, true)', 0, 2 * PI, 0],
    ['ball("triangle", 6, 3, true)', 2, 4 * PI, 0],
    ['ball("quadrangle", 6, 3, true)', 2, 4 * PI, 0],
    [`refine(${PLATE})`, 0, 2 - PI / 16, 6 + PI / 2],
    [`extrude(${PLATE}, 2, [0, 3])`, 0, 3 * (2 - PI / 16), 2 * (2 - PI / 16) + 3 * (6 + PI / 2)],
    [`extrude(${PLATE}, 2, cell = "tetrahedron")`, 0, 2 - PI / 16, 2 * (2 - PI / 16) + 6 + PI / 2],
    ['transform(grid("quadrangle", 6, x = [1, 2], y = [0, pi]), x*[cos(y), sin(y)], 4)', 1, 1.5 * PI, 2 + 3 * PI],
  ])("%s is sound, and has the right measures", async (text, characteristic, inside, around) => {
    const mesh = await meshOf(text);
    expectSound(mesh, characteristic);
    expect(measure(mesh) / inside).toBeCloseTo(1, 3);
    if (around !== undefined) expect(measureOf(mesh, "boundary")).toBeCloseTo(around, 2);
  });

  test.each([
    ['transform(grid("tetrahedron", 2), [-2*x, y, z + x])', 2, 6 + 2 * Math.sqrt(5)],
    ['transform(grid("triangle", 2), [x, y, x])', SQRT2, 2 + 2 * SQRT2],
    ['refine(ugrid("prism+hexahedron", 3), 1)', 1, 6],
  ])("%s is sound, and has flat sides with exact measures", async (text, inside, around) => {
    const mesh = await meshOf(text);
    expectSound(mesh);
    expect(measure(mesh)).toBeCloseTo(inside, 12);
    expect(measureOf(mesh, "boundary")).toBeCloseTo(around, 12);
  });

  test.each(CELL_MIXES)("an unstructured box of %s has the domains of a grid", async (cell) => {
    const options = "4, x = [0, 2], y = [0, 3], z = [0, 1], region = true, corner = true";
    const [mesh, model] = await Promise.all(
      [`ugrid("${cell}", ${options})`, `grid("${cell.split("+")[0]}", ${options})`].map(meshOf),
    );
    expectSound(mesh);
    expect(mesh.cells.map(({ type }) => type).join("+")).toBe(cell);
    expect(mesh.domains.map(({ name }) => name).sort()).toEqual(model.domains.map(({ name }) => name).sort());
    for (const { name } of model.domains.filter((domain) => !/^(west|east|interface)$/.test(domain.name)))
      expect(measureOf(mesh, name), name).toBeCloseTo(measureOf(model, name), 10);
    expect(measureOf(mesh, "west")).toBeCloseTo(measure(mesh) / 2, 10);
  });

  test("a stretched box has the first cell of a geometric series, whichever is given", async () => {
    const first = (3 * 0.2) / (1.2 ** 10 - 1);
    for (const option of ["stretch = 1.2", `first = ${first}`, `first = ${-first * 1.2 ** 9}`]) {
      const { nodes } = await meshOf(`grid("edge", 10, x = [1, 4], ${option})`);
      for (const [step, node] of nodes.entries()) expect(node).toBeCloseTo(1 + (first * (1.2 ** step - 1)) / 0.2, 12);
    }
  });

  test("glued boxes are one periodic channel", async () => {
    const { middle, top, ends } = await reportsOf(`
      low = grid("quadrangle", 8, 3, y = [-1, 0], stretch = [1, 1.5])
      high = grid("triangle", 8, 4, y = [0, 1], first = [0, -0.1])
      omega = glue([low, high], periodic = "x")
      solve u in space(omega, "P3") for v {
        integrate(dot(grad(u), grad(v))) = integrate((2 + (2 + 4*pi^2*(1 - y^2))*sin(2*pi*x + 1))*v)
        u = 0 on "bottom", "top"
      }
      report middle = u(0, 0)
      report top = measure(omega["top"])
      report ends = measure(omega["left"])`);
    expect(middle).toBeCloseTo(1 + Math.sin(1), 3);
    expect([top, ends]).toEqual([expect.closeTo(1, 12), expect.closeTo(2, 12)]);
  });

  test("the same call gives the same mesh in the next run, and another call another", async () => {
    const session = new RunCache();
    const meshWith = async (a) =>
      (await runText(`a = ${a}\nshow triangulate(circle(), size = a + x^2)`, { session })).shown[0].subject;
    const first = await meshWith(0.3);
    expect(await meshWith(0.4)).not.toBe(first);
    expect(await meshWith(0.3)).toBe(first);
  });

  test.each([
    ['glue([grid("quadrangle", 2), grid("quadrangle", 3, x = [1, 2])])', "meshes 1 and 2 touch at (1, 0."],
    ['glue([grid("quadrangle", 2), grid("quadrangle", 2, x = [0.5, 2])])', "meshes 1 and 2 overlap at"],
    ['glue([grid("triangle", 2), grid("triangle", 2, 1, x = [1, 2], y = [0, 0.5])], "x")', "(0, 0.75) has no match"],
    ['transform(grid("triangle", 4), [(x - 0.3)^2, y])', "folds it over at the cell that was around"],
    ['grid("edge", 4, stretch = 2, first = 0.1)', "either stretch or first"],
    ['ball("prism", 4)', "is not offered"],
    ['triangulate(polygon([[0, 0], [1, 0], [0, 1]], ["a", "b"]))', "3 sides, but 2 names"],
    ['triangulate(circle(name = "two words"))', "one word"],
    ['adapt(interpolate(space(grid("quadrangle", 2), "P1"), x))', "has quadrangles"],
    ['bisect(grid("triangle", 2), x - 0.5)', "negative"],
    ['level_set(interpolate(space(grid("triangle", 2), "P1"), 1 + x))', "does not take the value 0"],
  ])("%s is refused", async (text, message) => {
    expect(await errorFrom(meshOf(text))).toMatchObject({ line: 1, message: expect.stringContaining(message) });
  });
});

describe("curved cells", () => {
  test.each([1, 2, 3, 4])("a disc of order %i gives order k + 1", async (k) => {
    const [coarse, fine] = await Promise.all([6, 48].map((n) => example("manufactured", { n, k })));
    expect(log(coarse.l2_error / fine.l2_error) / log(8)).toBeGreaterThan(k + 0.9);
  });
});

describe("level sets", () => {
  const sphere = (cell, n) =>
    `phi = interpolate(space(grid("${cell}", ${n}, x = [-2, 2], y = [-2, 2], z = [-2, 2]), "P1"), norm([x, y, z]) - 1)`;

  test.each(["tetrahedron", "hexahedron"])(
    "a sphere through vertices of a grid of %s is closed, in a closed band",
    async (cell) => {
      expectSound(await meshOf(`${sphere(cell, 8)}\nlevel_set(phi)`), 2);
      expect(measure(await meshOf(`${sphere(cell, 8)}\nband(phi)`))).toBeGreaterThan(PI);
    },
  );

  test("the Laplace-Beltrami problem on it converges with order 2", async () => {
    const errorAt = async (n) =>
      (
        await reportsOf(`${sphere("tetrahedron", n)}
        solve u in space(level_set(phi), "P1") for v { integrate(u*v + dot(grad(u), grad(v))) = integrate(3*z*v) }
        report error = sqrt(integrate((u - z)^2))`)
      ).error;
    expect(log2((await errorAt(15)) / (await errorAt(30)))).toBeCloseTo(2, 1);
  });
});

describe("adaptation", () => {
  test("uniform cells miss the optimal rate on the L-shape", async () => {
    expect((await example("l-shape", { method: "uniform", most_unknowns: 3000 })).rate).toBeCloseTo(2 / 3, 1);
  });

  test.each([
    ['ugrid("triangle", 3, region = true)', 4],
    ['ugrid("tetrahedron", 2, region = true)', 6],
  ])("bisecting %s around random points leaves no hanging node, and keeps the domains", async (start, around) => {
    const points = fc.array(fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: 0, max: 10 }))), {
      minLength: 3,
      maxLength: 3,
    });
    const property = fc.asyncProperty(points, async (centres) => {
      const steps = centres.map(
        ([a, b, c]) => `omega = bisect(omega, exp(-norm([10*x - ${a}, 10*y - ${b}, 10*z - ${c}])), 0.4)\n`,
      );
      const mesh = await meshOf(`omega = ${start}\n${steps.join("")}omega`);
      expectSound(mesh);
      for (const [name, value] of Object.entries({ boundary: around, top: 1, west: 0.5, interface: 1 }))
        expect(measureOf(mesh, name), name).toBeCloseTo(value, 11);
    });
    await fc.assert(property, { seed: 3, numRuns: 6 });
  });

  const follow = (start, formula, options) => `
    omega = ${start}
    for pass in 1..5 { omega = adapt(interpolate(space(omega, "P1"), ${formula}), ${options}) }
  `;

  test("a front gets stretched cells and the error that was asked for", async () => {
    const text = follow('grid("triangle", 10, region = true, corner = true)', "tanh(50*(y - 0.3 - 0.4*x))", "0.005");
    const mesh = await meshOf(`${text}omega`);
    expectSound(mesh);
    for (const [name, value] of Object.entries({ left: 1, east: 0.5, interface: 1, left_top: 1 }))
      expect(measureOf(mesh, name), name).toBeCloseTo(value, 11);
    expect(Math.min(...smallestAngles(mesh).map(({ angle }) => angle))).toBeLessThan(5);
    const { error } = await reportsOf(`${text}f = tanh(50*(y - 0.3 - 0.4*x))
      report error = max(interpolate(space(omega, "P3"), abs(interpolate(space(omega, "P1"), f) - f)))/2`);
    // The sizes aim at the error along edges, and within a cell it is up to a few times that.
    expect(error).toBeLessThan(3 * 0.005);
    // Equilateral cells of the same width would be some thousands.
    expect(countOf(mesh.cells)).toBeLessThan(400);
  });

  test.each([PLATE, `refine(${PLATE}, 0)`])("adapting %s keeps its curves and regions", async (start) => {
    const mesh = await meshOf(`${follow(start, "exp(-20*norm([x - 0.5, y - 0.5])) + sin(3*x)", "0.003")}omega`);
    expectSound(mesh, 0);
    expect(measureOf(mesh, "hole")).toBeCloseTo(PI / 2, 4);
    expect(measureOf(mesh, "core")).toBeCloseTo(PI / 16, 4);
  });

  test("hmin and hmax bound the edges, and a plain field makes a mesh coarse", async () => {
    const { shortest, longest } = edgeLengths(
      await meshOf(`${follow('grid("triangle", 40)', "tanh(200*(x - 0.5))", "0.001, 0.02, 0.2")}omega`),
    );
    expect(shortest).toBeGreaterThan(0.01);
    expect(longest > 0.15 && longest < 0.32, String(longest)).toBe(true);
  });

  test.each([
    ['grid("edge", 16)', 0.001],
    ['grid("tetrahedron", 3)', 0.03],
  ])("%s is refined where the field bends", async (start, err) => {
    const text = follow(start, "exp(-40*(x^2 + y^2 + z^2))", `${err}, hmax = 1`);
    const { shortest, longest } = edgeLengths(await meshOf(`${text}omega`));
    expect(shortest).toBeLessThan(longest / 1.9);
    const { error } = await reportsOf(`${text}f = exp(-40*(x^2 + y^2 + z^2))
      report error = max(interpolate(space(omega, "P2"), abs(interpolate(space(omega, "P1"), f) - f)))`);
    expect(error).toBeLessThan(2 * err);
  });
});
