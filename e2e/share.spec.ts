import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { deflateSync, gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { startHost } from "./support/host.ts";
import { gap, viridis } from "./support/photo.ts";
import { RAMP, sample } from "./support/samples.ts";
import { expect, test } from "./support/studio.ts";

const MARKUP = `</script></title><img src=x onerror="document.title='run'">`;

async function valueAt(studio, x, y) {
  return (await studio.hover((await studio.axes())(x, y))).value;
}

async function expectPlaying(frame) {
  const present = frame.getByLabel("Present frame");
  await expect(frame.getByRole("button", { name: "Pause" })).toBeVisible();
  const first = await present.textContent();
  await expect.poll(() => present.textContent(), { intervals: [50] }).not.toBe(first);
}

test("a link reopens the same picture in a new profile, and markup in it stays text", async ({
  studio,
  page,
  stranger,
}) => {
  await studio.run(RAMP.replace("# A ramp", `# ${MARKUP}\n#\n# <b>${MARKUP}</b> $\\href{javascript:alert(1)}{x}$`));
  await studio.type("rate", "2.5");
  await expect.poll(() => studio.report("top")).toBe(10);
  await studio.nameView(MARKUP);
  await page.getByRole("tab", { name: "Problem" }).click();
  await studio.flags(`-elevation -colormap inferno -n-iso 7 -label '<i>u</i>'`);
  await page.getByRole("slider", { name: "Frame" }).fill("2");
  await studio.drag([200, 200], [260, 180]);
  await studio.zoom([220, 200], 1.3);
  const sent = await studio.photo();

  const student = await stranger();
  await student.visit((await studio.shared()).link);
  expect(await student.report("top")).toBe(10);
  expect(await student.texts()).toEqual(expect.arrayContaining(["t = 3", "<i>u</i>"]));
  expect((await student.photo()).differences(sent)).toEqual([]);
  await expect(student.page.getByRole("heading", { name: MARKUP })).toBeVisible();
  await expect(student.page.locator(".mathematics p")).toContainText(`<b>${MARKUP}</b>`);
  await expect(student.page.locator(".problem :is(img, b, a, script)")).toHaveCount(0);
  await student.page.getByRole("tab", { name: "Views" }).click();
  await expect(student.page.getByLabel("Name of view 1")).toHaveValue(MARKUP);
  await student.click("Weakform: Back to the first screen");
  await expect(student.page.getByRole("list", { name: "Recent work" })).toContainText(MARKUP);
  await expect(student.page).toHaveTitle("Weakform");
});

test("the frame plays in a page of another site, and the saved page plays and solves from disk", async ({
  host,
  stranger,
}, testInfo) => {
  const lecturer = await stranger({ serviceWorkers: "block" });
  await lecturer.page.goto(host.url);
  await lecturer.run(RAMP.replace("A ramp", MARKUP));
  await lecturer.click("Play");
  const { frame: snippet } = await lecturer.shared("sliders");
  const { name, bytes } = await lecturer.saved("Save the page");
  const { page } = lecturer;

  host.others["/course.html"] = `<!doctype html><link rel="icon" href="data:,">${snippet}`;
  await page.goto(`http://localhost:${host.port}/course.html`);
  const frame = page.frameLocator("iframe");
  await expectPlaying(frame);
  await expect(page.locator("iframe")).toHaveAttribute("title", MARKUP);
  await expect(frame.getByRole("slider")).toHaveCount(2);
  await expect(frame.getByRole("button", { name: "Share" })).toHaveCount(0);
  await frame.getByRole("slider", { name: "rate" }).fill("3");
  await expect(frame.getByText("max 12")).toBeVisible();

  host.stop();
  writeFileSync(testInfo.outputPath(name), bytes);
  await page.goto(pathToFileURL(testInfo.outputPath(name)).href);
  await expectPlaying(page);
  await expect(page).toHaveTitle(MARKUP);
  expect(page.workers(), "the frames are in the page, so only the viewer's worker has started").toHaveLength(1);
  await lecturer.click("Pause");
  await page.getByRole("slider", { name: "Frame" }).fill("2");
  const [photo, at] = [await lecturer.photo(), await lecturer.axes()];
  expect(gap(photo.at(at(0.6, 0.3)), viridis((3 * 0.6) / 4))).toBeLessThan(5);
  await page.getByRole("slider", { name: "rate" }).fill("2");
  await expect(page.getByText("max 8")).toBeVisible();
});

test("a project file holds all the data, and a link only what its picture needs", async ({ studio, page }) => {
  const { geo, field } = sample();
  const renamed = { ...geo, name: "renamed.geo" };
  await studio.pick({ name: "private.geo", text: readFileSync("fixtures/rheolef/disk3.geo", "utf8") });
  await studio.pick(renamed, field({ u: (x, y) => x + 2 * y }));
  await page.getByRole("button", { name: /^u.field/ }).click();
  await studio.click("Use renamed.geo");
  await studio.flags("-edges -n-iso 3");
  const before = await studio.photo();
  const { link } = await studio.shared();
  const { name, bytes } = await studio.saved("Save the project");
  const files = page.getByRole("list", { name: "Open files" }).getByRole("listitem");

  await page.goto(link);
  await expect(files).toHaveCount(2);
  await studio.opened();
  expect((await studio.photo()).differences(before)).toEqual([]);

  await studio.pick({ name, text: bytes.subarray(0, -40) });
  await expect(page.getByRole("alert")).toContainText(name);
  await studio.click("Dismiss");
  await expect(files).toHaveCount(2);
  await studio.pick({ name, text: bytes });
  await expect(files).toHaveCount(3);
  await studio.opened();
  expect((await studio.photo()).differences(before)).toEqual([]);
});

// These two files are never written again. Each later version of a format adds its own.
for (const file of ["version-1.link", "version-1.weakform"]) {
  test(`${file} opens whole`, async ({ studio, page, server }) => {
    const path = `fixtures/stored/${file}`;
    if (file.endsWith(".link")) await studio.visit(server.url + readFileSync(path, "utf8").trim());
    else await studio.pick(path);
    // Its field is rate · t · w, with rate = 2 and w = x + 2 y from a file.
    expect(await studio.report("top")).toBeCloseTo(2 * 4 * 3, 10);
    expect(await studio.texts()).toContain("t = 3");
    expect(await valueAt(studio, 0.5, 0.5)).toBeCloseTo(2 * 3 * 1.5, 0);
    await expect(page.getByLabel("View flags")).toHaveValue("-colormap inferno -edges");
    await page.keyboard.press("PageDown");
    await expect(studio.pane.getByRole("img", { name: /^w: / })).toBeVisible();
    await page.keyboard.press("PageDown");
    await expect(page.getByText("max 6", { exact: true })).toBeVisible();
    await expect(page.getByLabel("View flags")).toHaveValue("-elevation");
    await expect(page.locator(".notice")).toHaveCount(0);
  });
}

test("?url= opens hosted files with the meshes that they name, and explains a refusal", async ({ host, stranger }) => {
  const { geo, field } = sample();
  const { name, text } = field({ u: (x, y) => x + 2 * y });
  const data = { [`/a b/${name}`]: text, [`/a b/${geo.name}.gz`]: gzipSync(geo.text) };
  data["/all.zip"] = zipSync({ [name]: Buffer.from(text), [geo.name]: Buffer.from(geo.text) });
  const [open, closed] = [await startHost(data, { "Access-Control-Allow-Origin": "*" }), await startHost(data)];
  const studio = await stranger({ serviceWorkers: "block" });
  const { page } = studio;

  await studio.visit(`${host.url}?url=${open.origin}/a%20b/${name}&view=-edges&embed=picture`);
  expect(await valueAt(studio, 0.5, 0.5)).toBeCloseTo(1.5, 1);
  await studio.visit(await page.getByRole("link", { name: "Open in Weakform" }).getAttribute("href"));
  await expect(page.getByLabel("View flags")).toHaveValue("-edges");

  await studio.visit(`${host.url}?url=${open.origin}/all.zip`);
  const { link } = await studio.shared();
  open.asked.length = 0;
  await studio.visit(link);
  expect(await valueAt(studio, 0.5, 0.5)).toBeCloseTo(1.5, 1);
  expect(open.asked.map(({ path }) => path)).toEqual(["/all.zip"]);

  await studio.visit(`${host.url}?url=${closed.origin}/all.zip`);
  await expect(page.getByRole("alert")).toContainText(/all.zip.*\(CORS\).*Access-Control-Allow-Origin/);
  closed.stop();
  await studio.visit(`${host.url}?url=${closed.origin}/all.zip&url=${open.origin}/none.geo`);
  await expect(page.getByRole("alert").filter({ hasText: "all.zip" })).toContainText("does not answer");
  await expect(page.getByRole("alert").filter({ hasText: "none.geo" })).toContainText("answers 404");
  open.stop();
  // The browser logs each request that fails.
  studio.errors = studio.errors.filter((error) => !/Failed to load resource|CORS policy/.test(error));
});

test("a heavy problem in a link asks before it runs, and a broken link leaves the work as it is", async ({
  studio,
  page,
  server,
}) => {
  const linkTo = (problem) => {
    const camera = { pan: [0, 0, 0], zoom: 1, azimuth: 0, tilt: 0 };
    const panes = [{ options: {} }];
    const view = { panes, activePane: 0, camera, probes: [], line: [], frame: 0, plays: false, settings: {} };
    const snapshot = { version: 1, problem, view, files: [], namedViews: [], setAside: [], speed: 1, loops: true };
    return `${server.url}#v1.${deflateSync(JSON.stringify(snapshot)).toString("base64url")}`;
  };
  await page.goto(linkTo({ path: "large.wf", text: RAMP.replace(", 2)", ", 2000)") }));
  await expect(page.getByText(/It has about 4\s000\s000 nodes/)).toBeVisible();
  const link = linkTo({ path: "slow.wf", text: RAMP, seconds: 90 });
  await page.goto(link);
  await expect(page.getByText("It last ran for 90 seconds")).toBeVisible();
  expect(page.workers()).toHaveLength(1);
  await studio.click("Run it");
  await expect.poll(() => studio.report("top")).toBe(4);
  await studio.opened();

  await page.goto(link.slice(0, -20));
  await expect(page.getByRole("alert")).toContainText("cut short");
  expect(await studio.report("top")).toBe(4);
});
