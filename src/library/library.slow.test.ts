import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../test-support/command.ts";
import * as library from "./index.ts";

const { evaluate, InputError, open, run, write } = library;

const PROBLEM = `param height = 1 in 0..9
omega = load("square")
u = interpolate(space(omega, "P2"), height*x*y)
report total = integrate(omega, u)
show u
`;

test("the package exports what it declares, and no more", async () => {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const declared = [...readFileSync(exports["."].types, "utf8").matchAll(/^export (?:function|class) (\w+)/gm)].map(
    ([, name]) => name,
  );
  const built = await import(join(process.cwd(), exports["."].default));
  expect(Object.keys(built).sort()).toEqual(declared.sort());
});

test("a problem is run, written in every format, opened and evaluated", async () => {
  const { reports, fields } = await run(PROBLEM, { set: { height: 4 }, folder: "fixtures/rheolef" });
  expect(reports.total).toBeCloseTo(1, 12);
  const folder = scratchFolder();
  for (const name of ["u.field", "u.msh", "u.vtu", "u.vtk"]) {
    const paths = await write(join(folder, name), fields.u);
    expect(paths.map((path) => basename(path))).toEqual(name === "u.field" ? ["u-mesh.geo", name] : [name]);
    const field = await (await open(paths.at(-1))).field();
    expect(field).toMatchObject({ name: "u", approx: "P2", valued: "scalar", mesh: { elements: { triangle: 32 } } });
    expect(evaluate(field, [0.3, 0.7])).toBeCloseTo(4 * 0.21, 12);
  }
});

test("a branch goes from one format to the next", async () => {
  const folder = scratchFolder();
  const first = await open("fixtures/foreign/series.pvd");
  let data = first;
  for (const name of ["a.branch", "b.msh", "c.pvd"]) {
    await write(join(folder, name), data);
    data = await open(join(folder, name));
  }
  expect(data).toMatchObject({ parameter: "t", values: [0, 0.5, 1.75], marks: first.marks });
  expect((await data.field("density", 2)).values).toEqual((await first.field("density", 2)).values);
});

test("mistakes are InputErrors with their place", async () => {
  await expect(run("x =")).rejects.toMatchObject({ place: { line: 1 } });
  const { mesh } = await open("fixtures/rheolef/tiny");
  await expect(write("tiny.stl", mesh)).rejects.toThrow("A mesh is written as .geo");
  expect(() => evaluate(mesh, [0, 0])).toThrow(InputError);
});
