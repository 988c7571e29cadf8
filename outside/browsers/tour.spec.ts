import { expect } from "@playwright/test";
import { sample } from "../../e2e/support/samples.ts";
import { brightness, gap, pixelBounds, viridis } from "../../e2e/support/screenshot.ts";
import { numberIn } from "../../e2e/support/studio.ts";
import { ISOLATION_HEADERS } from "../../src/cli/headers.ts";
import { ENGINES, errorsAt, test } from "./fixtures.ts";

const FLAGS = "#flags-input";
const FRAME = '[aria-label="Present frame"]';
const REPORTS = '[aria-label="Reports"] td';
const button = (name) => `button[aria-label="${name}"]`;

/** The unit cube with u = x + 2y + 3z. Its reader is loaded on first use, unlike that of Rheolef's files. */
const CUBE = `# vtk DataFile Version 3.0
cube
ASCII
DATASET STRUCTURED_POINTS
DIMENSIONS 2 2 2
ORIGIN 0 0 0
SPACING 1 1 1
POINT_DATA 8
SCALARS u double
LOOKUP_TABLE default
0 1 2 3 3 4 5 6
`;

/** It is large enough for threads to share, and for the browser to optimise the kernels while they run. */
const POISSON = `# Poisson
V = space(grid("triangle", 100), "P2")
solve u in V for v {
  integrate(dot(grad(u), grad(v))) = integrate(2*pi^2*sin(pi*x)*sin(pi*y)*v)
  u = 0 on "boundary"
}
report total = integrate(u)
show u "-n-iso 0 -umin 0 -umax 1"
`;

/** What is coloured in the row and the column through the middle of the pane, leaving out the colour bar. */
function squareIn(screenshot, { left, right, top, bottom }) {
  const [x, y] = [(left + right) / 2, (top + bottom) / 2].map(Math.round);
  const row = screenshot.coloured({ left: left + 10, right: right - 90, top: y, bottom: y + 1 });
  const column = screenshot.coloured({ left: x, right: x + 1, top: top + 32, bottom: bottom - 5 });
  return pixelBounds([...row, ...column]);
}

/** The unit square must have the colours of `fraction(x, y)`. */
async function expectSquare(driver, fraction) {
  await expect(async () => {
    const screenshot = await driver.screenshot();
    const square = squareIn(screenshot, await driver.boxOf(".pane"));
    expect(square.width).toBeGreaterThan(200);
    expect(Math.abs(square.width - square.height)).toBeLessThan(3);
    for (const x of [0.1, 0.45, 0.8]) {
      for (const y of [0.15, 0.55, 0.9]) {
        const colour = screenshot.at([square.left + x * square.width, square.bottom - y * square.height]);
        expect(gap(colour, viridis(fraction(x, y))), `the colour at (${x}, ${y})`).toBeLessThan(8);
      }
    }
  }).toPass({ timeout: 60_000 });
}

async function dropAndPlay(driver) {
  const times = [1, 2, 3, 4];
  const u = (x, y, t) => (t * (x * x + y)) / 8;
  const { geo, branch } = sample({ n: 3 });
  const frames = branch(times, (x, y, _z, t) => u(x, y, t));
  await driver.drop(geo, frames);
  await driver.boxOf(".pane .drawing");
  await driver.enter(FLAGS, "-n-iso 0 -umin 0 -umax 1");
  await expectSquare(driver, (x, y) => u(x, y, 1));

  await driver.click(button("Loop"));
  await driver.click(button("Play"));
  await driver.expectTexts(FRAME).toBe("t = 4 4 / 4");
  await driver.boxOf(button("Play"));
  await expectSquare(driver, (x, y) => u(x, y, 4));

  // The files must come back from the browser's storage.
  await driver.reload();
  await driver.expectTexts(FRAME).toBe("t = 4 4 / 4");
  await expectSquare(driver, (x, y) => u(x, y, 4));
  expect(await driver.texts(".notice")).toEqual([]);
}

