import { describe, expect, test, vi } from "vitest";
import { expectSubset } from "../../../test-support/expectations.ts";
import { fixture } from "../../../test-support/files.ts";
import { reportsOf, runText } from "../../../test-support/problems.ts";
import { compilationCount } from "../form/kernel/kernel.ts";
import { directSolver } from "../linalg/direct.ts";
import { RunCache } from "./context.ts";

vi.mock("../linalg/direct.ts", { spy: true });

const { PI } = Math;

async function expectReports(text, expected, tolerance = 1e-9) {
  expectSubset(await reportsOf(text), expected, {}, tolerance);
}

describe("conditions", () => {
  test("a slip wall on a circle lets a rigid rotation through", () =>
    expectReports(
      `omega = load("disc.geo")
      spin = [-y, x]
      solve u in space(omega, "P3", "vector") for v {
        integrate(dot(u, v) + ddot(D(u), D(v))) = integrate(dot(spin, v))
        dot(u, normal()) = 0 on "boundary"
      }
      report speed = u(0.6, 0.8)[1]`,
      { speed: 0.6 },
      1e-3,
    ));

  test("two slip walls hold their corner, and a normal value is met", () =>
    expectReports(
      `solve u in space(grid("triangle", 3), "P1", "vector") for v {
        integrate(dot(u - [5, 7], v)) = 0
        dot(u, normal()) = 2 on "right", "top"
      }
      report across = u(1, 1)[0]
      report up = u(1, 1)[1]`,
      { across: 2, up: 2 },
    ));

  test.each(["triangle", "quadrangle"])(
    "a periodic %s mesh gives the periodic solution, with continuous, discontinuous and flux elements",
    (cell) =>
      expectReports(
        `omega = grid("${cell}", 8, periodic = ["x", "y"])
      exact = sin(2*pi*x + 1)*cos(2*pi*y + 2)
      f = 8*pi^2*exact
      solve u in space(omega, "P4") for v {
        integrate(dot(grad(u), grad(v))) = integrate(f*v)
        mean(u) = 0
      }
      dn(w) = average(dot(grad(w), normal()))
      solve w in space(omega, "P4d") for v {
        integrate(dot(grad(w), grad(v))) + integrate("internal_sides", 20*penalty()*jump(w)*jump(v) - jump(w)*dn(v) - dn(w)*jump(v)) = integrate(f*v)
        mean(w) = 0
      }
      solve s in space(omega, "RT3"), p in space(omega, "P3d") for t, q {
        integrate(dot(s, t) + p*div(t) + div(s)*q) = integrate(-f*q)
        mean(p) = 0
      }
      report continuous = u(0.01, 0.02)/exact(0.01, 0.02)
      report discontinuous = w(0.01, 0.02)/exact(0.01, 0.02)
      report mixed = p(0.01, 0.02)/exact(0.01, 0.02)
      report carried = integrate(compose(u, characteristic([0.5, 3]))*u)/integrate(u*u)`,
        { continuous: 1, discontinuous: 1, mixed: 1, carried: -1 },
        2e-3,
      ),
  );

  test("a load at a point and a condition at a point", () =>
    expectReports(
      `solve u in space(grid("edge", 4), "P1") for v {
        integrate(dot(grad(u), grad(v))) = integrate("right", 3*v)
        u = 1 on "left"
      }
      report tip = u(1)`,
      { tip: 4 },
    ));

  test("data that are far from compatible with a mean get a warning, and compatible data none", async () => {
    const warningsFor = async (source) => {
      const warnings = [];
      const text = `solve u in space(grid("triangle", 6), "P2") for v {\n integrate(dot(grad(u), grad(v))) = integrate((${source})*v)\n mean(u) = 0\n}`;
      await runText(text, { warn: (message) => warnings.push(message) });
      return warnings;
    };
    expect(await warningsFor("1 + x")).toEqual([expect.stringContaining("out of balance by 1.50")]);
    expect(await warningsFor("x - 0.5")).toEqual([]);
  });
});

