import { gzipSync } from "node:zlib";
import { RAMP } from "./support/samples.ts";
import { expect, test } from "./support/studio.ts";

test("from a sub-path the first screen is light and guarded, and offline the studio solves and plays", async ({
  host,
  stranger,
}) => {
  const studio = await stranger();
  const { page } = studio;
  const requests = [];
  page.on("request", (request) => requests.push(request));
  await page.goto(host.url);
  await page.getByRole("button", { name: "Poisson on a square" }).waitFor();
  await page.evaluate("navigator.serviceWorker.ready");
  const scripts = requests
    .map((request) => decodeURI(new URL(request.url()).pathname))
    .filter((path) => /\.js$/.test(path));
  const sizeOf = (script) => gzipSync(host.asked.find(({ path }) => path === script).body).length;
  expect(page.workers()).toEqual([]);
  expect(scripts.length).toBeGreaterThan(0);
  expect(scripts.reduce((sum, script) => sum + sizeOf(script), 0)).toBeLessThan(200_000);

  const { data, errors } = await (await studio.session).send("Page.getAppManifest");
  expect(errors).toEqual([]);
  const handled = Object.values(JSON.parse(data).file_handlers[0].accept).flat();
  expect(handled).toEqual(expect.arrayContaining([".wf", ".weakform", ".geo", ".branch", ".msh", ".vtu"]));

  await page.evaluate(() => document.head.append(Object.assign(document.createElement("script"), { text: "ran = 1" })));
  expect(await page.evaluate("window.ran")).toBeUndefined();
  expect(studio.errors.splice(0)).toEqual([expect.stringContaining("Content Security Policy")]);

  // Whoever is online gets what the host has now.
  host.others[`${decodeURI(new URL(host.url).pathname)}gallery/index.json`] = '[{"heading": "News", "entries": []}]';
  await page.reload();
  await expect(page.getByRole("heading", { name: "News" })).toBeVisible();

  host.stop();
  await page.goto(`${host.url}?example=poisson-1d`);
  await expect(page.getByText(/^Solved in/)).toBeVisible();
  await studio.run(RAMP);
  await expect.poll(() => studio.report("top")).toBe(4);
  await page.getByRole("slider", { name: "Frame" }).fill("0");
  await studio.click("Play");
  await expect.poll(() => studio.texts(), { intervals: [50] }).toContain("t = 2");
  expect(String((await studio.saved("Save the page")).bytes)).toContain("<title>A ramp</title>");
  const strays = requests.filter((request) => request.method() !== "GET" || !request.url().includes(host.origin));
  expect(strays.map((request) => request.url()).filter((url) => !url.startsWith("data:"))).toEqual([]);
});

test("on a phone and a tablet everything fits, and fingers move, zoom and read the picture", async ({
  server,
  stranger,
}) => {
  const studio = await stranger({ viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true });
  const { page } = studio;
  const outside = () =>
    page
      .locator("header button, .player > *")
      .evaluateAll((controls) =>
        controls
          .filter((control) => control.getBoundingClientRect().right > screen.width)
          .map(({ ariaLabel }) => ariaLabel),
      );
  await page.goto(server.url);
  await studio.run(RAMP);
  await page.getByRole("slider", { name: "Frame" }).fill("3");
  expect(await outside()).toEqual([]);
  await page.getByRole("button", { name: "View options" }).tap();
  await expect(page.getByRole("complementary")).toHaveCount(1);
  await studio.settle();

  const before = await studio.axes();
  const [x, y] = await studio.onPage(before(0.5, 0.5));
  await page.touchscreen.tap(x, y);
  await expect(page.getByLabel("Value under the pointer")).toContainText(/u = (2|1\.9)/);
  const session = await studio.session;
  const touch = (type, ...offsets) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints: offsets.map((by, id) => ({ id, x: x + by, y })) });
  await touch("touchStart", -30, 30);
  for (const by of [40, 50, 60]) await touch("touchMove", -by, by);
  await touch("touchEnd");
  await studio.settle();
  const after = await studio.axes();
  expect((after(1, 0)[0] - after(0, 0)[0]) / (before(1, 0)[0] - before(0, 0)[0])).toBeCloseTo(2, 1);
  await touch("touchStart", 0);
  for (const by of [20, 40]) await touch("touchMove", by);
  await touch("touchEnd");
  await studio.settle();
  expect((await studio.axes())(0.5, 0.5)[0] - after(0.5, 0.5)[0]).toBeCloseTo(40, 0);

  await page.setViewportSize({ width: 768, height: 1024 });
  await studio.settle();
  expect(await outside()).toEqual([]);
});
