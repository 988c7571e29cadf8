import { describe, expect, test } from "vitest";
import { reportsOf, runText } from "../../../test-support/problems.ts";
import { RunCache } from "./context.ts";

const diffusion = (mesh, approximation, conductivity) => (solver) =>
  `
  solve u in space(${mesh}, "${approximation}") for v (solver = "${solver}") {
    integrate(${conductivity}*dot(grad(u), grad(v))) = integrate(v)
    u = 0 on "left"
  }
  report size = integrate(u*u)`;

const elasticity = (mesh, lambda) => (solver) =>
  `
  solve u in space(${mesh}, "P2", "vector") for v (solver = "${solver}") {
    integrate(${lambda}*div(u)*div(v) + 2*ddot(D(u), D(v))) = integrate(v[1])
    u = 0 on "bottom"
  }
  report size = integrate(dot(u, u))`;

const convection = (solver) => `
  along(w) = dot([1, 0.5], grad(w))
  solve u in space(grid("triangle", 30), "P1") for v (solver = "${solver}") {
    
    integrate(1e-6*dot(grad(u), grad(v)) + along(u)*(v + along(v)/60)) = integrate(v)
    u = 0 on "boundary"
  }
  report size = integrate(u*u)`;

const stokes = (solver) => `
  omega = grid("tetrahedron", 4)
  solve u in space(omega, "P2", "vector"), p in space(omega, "P1") for v, q (solver = "${solver}") {
    integrate(ddot(grad(u), grad(v)) - p*div(v) - q*div(u)) = integrate(y*v[0])
    u = 0 on "boundary"
    mean(p) = 0
  }
  report size = integrate(dot(u, u))`;

async function solved(text) {
  let iterations = 0;
  const { reports } = await runText(text, { solved: ({ history }) => (iterations = history.length) });
  return { size: reports.size, iterations };
}

describe("an iterative solver agrees with the factorisation", () => {
  test.each([
    ["a jump of 1e8", "cg", diffusion('grid("triangle", 60)', "P1", "(1 + 1e8*floor(1.5 - x))"), 40],
    ["P4 on quadrangles", "cg", diffusion('grid("quadrangle", 12)', "P4", "1"), 40],
    ["P3 on prisms", "cg", diffusion('grid("prism", 4)', "P3", "(1 + x)"), 60],
    ["P2 on a periodic grid", "cg", diffusion('grid("triangle", 20, periodic = ["y"])', "P2", "1"), 60],
    ["elasticity", "cg", elasticity('grid("tetrahedron", 5)', 1), 50],
    ["near-incompressibility", "cg", elasticity('grid("triangle", 12)', 1e4), 1500],
    ["strong convection", "gmres", convection, 200],
    ["strong convection", "bicgstab", convection, 200],
    ["a zero diagonal block", "minres", stokes, 400],
  ])("on %s, by %s", async (_name, solver, problem, mostIterations) => {
    const [iterated, factored] = [await solved(problem(solver)), await solved(problem("direct"))];
    expect(iterated.size / factored.size).toBeCloseTo(1, 6);
    expect(iterated.iterations).toBeGreaterThan(1);
    expect(iterated.iterations).toBeLessThan(mostIterations);
  });
});

test.each(["P1", "P2"])("multigrid on %s needs hardly more iterations for 16 times the unknowns", async (degree) => {
  const on = async (n) => (await solved(diffusion(`grid("triangle", ${n})`, degree, "1")("cg"))).iterations;
  expect(await on(160)).toBeLessThanOrEqual((await on(40)) + 5);
});

test("Taylor-Hood is exact on a box of tetrahedra, whose corner cells have no free velocity", async () => {
  const { miss, slope } = await reportsOf(`
    omega = grid("tetrahedron", 3)
    exact = [y*(1 - y), 0, 0]
    solve u in space(omega, "P2", "vector"), p in space(omega, "P1") for v, q {
      integrate(ddot(grad(u), grad(v)) - p*div(v) - q*div(u)) = 0
      u = exact on "boundary"
      mean(p) = 0
    }
    report miss = integrate(dot(u - exact, u - exact))
    report slope = grad(p)(0.4, 0.45, 0.55)[0]`);
  expect(miss).toBeLessThan(1e-24);
  expect(slope).toBeCloseTo(-2, 10);
});