describe("expressions", () => {
  test("a field goes from one mesh to another, by interpolation and by projection", () =>
    expectReports(
      `u = interpolate(space(grid("triangle", 3), "P2"), x^2 + x*y)
      W = space(grid("quadrangle", 4, 5), "P2")
      report interpolated = interpolate(W, u)(0.3, 0.7)
      report projected = project(W, u)(0.3, 0.7)
      report slope = interpolate(W, grad(u)[0])(0.3, 0.7)`,
      { interpolated: 0.3, projected: 0.3, slope: 1.3 },
    ));

  test("calculus and algebra", () =>
    expectReports(
      `omega = grid("hexahedron", 2)
      u = interpolate(space(omega, "P2", "vector"), [y*z, x^2, x*z^2])
      cube(s) = s^3
      factorial(n) = if(n == 0, 1, n*factorial(n - 1))
      report curl_y = curl(u)(0.2, 0.4, 0.6)[1]
      report laplacian = div(grad(u))(0.2, 0.4, 0.6)[2]
      report flux = integrate("boundary", dot(u, normal()))
      report mean_x = mean(u)[0]
      report slope = diff(cube, 2)
      report volume = dot(cross([1, 0, 0], [0, 2, 0]), [0, 0, 3]) + det(inv([[2, 1], [0, 4]]))
      report powers = -2^2 + 2^3^2 + 2**-1 + 1./4
      report product = factorial(5)`,
      { curl_y: 0.04, laplacian: 0.4, flux: 0.5, mean_x: 0.25, slope: 12, volume: 6.125, powers: 508.75, product: 120 },
    ));

  test("the hoop terms on an axisymmetric mesh, also on its axis", () =>
    expectReports(
      `u = interpolate(space(grid("quadrangle", 2, coordinates = "rz"), "P3", "vector"), [x + x^3, 0])
      report on_axis = div(u)(0, 0.5)
      report vector_laplacian = div(grad(u))(0.5, 0.5)[0]`,
      { on_axis: 2, vector_laplacian: 4 },
    ));
});

