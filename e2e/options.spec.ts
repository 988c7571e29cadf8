import { interpolateRdBu, interpolateTurbo } from "d3-scale-chromatic";
import { sample, withField } from "./support/samples.ts";
import { brightness, gap, pixelBounds, rgb, viridis, WHITE } from "./support/screenshot.ts";
import { expect, test } from "./support/studio.ts";

/** Sets some flags, and gives the picture with a way to read it at points of a flat mesh. */
async function look(studio, flags) {
  await studio.flags(flags);
  const screenshot = await studio.screenshot();
  const at = await studio.axes().catch(() => undefined);
  return Object.assign(screenshot, { pixelOf: at, colourAt: (x, y) => screenshot.at(at(x, y)) });
}

/** The values of x at which lines cross the height y of a picture of the unit square, against a plain one. */
function crossings(screenshot, plain, y = 0.37) {
  const [[left, row], [right]] = [screenshot.pixelOf(0, y), screenshot.pixelOf(1, y)];
  const changed = screenshot
    .differences(plain, { left: left + 3, right: right - 3, top: row, bottom: Math.floor(row) + 1 })
    .map(([x]) => x);
  return changed
    .filter((x, at) => !(x - changed[at - 1] < 3))
    .map((x) => Math.round((100 * (x - left)) / (right - left)) / 100);
}

function expectColour(actual, expected) {
  expect(gap(actual, expected), `${actual} is not ${expected}`).toBeLessThan(5);
}

test("colour maps and ranges", async ({ studio }) => {
  await studio.pick(...withField({}, (x) => 4 * x - 1));
  const at = async (flags, x) => (await look(studio, `-n-iso 0 ${flags}`)).colourAt(x, 0.5);
  expectColour(await at("-gray -color", 0.3), viridis(0.3));
  expectColour(await at("-gray", 0.5), [132, 132, 132]);
  expectColour(await at("-bw", 0.5), WHITE);
  expectColour(await at("-colormap turbo", 0.6), rgb(interpolateTurbo(0.6)));
  expectColour(await at("-colormap diverging", 0.25), rgb(interpolateRdBu(0.5)));
  expectColour(await at("-umin 0 -umax 2", 0.4), viridis(0.3));
  const logarithmic = await look(studio, "-n-iso 0 -log -umin 0.01 -umax 100");
  expectColour(logarithmic.colourAt(0.5, 0.5), viridis(0.5));
  expectColour(logarithmic.colourAt(0.1, 0.5), viridis(0));
  expect(await studio.texts()).toEqual(expect.arrayContaining(["0.01", "1", "100"]));
});

test("isolines, their labels and mesh edges", async ({ studio, page }) => {
  await studio.pick(...withField({ n: 5 }, (x) => 4 * x - 1));
  const plain = await look(studio, "-n-iso 0");
  expect(crossings(await look(studio, "-n-iso 3"), plain)).toEqual([0.25, 0.5, 0.75]);
  expect(crossings(await look(studio, "-n-iso 7 -n-iso-negative 4"), plain)).toEqual([
    0.05, 0.1, 0.15, 0.2, 0.25, 0.5, 0.75,
  ]);
  expect(crossings(await look(studio, "-iso"), plain)).toEqual([0.5]);
  expect(crossings(await look(studio, "-isovalue 1.8 -edges"), plain)).toEqual([0.2, 0.4, 0.6, 0.7, 0.8]);

  const hollow = await look(studio, "-nofill -n-iso 3 -iso-labels -edges");
  expectColour(hollow.colourAt(0.3, 0.3), WHITE);
  const labels = (await studio.labels()).filter(({ text, anchor }) => anchor === "middle" && /^[012]$/.test(text));
  expect(new Set(labels.map(({ text }) => text)).size).toBe(3);
  for (const { text, x } of labels) expect(x).toBeCloseTo(hollow.pixelOf((Number(text) + 1) / 4, 0)[0], -0.3);

  await page.getByRole("checkbox", { name: "Fill" }).check();
  await expect(page.getByLabel("View flags")).toHaveValue("-n-iso 3 -iso-labels -edges");
  await page.getByLabel("View flags").fill("-elevaton");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toHaveText('Unknown flag "-elevaton". Did you mean "-elevation"?');
});

