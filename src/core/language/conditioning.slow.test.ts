import { describe, expect, test } from "vitest";
import { errorFrom } from "../../../test-support/expectations.ts";
import { expectValue, outcomeOf, runText } from "../../../test-support/problems.ts";

const LAPLACE = "dot(grad(u), grad(v))";
const ELASTIC = "2*ddot(D(u), D(v)) + div(u)*div(v)";
const SOLVERS = ["direct", "cg", "minres", "gmres", "bicgstab"];

const problem = (space, lines, report, solver = "auto") =>
  `solve u in space(${space}) for v (solver = "${solver}") {\n${lines.join("\n")}\n}\nreport value = ${report}`;

/** The value to six digits, or as many as a warning says, or a refusal that does not call the problem singular. */
async function expectHonest(text, expected) {
  const { value, warnings, message } = await outcomeOf(text).catch((error) => error);
  if (message) return expect(message).toMatch(/^(?!.*singular).*(ill-conditioned|did not converge)/);
  const digits = warnings.length === 0 ? 6 : Number(/only about (\d)/.exec(warnings[0])?.[1] ?? 0);
  expect(Math.abs(value / expected - 1)).toBeLessThan(10 ** (1 - digits));
}

describe("an ill-conditioned problem", () => {
  const cantilever = (length) =>
    problem(
      `grid("quadrangle", 200, 2, x = [0, ${length}]), "P2", "vector"`,
      ['integrate(210e9*ddot(D(u), D(v))) = integrate("right", v[1])', 'u = 0 on "left"'],
      `u(${length}, 0)[1]/(4*${length}^3/210e9)`,
    );

  // Euler and Bernoulli's deflection, which 200 quadratic cells miss by 1/(4 · 200²).
  test.each([1000, 3000, 10_000])("a cantilever %i times as long as it is thick has its deflection", (length) =>
    expectValue(cantilever(length), 1 - 1 / 160_000, 3e-6),
  );

  test.each([1e5, 1e6])("one %d times as long is not called singular", (length) => expectHonest(cantilever(length), 1));

  const inclusion = (contrast, solver) =>
    problem(
      'grid("triangle", 16), "P2"',
      [
        `integrate(if(abs(x - 0.5) < 0.25 and abs(y - 0.5) < 0.25, ${contrast}, 1)*${LAPLACE}) = 0`,
        'u = x on "left", "right"',
      ],
      "u(0.5, 0.5)",
      solver,
    );

  test("a conductor of 1e14 that floats has its potential", () => expectValue(inclusion(1e14), 0.5, 1e-9));

  test.each(SOLVERS)("%s is right about such a conductor, or says that it is not", async (solver) => {
    for (const contrast of [1e8, 1e12, 1e20]) await expectHonest(inclusion(contrast, solver), 0.5);
  });

  test.each(SOLVERS)("%s does the same where only a tiny reaction fixes the constant", async (solver) => {
    for (const reaction of [1e-8, 1e-14]) {
      const lines = [`integrate(${LAPLACE} + ${reaction}*u*v) = integrate((x - 0.5 + ${reaction})*v)`];
      await expectHonest(problem('grid("triangle", 16), "P2"', lines, "mean(u)", solver), 1);
    }
  });

  test("a penalty on a slanted wall works as long as the wall's stiffness survives it", async () => {
    const slanted = (penalty) =>
      problem(
        'transform(grid("triangle", 8), [0.8*x - 0.6*y, 0.6*x + 0.8*y]), "P2", "vector"',
        [
          `integrate(2*ddot(D(u), D(v))) + ${penalty}*integrate("bottom", dot(u, normal())*dot(v, normal())) = integrate(dot([0.8, 0.6], v))`,
          'u = 0 on "left"',
        ],
        "norm(u(0.8, 0.6))",
      );
    await expectValue(slanted(1e12), 1 / 4, 1e-9);
    for (const penalty of [1e16, 1e20, 1e30]) await expectHonest(slanted(penalty), 1 / 4);
  });

  // Layers in series have the flux 1/(the mean resistance).
  test.each([1e-16, 1e-12, 1e16])("Darcy's flow through a layer of resistance %d is not called singular", (layer) =>
    expectHonest(
      `omega = grid("triangle", 8)
      solve u in space(omega, "RT0"), p in space(omega, "P0") for v, q {
        integrate(if(abs(x - 0.5) < 0.25, ${layer}, 1)*dot(u, v) - p*div(v) - q*div(u)) = integrate("left", -dot(v, normal()))
        dot(u, normal()) = 0 on "top", "bottom"
      }
      report value = integrate("right", dot(u, normal()))`,
      2 / (1 + layer),
    ),
  );

  // A stiff block sinks at a speed that no longer depends on its viscosity.
  test("a sinker 1e10 times as viscous as the mantle, in SI units, gets no warning", async () => {
    const sinker = (contrast) => `
      omega = grid("quadrangle", 16, x = [0, 1e6], y = [0, 1e6])
      inside = abs(x - 5e5) < 125e3 and abs(y - 5e5) < 125e3
      solve u in space(omega, "P2", "vector"), p in space(omega, "P1") for v, q {
        integrate(2e19*if(inside, ${contrast}, 1)*ddot(D(u), D(v)) - p*div(v) - q*div(u)) = integrate(-10*if(inside, 3400, 3300)*v[1])
        dot(u, normal()) = 0 on "boundary"
        mean(p) = 0
      }
      report value = u(5e5, 5e5)[1]`;
    await expectValue(sinker(1e10), (await outcomeOf(sinker(1e5))).value, 1e-4);
  });

  test("a pressure with few digits gets a warning, and its velocity is still given", async () => {
    const { speed, warnings } = await outcomeOf(`
      omega = grid("triangle", 12)
      solve u in space(omega, "P2", "vector"), p in space(omega, "P1") for v, q {
        integrate(ddot(grad(u), grad(v)) - p*div(v) - q*div(u) - 1e-14*p*q) = 0
        u = [y*(1 - y), 0] on "boundary"
      }
      report speed = u(0.5, 0.5)[0]`);
    expect(speed).toBeCloseTo(1 / 4, 10);
    expect(warnings).toEqual([expect.stringMatching(/ill-conditioned: only about \d digits? of p/)]);
  });

  test("the modes of a slender beam come with their digits", async () => {
    const modes = (length) => `
      eigen lambda, u in space(grid("quadrangle", 400, 1, x = [0, ${length}]), "P2", "vector") for v (count = 2) {
        integrate(ddot(D(u), D(v))) = lambda*integrate(dot(u, v))/12/${length}^4
        u = 0 on "left"
      }
      report value = lambda[0]`;
    for (const length of [1000, 3000, 30_000]) await expectHonest(modes(length), 1.875104068711961 ** 4);
  });
});