describe("solvers", () => {
  const PROBLEMS = {
    definite: [
      ["cg", "minres", "gmres", "bicgstab"],
      'solve u in space(omega, "P2") for v OPTIONS {\n integrate(if(x < 0.5, 1, 1e6)*dot(grad(u), grad(v))) = integrate(v)\n u = 0 on "boundary"\n}\nreport size = integrate(u)',
    ],
    elastic: [
      ["cg"],
      'solve u in space(omega, "P2", "vector") for v OPTIONS {\n integrate(div(u)*div(v) + ddot(D(u), D(v))) = integrate(v[1])\n u = 0 on "left"\n}\nreport size = integrate(u[1])',
    ],
    unsymmetric: [
      ["gmres", "bicgstab"],
      'solve u in space(omega, "P2") for v OPTIONS {\n integrate(0.02*dot(grad(u), grad(v)) + grad(u)[0]*v) = integrate(v)\n u = 0 on "boundary"\n}\nreport size = integrate(u)',
    ],
    Stokes: [
      ["minres", "gmres"],
      'solve u in space(omega, "P2", "vector"), p in space(omega, "P1") for v, q OPTIONS {\n integrate(ddot(grad(u), grad(v)) - p*div(v) - q*div(u)) = integrate(y*v[0])\n u = 0 on "boundary"\n mean(p) = 0\n}\nreport size = 1e6*integrate(dot(u, u))',
    ],
  };

  test.each(Object.keys(PROBLEMS))(
    "every method that suits a %s system agrees with the factorisation",
    async (kind) => {
      const [methods, text] = PROBLEMS[kind];
      const solveBy = async (solver) => {
        const summaries = [];
        const { reports } = await runText(
          `omega = grid("triangle", 20)\n${text.replace("OPTIONS", `(solver = "${solver}")`)}`,
          { solved: (summary) => summaries.push(summary) },
        );
        return { ...summaries[0], ...reports };
      };
      const { size } = await solveBy("direct");
      for (const method of methods) {
        const result = await solveBy(method);
        expect(result).toMatchObject({ method, size: expect.closeTo(size, 7) });
        expect(result.residual).toBeLessThanOrEqual(1e-10);
      }
    },
  );

  test("repeated eigenvalues come as often as they occur, with orthonormal modes", async () => {
    const reports = await reportsOf(`
      eigen lambda, u in space(grid("hexahedron", 4), "P3") for v (count = 7) {
        integrate(dot(grad(u), grad(v))) = lambda*integrate(u*v)
        u = 0 on "boundary"
      }
      report first = lambda[0]/pi^2
      report fourth = lambda[3]/pi^2
      report seventh = lambda[6]/pi^2
      report spread = lambda[3] - lambda[1]
      report mass = integrate(u[2]^2)
      report overlap = integrate(u[1]*u[2])`);
    expectSubset(reports, { first: 3, fourth: 6, seventh: 9 }, {}, 1e-3);
    expectSubset(reports, { spread: 0, mass: 1, overlap: 0 }, {}, 1e-5);
  });

  test("the smallest eigenvalues may be zero or negative", () =>
    expectReports(
      `V = space(grid("edge", 30), "P4")
      eigen free, u in V for v (count = 2) { integrate(dot(grad(u), grad(v))) = free*integrate(u*v) }
      eigen sunk, u in V for v (count = 2) { integrate(dot(grad(u), grad(v)) - 500*u*v) = integrate(sunk*u*v) }
      report zero = free[0] + 1
      report second = free[1]
      report negative = sunk[1]`,
      { zero: 1, second: PI ** 2, negative: PI ** 2 - 500 },
    ));

  test.each([
    ['grid("edge", 32)', 3.513830719125],
    ['grid("quadrangle", 8)', 6.808124423],
  ])("continuation locates Bratu's turning point on %s, and goes past it", async (mesh, critical) => {
    const { fold, beyond } = await reportsOf(`
      continuation lambda, u in space(${mesh}, "P3") for v (step = 0.9, steps = 22) {
        integrate(dot(grad(u), grad(v))) = lambda*integrate(exp(u)*v)
        u = 0 on "boundary"
      }
      report fold = turning_points(lambda)[0]
      report beyond = lambda[length(lambda) - 1]`);
    expect(Math.abs(fold - critical)).toBeLessThan(1e-5);
    expect(beyond).toBeLessThan(0.9 * critical);
  });

  test("the driven cavity at Re 1000 is within 0.5 % of Botella and Peyret", async () => {
    const extremes = `
      up = 0
      down = 0
      for i in 1..399 {
        up = max(up, u(i/400, 0.5)[1])
        down = min(down, u(i/400, 0.5)[1])
      }
      report rising = up
      report sinking = down`;
    const reports = await reportsOf(fixture("navier-stokes-cavity.wf", "public/gallery") + extremes, {
      Re: 1000,
      n: 56,
    });
    expectSubset(
      reports,
      { vortex: -0.1189366, backflow: -0.3885698, rising: 0.3769447, sinking: -0.5270771 },
      {},
      0.005,
    );
  }, 240_000);
});

describe("what has not changed is used again", () => {
  const text = `
    param source = 2.0
    param k = 3.0
    solve u in space(grid("edge", 8), "P2") for v {
      integrate(k*dot(grad(u), grad(v))) = integrate(source*v)
      u = 0 on "boundary"
    }
    report middle = u(0.5)`;

  test("a slider compiles nothing, and factors only when the matrix changes", async () => {
    const session = new RunCache();
    const solveWith = async (settings) => {
      const { reports } = await runText(text, { session, settings });
      expect(reports.middle).toBeCloseTo(settings.source / (8 * settings.k), 12);
      return { factorisations: vi.mocked(directSolver).mock.calls.length, kernels: compilationCount() };
    };
    const first = await solveWith({ source: 2, k: 3 });
    expect(await solveWith({ source: 1, k: 3 })).toEqual(first);
    expect(await solveWith({ source: 0, k: 1 })).toEqual({ ...first, factorisations: first.factorisations + 1 });
  });

  test("a matrix that holds a field is assembled again when the field changes", () =>
    expectReports(
      `V = space(grid("edge", 3), "P1")
      for i in 1..3 {
        k = interpolate(V, i)
        solve u in V for v { integrate(k*u*v) = integrate(6*v) }
      }
      report last = u(0.4)`,
      { last: 2 },
    ));
});
