import { emulateGraphicsCard } from "./support/graphics-card.ts";
import { sample, withField } from "./support/samples.ts";
import { gap, Screenshot, viridis } from "./support/screenshot.ts";
import { expect, test } from "./support/studio.ts";

/** Counts what the page asks of WebGL. */
async function watchGraphics(page) {
  await page.addInitScript(() => {
    const calls = {};
    window.graphicsCalls = calls;
    for (const name of [
      "createBuffer",
      "deleteBuffer",
      "createTexture",
      "deleteTexture",
      "bufferData",
      "texSubImage2D",
    ]) {
      const original = WebGL2RenderingContext.prototype[name];
      calls[name] = 0;
      WebGL2RenderingContext.prototype[name] = function (...parameters) {
        calls[name]++;
        return original.apply(this, parameters);
      };
    }
  });
  await page.reload();
  return () => page.evaluate(() => window.graphicsCalls);
}

test("colours, range, isolines and height upload no geometry, and a new frame only its values", async ({
  studio,
  page,
}) => {
  const calls = await watchGraphics(page);
  const { geo, branch } = sample({ n: 3 });
  await studio.pick(
    geo,
    branch([1, 2], (x, y, _z, t) => t * x * y),
  );
  await studio.flags("-elevation");
  const before = await calls();
  await studio.flags("-elevation -scale 3 -umax 1 -n-iso 30");
  expect(await calls()).toEqual(before);
  await studio.click("Next frame");
  expect(await calls()).toMatchObject({ bufferData: before.bufferData, texSubImage2D: before.texSubImage2D + 1 });
  await studio.flags("-elevation -colormap turbo");
  expect((await calls()).bufferData).toBe(before.bufferData);
});

test("opening and closing a file 50 times leaks no buffers or textures", async ({ studio, page }) => {
  test.slow();
  const calls = await watchGraphics(page);
  await page.setViewportSize({ width: 780, height: 240 });
  const [geo, { name, text }] = withField({}, (x) => x);
  await studio.pick(geo);
  const alive = [];
  for (let round = 0; round < 50; round++) {
    await page.setInputFiles("#file-input", { name, mimeType: "text/plain", buffer: Buffer.from(text) });
    await page.getByRole("img", { name: /^u: P2/ }).waitFor();
    await page.getByRole("button", { name: "Close u.field" }).dispatchEvent("click");
    await page.getByRole("img", { name: /^Mesh/ }).waitFor();
    if (round !== 1 && round !== 49) continue;
    await studio.settle();
    const counts = await calls();
    alive.push([counts.createBuffer - counts.deleteBuffer, counts.createTexture - counts.deleteTexture]);
  }
  expect((await calls()).createBuffer).toBeGreaterThan(150);
  expect(alive[1]).toEqual(alive[0]);
});

/** Takes the context of the pane's canvas away, and gives a function that brings it back. */
async function loseContext(page) {
  const restore = await page.locator(".pane canvas").evaluateHandle(async (canvas) => {
    const loser = canvas.getContext("webgl2").getExtension("WEBGL_lose_context");
    const next = (type) => new Promise((resolve) => canvas.addEventListener(type, () => setTimeout(resolve)));
    await Promise.all([next("webglcontextlost"), loser.loseContext()]);
    return () => Promise.all([next("webglcontextrestored"), loser.restoreContext()]).then(() => {});
  });
  return () => restore.evaluate((call) => call());
}

test("a lost context is reported, and the picture returns with the context or on request", async ({ studio, page }) => {
  await studio.pick(...withField({}, (x, y) => x * y));
  const before = await studio.screenshot();
  for (const isRestored of [true, false]) {
    const restore = await loseContext(page);
    await expect(page.getByRole("alert")).toContainText("took the graphics card away");
    await (isRestored ? restore() : studio.click("Draw again"));
    await expect.poll(async () => (await studio.screenshot()).differences(before).length).toBe(0);
  }
});

test("every draw takes flat values from the first vertex, in exports and after a lost context too", async ({
  studio,
  page,
}) => {
  await emulateGraphicsCard(page, { offersProvokingVertex: true });
  await studio.pick(...withField({}, (x, y) => x * y));
  const draws = () => page.evaluate(() => window.draws.splice(0));
  const restore = async () => (await loseContext(page))().then(() => studio.settle());
  for (const step of [() => studio.settle(), restore, () => studio.export("PNG")]) {
    await step();
    expect(new Set(await draws())).toEqual(new Set(["first"]));
  }
});

