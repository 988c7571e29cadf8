import { writeFileSync } from "node:fs";
import { RAMP, sample } from "./support/samples.ts";
import { startServer } from "./support/server.ts";
import { expect, Studio, test } from "./support/studio.ts";

const editorOf = (page) => page.getByRole("textbox", { name: "Problem text" });
const recentOf = (page) => page.getByRole("list", { name: "Recent work" }).getByRole("listitem");

test("text, sliders, view and files survive a reload, and the text a crash", async ({
  studio,
  page,
  server,
  profile,
}) => {
  const { geo } = sample();
  await studio.pick(geo);
  const text = RAMP.replace('grid("triangle", 2)', `load("${geo.name}")`);
  await studio.run(text);
  await editorOf(page).fill(text.replace("t*x", "t*y"));
  await studio.type("rate", "3");
  await expect.poll(() => studio.report("top")).toBe(12);
  await studio.flags("-edges -colormap inferno");
  await page.getByRole("slider", { name: "Frame" }).fill("1");
  await studio.zoom([200, 200], 1.5);
  const before = await studio.photo();
  await page.reload();
  await studio.opened();
  expect(await studio.report("top")).toBe(12);
  expect((await studio.photo()).differences(before)).toEqual([]);

  await editorOf(page).fill(text.replace("A ramp", "Last words").replace("t*x", "t*x/2"));
  await expect.poll(() => studio.report("top")).toBe(6);
  const crash = page.waitForEvent("crash");
  (await studio.session).send("Page.crash").catch(() => {});
  await crash;
  const next = new Studio(await profile.newPage());
  await next.page.goto(server.url);
  await expect(recentOf(next.page)).toHaveText([/Last words.*edited/]);
  await next.page.getByRole("button", { name: /^Last words/ }).click();
  expect(await next.report("top")).toBe(6);
  await next.page.close();
});

test("two tabs on the same work keep both versions, and a link replaces neither", async ({
  studio,
  page,
  server,
  profile,
}) => {
  await studio.run(RAMP);
  const { link } = await studio.shared();
  const other = new Studio(await profile.newPage());
  await other.page.goto(server.url);
  await other.page.getByRole("button", { name: /^A ramp/ }).click();
  await editorOf(other.page).fill(RAMP.replace("A ramp", "Second tab"));
  await editorOf(page).fill(RAMP.replace("A ramp", "First tab"));
  await other.page.reload();
  await expect(editorOf(other.page)).toContainText("Second tab");
  await other.page.close();

  await page.goto(link);
  await expect(editorOf(page)).toContainText("A ramp");
  await studio.click("Weakform: Back to the first screen");
  await expect(recentOf(page)).toHaveCount(3);
  for (const title of ["A ramp", "First tab", "Second tab"]) {
    await expect(recentOf(page).filter({ hasText: title })).toHaveCount(1);
  }
  await studio.click("Remove First tab");
  await studio.click("Remove for good");
  await expect(recentOf(page)).toHaveCount(2);
});

const BROKEN_STORES = {
  "is full": () => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("No room.", "QuotaExceededError");
    };
  },
  "cannot be used": () => Object.defineProperty(window, "indexedDB", { value: undefined }),
};

for (const [cause, breakStore] of Object.entries(BROKEN_STORES)) {
  test(`a storage that ${cause} is reported, and the tab loses nothing`, async ({ studio, page }) => {
    await page.addInitScript(breakStore);
    await page.reload();
    await studio.click("Write a problem");
    await editorOf(page).fill("# Mine\nreport answer = 6*7");
    await expect(page.locator(".notice")).toHaveText([new RegExp(`storage ${cause}.*project file`)]);
    await studio.click("Weakform: Back to the first screen");
    await page.getByRole("button", { name: /^Mine/ }).click();
    await expect(editorOf(page)).toContainText("6*7");
    const [warning] = await Promise.all([
      page.waitForEvent("dialog"),
      page.evaluate("setTimeout(() => location.reload())"),
    ]);
    await Promise.all([page.waitForEvent("load"), warning.accept()]);
    expect(await studio.report("answer")).toBe(42);
  });
}

test("undo and redo cover options, the camera and sliders, a gesture at a time", async ({ studio, page }) => {
  await studio.run(RAMP);
  const flags = page.getByLabel("View flags");
  const fitted = await studio.labels();
  await studio.flags("-edges");
  await studio.drag([200, 200], [260, 230]);
  const moved = await studio.labels();
  await studio.type("rate", "2");
  await expect.poll(() => studio.report("top")).toBe(8);

  await page.keyboard.press("Control+z");
  await expect.poll(() => studio.report("top")).toBe(4);
  await page.keyboard.press("Control+z");
  await expect.poll(() => studio.labels()).toEqual(fitted);
  await expect(flags).toHaveValue("-edges");
  await page.keyboard.press("Control+z");
  await expect(flags).toHaveValue("");
  await expect(page.getByRole("button", { name: "Undo a change of view" })).toBeDisabled();
  await page.keyboard.press("Control+Shift+z");
  await studio.click("Redo a change of view");
  await expect.poll(() => studio.labels()).toEqual(moved);
  await expect(flags).toHaveValue("-edges");
});

test("a reload of the command's page keeps the view, and takes the files as they are on disk now", async ({
  studio,
  page,
}, testInfo) => {
  const { geo, field } = sample();
  const write = ({ name, text }) => {
    writeFileSync(testInfo.outputPath(name), text);
    return testInfo.outputPath(name);
  };
  write(geo);
  const server = await startServer(write(field({ u: (x) => x })));
  await studio.visit(server.url);
  await studio.flags("-edges");
  write(field({ u: (x) => 5 * x }));
  await page.reload();
  await expect(page.getByLabel("View flags")).toHaveValue("-edges");
  await expect(page.getByText("max 5", { exact: true })).toBeVisible();
  await expect(page.locator('link[rel="manifest"]')).toHaveCount(0);
  server.stop();
});
