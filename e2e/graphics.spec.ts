import { sample, withField } from "./support/samples.ts";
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

test("a lost context recovers", async ({ studio, page }) => {
  await studio.pick(...withField({}, (x, y) => x * y));
  const before = await studio.photo();
  await page.locator(".pane canvas").evaluate(async (canvas) => {
    const loser = canvas.getContext("webgl2").getExtension("WEBGL_lose_context");
    const next = (type) => new Promise((resolve) => canvas.addEventListener(type, () => setTimeout(resolve)));
    await Promise.all([next("webglcontextlost"), loser.loseContext()]);
    await Promise.all([next("webglcontextrestored"), loser.restoreContext()]);
  });
  expect((await studio.photo()).differences(before)).toEqual([]);
});

test("a browser without WebGL 2 is told so", async ({ studio, page }) => {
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
