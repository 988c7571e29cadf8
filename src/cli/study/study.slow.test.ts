import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCommand, scratchFolder } from "../../../test-support/command.ts";

const STUDY = ["study", "public/gallery/manufactured.wf"];

test("a study over the mesh size finds the orders of theory, and the exact value", async () => {
  const { out } = await runCommand([...STUDY, "--vary", "n=8,16,32,64", "--set", "k=1", "--json"]);
  const { levels, reports } = JSON.parse(out);
  expect(levels).toEqual([8, 16, 32, 64]);
  expect(reports.l2_error.behaviour).toBe("monotone");
  // The cells of an unstructured disc do not halve exactly.
  expect(Math.abs(reports.l2_error.order - 2)).toBeLessThan(0.1);
  expect(reports.h1_error.orders[3]).toBeCloseTo(1, 1);
  expect(reports.centre.values[3]).toBeCloseTo(Math.sin(1), 3);
});

test("a table comes from a pipe, and its names stay text in every export", async () => {
  const input = "h;=<b>|x\n4;0,96178\n2;0,96854\n1;0,9705\n";
  const [json, csv, markdown, svg] = await Promise.all(
    ["--json", "--csv", "--markdown", "--svg"].map(
      async (flag) => (await runCommand(["convergence", "-", flag], { input })).out,
    ),
  );
  expect(JSON.parse(json)).toMatchObject({ order: expect.closeTo(1.78617, 5), gciFine: expect.closeTo(0.001031, 6) });
  expect(csv).toContain(`"'=<b>|x",1,0.9705,`);
  expect(markdown).toContain("## =\\<b\\>\\|x");
  expect(svg).toMatch(/estimated error of =&(lt|#60);b/);
});

test("a level that fails is named, with its line", async () => {
  const path = join(scratchFolder(), "a.wf");
  writeFileSync(path, 'param n = 1\nreport c = cells(grid("edge", 10 - n))');
  const { status, err } = await runCommand(["study", path, "--vary", "n=4,8,16"]);
  expect(status).toBe(1);
  expect(err).toMatch(/a\.wf:2:\d+: With n = 16: nx must be/);
});

test.each([
  [[...STUDY, "--vary", "m=1,2"], 'no param "m"'],
  [[...STUDY, "--vary", "n=8,8"], "there twice"],
  [[...STUDY, "--vary", "n=2,4", "--exact", "center=1"], 'Did you mean "centre"?'],
  [["mkgeo_ugrid", "-TPH"], "tetrahedra, prisms and hexahedra, is not offered"],
  [["mkgeo_ball", "-P"], "is not offered"],
])("%j fails with a sentence", async (words, sentence) => {
  expect(await runCommand(words)).toEqual({ status: 1, out: "", err: expect.stringContaining(sentence) });
});

test.each([
  [["mkgeo_ball", "-t", "8", "-order", "3", "-a", "0", "-b", "4"], 2 * Math.PI, ["boundary"]],
  [["mkgeo_ball", "-s", "-q", "8", "-order", "3"], 4 * Math.PI, []],
  [["mkgeo_ugrid", "-T", "3", "-g", "2", "-nosides", "-region"], 2, ["boundary", "east", "interface", "west"]],
])("%j prints a mesh with Rheolef's domains", async (words, measure, names) => {
  const info = JSON.parse((await runCommand(["info", "-", "--json"], { input: (await runCommand(words)).out })).out);
  expect(info.measure).toBeCloseTo(measure, 3);
  expect(Object.keys(info.domains).sort()).toEqual(names);
});
