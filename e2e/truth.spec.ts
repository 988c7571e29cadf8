import { NOT_FINITE_COLOUR } from "../src/core/scene/colour-maps.ts";
import { brightness, gap, rgb, viridis, WHITE } from "./support/photo.ts";
import { withField } from "./support/samples.ts";
import { expect, test } from "./support/studio.ts";

const CENTRED = Array(3).fill([-1, 1]);
const INK_ONLY = "-bw -iso 0.49";

const midRange = (values) => (Math.min(...values) + Math.max(...values)) / 2;

/** The pixels of black lines, away from the mesh's outline and the axes. */
function inkWithin(photo, [left, top], [right, bottom]) {
  return photo.where((colour) => brightness(colour) < 128, { left, top, right, bottom });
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
    const ink = inkWithin(await studio.photo(), ...corners);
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
    await studio.drag([x - 100, y - 100], [x - 5, y + 100]);
    const ink = inkWithin(await studio.photo(), [x - 150, y - 150], [x + 150, y + 150]);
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
    const [photo, at] = [await studio.photo(), await studio.axes()];
    for (const x of [-0.2, -0.05, 0.1, 0.3].map((step) => 0.3 + step / factor)) {
      const [across, down] = at(x, 1 + x * (1 - x));
      expect(gap(photo.at([across, down - 2]), WHITE)).toBeLessThan(3);
      expect(gap(photo.at([across, down + 2]), viridis(0.5))).toBeLessThan(3);
    }
  }
});

test("jumps stay sharp, and NaN and infinity are marked, counted and left out of the range", async ({ studio }) => {
  await studio.pick(...withField({ n: 2, approx: "P0" }, (_x, _y, _z, cell) => [0, Number.NaN, 1, Infinity][cell]));
  const [photo, at] = [await studio.photo(), await studio.axes()];
  const [x, y] = at(0.5, 0.25);
  expect(gap(photo.at([x - 1.2, y]), viridis(0))).toBeLessThan(3);
  expect(gap(photo.at([x + 1.2, y]), viridis(1))).toBeLessThan(3);
  const marked = photo.where((colour) => gap(colour, rgb(NOT_FINITE_COLOUR)) < 3, { bottom: at(0, 0)[1] });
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
    const [photo, at] = [await studio.photo(), await studio.axes()];
    for (const share of [0.1, 0.45, 0.8])
      expect(gap(photo.at(at(origin + share * size, origin + size / 3)), viridis(share ** 2))).toBeLessThan(4);
  }
  await studio.pick(...withField({ cell: "triangle", n: 4 }, (x) => 0.3 + 1e-16 * Math.sin(40 * x)));
  await studio.flags("-noedges");
  const [photo, at] = [await studio.photo(), await studio.axes()];
  const [[left, top], [right, bottom]] = [at(0.02, 0.98), at(0.98, 0.02)];
  expect(photo.where((colour) => gap(colour, viridis(0.5)) > 3, { left, top, right, bottom })).toEqual([]);
  expect(await studio.texts()).toContain("0.3");
});
