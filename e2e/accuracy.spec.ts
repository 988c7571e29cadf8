import { NOT_FINITE_COLOUR } from "../src/core/figure/colour-maps.ts";
import { withField } from "./support/samples.ts";
import { brightness, gap, rgb, viridis, WHITE } from "./support/screenshot.ts";
import { expect, test } from "./support/studio.ts";

const CENTRED = Array(3).fill([-1, 1]);
const INK_ONLY = "-bw -iso 0.49";

const midRange = (values) => (Math.min(...values) + Math.max(...values)) / 2;

/** The pixels of black lines, away from the mesh's outline and the axes. */
function inkWithin(screenshot, [left, top], [right, bottom]) {
  return screenshot.where((colour) => brightness(colour) < 128, { left, top, right, bottom });
}

test("x² + y² on one P2 quadrangle has isolines that are circles to within a pixel, at any zoom", async ({
  studio,
}) => {
  await studio.pick(...withField({ bounds: CENTRED }, (x, y) => x * x + y * y));
  await studio.flags(INK_ONLY);
  const fitted = await studio.axes();
  const corners = [fitted(-0.9, 0.9), fitted(0.9, -0.9)];
  const onCircle = [0.7 * Math.cos(1), 0.7 * Math.sin(1)];
  for (const factor of [1, 30, 30]) {
    await studio.zoom((await studio.axes())(...onCircle), factor);
    const at = await studio.axes();
    const [centre, radius] = [at(0, 0), at(0.7, 0)[0] - at(0, 0)[0]];
    const ink = inkWithin(await studio.screenshot(), ...corners);
    expect(ink.length).toBeGreaterThan(300);
    // The axes give the scale only to a few parts in 10⁵, so each miss is measured from a point on the arc.
    const [px, py] = at(...onCircle);
    const misses = ink.map(
      ([x, y]) => Math.hypot(x - centre[0], y - centre[1]) - Math.hypot(px - centre[0], py - centre[1]),
    );
    expect(Math.max(...misses.map(Math.abs)), `radius ${radius}`).toBeLessThan(1);
  }
});

for (const [name, options, formula, flags] of [
  [
    "a cut",
    { cell: "hexahedron" },
    (x, y, z) => x * x + y * y + z * z - 0.25,
    "-cut -slice -normal 0 0 1 -origin 0 0 0.5",
  ],
  ["an elevation", {}, (x, y) => x * x + y * y, "-elevation"],
]) {
  test(`they are circles on ${name} too`, async ({ studio }) => {
    await studio.pick(...withField({ ...options, bounds: CENTRED }, formula));
    await studio.flags(`${INK_ONLY} ${flags} -noshowlabel`);
    const [x, y] = await studio.middle();
    // From the background, so that it turns about its middle.
    await studio.drag([15, y - 100], [110, y + 100]);
    const ink = inkWithin(await studio.screenshot(), [x - 150, y - 150], [x + 150, y + 150]);
    const centre = [0, 1].map((axis) => midRange(ink.map((pixel) => pixel[axis])));
    // The line has a width, so its middle is taken in each of 36 sectors.
    const sectors = Array.from({ length: 36 }, () => []);
    for (const [across, down] of ink.map((pixel) => [pixel[0] - centre[0], pixel[1] - centre[1]]))
      sectors[Math.floor((Math.atan2(down, across) / Math.PI + 1) * 18) % 36].push(Math.hypot(across, down));
    const radii = sectors.map(midRange);
    expect(Math.min(...radii)).toBeGreaterThan(100);
    expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(1);
  });
}

