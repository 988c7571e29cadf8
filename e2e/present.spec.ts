import { RAMP } from "./support/samples.ts";
import { expect, test } from "./support/studio.ts";

test("undo, the keyboard and a presentation", async ({ studio, page }) => {
  const { keyboard } = page;
  await studio.run(RAMP);

  await test.step("the palette sets an option, and undo covers options, the camera and sliders, a gesture at a time", async () => {
    const flags = page.getByLabel("View flags");
    const fitted = await studio.labels();
    await keyboard.press("Control+k");
    await expect(page.getByRole("combobox", { name: "Command" })).toBeFocused();
    await keyboard.type("edges");
    await keyboard.press("Enter");
    await expect(flags).toHaveValue("-edges");
    await studio.drag([200, 200], [260, 230]);
    const moved = await studio.labels();
    await studio.type("rate", "2");
    await expect.poll(() => studio.report("top")).toBe(8);

    await keyboard.press("Control+z");
    await expect.poll(() => studio.report("top")).toBe(4);
    await keyboard.press("Control+z");
    await expect.poll(() => studio.labels()).toEqual(fitted);
    await expect(flags).toHaveValue("-edges");
    await keyboard.press("Control+z");
    await expect(flags).toHaveValue("");
    await expect(page.getByRole("button", { name: "Undo a change of view" })).toBeDisabled();
    await keyboard.press("Control+Shift+z");
    await studio.click("Redo a change of view");
    await expect.poll(() => studio.labels()).toEqual(moved);
    await expect(flags).toHaveValue("-edges");
    await keyboard.press("f");
    await studio.settle();
  });

  await test.step("keys alone move the picture and pin a probe", async () => {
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

  await test.step("a presentation has large labels and no panels, and a clicker steps its named views", async () => {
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
    await keyboard.press("ArrowRight");
    await expect(page.getByRole("heading", { name: "Raised" })).toBeVisible();
    await expect.poll(() => studio.texts()).toEqual(expect.arrayContaining(["t = 4", "max 8"]));
    await keyboard.press("b");
    await expect(page.getByRole("button", { name: "Show the picture again" })).toBeVisible();
    await keyboard.press("PageUp");
    await expect(page.getByRole("button", { name: "Show the picture again" })).toHaveCount(0);
    await keyboard.press("PageUp");
    await expect(page.getByLabel("Present view")).toHaveText("1 / 2");
    await keyboard.press("Escape");
    await expect(page.getByRole("list", { name: "Named views" })).toBeVisible();
  });
});