test("annotations", async ({ studio }) => {
  await studio.pick(...withField({ n: 2 }, (x, y) => 1 - (x - 0.4) ** 2 - (y - 0.7) ** 2));
  const screenshot = await look(studio, '-label "T in <K>" -extrema');
  const labels = await studio.labels();
  expect(labels.map(({ text }) => text)).toEqual(expect.arrayContaining(["T in <K>", "x", "y", "min 0.15"]));
  const marker = labels.find(({ text }) => text === "max 1");
  expect(
    Math.hypot(marker.x - screenshot.pixelOf(0.4, 0.7)[0], marker.y - screenshot.pixelOf(0.4, 0.7)[1]),
  ).toBeLessThan(15);
  await studio.flags("-noaxes");
  expect((await studio.texts()).filter((text) => "xyu".includes(text))).toEqual(["u"]);
  await studio.flags("-noshowlabel");
  expect(await studio.texts()).toEqual([]);
});

test("marks, components, domains and projections", async ({ studio }) => {
  const valueAt = async (flags, x, y) => {
    await studio.flags(flags);
    return (await studio.hover((await studio.axes())(x, y)))?.value;
  };
  const tensors = sample({ n: 2, region: true, valued: "tensor", approx: "P0" });
  await studio.pick(tensors.geo, tensors.field({ a: (x) => [x < 0.5 ? 0 : 1, 0, 0], b: () => [2, 1, 2] }));
  expect(await valueAt("-mark b -comp 01", 0.3, 0.3)).toBe(1);
  expect(await valueAt("-mark b -comp principal-1", 0.3, 0.3)).toBe(3);
  expectColour((await studio.screenshot()).at((await studio.axes())(0.3, 0.3)), viridis(0.5));
  expect(await valueAt("-mark b -comp von-mises", 0.3, 0.3)).toBeCloseTo(Math.sqrt(7), 4);
  expect(await valueAt("-comp 00 -proj", 0.1, 0.3)).toBeCloseTo(-0.1, 1.8);
  expect(await valueAt("-comp 00 -lumped-proj", 0.1, 0.3)).toBeCloseTo(0.1, 1.8);
  const east = await look(studio, "-comp 00 -domain east");
  expectColour(east.colourAt(0.49, 0.5), WHITE);
  expectColour(east.colourAt(0.7, 0.3), viridis(0.5));

  // The principal axes of b are the diagonals, and both values are positive.
  const crosses = await look(studio, "-mark b -glyphs -nofill -density 0.3");
  const red = crosses.where(([r, g, b]) => r > 200 && g < 90 && b < 90);
  const isRed = new Set(red.map(String));
  const along = (dx, dy) => red.filter(([x, y]) => isRed.has(String([x + dx, y + dy]))).length / red.length;
  expect(along(6, -6)).toBeGreaterThan(0.6);
  expect(along(6, 0)).toBeLessThan(0.15);
});

test("arrows, streamlines, deformation and the mirror", async ({ studio }) => {
  await studio.pick(...withField({ valued: "vector", coordinates: "rz" }, (x) => [0, 0.1 * (1 + x)]));
  expectColour((await look(studio, "-comp 1 -novelocity")).colourAt(0.25, 0.5), viridis(0.25));
  const inkOf = (screenshot) =>
    screenshot.coloured({ left: screenshot.pixelOf(0.02, 0)[0], right: screenshot.pixelOf(0.98, 0)[0] });
  const lengthOf = (ink, [dx, dy]) => {
    const has = new Set(ink.map(String));
    return ink.filter(([x, y]) => has.has(String([x + dx, y + dy]))).length / ink.length;
  };
  const arrows = await look(studio, "-velocity -nofill");
  const ink = inkOf(arrows);
  expect(lengthOf(ink, [0, 6])).toBeGreaterThan(3 * lengthOf(ink, [6, 0]));
  const inLowerHalf = ink.filter(([, y]) => y > arrows.pixelOf(0, 0.5)[1]).length;
  expect(inLowerHalf / ink.length).toBeCloseTo(0.5, 1);
  expect(inkOf(await look(studio, "-nofill -density 2")).length).toBeGreaterThan(1.5 * ink.length);
  const lines = inkOf(await look(studio, "-novelocity -streamlines -nofill"));
  expect(lengthOf(lines, [0, 100])).toBeGreaterThan(0.6);

  const deformed = await look(studio, "-deformation -scale 2");
  expect(await studio.texts()).toContain("Deformation × 2");
  expectColour(deformed.colourAt(0.5, 0.28), WHITE);
  expectColour(deformed.colourAt(0.5, 0.32), viridis(0.5));
  const mirrored = await look(studio, "-mirror -novelocity");
  expectColour(mirrored.colourAt(-0.8, 0.5), viridis(0.8));
});

