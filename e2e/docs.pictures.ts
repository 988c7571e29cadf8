import { sample, withField } from "./support/samples.ts";
import { test } from "./support/studio.ts";
import { saveWebp } from "./support/webp.ts";

const DISC = ["disk3.geo", "disk3-P3.field"];
const blob = (x, y, z) =>
  Math.exp(-9 * ((x - 0.4) ** 2 + (y - 0.4) ** 2 + (z - 0.6) ** 2)) +
  0.8 * Math.exp(-16 * ((x - 0.7) ** 2 + (y - 0.7) ** 2 + (z - 0.25) ** 2));
const SOLID = withField({ cell: "hexahedron", n: 4, approx: "P3" }, blob);

/** By name: files or a gallery title, and flags. */
const FIGURES = {
  domains: [["square.geo"], ""],
  shrink: [[sample({ cell: "prism", n: 3 }).geo], "-shrink -cut -normal 1 -1 1"],
  lattice: [["disk3.geo"], "-lattice -node-numbers"],
  filled: [DISC, "-label u"],
  isolines: [DISC, "-label u -nofill -iso-labels -edges"],
  elevation: [DISC, "-label u -elevation"],
  cut: [SOLID, "-cut -normal 1 -1 0"],
  isosurface: [SOLID, "-nocut -iso"],
  volume: [SOLID, "-nocut -volume -opacity 0.65"],
  arrows: ["Mixed Poisson", "-nostreamlines -velocity"],
  streamlines: ["An axisymmetric contraction", ""],
  deformation: ["A beam in three dimensions", "-mark u"],
  glyphs: ["An elastic embankment", "-mark stress(u) -density 0.7"],
};

for (const [name, [source, flags]] of Object.entries(FIGURES)) {
  test(`picture of ${name}`, async ({ studio, page }) => {
    await page.setViewportSize({ width: typeof source === "string" ? 1380 : 1180, height: 680 });
    await (typeof source === "string" ? studio.openExample(source) : studio.pick(...source));
    await studio.flags(flags);
    await saveWebp(
      page,
      (await studio.export("PNG", { Width: 1120, Height: 1000 })).bytes,
      `docs/pictures/${name}.webp`,
      700,
    );
  });
}

test("picture of the studio", async ({ studio, page }) => {
  await studio.openExample("The modes of a drum");
  await page.getByRole("slider", { name: "Frame" }).fill("7");
  await studio.screenshot();
  await saveWebp(page, await page.screenshot(), "docs/pictures/studio.webp", 1440);
});

test("picture of inspecting", async ({ studio, page }) => {
  const { geo, branch } = sample({ n: 8, approx: "P3" });
  const times = Array.from({ length: 81 }, (_, frame) => frame / 20);
  await studio.pick(
    geo,
    branch(times, (x, y, _z, t) => Math.exp(-t / 3) * Math.sin(Math.PI * y) * Math.sin(2 * Math.PI * (x - t))),
  );
  await studio.flags("-colormap diverging");
  await studio.click("Pin probes");
  for (const point of [
    [0.3, 0.5],
    [0.7, 0.2],
  ]) {
    await page.mouse.click(...(await studio.onPage((await studio.axes())(...point))));
    await studio.settle();
  }
  await page.keyboard.press("Escape");
  await studio.click("Two views side by side");
  await studio.flags("-colormap diverging -elevation");
  await page.getByRole("slider", { name: "Frame" }).fill("18");
  await studio.screenshot();
  await saveWebp(page, await page.screenshot(), "docs/pictures/inspect.webp", 1440);
});
