import { expect, test } from "vitest";
import { follow, spaces } from "../../../test-support/evolve.ts";
import { fixture } from "../../../test-support/files.ts";
import { warpedGrid } from "../../../test-support/warped-grid.ts";

const expectRelative = (found, wanted, tolerance) => expect(Math.abs(found / wanted - 1)).toBeLessThan(tolerance);

const norms = (name, error) => `
  report l2_${name} = sqrt(integrate((${error})^2, order = 10, rule = "gauss_lobatto")/measure(omega))
  report linf_${name} = maximum(abs(${error}), order = 10)`;
const COUNTED = "each step { report time = t }";

test.each([
  ['"edge", 16, x = [-1, 1], periodic = "x"', "1", "x - t", 20, 6.03882964e-6, 3.21788773e-5],
  [
    '"quadrangle", 16, x = [-1, 1], y = [-1, 1], periodic = ["x", "y"]',
    "[0.2, -0.7]",
    "x + y + t/2",
    18,
    8.31194767e-6,
    6.62700027e-5,
  ],
])("advection on grid(%s) has Trixi.jl's errors", async (mesh, velocity, phase, steps, l2, linf) => {
  const { reports, histories } = await follow(`${spaces(`grid(${mesh})`, 3)}
    exact(t) = 1 + 0.5*sin(pi*(${phase}))
    u = exact(0)
    evolve u in V for t (until = 1, cfl = 1.6, volume = "weak") {
      advection(u, ${velocity}) = 0
      ${COUNTED}
    }
    ${norms("u", "u - exact(1)")}`);
  expect(histories.time).toHaveLength(steps + 1);
  expectRelative(reports.l2_u, l2, 1e-6);
  expectRelative(reports.linf_u, linf, 1e-6);
});

test("the gallery's Euler problem has Trixi.jl's errors, whatever its frames", async () => {
  const text = String(fixture("euler-convergence.wf", "public/gallery"))
    .replace("frames = 40", "frames = 3")
    .replace("each frame", `${COUNTED}\neach frame`);
  const others = [norms("mx", "m[0] - exact(2)"), norms("my", "m[1] - exact(2)"), norms("E", "E - exact(2)^2")];
  const { reports, histories, frames } = await follow(text + others.join(""));
  const trixi = {
    density: [9.32118125e-7, 9.57724653e-6],
    mx: [1.41812107e-6, 1.1707526e-5],
    my: [1.41812107e-6, 1.1707526e-5],
    E: [4.82455309e-6, 4.88696156e-5],
  };
  expect(histories.time).toHaveLength(229 + 1);
  expect(frames.map(({ value }) => value)).toEqual([0, 2 / 3, 4 / 3, 2]);
  for (const [name, [l2, linf]] of Object.entries(trixi)) {
    expectRelative(reports[`l2_${name}`], l2, 1e-6);
    expectRelative(reports[`linf_${name}`], linf, 1e-6);
  }
});

/** Between a mesh and one twice as fine. `problem(side)` gives a text that reports `error`, and perhaps a mesh. */
async function observedOrder(side, problem) {
  const [coarse, fine] = [await follow(...problem(side)), await follow(...problem(2 * side))];
  return Math.log2(coarse.reports.error / fine.reports.error);
}

const advected = (nu, options = "") => `
  exact(t) = exp(-4*pi^2*${nu}*t)*sin(2*pi*(x - t))
  u = exact(0)
  evolve u in V for t (until = 0.2, ${options}) {
    advection(u, 1, ${nu}) = 0
    u = exact(t) on "boundary"
  }
  report error = sqrt(integrate((u - exact(t))^2))`;

test.each([0, 1, 2, 3, 4, 5].flatMap((degree) => [0, 0.05].map((nu) => [degree, nu])))(
  "degree %i converges at one order more, with the diffusivity %f",
  async (degree, nu) => {
    const side = degree < 2 ? 32 : 8;
    const order = await observedOrder(side, (n) => [
      spaces(`grid("edge", ${n})`, degree) + advected(nu, degree < 5 ? "cfl = 0.2" : "step = 2e-4"),
    ]);
    expect(order).toBeGreaterThan(degree + 0.9);
  },
);

