import { sample, withField } from "./support/samples.ts";
import { gap, viridis } from "./support/screenshot.ts";
import { expect, numberIn, test } from "./support/studio.ts";

async function chartRows(studio) {
  await studio.page.locator(".chart .drawing").waitFor();
  await studio.settle();
  const { bytes } = await studio.download(() => studio.click("CSV"));
  return String(bytes)
    .trim()
    .split("\r\n")
    .slice(1)
    .map((row) => row.split(",").map(Number));
}

test("hover, statistics, and plots along a line and a boundary", async ({ studio, page }) => {
  await studio.pick(...withField({ n: 2 }, (x, y) => x * x + y));
  const { value, position, cell } = await studio.hover((await studio.axes())(0.7, 0.2));
  expect([position, cell]).toEqual([[expect.closeTo(0.7, 2), expect.closeTo(0.2, 2)], 2]);
  expect(value).toBeCloseTo(position[0] ** 2 + position[1], 3);

  await page.getByRole("tab", { name: "Statistics" }).click();
  const row = (name) =>
    page.getByRole("table", { name: "Statistics" }).getByRole("row", { name: new RegExp(`^${name}`) });
  await expect(row("max")).toHaveText("max2at (1, 1)");
  for (const [name, exact] of Object.entries({
    integral: 5 / 6,
    mean: 5 / 6,
    L2: Math.sqrt(13 / 15),
    H1: Math.sqrt(7 / 3),
  })) {
    expect(numberIn(await row(name).locator("td").first().innerText())).toBeCloseTo(exact, 8);
  }

  await studio.click("Plot along a line");
  const at = await studio.axes();
  for (const end of [at(0.1, 0.5), at(0.9, 0.5)]) {
    await page.mouse.click(...(await studio.onPage(end)));
    await studio.settle();
  }
  for (const [label, typed] of [
    ["From x", "0"],
    ["From y", "0.5"],
    ["To y", "0.5"],
  ])
    await studio.type(label, typed);
  for (const [distance, u] of await chartRows(studio)) expect(u).toBeCloseTo(distance ** 2 + 0.5, 9);
  await page.getByRole("combobox", { name: "Plot along" }).selectOption("top");
  await page.getByText("arc length on top").waitFor();
  const [distance, u] = (await chartRows(studio))[300];
  expect(u).toBeCloseTo(distance ** 2 + 1, 9);
});

test("hover on a curved surface gives a point of it", async ({ studio }) => {
  await studio.pick("sphere2.geo", "sphere2-P2-vector.field");
  const { position, text } = await studio.hover(await studio.middle());
  expect(Math.hypot(...position)).toBeCloseTo(1, 1.7);
  expect(text).toMatch(/x \S+\s+y \S+\s+z \S+/);
});

test("on a branch: a probe's history and spectrum, statistics in time, the average, and each frame's range", async ({
  studio,
  page,
}) => {
  const { geo, branch } = sample();
  const times = Array.from({ length: 65 }, (_, frame) => frame / 16);
  await studio.pick(
    geo,
    branch(times, (x, _y, _z, t) => x * (2 + Math.sin(2 * Math.PI * t))),
  );
  const colourAt = async (flags) => {
    await studio.flags(`-n-iso 0 ${flags}`);
    return (await studio.screenshot()).at((await studio.axes())(0.6, 0.5));
  };
  expect(gap(await colourAt(""), viridis(0.4))).toBeLessThan(4);
  expect(gap(await colourAt("-per-frame"), viridis(0.6))).toBeLessThan(4);
  await page.getByRole("slider", { name: "Frame" }).fill("4");
  expect(gap(await colourAt("-average -umax 4"), viridis(0.3))).toBeLessThan(4);

  await studio.flags("");
  await studio.click("Pin probes");
  await page.mouse.click(...(await studio.onPage((await studio.axes())(0.4, 0.5))));
  await studio.type("P1 x", "0.5");
  expect(await studio.texts()).toContain("P1: 1.5");
  for (const [t, u] of await chartRows(studio)) expect(u).toBeCloseTo(1 + Math.sin(2 * Math.PI * t) / 2, 9);
  await page.getByRole("combobox", { name: "Chart of the probes" }).selectOption("spectrum");
  await page.getByText(/^frequency/).waitFor();
  expect((await chartRows(studio)).reduce((a, b) => (b[1] > a[1] ? b : a))).toEqual([
    expect.closeTo(1, 1),
    expect.closeTo(0.5, 1),
  ]);

  await page.getByRole("tab", { name: "Statistics" }).click();
  await page.getByRole("combobox", { name: "Statistic to plot" }).selectOption("integral");
  await page.getByText("integral of u").waitFor();
  expect((await chartRows(studio))[4]).toEqual([0.25, expect.closeTo(1.5, 9)]);
});

test("two views share the camera and the time, but not their options", async ({ studio, page }) => {
  const { geo, branch } = sample();
  const moving = (x, _y, _z, t) => x + t;
  await studio.pick(geo, branch([0, 1, 2], moving));
  await studio.click("Two views side by side");
  await studio.pick({ ...branch([0, 0.5, 1, 1.5, 2], moving), name: "fine.branch" });
  await studio.flags("-label fine");
  await page.getByRole("slider", { name: "Frame" }).fill("2");
  await studio.zoom(await studio.middle(), 2);
  const second = page.getByRole("region", { name: "View 2" });
  expect(await studio.texts()).toEqual(expect.arrayContaining(["t = 1", "u"]));
  expect(await studio.texts(second)).toEqual(expect.arrayContaining(["t = 1", "fine"]));
  expect((await studio.axes(second))(0.4, 0.6)).toEqual(
    (await studio.axes())(0.4, 0.6).map((part) => expect.closeTo(part, 0)),
  );
});