test("a card with small limits draws, reads and exports the same picture in batches", async ({ studio, page }) => {
  // 2 · 110² triangles of 4 texels each are more than 256² texels.
  const problem = 'u = interpolate(space(grid("triangle", 110), "P4"), x*y + sin(9*y))\nshow u "-elevation"';
  const observe = async () => {
    await studio.run(problem);
    const [x, y] = await studio.middle();
    const readings = [await studio.hover([x - 60, y + 60]), await studio.hover([x + 40, y])];
    const screen = await studio.screenshot();
    const { bytes } = await studio.export("PNG", { Width: 1400, Height: 900 });
    return { readings, screen, exported: new Screenshot(bytes) };
  };
  const expected = await observe();
  await emulateGraphicsCard(page, { texture: 256, canvas: 600, lacks: ["EXT_color_buffer_float"] });
  const found = await observe();
  expect(Math.max(...expected.readings.map(({ cell }) => cell))).toBeGreaterThan(256 ** 2 / 4);
  expect(found.readings).toEqual(expected.readings);
  expect(found.screen.differences(expected.screen)).toEqual([]);
  expect(found.exported.differences(expected.exported).length).toBeLessThan(100);
  expect(await page.evaluate(() => window.excesses)).toEqual([]);
});

test("a canvas is no larger than the card allows, and its picture stays on its axes", async ({ studio, page }) => {
  await emulateGraphicsCard(page, { canvas: 300 });
  await studio.pick(...withField({}, (x) => x));
  await studio.flags("-n-iso 0");
  const [screenshot, at] = [await studio.screenshot(), await studio.axes()];
  for (const x of [0.05, 0.5, 0.95]) expect(gap(screenshot.at(at(x, 0.05)), viridis(x))).toBeLessThan(5);
  expect(await page.evaluate(() => window.excesses)).toEqual([]);
});

for (const [fault, card, flags, message] of [
  ["a volume that is too large", { volume: 64 }, "-volume", "graphics card allows 64"],
  ["a shader that fails", { refusesShadersWith: "#define ELEVATED" }, "-elevation", "could not compile"],
  ["a lack of memory", { largestBuffer: 2000 }, "-elevation", "too little memory"],
]) {
  test(`${fault} is reported on the picture and stops an export, and other views still draw`, async ({
    studio,
    page,
  }) => {
    await emulateGraphicsCard(page, card);
    await studio.pick(...withField(card.volume ? { cell: "hexahedron" } : {}, (x, y) => x * y));
    await studio.flags("-n-iso 3");
    const before = await studio.screenshot();
    await studio.flags(flags);
    await expect(studio.pane.getByRole("alert")).toContainText(message);
    await studio.click("Export");
    await page.getByRole("button", { name: "Save", exact: true }).click();
    await expect(page.getByRole("dialog").getByRole("alert")).toContainText(message);
    await page.keyboard.press("Escape");
    await studio.flags("-n-iso 3");
    expect((await studio.screenshot()).differences(before)).toEqual([]);
  });
}

test("a missing WebGL 2 is reported", async ({ studio, page }) => {
  await page.addInitScript(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await page.reload();
  await studio.pick("square.geo");
  await expect(page.getByRole("alert")).toContainText("no WebGL 2");
});

test("frames beyond the memory budget go to storage, and come back exact", async ({ studio, page }) => {
  const others = [..."abcdefg"];
  await studio.run(`V = space(grid("edge", 400000), "P1")
    for t in 1..8 {
      u = interpolate(V, x + t/3)
      ${others.map((name) => `${name} = u`).join("\n")}
      record t: ${others}, u
    }
    show u`);

  await page.getByRole("tab", { name: "Probes" }).click();
  await studio.click("Pin a probe");
  await page.mouse.click(...(await studio.onPage(await studio.middle())));
  await studio.type("P1 x", "0");
  await page.locator(".chart .drawing").waitFor();
  await expect
    .poll(async () => String((await studio.download(() => studio.click("CSV"))).bytes))
    .toContain(`\r\n8,${8 / 3}\r\n`);
  expect((await page.evaluate(() => navigator.storage.estimate())).usage).toBeGreaterThan(8 * 400_001);
});
