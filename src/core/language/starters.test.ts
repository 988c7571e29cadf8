import { expect, test } from "vitest";
import { expectSubset } from "../../../test-support/expectations.ts";
import { fixture, openData } from "../../../test-support/files.ts";
import { runText } from "../../../test-support/problems.ts";
import { starterProblem } from "./starters.ts";

const folder = "fixtures/rheolef";
const KINDS = ["diffusion", "elasticity", "stokes", "modes"];
const MESHES = {
  square: KINDS,
  disk3: KINDS,
  "plate3-simple": KINDS,
  zr: KINDS,
  "mix-H": KINDS,
  segment: ["diffusion", "modes"],
  sphere2: ["diffusion", "modes"],
};

test.each(Object.entries(MESHES).flatMap(([name, kinds]) => kinds.map((kind) => [kind, name])))(
  "the %s starter solves on %s",
  async (kind, name) => {
    const { mesh } = await openData(fixture(`${name}.geo`));
    const { shown } = await runText(starterProblem(kind, mesh, `${name}.geo`), { folder });
    const { values } = shown[0].subject.frames?.[1].fields[0] ?? shown[0].subject;
    expect(Math.max(...values.map(Math.abs))).toBeGreaterThan(1e-6);
  },
);

const { PI } = Math;

// The margins are those of P2 on these coarse meshes. The segment has length 2, and the disc no node at its centre.
test.each([
  ["diffusion", "segment", { peak: 1 / 2 }, 1e-9],
  ["diffusion", "square", { peak: 0.0736714 }, 2e-3],
  ["diffusion", "disk3", { peak: 1 / 4 }, 0.01],
  ["modes", "segment", { lowest: PI ** 2 / 4 }, 1e-5],
  ["modes", "square", { lowest: 2 * PI ** 2 }, 5e-3],
  ["modes", "disk3", { lowest: 2.4048256 ** 2 }, 5e-3],
  // The force (-y, x) drives the azimuthal speed r(1 - r²)/8.
  ["stokes", "disk3", { dissipation: PI / 48 }, 0.05],
])("the %s starter on %s gives its known value", async (kind, name, expected, tolerance) => {
  const { mesh } = await openData(fixture(`${name}.geo`));
  const { reports } = await runText(starterProblem(kind, mesh, `${name}.geo`), { folder });
  expectSubset(reports, expected, {}, tolerance);
});

test("names from the mesh stay text", async () => {
  const document = await openData(String(fixture("square.geo")).replace("\ntop\n", '\ntop"{1/0}\\\n'));
  const { reports } = await runText(starterProblem("diffusion", document.mesh, "any.geo"), {
    load: async () => document,
    settings: { source: 0, hot: 1 },
  });
  expect(reports.peak).toBe(1);
});
