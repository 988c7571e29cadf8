import { seriousViolations } from "./support/axe.ts";
import { RAMP } from "./support/samples.ts";
import { expect, test } from "./support/studio.ts";

const LONG_NOTE = "\n#\n# With $x^2$ and `code`.".repeat(6);

test("axe finds nothing serious in either theme", async ({ studio, page }) => {
  const check = async (part) => expect.soft(await seriousViolations(page, part)).toEqual([]);
  await studio.run(RAMP.replace("\n", `${LONG_NOTE}\n`));
  await studio.pick({ name: "broken.geo", text: "mesh" });
  await page.getByRole("tab", { name: "Statistics" }).click();
  await page.getByRole("tabpanel").getByRole("img").waitFor();
  await check();
  await page.keyboard.press("n");
  await check(".sidebar:has(.named-views)");
  await page.getByRole("tab", { name: "Files" }).click();
  await check(".sidebar:has(.files)");
  for (const key of ["s", "e", "?", "Control+k"]) {
    await page.keyboard.press(key);
    await check("dialog");
    await page.keyboard.press("Escape");
    await page.locator("dialog").waitFor({ state: "detached" });
  }
  await page.keyboard.press("t");
  await check(".picture-layout");
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Back to the first screen" }).click();
  await page.getByRole("list", { name: "Recent work" }).waitFor();
  await check();
});
