import { describe, expect, test } from "vitest";
import { shuffled } from "../../../test-support/meshes.ts";
import { CONTINUATION, EIGEN, LINEAR, NONLINEAR } from "../../../test-support/metamorphic/problems.ts";
import { answersOf } from "../../../test-support/metamorphic/statement.ts";
import { runText } from "../../../test-support/problems.ts";
import { random } from "../../../test-support/random.ts";

// Each variant has other units for lengths, unknowns and equations, its terms, factors and unknowns in another order,
// and its mesh renumbered, turned and moved. Its answers must be those of the problem as it is written.

const CELLS = ["triangle", "quadrangle"];
const SOLVE = Object.entries({ ...LINEAR, ...NONLINEAR });

function expectSame(variant, expected, tolerance = 5e-7) {
  expect(variant.warnings, variant.text).toEqual([]);
  expect(expected.length).toBeGreaterThan(0);
  for (const [at, value] of expected.entries())
    expect(Math.abs(variant.values[at] / value - 1), variant.text).toBeLessThan(tolerance);
}

const seeded = (entries) => entries.map(([name, problem], at) => [name, problem, 1000 * (at + 1)]);

describe("no answer depends on how a problem is written, or on its solver", () => {
  test.each(seeded(SOLVE))("%s", async (_name, problem, seed) => {
    const next = random(seed);
    const cell = CELLS[(seed / 1000) % 2];
    const { values, warnings } = await answersOf("solve", [problem], { cell });
    expect(warnings).toEqual([]);
    for (const solver of ["auto", ...problem.solvers])
      expectSame(await answersOf("solve", [problem], { solver, next, cell }), values);
  });

  test.each(seeded(Object.entries(EIGEN)))("the eigenvalues of %s", async (_name, problem, seed) => {
    const next = random(seed);
    for (const cell of CELLS) {
      const { values } = await answersOf("eigen", [problem], { cell, size: 6 });
      for (const _ of [1, 2]) expectSame(await answersOf("eigen", [problem], { next, cell, size: 6 }), values);
    }
  });

  test.each(Object.entries(CONTINUATION))("the fold of %s", async (_name, problem) => {
    const next = random(7);
    const { values } = await answersOf("continuation", [problem], { size: 4 });
    expect(values[0]).toBeCloseTo(3.5138, 2);
    for (const _ of [1, 2, 3]) expectSame(await answersOf("continuation", [problem], { next, size: 4 }), values);
  });
});

describe("problems that are not coupled have the same answers in one statement", () => {
  const order = shuffled(SOLVE, random(11));
  const pairs = order.flatMap((first, at) => (at % 2 ? [] : [[first, order[(at + 1) % order.length]]]));

  test.each(pairs.map(([a, b], at) => [a[0], b[0], [a[1], b[1]], at]))("%s, and %s", async (_a, _b, problems, at) => {
    const next = random(500 + at);
    const alone = [];
    for (const problem of problems) alone.push(...(await answersOf("solve", [problem], { size: 8 })).values);
    const common = problems[0].solvers.filter((solver) => problems[1].solvers.includes(solver));
    for (const solver of new Set(["direct", common[at % common.length]]))
      expectSame(await answersOf("solve", problems, { solver, next, size: 8 }), alone);
  });

  test("two spectra merge", async () => {
    const reports = [0, 1, 2, 3].map((at) => `lambda[${at}]`);
    const problems = ["a drum with a penalty", "mixed Poisson"].map((name) => ({ ...EIGEN[name], reports }));
    const alone = [];
    for (const problem of problems) alone.push(...(await answersOf("eigen", [problem], { size: 6 })).values);
    const least = alone.sort((a, b) => a - b).slice(0, 4);
    expectSame(await answersOf("eigen", problems, { next: random(3), size: 6 }), least);
  });
});

describe('on either side of each threshold of "auto"', () => {
  async function solved(text) {
    const [methods, warnings] = [[], []];
    const host = { solved: ({ method }) => methods.push(method), warn: (message) => warnings.push(message) };
    const { reports } = await runText(text, host);
    expect(warnings).toEqual([]);
    return { ...reports, method: methods[0] };
  }

  // Degree 1 on a grid is exact at the nodes for this quadratic.
  test.each([
    ["quadrangle", 385, "LDLT"],
    ["quadrangle", 387, "cg"],
    ["hexahedron", 23, "LDLT"],
    ["hexahedron", 24, "cg"],
  ])("a penalty of 1e30 on %s cells, %i each way, by %s", async (cell, count, method) => {
    const ends = cell === "quadrangle" ? ["left", "right"] : ["back", "front"];
    const found = await solved(`
      exact = 1e-9*(1 + x*(1 - x)/2)
      V = space(grid("${cell}", ${count}), "P1")
      solve u in V for v {
        1e12*(integrate(dot(grad(u), grad(v)) - 1e-9*v) + ${ends.map((end) => `1e30*integrate("${end}", (u - exact)*v)`).join(" + ")}) = 0
      }
      report miss = 1e9*max(interpolate(V, abs(u - interpolate(V, exact))))`);
    expect(found.method).toBe(method);
    expect(found.miss).toBeLessThan(1e-9);
  });

  // The larger matrix also has enough entries to be shrunk in place, which drops those that are only rounding.
  test.each([
    [7, "LDLT"],
    [12, "cg"],
  ])("a displacement with a penalty beside a solute, on %i³ cubes, by %s", async (count, method) => {
    const { strain, solute, ...found } = await solved(`
      omega = grid("tetrahedron", ${count})
      moved = [y*z, x*z, x*y]
      solve c in space(omega, "P1"), u in space(omega, "P2", "vector") for s, v {
        integrate(2e11*ddot(D(u), D(v))) + 1e30*integrate("boundary", dot(u - moved, v)) = 0
        integrate(1e-12*dot(grad(c), grad(s))) = 0
        c = 1e-12*x on "back", "front"
      }
      report strain = D(u)(0.4, 0.3, 0.6)[0][1]
      report solute = 1e12*c(0.4, 0.3, 0.6)`);
    expect(found.method).toBe(method);
    expect(strain).toBeCloseTo(0.6, 8);
    expect(solute).toBeCloseTo(0.4, 8);
  });

  test("a coupling that is tiny only by its units is kept in a matrix that is shrunk", async () => {
    const { middle } = await solved(`
      solve w in space(grid("triangle", 140), "P2", "vector") for v {
        integrate(ddot(grad(w), grad(v)) - 1e-12*w[1]*v[0]) = 0
        w = [0, 2e12] on "left", "right"
      }
      report middle = w(0.5, 0.5)[0]`);
    expect(middle).toBeCloseTo(1 / 4, 8);
  });
});
