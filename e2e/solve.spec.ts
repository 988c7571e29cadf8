import { unzipSync } from "fflate";
import { sample } from "./support/samples.ts";
import { gap, viridis } from "./support/screenshot.ts";
import { expect, numberIn, test } from "./support/studio.ts";

const LINE = `# A test <img src=x onerror="alert(1)">
#
# With $\\alpha^2$ and <b>markup</b>.
param load = 8.0 in 0..16
omega = grid("quadrangle", 4)
solve u in space(omega, "P2") for v {
  integrate(dot(grad(u), grad(v))) = integrate(load*v)
  u = 0 on "left", "right"
}
report peak = u(0.5, 0.5)
show u "-n-iso 0"
`;

test("a problem is solved on a dropped mesh, and the picture follows a slider with the camera kept", async ({
  studio,
  page,
}) => {
  await studio.drop("disk3.geo");
  await page.getByRole("button", { name: "Diffusion" }).click();
  await studio.finished();
  await studio.flags("-n-iso 0 -umin 0 -umax 1");
  await studio.zoom(await studio.middle(), 1.3);
  const at = await studio.axes();
  // On the unit disc the solution is source · (1 - r²)/4.
  for (const source of [1, 3.6]) {
    await page.getByRole("slider", { name: "source" }).fill(String(source));
    await expect.poll(() => studio.report("peak")).toBeCloseTo(source / 4, 1.5);
    const screenshot = await studio.screenshot();
    expect(gap(screenshot.at(at(0.3, 0.4)), viridis((source * 0.75) / 4))).toBeLessThan(5);
    expect((await studio.axes())(0.3, 0.4)).toEqual(at(0.3, 0.4));
  }
});

test("the editor solves as you type, underlines a mistake, and keeps the last good picture", async ({
  studio,
  page,
}) => {
  await studio.run(LINE);
  const good = await studio.screenshot();
  await expect(page.getByRole("heading", { name: "A test <img" })).toBeVisible();
  await expect(page.locator(".mathematics p")).toContainText("<b>markup</b>");
  await expect(page.getByRole("figure", { name: "Weak form" }).locator("annotation").nth(1)).toHaveText(
    /\\int_\{\\Omega\} \\nabla u \\cdot \\nabla v/,
  );
  await expect(page.locator(".token-keyword").first()).toHaveText("param");

  const editor = page.getByRole("textbox", { name: "Problem text" });
  await editor.fill(LINE.replace("load*v", "laod*v"));
  await expect(page.getByRole("alert")).toHaveText(/Line 7, column 48 Unknown name "laod". Did you mean "load"\?/);
  await expect(page.locator(".cm-lintRange-error")).toHaveText("laod");
  expect((await studio.screenshot()).differences(good)).toEqual([]);
  await editor.fill(LINE.replace("load*v", "3*load*v"));
  await expect.poll(() => studio.report("peak")).toBeCloseTo(3, 8);
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);

  await editor.getByText("grid", { exact: true }).hover();
  await expect(page.locator(".help")).toContainText("grid(cell, nx");
  await editor.press("Control+End");
  for (const [typed, offered] of [
    ["a = interp", "interpolate"],
    ["\nb = ome", "omega"],
    ['\nc = integrate("bot', "bottom"],
  ]) {
    await page.keyboard.type(typed);
    await expect(page.getByRole("listbox").getByRole("option", { name: offered, exact: true })).toBeVisible();
    await page.keyboard.press("Escape");
  }

  await studio.click("New problem");
  await page.getByRole("button", { name: /^A test/ }).click();
  await expect(editor).toContainText("3*load*v");
});