test("the strong-stability-preserving scheme has order 3 in time, and the low-storage one order 4", async () => {
  for (const [scheme, order] of Object.entries({ ssp: 3, low_storage: 4 })) {
    const text = (steps) => `${spaces('grid("edge", 1, periodic = "x")', 0)}
      u = 1
      evolve u in V for t (until = 1, step = 1/${steps}, scheme = "${scheme}") { ddt(u) = -2*t*u^2 }
      report error = abs(u(0.5) - 1/2)`;
    const orderFrom = (count) => observedOrder(count, (steps) => [text(steps)]);
    const [coarse, fine] = [await orderFrom(64), await orderFrom(128)];
    // An observed order is off by a multiple of the step, which extrapolation removes.
    expect(Math.abs(fine - order), scheme).toBeLessThan(2 / 128);
    expect(2 * fine - coarse, scheme).toBeCloseTo(order, 2);
  }
});

/** The source comes from the equations as a book states them, not from the ready-made law. */
const manufactured = (viscosity, y) => `
  density(t) = 2 + 0.2*sin(2*pi*(x + ${y}) - t)
  flow(t) = [0.5 + 0.1*cos(2*pi*(x + ${y}) + t), 0.3 - 0.1*sin(2*pi*(x - ${y}))]
  p(t) = 3 + 0.3*cos(2*pi*x - t)
  momentum(t) = density(t)*flow(t)
  energy(t) = p(t)/0.4 + dot(momentum(t), flow(t))/2
  rho = density(0)
  m = momentum(0)
  E = energy(0)
  evolve rho in V, m in W, E in V for t (until = ${viscosity ? 0.2 : 0.05}, flux = "hll") {
    v = flow(t)
    tau = ${viscosity}*(grad(v) + trans(grad(v)) - 2/3*div(v)*I)
    heat = -${viscosity}*3.5/0.72*grad(p(t)/density(t))
    euler(rho, m, E, viscosity = ${viscosity}) = [
      ddt(density(t)) + div(momentum(t)),
      ddt(momentum(t)) + div(otimes(momentum(t), v) - tau) + grad(p(t)),
      ddt(energy(t)) + div((energy(t) + p(t))*v - tau*v + heat),
    ]
  }
  report error = sqrt(integrate((rho - density(t))^2 + norm(m - momentum(t))^2 + (E - energy(t))^2))`;

test("a gas converges at order 4 on curved cells", async () => {
  const text = spaces('load("")', 3) + manufactured(0, "y");
  expect(await observedOrder(8, (n) => [text, { mesh: warpedGrid("quadrangle", n, 3, true) }])).toBeGreaterThan(3.8);
});

test("a viscous gas converges at order 4", async () => {
  const strip = (n) => spaces(`grid("quadrangle", ${n}, 1, periodic = ["x", "y"])`, 3);
  expect(await observedOrder(12, (n) => [strip(n) + manufactured(0.02, "0*y")])).toBeGreaterThan(3.8);
});

test("diffusion converges at order 4 on curved cells", async () => {
  const text = `${spaces('load("")', 3)}
    exact(t) = exp(-0.16*pi^2*t)*sin(2*pi*(x + t))*cos(2*pi*(y - t/2))
    u = exact(0)
    evolve u in V for t (until = 0.1) {
      advection(u, [-1, 0.5], 0.02) = 0
      u = exact(t) on "boundary"
    }
    report error = sqrt(integrate((u - exact(t))^2))`;
  expect(await observedOrder(8, (n) => [text, { mesh: warpedGrid("quadrangle", n, 3) }])).toBeGreaterThan(3.8);
});

test("sound in a box of curved hexahedra converges at order 4", async () => {
  const text = `${spaces('load("")', 3)}
    mode = cos(pi*x)*cos(pi*y)*cos(pi*z)
    p = mode
    v = 0
    evolve p in V, v in W for t (until = 0.1, flux = "hll") {
      acoustics(p, v, speed = 2, density = 3) = 0
      wall() on "boundary"
    }
    report error = sqrt(integrate((p - cos(2*sqrt(3)*pi*t)*mode)^2, order = 7))`;
  expect(await observedOrder(4, (n) => [text, { mesh: warpedGrid("hexahedron", n, 2) }])).toBeGreaterThan(3.8);
});