test("elevation, its scale, topography and stereo", async ({ studio }) => {
  const { geo, field } = sample();
  await studio.pick(geo, field({ u: (x) => x }), field({ ground: (x) => 3 * (1 - x) }, "z"));
  /** Seen from the front, the height in pixels of the left and the right end, and the width between them. */
  const profile = async (flags) => {
    const screenshot = await look(studio, `${flags} -noshowlabel`);
    const drawn = screenshot.coloured({ right: screenshot.width });
    const { left, right } = pixelBounds(drawn);
    const topAt = (x) => Math.min(...drawn.filter((pixel) => Math.abs(pixel[0] - x) < 1).map((pixel) => pixel[1]));
    return (topAt(left + 2) - topAt(right - 2)) / (right - left);
  };
  await studio.flags("-elevation");
  const [x, y] = await studio.middle();
  await studio.drag([x, y], [x + 95, y - 63]);
  const slope = await profile("-elevation");
  expect(slope).toBeCloseTo(0.4 * Math.SQRT2, 1);
  expect((await profile("-elevation -scale 0.5")) / slope).toBeCloseTo(0.5, 1);
  // The surface falls from 3 to 1, on an axis from 0 to 4.
  expect((await profile("-topography z.field")) / slope).toBeCloseTo(-0.5, 1);

  // The first fit centres the picture, and the second turns it back.
  await studio.click("Fit");
  await studio.click("Fit");
  const stereo = await look(studio, "-elevation -stereo -noshowlabel");
  expect(stereo.where(([, green, blue]) => green !== blue)).toEqual([]);
  expect(stereo.where(([red, green]) => red > green + 60).length).toBeGreaterThan(100);
  expect(stereo.where(([red, green]) => green > red + 60).length).toBeGreaterThan(100);
});

test("cuts, isosurfaces and translucent volumes", async ({ studio, page }) => {
  await studio.pick(
    ...withField(
      { cell: "hexahedron", n: 2 },
      (...point) => 1 - point.slice(0, 3).reduce((total, part) => total + (part - 0.5) ** 2, 0),
    ),
  );
  await studio.flags("-nocut -noshowlabel");
  const [x, y] = await studio.middle();
  const near = [x + 20, y + 20];
  const under = async (flags, pixel = near) => {
    await studio.flags(`${flags} -noshowlabel`);
    return studio.hover(pixel);
  };
  expect((await under("-cut -normal 0 0 1 -origin 0 0 0.6")).position[2]).toBeCloseTo(0.6, 3);
  const behind = [x - 130, y + 60];
  expect((await under("-cut", behind)).position[1]).toBe(0);
  expect(await under("-cut -slice", behind)).toBeUndefined();

  await page.mouse.move(...(await studio.onPage(near)));
  await studio.drag([x, y], [x + 40, y + 14]);
  const moved = Number(await page.getByRole("textbox", { name: "Origin x" }).inputValue());
  expect(moved).toBeGreaterThan(0.6);
  expect((await studio.hover([x + 70, y + 30])).position[0]).toBeCloseTo(moved, 3);

  const { position, value } = await under("-nocut -iso 0.91");
  expect(value).toBeCloseTo(0.91, 2);
  expect(Math.hypot(...position.map((part) => part - 0.5))).toBeCloseTo(0.3, 2);

  // The hot core shows through the outside, more strongly when it is more opaque.
  const [thin, thick] = [
    await look(studio, "-nocut -volume -opacity 0.15 -umin 0.7 -noshowlabel"),
    await look(studio, "-nocut -volume -opacity 0.6 -umin 0.7 -noshowlabel"),
  ];
  expect(thin.at(near)[2]).toBeGreaterThan(thick.at(near)[2] + 40);
  expect(thick.at(near)[1]).toBeGreaterThan(thick.at(near)[2] + 40);
  expect(brightness(thick.at([x - 140, y]))).toBeGreaterThan(brightness(thick.at(near)));
});