test("a curved boundary stays on its curve when magnified", async ({ studio }) => {
  // The top of this cell is the parabola y = 1 + x(1 - x).
  const text =
    "mesh\n4\nheader\ndimension 2\norder 2\nnodes 9\nquadrangles 1\nend header\n0 0 1 0 1 1 0 1 .5 0 1 .5 .5 1.25 0 .5 .5 .6\nq p2 0 1 2 3 4 5 6 7 8\n";
  await studio.pick({ name: "arch.geo", text }, { name: "u.field", text: "field\n1 1\narch\nP0\n1\n" });
  for (const factor of [1, 40]) {
    await studio.zoom((await studio.axes())(0.3, 1.21), factor);
    const [screenshot, at] = [await studio.screenshot(), await studio.axes()];
    for (const x of [-0.2, -0.05, 0.1, 0.3].map((step) => 0.3 + step / factor)) {
      const [across, down] = at(x, 1 + x * (1 - x));
      expect(gap(screenshot.at([across, down - 2]), WHITE)).toBeLessThan(3);
      expect(gap(screenshot.at([across, down + 2]), viridis(0.5))).toBeLessThan(3);
    }
  }
});

test("jumps stay sharp, and NaN and infinity are marked, counted and left out of the range", async ({ studio }) => {
  await studio.pick(...withField({ n: 2, approx: "P0" }, (_x, _y, _z, cell) => [0, Number.NaN, 1, Infinity][cell]));
  const [screenshot, at] = [await studio.screenshot(), await studio.axes()];
  const [x, y] = at(0.5, 0.25);
  expect(gap(screenshot.at([x - 1.2, y]), viridis(0))).toBeLessThan(3);
  expect(gap(screenshot.at([x + 1.2, y]), viridis(1))).toBeLessThan(3);
  const marked = screenshot.where((colour) => gap(colour, rgb(NOT_FINITE_COLOUR)) < 3, { bottom: at(0, 0)[1] });
  expect(marked.length).toBeGreaterThan(20_000);
  expect(marked.every(([, down]) => down < at(0, 0.5)[1] + 1)).toBe(true);
  expect(await studio.texts()).toEqual(expect.arrayContaining(["NaN or infinite: 2 values", "min 0", "max 1"]));
});

test("a far mesh, a tiny mesh, a huge offset and a constant all draw correctly", async ({ studio }) => {
  for (const [origin, size, offset, amplitude] of [
    [5e6, 4, 0, 1],
    [0, 1e-9, 0, 1e-30],
    [0, 1, 101_325, 0.001],
  ]) {
    const bounds = Array(2).fill([origin, origin + size]);
    await studio.pick(
      ...withField({ cell: "triangle", n: 4, bounds }, (x) => offset + amplitude * ((x - origin) / size) ** 2),
    );
    await studio.flags("-n-iso 0");
    const [screenshot, at] = [await studio.screenshot(), await studio.axes()];
    for (const share of [0.1, 0.45, 0.8])
      expect(gap(screenshot.at(at(origin + share * size, origin + size / 3)), viridis(share ** 2))).toBeLessThan(4);
  }
  await studio.pick(...withField({ cell: "triangle", n: 4 }, (x) => 0.3 + 1e-16 * Math.sin(40 * x)));
  await studio.flags("-noedges");
  const [screenshot, at] = [await studio.screenshot(), await studio.axes()];
  const [[left, top], [right, bottom]] = [at(0.02, 0.98), at(0.98, 0.02)];
  expect(screenshot.where((colour) => gap(colour, viridis(0.5)) > 3, { left, top, right, bottom })).toEqual([]);
  expect(await studio.texts()).toContain("0.3");
});

const interpolant = (mesh, space, formula) => `u = interpolate(space(${mesh}, "${space}"), ${formula})\nshow u`;