describe("a long time loop follows its recurrence, whatever is kept between steps", () => {
  const STEPS = 16;
  // Each right side is given in the language, and as the same formula on numbers.
  test.each([
    ["0.5*u + 0.25*older + 1", (u, older) => 0.5 * u + 0.25 * older + 1],
    ["0.5*u + i", (u, _older, i) => 0.5 * u + i],
    ["u*(1 + floor(i/7))/2", (u, _older, i) => (u * (1 + Math.floor(i / 7))) / 2],
    ["1 + u*older/8", (u, older) => 1 + (u * older) / 8],
    [
      "u^(1 + (i > 8))/9 + [1, 2, 3][(i > 4) + (i > 6)]",
      (u, _older, i) => u ** (1 + (i > 8)) / 9 + 1 + (i > 4) + (i > 6),
    ],
    ["u^(1 + (i > 8) + 0*x)/9 + 1", (u, _older, i) => u ** (1 + (i > 8)) / 9 + 1],
    ["(i - 5)*u/20 + (i > 3)*older/4 + 1", (u, older, i) => ((i - 5) * u) / 20 + ((i > 3) * older) / 4 + 1],
    ["u/2 + if(i > 5, u, older)/4 + 1", (u, older, i) => u / 2 + (i > 5 ? u : older) / 4 + 1],
    ["u/2 + floor(u + 0.3)/4 + 1", (u) => u / 2 + Math.floor(u + 0.3) / 4 + 1],
  ])("%s", async (written, next) => {
    const { last } = await reportsOf(`
      V = space(grid("triangle", 3), "P2")
      u = interpolate(V, 1)
      older = interpolate(V, 2)
      for i in 1..${STEPS} {
        solve w in V for v { integrate(w*v) = integrate((${written})*v) }
        older = u
        u = w
      }
      report last = u(0.3, 0.4)`);
    let [u, older] = [1, 2];
    for (let i = 1; i <= STEPS; i++) [u, older] = [next(u, older, i), u];
    expect(last / u).toBeCloseTo(1, 9);
  });

  test("with a flux and a scalar that feed each other", async () => {
    const { scalar, flux } = await reportsOf(`
      omega = grid("triangle", 3)
      S = space(omega, "RT0")
      Q = space(omega, "P0")
      s = interpolate(S, [x, y])
      p = interpolate(Q, 0)
      for i in 1..${STEPS} {
        s0 = s
        p0 = p
        solve s in S, p in Q for t, q {
          integrate(dot(s, t) + p*q) = integrate(dot(2*s0, t) + (p0 + div(s0))*q)
        }
      }
      report scalar = p(0.3, 0.4)
      report flux = s(0.3, 0.4)[1]`);
    expect(scalar / (2 * (2 ** STEPS - 1))).toBeCloseTo(1, 9);
    expect(flux / 2 ** STEPS).toBeCloseTo(0.4, 9);
  });
});

test.each(["auto", "direct", "gmres"])(
  "a large first matrix, which is shrunk in place, solves like a later one: %s",
  async (solver) => {
    const text = `
    param flow = 0
    omega = grid("triangle", 140)
    solve u in space(omega, "P2", "vector") for v (solver = "${solver}") {
      integrate(ddot(grad(u), grad(v)) + 1e5*dot(u, v) + flow*grad(u[1])[0]*v[0]) = integrate(dot([1e5*x + flow, 1e5*(x + y)], v))
      u = [x, x + y] on "boundary"
    }
    report miss = sqrt(integrate(dot(u - [x, x + y], u - [x, x + y])))`;
    const session = new RunCache();
    for (const flow of [3, 0])
      expect((await runText(text, { session, settings: { flow } })).reports.miss).toBeLessThan(1e-8);
  },
);

test.each([
  ["is used at every step", 1, 4],
  ["proves to be indefinite", -3e3, 1],
])("multigrid hands a large matrix that %s over to a factorisation", async (_case, reaction, steps) => {
  const methods = [];
  const text = `
    V = space(grid("triangle", 400), "P1")
    for i in 1..${steps} {
      solve u in V for v {
        integrate(dot(grad(u), grad(v)) + ${reaction}*u*v) = integrate(${reaction}*i*x*v)
        u = i*x on "boundary"
      }
    }
    report miss = sqrt(integrate((u - ${steps}*x)^2))`;
  const { reports } = await runText(text, { solved: ({ method }) => methods.push(method) });
  expect(reports.miss).toBeLessThan(1e-8);
  expect(methods).toEqual(["cg", "cg", "LDLT", "LDLT"].slice(-steps));
});

test("a pressure that is fixed by a small penalty is factored like a constraint", async () => {
  const backflowWith = async (penalty, condition) =>
    (
      await reportsOf(`
      omega = grid("triangle", 48)
      solve u in space(omega, "P2", "vector"), p in space(omega, "P1") for v, q (solver = "direct") {
        integrate(ddot(grad(u), grad(v)) - p*div(v) - q*div(u) - ${penalty}*p*q) = 0
        u = [1, 0] on "top"
        u = 0 on "left", "right", "bottom"
        ${condition}
      }
      report backflow = u(0.5, 0.5)[0]`)
    ).backflow;
  expect(await backflowWith(1e-8, "")).toBeCloseTo(await backflowWith(0, "mean(p) = 0"), 6);
});
