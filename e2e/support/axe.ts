import { readFileSync } from "node:fs";

const AXE = readFileSync("node_modules/axe-core/axe.min.js", "utf8");

/**
 * The serious and critical violations in a part of the page, in the light theme and in the dark one. The themes
 * differ only in their colours, so only the rules about those are run twice.
 */
export async function seriousViolations(page, part = "html") {
  await page.locator(part).waitFor();
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(AXE);
  return page.evaluate(async (selector) => {
    const found = [];
    for (const [theme, runOnly] of [["dark", ["color-contrast", "link-in-text-block"]], ["light"]]) {
      document.documentElement.dataset.theme = theme;
      const { violations } = await window.axe.run(selector, { runOnly, resultTypes: ["violations"], preload: false });
      const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
      found.push(...serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${theme}: ${id}: ${html}`)));
    }
    return found;
  }, part);
}
