import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { MARKUP, RAMP } from "./support/samples.ts";
import { gap, viridis } from "./support/screenshot.ts";
import { expect, test } from "./support/studio.ts";

async function expectPlaying(frame) {
  const present = frame.getByLabel("Present frame");
  const first = await present.textContent();
  await expect.poll(() => present.textContent(), { intervals: [50] }).not.toBe(first);
  await frame.getByRole("button", { name: "Pause" }).click();
}

async function expectLicences(studio, part) {
  await studio.page.getByRole("button", { name: "Licences" }).click();
  await expect(studio.page.getByRole("dialog", { name: "Licences" })).toContainText(part);
  await studio.page.keyboard.press("Escape");
}

// One journey, because every opening of the studio costs seconds when it is drawn in software.
test("a hosted studio is small and has a security policy, and a demo plays embedded, offline and from disk", async ({
  blankStudio: studio,
  page,
  host,
}, testInfo) => {
  const requests = [];
  page.on("request", (request) => requests.push(request));
  const pathOf = (url) => decodeURI(new URL(url).pathname);

  await test.step("the first screen, from a sub-path", async () => {
    await page.goto(host.url);
    await page.getByText("works offline").waitFor();
    const scripts = requests.map((request) => pathOf(request.url())).filter((path) => path.endsWith(".js"));
    const sizeOf = (script) => gzipSync(host.asked.find(({ path }) => path === script).body).length;
    expect(page.workers()).toEqual([]);
    expect(scripts.length).toBeGreaterThan(0);
    expect(scripts.reduce((sum, script) => sum + sizeOf(script), 0)).toBeLessThan(200_000);

    const { data, errors } = await (await studio.session).send("Page.getAppManifest");
    expect(errors).toEqual([]);
    const handled = Object.values(JSON.parse(data).file_handlers[0].accept).flat();
    expect(handled).toEqual(expect.arrayContaining([".wf", ".weakform", ".geo", ".branch", ".msh", ".vtu"]));

    await page.evaluate(() => document.head.append(Object.assign(document.createElement("script"), { text: "ran=1" })));
    expect(await page.evaluate("window.ran")).toBeUndefined();
    expect(studio.errors.splice(0)).toEqual([expect.stringContaining("Content Security Policy")]);
  });

  await test.step("whoever is online gets what the host has now", async () => {
    host.others[`${pathOf(host.url)}gallery/heat.wf`] = "changed";
    expect(await page.evaluate("fetch('gallery/heat.wf').then((response) => response.text())")).toBe("changed");
  });

  const { snippet, saved } = await test.step("offline, it solves, plays and shares", async () => {
    host.isDown = true;
    await page.goto(`${host.url}?example=poisson-1d`);
    await expect(page.getByText(/^Solved in/)).toBeVisible();
    await studio.pick({ name: "ramp.wf", text: RAMP.replace("A ramp", MARKUP) });
    await expect(page.getByText("max 4", { exact: true })).toBeVisible();
    const shared = { snippet: (await studio.shared("sliders")).frame, saved: await studio.saved("Save the page") };
    await expectPlaying(page);
    await page.getByRole("button", { name: "Back to the first screen" }).click();
    await expectLicences(studio, "Mozilla Public License");
    host.isDown = false;
    return shared;
  });

  await test.step("embedded in a page of another site", async () => {
    host.others["/course.html"] = `<!doctype html><link rel="icon" href="data:,">${snippet}`;
    await page.goto(`http://localhost:${host.port}/course.html`);
    const frame = page.frameLocator("iframe");
    await expectPlaying(frame);
    await expect(page.locator("iframe")).toHaveAttribute("title", MARKUP);
    await expect(frame.getByRole("button", { name: "Share" })).toHaveCount(0);
    await frame.getByRole("slider", { name: "rate" }).fill("3");
    await expect(frame.getByText("max 12")).toBeVisible();
  });

  await test.step("as one page on disk", async () => {
    host.stop();
    writeFileSync(testInfo.outputPath(saved.name), saved.bytes);
    await page.goto(pathToFileURL(testInfo.outputPath(saved.name)).href);
    await expectPlaying(page);
    await expect(page).toHaveTitle(MARKUP);
    expect(page.workers(), "the frames are in the page, so no solver has started").toHaveLength(1);
    await page.getByRole("slider", { name: "Frame" }).fill("2");
    const [screenshot, at] = [await studio.screenshot(), await studio.axes()];
    expect(gap(screenshot.at(at(0.6, 0.3)), viridis((3 * 0.6) / 4))).toBeLessThan(5);
    await page.getByRole("slider", { name: "rate" }).fill("2");
    await expect(page.getByText("max 8")).toBeVisible();
    await expectLicences(studio, "SIL OPEN FONT LICENSE");
  });

  const sent = requests.filter((request) => request.url().startsWith("http"));
  expect(new Set(sent.map((request) => `${request.method()} ${new URL(request.url()).port}`))).toEqual(
    new Set([`GET ${host.port}`]),
  );
});

test("on a phone and a tablet everything fits, and fingers move, zoom and read the picture", async ({
  blankStudio: studio,
  page,
  server,
}) => {
  const session = await studio.session;
  await session.send("Emulation.setTouchEmulationEnabled", { enabled: true, maxTouchPoints: 2 });
  await page.setViewportSize({ width: 360, height: 700 });
  const outside = () =>
    page
      .locator("header button, .player > *")
      .evaluateAll((controls) =>
        controls
          .filter((control) => control.getBoundingClientRect().right > innerWidth)
          .map(({ ariaLabel }) => ariaLabel),
      );
  await page.goto(server.url);
  await studio.run(RAMP);
  await page.getByRole("slider", { name: "Frame" }).fill("3");
  expect(await outside()).toEqual([]);
  await page.getByRole("button", { name: "View options" }).click();
  await expect(page.getByRole("complementary")).toHaveCount(1);
  await studio.settle();

  const before = await studio.axes();
  const [x, y] = await studio.onPage(before(0.5, 0.5));
  const touch = (type, ...offsets) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints: offsets.map((by, id) => ({ id, x: x + by, y })) });
  await touch("touchStart", 0);
  await touch("touchEnd");
  await expect(page.getByLabel("Value under the pointer")).toContainText(/u = (2|1\.9)/);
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
