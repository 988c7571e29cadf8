import { readFileSync } from "node:fs";
import { test } from "./support/studio.ts";
import { saveWebp } from "./support/webp.ts";

const entries = JSON.parse(readFileSync("public/gallery/index.json", "utf8")).flatMap((section) => section.entries);

/** How far into a branch its thumbnail is. */
const MOMENTS = {
  heat: 0.04,
  waves: 0.3,
  "rotating-hill": 0.6,
  sphere: 0.02,
  turing: 1,
  drum: 0.64,
  bratu: 0.7,
  "l-shape": 0.6,
  "boundary-layer": 1,
  "vortex-street": 1,
  torus: 0.45,
  advection: 1,
  burgers: 0.6,
  sod: 1,
  "euler-convergence": 1,
  "kelvin-helmholtz": 0.9,
  "double-mach": 1,
  "water-pulse": 0.14,
  "dam-break": 0.27,
  artery: 0.72,
  "two-stream": 0.875,
};

for (const { name, title } of entries) {
  test(`thumbnail of ${name}`, async ({ studio, page }) => {
    page.setDefaultTimeout(80_000);
    await studio.openExample(title);
    const frames = page.getByRole("slider", { name: "Frame" });
    if (name in MOMENTS)
      await frames.fill(String(Math.round(MOMENTS[name] * Number(await frames.getAttribute("max")))));
    await studio.flags("-noshowlabel -per-frame");
    const { bytes } = await studio.export("PNG", { Width: 960, Height: 640 });
    await saveWebp(page, bytes, `public/gallery/${name}.webp`, 480);
  });
}
