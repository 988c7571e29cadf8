import { seriousViolations } from "./support/axe.ts";
import { gap, viridis } from "./support/screenshot.ts";
import { expect, test } from "./support/studio.ts";

test("a lesson opens from a link, is worked by keyboard, and keeps its step through a reload", async ({
  studio,
  page,
  server,
}) => {
  await page.goto(`${server.url}?lesson=hats&step=2`);
  await expect(page.getByRole("heading", { name: /^Step 2 of 5/ })).toBeFocused();
  await expect.poll(() => studio.report("entry")).toBe(16);
  for (const key of ["Tab", "ArrowDown", "ArrowDown", "Tab", "Enter"]) await page.keyboard.press(key);
  await expect(page.getByRole("heading", { name: "As you predicted" })).toBeInViewport();
  await expect.poll(() => studio.report("entry")).toBe(-8);
  expect(await seriousViolations(page, ".sidebar")).toEqual([]);

  for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await expect(page).toHaveURL(/\?lesson=hats&step=3$/);
  await studio.type("n", "4");
  await page.reload();
  await expect(page.getByRole("heading", { name: /^Step 3 of 5/ })).toBeVisible();
  await expect.poll(() => studio.report("entries")).toBe(9);

  await studio.click("Basis functions of this mesh");
  await studio.click("Close the explorer");
  await expect(page.getByRole("heading", { name: /^Step 3 of 5/ })).toBeVisible();
  await studio.click("Close the lesson");
  await expect(page).toHaveURL(server.url);
});

test("the explorer draws a reference cell's function, and that of a mesh's node on a click", async ({
  studio,
  page,
}) => {
  await page.getByRole("button", { name: /^Basis explorer/ }).click();
  await page.getByRole("combobox", { name: "Quadrature" }).selectOption("Gauss");
  await studio.type("Node", "3");
  // The function of the middle of an edge has a third of the triangle's area under it.
  await expect(page.getByText(/the rule gives 0.166667, and the integral is 0.166667/)).toBeVisible();
  expect(await seriousViolations(page, ".sidebar")).toEqual([]);

  const family = page.getByRole("combobox", { name: "Family" });
  await family.selectOption("Crouzeix-Raviart");
  await expect(page.getByText(/CR has 3 functions/)).toBeVisible();

  await studio.run('show grid("quadrangle", 2)');
  await page.keyboard.press("b");
  await expect(page.getByText(/P1 has 9 functions/)).toBeVisible();
  await expect(family.getByRole("option", { name: "Crouzeix-Raviart" })).toHaveCount(0);
  await studio.flags("-n-iso 0");
  const at = await studio.axes();
  await page.mouse.click(...(await studio.onPage(at(0.5, 0.5))));
  await expect(page.getByText(/at \(0.5, 0.5\). Its function is 0 outside 4 cells/)).toBeVisible();
  const screenshot = await studio.screenshot();
  expect(gap(screenshot.at(at(0.25, 0.25)), viridis(0.5 * 0.5))).toBeLessThan(4);
  expect(gap(screenshot.at(at(0.6, 0.375)), viridis(0.8 * 0.75))).toBeLessThan(4);
});
