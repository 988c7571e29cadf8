import { seriousViolations } from "./support/axe.ts";
import { expect, test } from "./support/studio.ts";

test("a study finds the order of a report, exports it, and can be cancelled", async ({ studio, page }) => {
  await studio.run(`param n = 8
solve u in space(grid("edge", n), "P1") for v {
  integrate(dot(grad(u), grad(v))) = integrate(12*v)
  u = 0 on "boundary"
}
while n > 100 { }
report mean = integrate(u)
show u`);
  await page.getByRole("tab", { name: "Study" }).click();
  await page.getByRole("button", { name: "Run the study" }).click();
  // The integral is 1 - 1/n².
  const findings = page.getByRole("region", { name: "Findings" });
  await expect(findings).toContainText("Converges with order 2. The rate has settled.");
  await expect(findings.getByRole("row", { name: "Extrapolated" })).toHaveText("Extrapolated1");
  expect(await seriousViolations(page, ".drawer")).toEqual([]);
  const { name, bytes } = await studio.download(() => page.getByRole("button", { name: "Markdown" }).click());
  expect([name, String(bytes)]).toEqual(["test-study.md", expect.stringContaining("| 16 | 0.99609375 |")]);

  await studio.type("Levels", "2, 4, 200");
  await expect(page.getByText("n = 200")).toBeVisible();
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(findings).toContainText("Two levels show no order");
});

test("a dropped table is studied", async ({ studio: _, page }) => {
  const buffer = Buffer.from("h;drag\r\n1;0,9705\r\n2;0,96854\r\n4;0,96178\r\n");
  await page.setInputFiles("#file-input", { name: "nasa.csv", mimeType: "text/csv", buffer });
  const dialog = page.getByRole("dialog", { name: "Convergence of nasa.csv" });
  await expect(dialog).toContainText("0.997980");
  await expect(dialog.getByRole("img", { name: "estimated error of drag against h" })).toBeVisible();
});

test("the mesh dialog shows where an outline crosses itself, and writes a problem on a sound one", async ({
  studio,
  page,
}) => {
  await page.getByRole("button", { name: "New mesh" }).click();
  await page.getByRole("tab", { name: "Polygon" }).click();
  await page.getByLabel("Corners").fill("[0, 0], [2, 2], [2, 0], [0, 2]");
  await expect(page.getByRole("alert")).toContainText("cross or touch at (1, 1)");
  expect(await seriousViolations(page, "dialog")).toEqual([]);
  await page.getByLabel("Corners").fill("[0, 0], [1, 0], [1, 1], [0, 1]");
  await page.getByRole("button", { name: "Start a problem on it" }).click();
  await studio.finished();
  // Fourier's series for the middle of the unit square.
  expect(await studio.report("peak")).toBeCloseTo(0.07367, 3);

  await studio.click("New mesh");
  await page.getByRole("tab", { name: "Disc or ball" }).click();
  await page.getByRole("button", { name: "Use in this problem" }).click();
  await expect(page.getByLabel("Problem text")).toContainText('omega = ball("triangle", 10, order = 2)');
  // On the unit disc the solution is (1 - r²)/4.
  await expect.poll(() => studio.report("peak")).toBeCloseTo(0.25, 2);
});
