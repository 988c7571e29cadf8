import { readFileSync } from "node:fs";
import { deflateSync, gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { startHost } from "./support/host.ts";
import { MARKUP, RAMP, sample } from "./support/samples.ts";
import { expect, test } from "./support/studio.ts";

test("a link reopens the same picture in a new profile, and markup in it stays text", async ({
  studio,
  page,
  newProfile,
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
  const sent = await studio.screenshot();

  const student = await newProfile();
  await student.visit((await studio.shared()).link);
  expect(await student.report("top")).toBe(10);
  expect(await student.texts()).toEqual(expect.arrayContaining(["t = 3", "<i>u</i>"]));
  expect((await student.screenshot()).differences(sent)).toEqual([]);
  await expect(student.page.getByRole("heading", { name: MARKUP })).toBeVisible();
  await expect(student.page.locator(".mathematics p")).toContainText(`<b>${MARKUP}</b>`);
  await expect(student.page.locator(".problem :is(img:not(.cm-widgetBuffer), b, a, script)")).toHaveCount(0);
  await student.page.getByRole("tab", { name: "Views" }).click();
  await expect(student.page.getByLabel("Name of view 1")).toHaveValue(MARKUP);
  await expect(student.page).toHaveTitle(`${MARKUP} · Weakform`);
});

test("a project file holds all the data, and a link only what its picture needs", async ({ studio, page }) => {
  const { geo, field } = sample({ cell: "edge" });
  const renamed = { ...geo, name: "renamed.geo" };
  await studio.pick(renamed, field({ u: (x) => x * x }), field({ u: (x) => x }, "private"));
  await page.getByRole("button", { name: /^u.field/ }).click();
  await studio.click("Use renamed.geo");
  await studio.flags("-umax 3 -label mine");
  const before = await studio.labels();
  const { link } = await studio.shared();
  const { name, bytes } = await studio.saved("Save the project");
  const files = page.getByRole("list", { name: "Open files" }).getByRole("listitem");

  await page.goto(link);
  // The count alone is also 2 while the earlier files are being closed.
  await expect(files).toHaveText([/renamed.geo/, /u.field/]);
  await studio.opened();
  expect(await studio.labels()).toEqual(before);

  await studio.pick({ name, text: bytes.subarray(0, -40) });
  await expect(page.getByRole("alert")).toContainText(name);
  await studio.click("Dismiss");
  await expect(files).toHaveCount(2);
  await studio.pick({ name, text: bytes });
  await expect(files).toHaveCount(3);
  await studio.opened();
  expect(await studio.labels()).toEqual(before);
});

// These files are never written again. Each later version of a format adds its own.
test("the link and the project file of version 1 open whole", async ({ blankStudio: studio, page, server }) => {
  const openings = [
    () => studio.visit(server.url + readFileSync("fixtures/stored/version-1.link", "utf8").trim()),
    () => studio.pick("fixtures/stored/version-1.weakform"),
  ];
  for (const open of openings) {
    await open();
    await expect(page.getByLabel("View flags")).toHaveValue("-colormap inferno -edges");
    // Its field is rate · t · w, with rate = 2, t up to 4, and w = x + 2 y from a file.
    expect(await studio.texts()).toEqual(expect.arrayContaining(["t = 3", "max 24"]));
    await page.keyboard.press("PageDown");
    await expect(studio.pane.getByRole("img", { name: /^w: / })).toBeVisible();
    await page.keyboard.press("PageDown");
    await expect(page.getByText("max 6", { exact: true })).toBeVisible();
    await expect(page.getByLabel("View flags")).toHaveValue("-elevation");
    await expect(page.locator(".notice")).toHaveCount(0);
  }
});

test("?url= opens hosted files with the meshes that they name, and explains a refusal", async ({
  blankStudio: studio,
  page,
  host,
}) => {
  const { geo, field } = sample({ cell: "edge" });
  const { name, text } = field({ u: (x) => 7 * x });
  const data = { [`/a b/${name}`]: text, [`/a b/${geo.name}.gz`]: gzipSync(geo.text) };
  data["/all.zip"] = zipSync({ "other.geo": Buffer.from(geo.text) });
  const [open, closed] = [await startHost(data, { "Access-Control-Allow-Origin": "*" }), await startHost(data)];
  const addresses = [
    `${open.origin}/a b/${name}`,
    `${open.origin}/all.zip`,
    `${open.origin}/none.geo`,
    `${closed.origin}/shut.geo`,
  ];
  const query = new URLSearchParams([...addresses.map((address) => ["url", address]), ["view", "-label height"]]);

  await page.goto(`${host.url}?${query}&embed=studio`);
  await expect(studio.pane.getByText("height")).toBeVisible();
  expect((await studio.hover((await studio.axes())(0.3, 2))).value).toBeCloseTo(2.1, 1);
  const alerts = page.getByRole("alert");
  await expect(alerts.filter({ hasText: "shut.geo" })).toContainText(/\(CORS\).*Access-Control-Allow-Origin/);
  await expect(alerts.filter({ hasText: "none.geo" })).toContainText("answers 404");

  // A link holds the addresses of hosted files, also of those in an archive.
  await page.getByRole("button", { name: /^other.geo/ }).click();
  const { hash } = new URL((await studio.shared()).link);
  open.asked.length = 0;
  await page.goto(page.url() + hash);
  await expect(page.getByRole("list", { name: "Open files" }).getByRole("listitem")).toHaveText([/other.geo/]);
  expect(open.asked.map(({ path }) => path)).toEqual(["/all.zip"]);
  for (const each of [open, closed]) each.stop();
  // The browser logs each request that fails.
  studio.errors = studio.errors.filter((error) => !/Failed to load resource|CORS policy/.test(error));
});

test("a heavy problem in a link asks before it runs, and a broken link leaves the work as it is", async ({
  blankStudio: studio,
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
  const link = linkTo({ path: "slow.wf", text: "report top = 4", seconds: 90 });
  await page.goto(link);
  await expect(page.getByText("It last ran for 90 seconds")).toBeVisible();
  expect(page.workers()).toHaveLength(1);
  await studio.click("Run it");
  await expect.poll(() => studio.report("top")).toBe(4);

  await page.goto(link.slice(0, -20));
  await expect(page.getByRole("alert")).toContainText("cut short");
  expect(await studio.report("top")).toBe(4);
});
