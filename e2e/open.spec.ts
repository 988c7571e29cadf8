import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { categoryColour } from "../src/core/figure/colour-maps.ts";
import { sample } from "./support/samples.ts";
import { gap, rgb, viridis, WHITE } from "./support/screenshot.ts";
import { startServer } from "./support/server.ts";
import { expect, test } from "./support/studio.ts";

const ANSWERS = JSON.parse(readFileSync("fixtures/rheolef/answers.json", "utf8"));

/** Rheolef's values of a field at some points. */
function knownValues(file) {
  const { flags, expected } = ANSWERS.find((answer) => answer.file === file);
  const points = flags.filter((flag) => flag.includes(",")).map((flag) => flag.split(",").map(Number));
  return points.map((point, index) => ({ point, value: (expected.field ?? expected).at[index] }));
}

async function expectKnownColours(studio, file, low, high) {
  await studio.flags(`-n-iso 0 -umin ${low} -umax ${high}`);
  const [screenshot, at] = [await studio.screenshot(), await studio.axes()];
  for (const { point, value } of knownValues(file))
    expect(gap(screenshot.at(at(...point)), viridis((value - low) / (high - low)))).toBeLessThan(5);
}

test("a dropped field has the colour of Rheolef's value at each known point", async ({ studio }) => {
  await studio.drop("mix-t-P5.field", "mix-t.geo");
  await expectKnownColours(studio, "mix-t-P5.field", 0.5, 2);
});

test("a picked field waits for its mesh, names it, and appears with it", async ({ studio, page }) => {
  await studio.pick("mix-tq-P2d.field");
  await expect(page.getByRole("heading", { name: "Waiting for mix-tq.geo" })).toBeVisible();
  await studio.pick("mix-tq.geo");
  await expect(studio.pane.getByRole("img", { name: /P2d on/ })).toBeVisible();
  await expectKnownColours(studio, "mix-tq-P2d.field", -1, 2);
});

test("a dropped folder opens its gzipped branch, and says what it passed over", async ({ studio, page }, {
  outputDir,
}) => {
  mkdirSync(`${outputDir}/run/meshes`, { recursive: true });
  cpSync("fixtures/rheolef/packed.branch.gz", `${outputDir}/run/packed.branch.gz`);
  for (const mesh of ["free-t.geo", "mix-t.geo"]) cpSync(`fixtures/rheolef/${mesh}`, `${outputDir}/run/meshes/${mesh}`);
  writeFileSync(`${outputDir}/run/Makefile`, "all:");
  await studio.drop(`${outputDir}/run`);
  await expect(page.getByText("Passed over 1 file")).toBeVisible();
  await expect(page.getByRole("toolbar", { name: "Player" })).toBeVisible();
  expect((await studio.screenshot()).coloured().length).toBeGreaterThan(50_000);
});

test("a broken file is named with its line and cause, and what was open stays open", async ({ studio, page }) => {
  await studio.pick("disk3.geo", "disk3-P3.field");
  const before = await studio.screenshot();
  const text = readFileSync("fixtures/rheolef/disk3.geo", "utf8").split("\n").with(14, "0.5 <b>oops</b>").join("\n");
  await studio.pick({ name: "disk3.geo", text });
  await expect(page.getByRole("alert")).toHaveText(
    'disk3.geo, line 15Expected a number (a coordinate), but found "<b>oops</b>".',
  );
  await studio.click("Dismiss");
  expect((await studio.screenshot()).differences(before)).toEqual([]);
});