test("a shear flow decays as Stokes says between walls that hold it, and not between walls that slip", async () => {
  const text = (slip, profile) => `${spaces('grid("quadrangle", 1, 4, periodic = "x")', 4)}
    rho = 1
    m = [1e-4*${profile}, 0]
    E = 2.5
    evolve rho in V, m in W, E in V for t (until = 0.5) {
      euler(rho, m, E, viscosity = 0.05) = 0
      wall(slip = ${slip}) on "top", "bottom"
    }
    report left = m(0.5, 0.5)[0]/1e-4
    report energy = integrate(E)`;
  const { reports } = await follow(text(false, "sin(pi*y)"));
  expect(reports.left).toBeCloseTo(Math.exp(-0.025 * Math.PI ** 2), 7);
  expect(reports.energy).toBeCloseTo(2.5, 12);
  expect((await follow(text(true, "1"))).reports.left).toBeCloseTo(1, 8);
});

test("a system that a user states, Maxwell's, has its plane wave", async () => {
  const { reports } = await follow(`${spaces('grid("quadrangle", 4, periodic = ["x", "y"])', 6)}
    wave(t) = sin(2*pi*(x + y - sqrt(2)*t))
    E = wave(0)
    H = [E, -E]/sqrt(2)
    evolve E in V, H in W for t (until = 0.3) {
      ddt(E) = curl(H)
      ddt(H) = -curl(E)
      waves(1)
    }
    report error = maximum(abs(E - wave(t)))`);
  expect(reports.error).toBeLessThan(1e-4);
});

test("a non-conservative product, with a field for its factor, advects a bump round a period", async () => {
  const { reports } = await follow(`${spaces('grid("quadrangle", 10, x = [-1, 1], y = [-1, 1])', 5)}
    a = interpolate(space(grid("triangle", 3, x = [-1, 1], y = [-1, 1]), "P1", "vector"), [-y, x])
    u = exp(-30*((x - 0.4)^2 + y^2))
    evolve u in V for t (until = pi/2) {
      ddt(u) + dot(a, grad(u)) = 0
      u = 0 on "boundary"
    }
    report error = maximum(abs(u - exp(-30*(x^2 + (y - 0.4)^2))))`);
  expect(reports.error).toBeLessThan(3e-3);
});

test.each([0, 1, 3, 7, 20])("degree %i is stable at the default step, in either scheme", async (degree) => {
  for (const [scheme, nu] of [
    ["ssp", 0],
    ["ssp", 1],
    ["low_storage", 0],
    ["low_storage", 1],
  ]) {
    const { reports } = await follow(`${spaces('grid("edge", 3)', degree)}
      u = sign(sin(40*x))
      evolve u in V for t (until = ${nu ? 30 / (degree + 1) ** 4 : 3}, scheme = "${scheme}") {
        advection(u, 1, ${nu}) = 0
        u = 0 on "boundary"
      }
      report size = integrate(u^2)`);
    expect(reports.size).toBeLessThan(1);
  }
});

test("the compiled logarithm is right to its last digits, from 1e-300 to 1e300", async () => {
  const { frames } = await follow(`${spaces('grid("edge", 999, x = [-1, 1], periodic = "x")', 0)}
    a = exp(690*x^9)
    u = 0
    evolve a in V, u in V for t (until = 1, step = 1, frames = 1, scheme = "ssp") {
      ddt(a) = 0
      ddt(u) = log(a)
      each frame { record t: a, u }
    }`);
  const [{ values: operands }, { values: logarithms }] = frames[1].fields;
  for (const [at, operand] of operands.entries()) {
    expect(Math.abs(logarithms[at] - Math.log(operand))).toBeLessThanOrEqual(1e-15 * Math.abs(Math.log(operand)));
  }
});
