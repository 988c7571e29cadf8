import { expect, test } from "vitest";
import { fixture, openData, runText } from "../../../fixtures/support.ts";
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

test("names from the mesh stay text", async () => {
  const document = await openData(String(fixture("square.geo")).replace("\ntop\n", '\ntop"{1/0}\\\n'));
  const { reports } = await runText(starterProblem("diffusion", document.mesh, "any.geo"), {
    load: async () => document,
    settings: { source: 0, hot: 1 },
  });
  expect(reports.peak).toBe(1);
});
