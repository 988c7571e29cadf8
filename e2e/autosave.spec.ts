import { readFileSync, writeFileSync } from "node:fs";
import { MARKUP, RAMP, sample } from "./support/samples.ts";
import { startServer } from "./support/server.ts";
import { expect, Studio, test } from "./support/studio.ts";

const editorOf = (page) => page.getByRole("textbox", { name: "Problem text" });
const recentOf = (page) => page.getByRole("list", { name: "Recent work" }).getByRole("listitem");

test("text, sliders, view and files survive a reload, and two tabs and a crash lose no version", async ({
  studio,
  page,
  server,
  profile,
}) => {
  const { geo } = sample();
  const text = RAMP.replace('grid("triangle", 2)', `load("${geo.name}")`);
  await studio.pick(geo, { name: "ramp.wf", text });
  await studio.finished();
  await editorOf(page).fill(text.replace("t*x", "t*y"));
  await studio.type("rate", "3");
  await expect.poll(() => studio.report("top")).toBe(12);
  await studio.flags("-edges -colormap inferno");
  await page.getByRole("slider", { name: "Frame" }).fill("1");
  await studio.zoom([200, 200], 1.5);
  const before = await studio.screenshot();
  await page.reload();
  await studio.opened();
  expect(await studio.report("top")).toBe(12);
  expect((await studio.screenshot()).differences(before)).toEqual([]);

  const other = new Studio(await profile.newPage());
  await other.page.goto(server.url);
  await other.page.getByRole("button", { name: /^A ramp/ }).click();
  expect(await other.report("top")).toBe(12);
  await editorOf(page).fill("# First tab\nreport top = 1");
  await editorOf(other.page).fill(`# ${MARKUP}`);
  await expect.poll(() => studio.report("top")).toBe(1);
  const crash = page.waitForEvent("crash");
  (await studio.session).send("Page.crash").catch(() => {});
  await crash;

  // A link goes beside them both.
  await other.page.goto(server.url + readFileSync("fixtures/stored/version-1.link", "utf8").trim());
  await other.page.getByRole("heading", { name: "A stored ramp" }).waitFor();
  await other.click("Weakform: Back to the first screen");
  const titles = recentOf(other.page).locator("strong");
  await expect(titles).toHaveCount(3);
  expect((await titles.allTextContents()).sort()).toEqual([MARKUP, "A stored ramp", "First tab"]);
  await other.click("Remove First tab");
  await other.click("Remove for good");
  await expect(titles).toHaveCount(2);
  await other.page.close();
  expect(other.errors).toEqual([]);
});

test("a storage that is full or blocked is reported, and the tab loses nothing", async ({
  blankStudio: studio,
  page,
  server,
}) => {
  await page.addInitScript(() => {
    if (performance.getEntriesByType("navigation")[0].type === "reload") {
      Object.defineProperty(window, "indexedDB", { value: undefined });
    }
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("No room.", "QuotaExceededError");
    };
  });
  await page.goto(server.url);
  await studio.pick({ name: "mine.wf", text: "report answer = 1" });
  await editorOf(page).fill("# Mine\nreport answer = 6*7");
  await expect(page.locator(".notice")).toHaveText([/storage is full.*project file/]);
  await studio.click("Weakform: Back to the first screen");
  await page.getByRole("button", { name: /^Mine/ }).click();
  await expect.poll(() => studio.report("answer")).toBe(42);

  const warning = page.waitForEvent("dialog");
  await page.evaluate("setTimeout(() => location.reload())");
  await (await warning).accept();
  await expect(page.locator(".notice")).toHaveText([/storage cannot be used/]);
  expect(await studio.report("answer")).toBe(42);
});

test("a reload of the command's page keeps the view, and takes the files as they are on disk now", async ({
  blankStudio: studio,
  page,
}, testInfo) => {
  const { geo, field } = sample({ cell: "edge" });
  const write = ({ name, text }) => {
    writeFileSync(testInfo.outputPath(name), text);
    return testInfo.outputPath(name);
  };
  write(geo);
  const server = await startServer(write(field({ u: (x) => x })));
  await studio.visit(server.url);
  await studio.flags("-label mine");
  write(field({ u: (x) => 5 * x }));
  await page.reload();
  await expect(page.getByLabel("View flags")).toHaveValue("-label mine");
  await expect(page.getByRole("textbox", { name: "Maximum" })).toHaveAttribute("placeholder", /^5/);
  await expect(page.locator('link[rel="manifest"]')).toHaveCount(0);
  server.stop();
});