test("a mesh shows each domain in the colour of its legend entry", async ({ studio }) => {
  await studio.pick("square.geo");
  const [screenshot, at, labels] = [await studio.screenshot(), await studio.axes(), await studio.labels()];
  const swatchOf = (name) =>
    labels.filter(({ text }) => text === name).map(({ x, y }) => screenshot.at([x - 12, y]))[0];
  for (const [name, point] of Object.entries({ bottom: [0.3, 0], right: [1, 0.6], top: [0.6, 1], left: [0, 0.4] })) {
    expect(gap(screenshot.at(at(...point)), swatchOf(name)), name).toBeLessThan(3);
  }
  expect(gap(swatchOf("bottom"), rgb(categoryColour(0)))).toBeLessThan(3);
  expect(gap(screenshot.at(at(0.2, 0.6)), swatchOf("west"))).toBeLessThan(3);
  expect(gap(screenshot.at(at(0.7, 0.6)), swatchOf("east"))).toBeLessThan(3);
});

test("a cut shows the inside of a dropped solid", async ({ studio }) => {
  await studio.drop("mix-tet.geo", "mix-tet-P4.field");
  const [{ point, value }] = knownValues("mix-tet-P4.field");
  const middle = await studio.middle();
  await studio.flags("-n-iso 0 -umin -1 -umax 2");
  expect((await studio.hover(middle)).position[0]).toBeGreaterThan(0.7);
  await studio.flags(`-n-iso 0 -umin -1 -umax 2 -cut -origin ${point.join(" ")}`);
  const { pixel, reading } = await studio.seek(point, [middle[0] - 50, middle[1] + 10]);
  expect(reading.value).toBeCloseTo(value, 1);
  expect(gap((await studio.screenshot()).at(pixel), viridis((value + 1) / 3))).toBeLessThan(5);
});

test("every kind of cell, mesh and value is drawn", async ({ studio, page }) => {
  const fields = [
    "mix-P-P4",
    "mix-H-P3",
    "mix-TPH-P4",
    "curved-T3-P4",
    "sphere2-P2-vector",
    "zr-P2-tensor",
    "mix-t-P0",
  ];
  const meshes = ["mix-P", "mix-H", "mix-TPH", "curved-T3", "sphere2", "zr", "mix-t", "circle3"];
  await studio.pick(
    ...[...fields, "circle3-P3", "mix-t-boundary-P3"].map((name) => `${name}.field`),
    ...meshes.map((name) => `${name}.geo`),
  );
  for (const name of [...fields, "circle3-P3", "mix-t-boundary-P3"]) {
    await page.getByRole("button", { name: new RegExp(`^${name}.field`) }).click();
    expect((await studio.screenshot()).coloured().length, name).toBeGreaterThan(fields.includes(name) ? 30_000 : 3000);
  }
});

test("a field on a line is a plot with axes", async ({ studio }) => {
  await studio.pick("mix-e.geo", "mix-e-P3.field");
  const [screenshot, at] = [await studio.screenshot(), await studio.axes()];
  const { flags, expected } = ANSWERS.find(({ file }) => file === "mix-e-P3.field");
  for (const [index, value] of expected.at.entries()) {
    const [x, y] = at(Number(flags[2 * index + 1]), value);
    expect(screenshot.coloured({ left: x - 1, right: x + 1, top: y - 1, bottom: y + 1 })).not.toEqual([]);
    expect(screenshot.coloured({ left: x - 1, right: x + 1, top: y + 12, bottom: y + 40 })).toEqual([]);
  }
});

test("pan, zoom, orbit and fit", async ({ studio }) => {
  await studio.pick("disk3.geo", "disk3-P3.field");
  const [fitted, before] = [await studio.screenshot(), await studio.axes()];
  await studio.zoom(before(0.5, 0.2), 3);
  await studio.drag(before(0, 0), before(-0.2, 0));
  const after = await studio.axes();
  expect(after(0.5, 0.2)[0]).toBeCloseTo(before(0.3, 0.2)[0], -0.6);
  expect((after(1, 0)[0] - after(0, 0)[0]) / (before(1, 0)[0] - before(0, 0)[0])).toBeCloseTo(3, 1);
  await studio.click("Fit");
  expect((await studio.screenshot()).differences(fitted)).toEqual([]);
  await studio.flags("-elevation");
  const raised = await studio.screenshot();
  await studio.drag(before(0, 0), before(0.6, 0));
  expect((await studio.screenshot()).differences(raised).length).toBeGreaterThan(20_000);
  expect(gap(raised.at([30, 60]), WHITE)).toBe(0);
});

