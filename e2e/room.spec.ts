import { readFileSync } from "node:fs";
import { expect, test } from "./support/studio.ts";

const LAPTOP = { viewport: { width: 1366, height: 650 }, prefersInspector: false };

function wholeLinesIn(editor) {
  const { top, bottom } = editor.getBoundingClientRect();
  const lines = [...editor.querySelectorAll(".cm-line:not(:has(.folded-note))")];
  return lines.map((line) => line.getBoundingClientRect()).filter((box) => box.top >= top && box.bottom <= bottom)
    .length;
}

test("a link shows the frame at once, and then the picture and the code get the room", async ({
  newProfile,
  server,
}) => {
  const studio = await newProfile({ ...LAPTOP, colorScheme: "dark" });
  const { page } = studio;
  const inspector = page.getByRole("complementary", { name: "View options" });
  const note = page.getByText("steady benchmark");

  await test.step("before any script has arrived", async () => {
    const held = [];
    await page.route("**/*.js", (route) => held.push(route));
    await page.goto(`${server.url}?example=cylinder`, { waitUntil: "commit" });
    await expect(page.getByRole("status")).toHaveText("Loading…");
    await expect(page.locator(".frame-sidebar")).toBeVisible();
    await expect(page.locator("body")).toHaveCSS("background-color", "rgb(20, 23, 28)");
    // Requests that are still held go on.
    await page.unroute("**/*.js");
  });

  await test.step("with nothing touched", async () => {
    await studio.finished();
    const pixelOf = await studio.axes();
    expect(pixelOf(2.2, 0)[0] - pixelOf(0, 0)[0]).toBeGreaterThanOrEqual(780);
    expect(await page.locator(".editor").evaluate(wholeLinesIn)).toBeGreaterThanOrEqual(16);
    await expect(note).toHaveCount(0);
  });

  await test.step("the note shows once, typeset or as its source", async () => {
    await studio.click("Note");
    await expect(page.getByRole("region", { name: "Note" })).toContainText("steady benchmark");
    await expect(note).toHaveCount(1);
    await page.getByRole("textbox", { name: "Problem text" }).press("ArrowUp");
    await expect(page.locator(".editor")).toContainText("steady benchmark");
    await expect(note).toHaveCount(1);
  });

  await test.step("the inspector opens where it fits, or where the user wants it", async () => {
    await page.getByRole("tab", { name: "Files" }).click();
    await expect(inspector).toBeVisible();
    await page.getByRole("tab", { name: "Problem" }).click();
    await studio.click("Layers and options");
    await page.setViewportSize({ width: 1024, height: 768 });
    await studio.settle();
    await expect(inspector).toBeVisible();
  });

  await test.step("on a phone it takes turns with the sidebar", async () => {
    await page.setViewportSize({ width: 390, height: 844 });
    await expect(page.getByRole("heading", { name: "Flow past a cylinder" })).toBeInViewport();
    await studio.click("Layers and options");
    await expect(page.getByRole("complementary")).toHaveAccessibleName("View options");
    await studio.click("View options");
    await expect(page.getByRole("slider", { name: "nu" })).toBeInViewport();
  });
});

test("the samples can be downloaded, dragged and clicked, and a link needs no copy of them", async ({
  studio,
  page,
}) => {
  const card = (name) => page.getByRole("list", { name: "Sample files" }).getByRole("button", { name });
  const goHome = () => page.getByRole("button", { name: "Back to the first screen" }).click();
  const { name, bytes } = await studio.download(() => page.getByRole("link", { name: "Download flange.geo" }).click());
  expect(bytes.equals(readFileSync(`public/samples/${name}`))).toBe(true);

  await card("flange.geo").dragTo(page.getByRole("heading", { level: 1 }));
  await expect(studio.pane.getByText("bolts")).toBeVisible();
  await goHome();

  await card("heat-sink.field").click();
  await expect(studio.pane.getByText(/^max /)).toBeVisible();
  await goHome();

  await card("wake.branch").click();
  await expect(studio.pane.getByText("t = 0")).toBeVisible();
  await expect(page).toHaveURL(/\?url=samples\/wake\.branch$/);
  await studio.flags("-mark u");
  const { link } = await studio.shared();
  expect(link.length).toBeLessThan(1000);
  await page.goto("about:blank");
  await studio.visit(link);
  expect(await studio.texts()).toContain("|u|");
});
