import { expect, test } from "vitest";
import { drift, follow, spaces } from "../../../test-support/evolve.ts";
import { warpedGrid } from "../../../test-support/warped-grid.ts";

/** The rule of the scheme itself, at degree 3. */
const total = (integrand) => `integrate(${integrand}, order = 4, rule = "gauss_lobatto")`;

test.each([
  ["quadrangle", 5, 3, 3, 'volume = "split"', ""],
  ["quadrangle", 5, 4, 2, 'volume = "weak", flux = "hll"', ""],
  ["quadrangle", 5, 1, 0, "", ""],
  ["quadrangle", 3, 3, 4, "", "capture_shocks(rho*sin(400*x*y), most = 0.6)"],
  ["hexahedron", 3, 3, 3, 'volume = "split"', ""],
  ["hexahedron", 3, 2, 3, 'volume = "weak"', "capture_shocks(rho*sin(400*x*y), most = 0.6)"],
])(
  "a free stream is kept on %s cells (%i a side, order %i, degree %i) %s %s",
  async (cell, side, order, degree, options, line) => {
    const { reports } = await follow(
      `${spaces('load("")', degree)}
    stream = ${cell === "quadrangle" ? "[0.3, -0.2]" : "[0.3, -0.2, 0.1]"}
    rho = 1
    m = stream
    E = 2
    evolve rho in V, m in W, E in V for t (until = 0.2, ${options}) {
      euler(rho, m, E, viscosity = 0.001) = 0
      [rho, m, E] = [1, stream, 2] on "boundary"
      ${line}
    }
    report change = maximum(abs(rho - 1) + norm(m - stream) + abs(E - 2))
    report blended = max(blending())`,
      { mesh: warpedGrid(cell, side, order) },
    );
    expect(reports.change).toBeLessThan(1e-12);
    expect(reports.blended).toBe(line ? 0.6 : 0);
  },
);

const blast = (options, lines) => `${spaces('load("")', 3)}
  rho = if(norm([x - 0.4, y - 0.5]) < 0.25, 1.5, 1)
  m = rho*[0.2, 0.1]
  E = rho^1.4/0.4 + dot(m, m)/(2*rho)
  evolve rho in V, m in W, E in V for t (frames = 6, ${options}) {
    euler(rho, m, E) = 0
    ${lines}
    each frame {
      report mass = ${total("rho")}
      report momentum = ${total("m[0]")}
      report energy = ${total("E")}
      report S = ${total("entropy()")}
    }
  }`;

test("a blast between curved walls keeps its mass and energy, and loses entropy", async () => {
  const text = blast("until = 0.6", 'wall() on "boundary"\ncapture_shocks()\nkeep_positive()');
  const { histories } = await follow(text, { mesh: warpedGrid("quadrangle", 7, 3) });
  expect(drift(histories.mass)).toBeLessThan(1e-12);
  expect(drift(histories.energy)).toBeLessThan(1e-12);
  expect(histories.S).toEqual(histories.S.toSorted((a, b) => b - a));
  expect(drift(histories.S)).toBeGreaterThan(1e-3);
});

test("flux differencing conserves entropy, which the weak form does not", async () => {
  const mesh = warpedGrid("quadrangle", 5, 3, true);
  const withVolume = (volume) =>
    follow(blast(`until = 0.02, step = 1e-4, flux = "central", volume = "${volume}"`, ""), { mesh });
  const { histories } = await withVolume("split");
  for (const name of ["mass", "momentum", "energy", "S"]) expect(drift(histories[name]), name).toBeLessThan(1e-12);
  expect(drift((await withVolume("weak")).histories.S)).toBeGreaterThan(1e-7);
});

test.each([
  ["burgers(a) = 0\nddt(b) = 0", "sin(40*x)"],
  ["shallow_water(a, b, bottom = 0.2*sin(2*pi*x)) = 0", "1 + 0.2*sin(40*x)"],
  ["blood_flow(a, b, 1 + 0.2*sin(2*pi*x), 5, 1) = 0", "1 + 0.2*sin(40*x)"],
])("%s conserves its entropy too", async (law, start) => {
  const { histories } = await follow(`${spaces('grid("edge", 7, periodic = "x")', 3)}
    a = ${start}
    b = 0.1*cos(30*x)
    evolve a in V, b in V for t (until = 0.01, step = 2e-5, frames = 2, flux = "central", scheme = "low_storage") {
      ${law}
      each frame { report S = ${total("entropy()")} }
    }`);
  expect(drift(histories.S)).toBeLessThan(1e-12);
});

test.each([
  ["a smooth bottom", "0.6*exp(-30*((x - 0.5)^2 + (y - 0.4)^2))", "lax_friedrichs", false],
  ["a step", "0.5*(x + y > 0.9)", "hll", false],
  ["a dry island", "1.6*exp(-20*((x - 0.5)^2 + (y - 0.4)^2))", "lax_friedrichs", true],
  ["a dry shore", "2*x*y", "hll", true],
])("a lake stays at rest over %s, on curved cells", async (_, bottom, flux, hasLand) => {
  const { reports } = await follow(
    `${spaces('load("")', 3)}
    b = ${bottom}
    h = max(1 - b, 0)
    q = 0
    evolve h in V, q in W for t (until = 0.5, flux = "${flux}") {
      shallow_water(h, q, b) = 0
      wall() on "boundary"
      capture_shocks()
    }
    report change = maximum(abs(h - max(1 - b, 0)) + norm(q))
    report least = minimum(h)`,
    { mesh: warpedGrid("quadrangle", 7, 2) },
  );
  expect(reports.change).toBeLessThan(1e-12);
  expect(reports.least < 1e-12).toBe(hasLand);
});

test("a lake stays at rest over a step between two cells, and an artery of changing width at rest", async () => {
  const { reports } = await follow(`${spaces('grid("edge", 10)', 3)}
    b = if(x < 0.3, 0, if(x < 0.7, 0.8, 1.5))
    h = max(1 - b, 0)
    q = 0
    evolve h in V, q in V for t (until = 1) {
      shallow_water(h, q, b) = 0
      wall() on "boundary"
    }
    report depths = h(0.299) + h(0.301) + h(0.699) + h(0.701)
    area = 1 + 0.5*sin(5*x)
    A = area
    evolve A in V, q in V for t (until = 1) {
      blood_flow(A, q, area, 10 + x, 1) = 0
      wall() on "boundary"
    }
    report flow = maximum(abs(q))`);
  expect(reports.depths).toBeCloseTo(1.4, 12);
  expect(reports.flow).toBeLessThan(1e-12);
});