test("frames stream while a run goes on, and Stop keeps them even in the middle of a long step", async ({
  studio,
  page,
}) => {
  const text = `V = space(grid("triangle", 4), "P1")
    for t in 1..3 {
      u = interpolate(V, t*x)
      report size = t^2
      record t: u
    }
    W = space(grid("hexahedron", 40), "P1")
    while true { long = integrate(sin(interpolate(W, x)), order = 60) }`;
  await page.setInputFiles("#file-input", { name: "long.wf", mimeType: "text/plain", buffer: Buffer.from(text) });
  await expect(page.getByLabel("Present frame")).toContainText("/ 3");
  await expect(page.getByRole("progressbar", { name: "Progress of the run" })).toBeVisible();
  await page.getByRole("button", { name: "Pause" }).click();
  await page.getByRole("button", { name: "Stop" }).click();
  await expect(page.getByText("Stopped", { exact: true })).toBeVisible();
  await page.getByRole("slider", { name: "Frame" }).fill("2");
  await studio.settle();
  expect((await studio.hover((await studio.axes())(0.5, 0.5))).value).toBeCloseTo(1.5, 1);
  await page.getByRole("tab", { name: "Histories" }).click();
  expect(String((await studio.download(() => studio.click("CSV"))).bytes)).toBe('"t","size"\r\n1,1\r\n2,4\r\n3,9\r\n');
  await studio.run(LINE);
  await expect.poll(() => studio.report("peak")).toBeCloseTo(1, 8);
});

test("a click on the bifurcation diagram shows that solution, and the solver shows its matrix and residuals", async ({
  studio,
  page,
}) => {
  await studio.run(`continuation lambda, u in space(grid("edge", 8), "P3") for v (step = 0.6, steps = 16) {
      integrate(dot(grad(u), grad(v))) = lambda*integrate(exp(u)*v)
      u = 0 on "boundary"
    }
    solve w in space(grid("edge", 9), "P1") for v { integrate((w + w^3 - 10)*v) = 0 }
    show u`);
  await page.getByText(/^turning point, 3\.5138/).waitFor();
  const label = await page.getByText(/^turning point/).boundingBox();
  await page.mouse.click(label.x + label.width + 11, label.y + label.height / 2);
  await expect(page.getByLabel("Present frame")).toContainText("lambda = 3.5138");
  await studio.settle();
  // At the fold the peak of Bratu's solution is 1.18684.
  expect((await studio.hover((await studio.axes())(0.5, 1))).value).toBeCloseTo(1.18684, 3);

  await page.getByRole("tab", { name: "Solver" }).click();
  await expect(page.getByRole("img", { name: "relative residual against iteration" })).toBeVisible();
  const filled = await page.getByRole("img", { name: /Sparsity/ }).evaluate(
    (canvas) =>
      canvas
        .getContext("2d")
        .getImageData(0, 0, 10, 10)
        .data.filter((part, at) => at % 4 === 3 && part > 0).length,
  );
  expect(filled).toBe(10 + 2 * 9);
});

test("a saved result opens again, and can be run again with its settings", async ({ studio, page, server }) => {
  await studio.run(LINE);
  await studio.type("load", "4");
  await expect.poll(() => studio.report("peak")).toBeCloseTo(0.5, 8);
  const files = unzipSync((await studio.export("Rheolef data")).bytes);
  await page.goto(server.url);
  await studio.pick(...Object.entries(files).map(([name, text]) => ({ name, text })));
  expect(await studio.texts()).toContain("max 0.5");
  await page.getByRole("button", { name: "Run its problem again" }).click();
  await studio.finished();
  expect(await studio.report("peak")).toBeCloseTo(0.5, 8);
});

test("a formula derives a field on every frame, also from another file", async ({ studio, page }) => {
  const { geo, branch, field } = sample({ n: 2, valued: "vector" });
  await studio.pick(
    geo,
    branch([1, 2], (x, y, _z, t) => [-t * y, t * x * x]),
    field({ w: () => [3, 0] }, "other"),
  );
  const valueAt = async (x, y) => (await studio.hover((await studio.axes())(x, y))).value;
  await studio.type("Formula", "curl(u)");
  expect(await valueAt(0.5, 0.3)).toBeCloseTo(2, 1);
  await studio.click("Next frame");
  expect(await valueAt(0.5, 0.3)).toBeCloseTo(4, 1);
  await studio.type("Formula", '(load("other.field") - u/t)[0]');
  expect(await valueAt(0.5, 0.3)).toBeCloseTo(3.3, 1);
  expect(numberIn((await studio.texts()).find((text) => text.startsWith("max")))).toBe(4);
  await studio.type("Formula", "curl(w)");
  await expect(page.getByRole("alert")).toContainText('Unknown name "w"');
});

test("an example of the gallery opens with its mesh", async ({ studio }) => {
  await studio.openExample("The p-Laplacian");
  expect(await studio.report("height")).toBeCloseTo(0.75 * 0.5 ** (1 / 3), 2);
  expect((await studio.screenshot()).coloured().length).toBeGreaterThan(10_000);
});
