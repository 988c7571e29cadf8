import { expect, test } from "vitest";
import { expectSubset } from "../../../test-support/expectations.ts";
import { fixture, openData } from "../../../test-support/files.ts";
import { shownBy } from "../../../test-support/problems.ts";
import { valueAt } from "../field/field.ts";
import { CellMap } from "../mesh/geometry.ts";
import { grid } from "../mesh/grid.ts";
import { extremesOf } from "./extremes.ts";
import { projectField, restrictToDomain } from "./filters.ts";
import { integralsOf } from "./integrals.ts";
import { edgeProfile, lineProfile } from "./profile.ts";
import { qualityField } from "./quality.ts";
import { quantityAt, quantityOf } from "./quantity.ts";
import { spectrumOf } from "./spectrum.ts";

const fieldOf = (mesh, space, formula) => shownBy(`u = interpolate(space(${mesh}, ${space}), ${formula})\nshow u`);

test("the extremes are those of the function, between the nodes too", async () => {
  const quantity = quantityOf(await fieldOf('grid("triangle", 2)', '"P2"', "1 - (x - 0.37)^2 - (y - 0.61)^2"), "");
  const { min, max, atMax } = extremesOf(quantity);
  expectSubset([min, max], [1 - 0.63 ** 2 - 0.61 ** 2, 1]);
  expectSubset(
    new CellMap(quantity.space.mesh).select(atMax.cell).position(atMax.reference),
    [0.37, 0.61, 0],
    {},
    1e-5,
  );
});

test("a magnitude is taken after interpolation, so it reaches 0 where the vector turns round", async () => {
  const quantity = quantityOf(await fieldOf('grid("quadrangle", 1)', '"P1", "vector"', "[2*x - 1, 0]"), "norm");
  expect(extremesOf(quantity).min).toBeCloseTo(0, 7);
});

test("the invariants of a tensor", async () => {
  const field = await fieldOf('grid("tetrahedron", 1)', '"P0", "tensor"', "[[2, 1, 0], [1, 2, 0], [0, 0, -4]]");
  const values = ["principal-1", "principal-2", "principal-3", "von-mises", "norm", "10"].map((name) =>
    quantityAt(quantityOf(field, name), { cell: 0, reference: [0, 0, 0] }),
  );
  expectSubset(values, [3, 1, -4, Math.sqrt((2 ** 2 + 5 ** 2 + 7 ** 2) / 2), Math.sqrt(26), 1]);
});

test("integrals carry the weight r", async () => {
  const field = await fieldOf('grid("quadrangle", 2, coordinates = "rz")', '"P1"', "x");
  expectSubset(integralsOf(quantityOf(field, "")), { integral: 1 / 3, mean: 2 / 3, l2: 1 / 2 });
});

test.each(["top", "west"])("a P4 field on the domain %s of a shuffled mesh keeps its values", async (domain) => {
  const field = await (await openData(fixture("mix-tet-P4.field"))).field("");
  const trace = restrictToDomain(field, domain);
  const reference = [0.2, 0.35, domain === "top" ? 0 : 0.1];
  for (const cell of trace.space.mesh.cells[0].vertices.slice(0, 5).keys()) {
    const position = new CellMap(trace.space.mesh).select(cell).position(reference);
    expect(quantityAt(quantityOf(trace, ""), { cell, reference })).toBeCloseTo(valueAt(field, position), 9);
  }
});

test("a step is projected with an overshoot, and lumped without", async () => {
  const step = await fieldOf('grid("edge", 2)', '"P0"', "x > 0.5");
  expectSubset([...projectField(step, "P1").values], [-0.25, 0.5, 1.25]);
  expectSubset([...projectField(step, "lumped").values], [0, 0.5, 1]);
});

test("quality is 1 for a regular cell, and negative for a folded one", () => {
  const square = grid({ cell: "quadrangle", counts: [1, 1] });
  expect(qualityField(square).values[0]).toBeCloseTo(1, 12);
  expect(qualityField(grid({ cell: "triangle", counts: [1, 1] })).values[0]).toBeCloseTo(Math.sqrt(3) / 2, 12);
  expect(qualityField({ ...square, nodes: Float64Array.of(0, 0, 0, 1, 1, 0, 0.3, 0.3) }).values[0]).toBeLessThan(0);
});

test("profiles leave a gap at a jump, and follow a curved boundary by its arc length", async () => {
  const steps = quantityOf(await fieldOf('grid("quadrangle", 3)', '"P0"', "x"), "");
  const { x, y } = lineProfile(
    steps,
    [
      [0, 0.5, 0],
      [1, 0.5, 0],
    ],
    "u",
  );
  expectSubset([...x.filter((_, at) => Number.isNaN(y[at]))], [1 / 3, 2 / 3], {}, 1e-4);
  const rim = restrictToDomain(await fieldOf('load("disc.geo")', '"P1"', "x"), "boundary");
  expect(edgeProfile(quantityOf(rim, ""), "u").x.at(-1)).toBeCloseTo(2 * Math.PI, 4);
});

test("the spectrum finds a frequency and its amplitude, from uneven steps", () => {
  const x = Float64Array.from({ length: 400 }, (_, step) => 0.05 * step + 0.01 * Math.sin(step));
  const spectrum = spectrumOf({ label: "u", x, y: x.map((t) => 5 + 0.3 * Math.sin(2 * Math.PI * 0.7 * t)) });
  const peak = spectrum.y.indexOf(Math.max(...spectrum.y));
  expectSubset([spectrum.x[peak], spectrum.y[peak]], [0.7, 0.3], {}, 0.01);
  expect(spectrumOf({ label: "u", x: x.toReversed(), y: x })).toBeUndefined();
});