test("a level that a cut only touches draws nothing on it, even if it is asked for", async ({ studio }) => {
  await studio.run(interpolant('grid("tetrahedron", 5)', "P2", "(x - 0.5)*(1 + y)"));
  const [x, y] = await studio.middle();
  const area = { left: x - 60, right: x + 10, top: y - 60, bottom: y + 20 };
  for (const flags of ["-slice", "-slice -n-iso 5 -n-iso-negative 2", "-isovalue 0"]) {
    await studio.flags(`-cut -noedges ${flags}`);
    for (const factor of [1, 30, 1 / 30]) {
      await studio.zoom([x - 25, y - 20], factor);
      const dark = (await studio.screenshot()).where(
        (colour) => brightness(colour) < brightness(viridis(0.5)) - 12,
        area,
      );
      expect(dark, `${flags} × ${factor}`).toEqual([]);
    }
  }
});

for (const [mesh, space] of [
  ['grid("quadrangle", 12000, 1)', "P4"],
  ['grid("triangle", 1, 6000)', "P2"],
]) {
  test(`the thin cells of ${mesh} give the picture that one cell gives`, async ({ studio }) => {
    await studio.run(interpolant('grid("quadrangle", 1)', "P2", "x*x + y"));
    await studio.flags("-noedges -bw");
    const expected = await studio.screenshot();
    await studio.run(`${interpolant(mesh, space, "x*x + y")} "-noedges -bw"`);
    const [screenshot, at] = [await studio.screenshot(), await studio.axes()];
    expect(inkWithin(expected, at(0.02, 0.98), at(0.98, 0.02)).length).toBeGreaterThan(2000);
    expect(screenshot.where((colour, pixel) => gap(colour, expected.at(pixel)) > 40)).toEqual([]);
  });
}

test("a layer thinner than a pixel keeps its isoline, and no colour beyond its own", async ({ studio }) => {
  const mesh = 'transform(grid("quadrangle", 200, 2), [0.5 + 0.5*(2*x - 1)^5, y])';
  await studio.run(interpolant(mesh, "P2", "tanh(20000*(x - 0.5))"));
  await studio.flags("-noedges -bw");
  const at = await studio.axes();
  const corners = [at(0.05, 0.95), at(0.95, 0.05)];
  const ink = inkWithin(await studio.screenshot(), ...corners);
  expect(new Set(ink.map(([, y]) => y)).size).toBeGreaterThanOrEqual(Math.floor(corners[1][1] - corners[0][1]));
  expect(Math.max(...ink.map(([x]) => Math.abs(x - at(0.5, 0)[0])))).toBeLessThan(1.5);

  await studio.flags("-noedges -n-iso 0 -umin -2 -umax 2 -colormap gray");
  const [[left, top], [right, bottom]] = corners;
  const screenshot = await studio.screenshot();
  const [low, high] = [0.25, 0.75].map((x) => brightness(screenshot.at(at(x, 0.5)))).sort((a, b) => a - b);
  const isBeyond = (colour) => brightness(colour) < low - 3 || brightness(colour) > high + 3;
  expect(screenshot.where(isBeyond, { left, top, right, bottom })).toEqual([]);
});

test("high degrees, which are summed in loops, are drawn right on every kind of cell", async ({ studio }) => {
  const formula = (x, y, z) => x ** 3 * y + y * y + x * z * z;
  for (const [cell, approx] of [
    ["triangle", "P15"],
    ["quadrangle", "P11"],
    ["tetrahedron", "P8"],
    ["prism", "P6"],
    ["hexahedron", "P5"],
  ]) {
    await studio.pick(...withField({ cell, approx }, formula));
    const cut = /angle$/.test(cell) ? "" : "-cut -slice -normal 1 0.3 0.2";
    await studio.flags(`${cut} -noedges -n-iso 0 -umin 0 -umax 3`);
    const [screenshot, [x, y]] = [await studio.screenshot(), await studio.middle()];
    for (const pixel of [
      [x - 70.5, y + 30.5],
      [x - 10.5, y - 50.5],
    ]) {
      const { position } = await studio.hover(pixel);
      const expected = viridis(formula(position[0], position[1], position[2] ?? 0) / 3);
      expect(gap(screenshot.at(pixel), expected), cell).toBeLessThan(16);
    }
  }
});