test("streamlines in a solid, and a plane field plotted along its cut", async ({ studio }) => {
  await studio.pick(...withField({ cell: "hexahedron", approx: "P1", valued: "vector" }, (x) => [0, 0, 1 + x]));
  const ink = (await look(studio, "-streamlines -noshowlabel")).coloured();
  const has = new Set(ink.map(String));
  expect(ink.filter(([x, y]) => has.has(String([x, y + 50]))).length / ink.length).toBeGreaterThan(0.7);

  await studio.pick(...withField({}, (x, y) => x + y * y));
  await studio.flags("-cut -origin 0.25 0");
  expect(await studio.texts()).toContain("y, at x = 0.25");
  expect((await studio.hover((await studio.axes())(0.5, 1))).value).toBeCloseTo(0.5, 1.8);
});

test("the options of meshes", async ({ studio, page }) => {
  await studio.pick(sample({ cell: "triangle" }).geo);
  expectColour((await look(studio, "-nofill")).colourAt(0.7, 0.2), WHITE);
  const shrunk = await look(studio, "-shrink");
  expectColour(shrunk.colourAt(0.5, 0.5), WHITE);
  expect(gap(shrunk.colourAt(0.7, 0.3), WHITE)).toBeGreaterThan(10);
  await studio.flags("-quality -node-numbers -cell-numbers");
  const [labels, at] = [await studio.labels(), await studio.axes()];
  const hasLabel = (wanted, point) =>
    labels.some(({ text, x, y }) => text === wanted && Math.hypot(x - at(...point)[0], y - at(...point)[1]) < 12);
  expect([
    hasLabel("3", [1, 1]),
    hasLabel("2", [1, 0]),
    hasLabel("0", [2 / 3, 1 / 3]),
    hasLabel("1", [1 / 3, 2 / 3]),
  ]).toEqual([true, true, true, true]);
  expect((await studio.hover(at(0.7, 0.2))).value).toBeCloseTo(Math.sqrt(3) / 2, 5);

  await studio.pick("disk3.geo");
  const [round, withLattice, polygon] = [
    await look(studio, ""),
    await look(studio, "-lattice"),
    await look(studio, "-subdivide 1"),
  ];
  const linesIn = (screenshot) =>
    screenshot.where((colour) => brightness(colour) < 228, { right: screenshot.width - 130 }).length;
  expect(linesIn(withLattice)).toBeGreaterThan(1.3 * linesIn(round));
  const areaOf = (screenshot) =>
    screenshot.where((colour) => gap(colour, WHITE) > 5, { right: screenshot.width - 130 }).length;
  expect(areaOf(polygon) / areaOf(round)).toBeLessThan(0.975);

  await studio.pick(sample({ cell: "hexahedron", n: 2, name: "cube" }).geo);
  await page.getByRole("checkbox", { name: "Edges", exact: true }).waitFor();
  const full = await look(studio, "-noedges -noshowlabel -full");
  // The middle of the picture is the one inner vertex, and an edge runs up from it.
  const [x, y] = await studio.middle();
  const row = [-8, -1, 0, 8].map((dx) => brightness(full.at([x + dx, y - 10])));
  expect(Math.min(row[1], row[2])).toBeLessThan(Math.min(row[0], row[3]) - 15);
});