async function cut(driver) {
  await driver.drop({ name: "short.vtk", text: CUBE.replace(" 5 6", "") });
  await driver.expectTexts(".notice").toMatch(/short\.vtk, line 10.*declares 8 values/);
  await driver.click(".notice button");

  await driver.drop({ name: "cube.vtk", text: CUBE });
  await driver.expectTexts(".drawing text").toMatch(/^z$/m);
  await driver.enter(FLAGS, "-cut -origin 0.5 0.5 0.5 -normal 1 0 0 -n-iso 0 -umin 0 -umax 6");
  const { x, y, width, height } = await driver.boxOf(".pane");
  const pixel = [x + width / 2 - 30, y + height / 2 + 20];
  await expect(async () => {
    const screenshot = await driver.screenshot();
    await driver.point(pixel);
    await driver.settle();
    const [text] = await driver.texts(".readout");
    const position = /at \((.*)\)/.exec(text)[1].split(",").map(numberIn);
    const exact = position[0] + 2 * position[1] + 3 * position[2];
    expect(position[0]).toBe(0.5);
    expect(numberIn(text.split("=")[1])).toBeCloseTo(exact, 2);
    // Light changes only the brightness.
    const [seen, wanted] = [screenshot.at(pixel), viridis(exact / 6)];
    const unlit = seen.map((part) => (part * brightness(wanted)) / brightness(seen));
    expect(gap(unlit, wanted)).toBeLessThan(10);
  }).toPass({ timeout: 60_000 });
}

async function expectSolution(driver) {
  await driver.expectTexts(".run-status").toMatch(/Solved in|Line \d|failed|stopped/);
  expect(await driver.texts(".run-message")).toEqual([]);
  expect(numberIn((await driver.texts(REPORTS))[0])).toBeCloseTo(4 / Math.PI ** 2, 7);
  await expectSquare(driver, (x, y) => Math.sin(Math.PI * x) * Math.sin(Math.PI * y));
}

/** Other rasterisers snap and sample thin triangles in their own ways. The isoline x² + y = 1 must not notice. */
async function drawThinCells(driver) {
  const text = 'show interpolate(space(grid("quadrangle", 4000, 1), "P4"), x*x + y) "-noedges -isovalue 1"';
  await driver.drop({ name: "thin.wf", text });
  await expectSquare(driver, (x, y) => (x * x + y) / 2);
  const screenshot = await driver.screenshot();
  const { left, bottom, width, height } = squareIn(screenshot, await driver.boxOf(".pane"));
  for (const y of [0.1, 0.3, 0.5, 0.7]) {
    const row = Math.round(bottom - y * height);
    const isInk = (colour, [across]) => gap(colour, viridis((((across - left) / width) ** 2 + y) / 2)) > 25;
    const ink = screenshot.where(isInk, { left: left + 4, right: left + width - 4, top: row, bottom: row + 1 });
    expect(ink.length).toBeGreaterThan(0);
    for (const [across] of ink) expect(Math.abs(across - left - width * Math.sqrt(1 - y))).toBeLessThan(3.5);
  }
}

async function followLink(driver) {
  const box = 'input[aria-label="Link"]';
  await driver.click(button("Share"));
  await driver.expectTexts(box).toContain("#v1.");
  const [link] = await driver.texts(box);
  await driver.click(button("Copy the link"));
  await driver.boxOf(button("Copied the link"));
  await driver.goto("about:blank");
  await driver.goto(link);
  // On a busy machine the run may have been slow enough for the link to ask first.
  await driver.boxOf(".run-status, .pane-message button");
  if ((await driver.texts(".pane-message button")).length > 0) await driver.click(".pane-message button");
}

function outsideOfWindow() {
  const parts = [...document.querySelectorAll("header button, .pane, aside")];
  return parts.filter((part) => part.getBoundingClientRect().right > innerWidth + 1).map(({ ariaLabel }) => ariaLabel);
}

for (const engine of Object.keys(ENGINES)) {
  for (const isIsolated of [false, true]) {
    test.describe(`${engine} on ${isIsolated ? "an isolated" : "a plain"} host`, () => {
      test.use({ engine, headers: isIsolated ? ISOLATION_HEADERS : {} });

      test("drop, play, cut, solve and link", async ({ driver, host }) => {
        const { step } = test;
        expect(await driver.evaluate(() => crossOriginIsolated)).toBe(isIsolated);

        await step("play", () => dropAndPlay(driver));
        await step("cut", () => cut(driver));
        if (!isIsolated) await step("thin cells", () => drawThinCells(driver));
        await step("solve", async () => {
          await driver.drop({ name: "poisson.wf", text: POISSON });
          await expectSolution(driver);
        });
        await step("link", async () => {
          await followLink(driver);
          await expectSolution(driver);
        });
        await step("narrow", async () => {
          await driver.resize(560, 800);
          await expect.poll(() => driver.evaluate(() => innerWidth)).toBeLessThan(600);
          await driver.settle();
          expect(await driver.evaluate(outsideOfWindow)).toEqual([]);
          await expect.poll(async () => (await driver.texts("aside")).length).toBe(1);
        });

        // An error made on purpose must arrive, and be the only one.
        await driver.evaluate(() => void dispatchEvent(new ErrorEvent("error", { message: "the end" })));
        await expect.poll(() => errorsAt(host)).toEqual(["the end"]);
        host.asked.length = 0;
      });
    });
  }
}