describe("a penalty of 1e30", () => {
  test.each(SOLVERS)("holds a vector on the slanted sides of tetrahedra, by %s", (solver) => {
    const lines = [`integrate(${ELASTIC}) + 1e30*integrate("boundary", dot(u - [y, z, x], v)) = 0`];
    return expectValue(
      problem('grid("tetrahedron", 4), "P2", "vector"', lines, "u(0.5, 0.3, 0.2)[0]", solver),
      0.3,
      1e-8,
    );
  });

  test("strands the pressure in the corners of a box as a condition does", () =>
    expectValue(
      `omega = grid("tetrahedron", 3)
      solve u in space(omega, "P2", "vector"), p in space(omega, "P1") for v, q {
        integrate(ddot(grad(u), grad(v)) - p*div(v) - q*div(u)) + 1e30*integrate("boundary", dot(u - [y*(1 - y), 0, 0], v)) = 0
        mean(p) = 0
      }
      report value = grad(p)(0.4, 0.45, 0.55)[0]`,
      -2,
      1e-9,
    ));
});

describe("a singular problem is called so", () => {
  test.each(SOLVERS)("a body that can turn about a pin, under loads in balance, by %s", async (solver) => {
    const lines = [
      `integrate(${ELASTIC}) = integrate("right", v[0]) - integrate("left", v[0])`,
      'u = 0 on "left_bottom"',
    ];
    const text = problem('grid("triangle", 16, corner = true), "P2", "vector"', lines, "0", solver);
    expect((await errorFrom(runText(text))).message).toMatch(/singular.*free to rotate/);
  });

  test("a part of the mesh that nothing holds", async () => {
    const lines = [
      `integrate(if(x > 0.5 and x < 0.5625, 0, 1)*${LAPLACE}) = integrate((y - 0.5)*v)`,
      'u = 0 on "left"',
    ];
    expect((await errorFrom(runText(problem('grid("triangle", 16), "P1"', lines, "0")))).message).toMatch(
      /is singular/,
    );
  });
});

test.each(SOLVERS)("%s solves at any magnitude, and with nothing left to solve", async (solver) => {
  for (const size of [1e-200, 1e200]) {
    const lines = [`integrate(${LAPLACE}) = integrate(${size}*v)`, 'u = 0 on "left"'];
    await expectValue(problem('grid("triangle", 12), "P2"', lines, "u(1, 0.5)", solver), size / 2, 1e-8);
  }
  const fixed = [`integrate(${LAPLACE}) = 0`, 'u = x on "boundary"'];
  await expectValue(problem('grid("edge", 1), "P1"', fixed, "u(0.5)", solver), 0.5, 1e-15);
});

test("an unstable time step is named as the cause", async () => {
  const { message } = await errorFrom(
    runText(`V = space(grid("edge", 20), "P1")
    u = interpolate(V, x)
    for i in 1..400 {
      old = u
      solve u in V for v { integrate(u*v + dot(grad(old), grad(v))) = integrate(old*v) }
    }`),
  );
  expect(message).toMatch(/time step that is unstable/);
});