test("a long read shows its progress and can be cancelled", async ({ studio, page }, { outputDir }) => {
  await studio.pick("square.geo");
  const nodes = 12_000_000;
  mkdirSync(outputDir, { recursive: true });
  writeFileSync(`${outputDir}/long.geo`, `mesh\n1 1 ${nodes} 1\n${"1.5D-01\n".repeat(nodes)}e 0 1\n`);
  await page.setInputFiles("#file-input", `${outputDir}/long.geo`);
  await expect(page.getByRole("progressbar", { name: "Reading long.geo" })).toHaveAttribute("value", /^0\./);
  await page.getByRole("button", { name: "Cancel reading long.geo" }).click();
  await expect(page.getByRole("list", { name: "Open files" }).getByRole("listitem")).toHaveText([/square.geo/]);
});

test("the command line opens the studio with a branch and its mesh", async ({ studio, page }) => {
  const server = await startServer("fixtures/rheolef/heat.branch");
  await page.goto(server.url);
  await studio.opened();
  server.stop();
  await expect(page.getByRole("list", { name: "Open files" }).getByRole("listitem")).toHaveText([
    /heat.branch/,
    /free-t.geo/,
  ]);
});

test("a branch plays, steps and scrubs, with one range although its first frame is zero", async ({ studio, page }) => {
  await studio.drop("heat.branch", "free-t.geo");
  const { values } = ANSWERS.find(({ file }) => file === "heat.branch").expected;
  const rangeOf = async () => (await studio.texts()).filter((text) => /^(min|max) /.test(text));
  const [first, range] = [await studio.screenshot(), await rangeOf()];
  expect(range).toEqual([expect.stringMatching(/^max 0\.0[67]/), "min 0"]);
  await studio.click("Next frame");
  expect(await studio.texts()).toContain(`t = ${values[1]}`);
  expect((await studio.screenshot()).differences(first).length).toBeGreaterThan(20_000);
  await studio.click("Previous frame");
  expect((await studio.screenshot()).differences(first)).toEqual([]);
  await page.getByRole("slider", { name: "Frame" }).fill("4");
  await studio.settle();
  expect(await rangeOf()).toEqual(range);
  await expectKnownColours(studio, "heat.branch", 0, 0.07);

  const present = page.getByLabel("Present frame");
  await page.getByLabel("Speed").selectOption("2×");
  await page.getByRole("button", { name: "Play", exact: true }).click();
  await expect.poll(() => present.innerText(), { intervals: [50] }).toMatch(/(^|\s)[12] \//);
  await page.getByRole("button", { name: "Loop" }).click();
  await expect(page.getByRole("button", { name: "Play", exact: true })).toBeVisible();
  await expect(present).toContainText(`${values.length} / ${values.length}`);
});

test("a branch may change its mesh, hold several fields, or be cut short", async ({ studio, page }) => {
  await studio.pick("adapt.branch", "tiny.geo", "free-t.geo", "mix-tq.geo");
  await expect(studio.pane.getByRole("img", { name: /P2 on 8 triangles/ })).toBeVisible();
  await studio.click("Previous frame");
  await expect(studio.pane.getByRole("img", { name: /quadrangles/ })).toBeVisible();
  await studio.pick("flow.branch", "mix-t.geo");
  await page.getByRole("combobox", { name: "Field" }).selectOption("p");
  await expect(studio.pane.getByRole("img", { name: /^p: P1/ })).toBeVisible();
  const { geo, branch } = sample();
  const { name, text } = branch([0, 1, 2], (x, _y, _z, t) => x * t);
  await studio.pick(geo, { name, text: text.slice(0, -7) });
  await expect(page.getByRole("status").filter({ hasText: "2 complete frames" })).toBeVisible();
  await expect(page.getByLabel("Present frame")).toContainText("1 / 2");
});
