import { RAMP } from "./support/samples.ts";
import { expect, test } from "./support/studio.ts";

test("a presentation has large labels and no panels, and a clicker steps its named views", async ({ studio, page }) => {
  await studio.run(RAMP);
  await page.getByRole("slider", { name: "Frame" }).fill("0");
  await studio.nameView("Flat");
  await page.getByRole("tab", { name: "Problem" }).click();
  await studio.type("rate", "2");
  await studio.flags("-elevation");
  await page.getByRole("slider", { name: "Frame" }).fill("3");
  await studio.nameView("Raised");
  const lettersOf = async (text) => Number(await studio.pane.getByText(text).getAttribute("font-size"));
  const usual = await lettersOf("t = 4");

  await studio.click("Present");
  await expect(page.getByRole("heading", { name: "Flat" })).toBeVisible();
  await expect(page.getByText("max 4", { exact: true })).toBeVisible();
  expect(await page.evaluate("document.fullscreenElement !== null")).toBe(true);
  expect(await lettersOf("t = 1")).toBeGreaterThan(1.4 * usual);
  await expect(page.getByRole("complementary")).toHaveCount(0);
  await page.getByRole("slider", { name: "rate" }).click();
  await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("heading", { name: "Raised" })).toBeVisible();
  await expect.poll(() => studio.texts()).toEqual(expect.arrayContaining(["t = 4", "max 8"]));
  await page.keyboard.press("b");
  await expect(page.getByRole("button", { name: "Show the picture again" })).toBeVisible();
  await page.keyboard.press("PageUp");
  await expect(page.getByRole("button", { name: "Show the picture again" })).toHaveCount(0);
  await page.keyboard.press("PageUp");
  await expect(page.getByLabel("Present view")).toHaveText("1 / 2");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("list", { name: "Named views" })).toBeVisible();
});

test("the keyboard alone opens an example, changes the view, and pins a probe", async ({ studio, page }) => {
  const { keyboard } = page;
  const command = async (words) => {
    await keyboard.press("Control+k");
    await expect(page.getByRole("combobox", { name: "Command" })).toBeFocused();
    await keyboard.type(words);
    await page.getByRole("option", { selected: true }).filter({ hasText: words }).waitFor();
    await keyboard.press("Enter");
  };
  await command("Poisson on a square");
  await studio.finished();
  await command("Elevation: turn off");
  await expect(page.getByLabel("View flags")).toHaveValue("-noelevation");
  await studio.settle();

  const before = await studio.axes();
  await keyboard.press("+");
  await keyboard.press("Shift+ArrowRight");
  await studio.settle();
  const after = await studio.axes();
  expect((after(1, 0)[0] - after(0, 0)[0]) / (before(1, 0)[0] - before(0, 0)[0])).toBeCloseTo(1.25, 2);
  expect(after(0.5, 0.5)[0] - before(0.5, 0.5)[0]).toBeCloseTo(25, 0);

  // Tab passes through the editor on its way to the picture.
  await page.getByRole("textbox", { name: "Problem text" }).focus();
  const picture = page.getByRole("application");
  for (let count = 0; count < 4 && !(await picture.evaluate((it) => it === document.activeElement)); count++) {
    await keyboard.press("Tab");
  }
  await keyboard.press("ArrowLeft");
  await expect(page.getByLabel("Value under the pointer")).toBeVisible();
  await keyboard.press("p");
  await keyboard.press("Enter");
  const { width } = await studio.pane.boundingBox();
  const pinned = Number(await page.getByRole("textbox", { name: /^P1 x$/ }).inputValue());
  expect(after(pinned, 0)[0]).toBeCloseTo(width / 2 - 10, 0);

  await keyboard.press("?");
  await expect(page.getByRole("dialog")).toContainText(/Pin probesP.*Next viewPage Down/);
  await keyboard.press("Escape");
  await expect(picture).toBeFocused();
});
