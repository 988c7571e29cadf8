import { expect, test } from "vitest";
import { drift, follow } from "../../../../test-support/evolve.ts";
import { runText } from "../../../../test-support/problems.ts";
import { indices, sum } from "../../base/arrays.ts";
import { particlePositions } from "./cloud.ts";

const LINE = 'omega = grid("edge", 64, x = [0, 4*pi], periodic = "x")\nV = space(omega, "P1")\n';

test("displaced electrons have the potential of Poisson's equation, and swing at the plasma frequency", async () => {
  const { histories, reports } = await follow(`${LINE}
    e = particles(omega, 1024, displacement = 0.001*sin(x/2))
    evolve e in omega, phi in V for t (until = pi/2, frames = 2, step = 0.01) {
      species(e, charge = -2, mass = 3, density = 3)
      each frame {
        report amplitude = integrate(phi*cos(x/2))/(2*pi)
        report momentum = particle_mean(e, e)
      }
    }
    report level = mean(phi)`);
  // -φ'' = -q n ξ', and the frequency √(n q²/m) is 2.
  const shares = histories.amplitude.map((value) => value / (2 * 6 * 0.001));
  for (const [frame, share] of [1, 0, -1].entries()) expect(shares[frame]).toBeCloseTo(share, 2);
  expect(drift(histories.momentum)).toBeLessThan(1e-15);
  expect(reports.level).toBeCloseTo(0, 14);
});

/**
 * Prony's method, by least squares: samples of exp(γt) cos(ωt + c) that are τ apart satisfy
 * next = 2 exp(γτ) cos(ωτ) middle - exp(2γτ) previous.
 */
function dampedWave(samples, spacing) {
  const [previous, middle, next] = [samples.slice(0, -2), samples.slice(1, -1), samples.slice(2)];
  const inner = (a, b) => sum(a.map((value, at) => value * b[at]));
  const determinant = inner(middle, middle) * inner(previous, previous) - inner(middle, previous) ** 2;
  const weightOf = (own, other) =>
    (inner(own, next) * inner(other, other) - inner(other, next) * inner(own, other)) / determinant;
  const factor = Math.sqrt(-weightOf(previous, middle));
  return {
    rate: Math.log(factor) / spacing,
    frequency: Math.acos(weightOf(middle, previous) / (2 * factor)) / spacing,
  };
}

test("a warm plasma damps a wave at Landau's rate, in any window", async () => {
  // Cold beams with Maxwell's weights have no noise, and act as a continuum until t = 2π/(k Δv) = 50. With a count that
  // is twice an odd number, their particles seldom repeat their places in the cells, which would alias the wave.
  const beams = indices(41).map((index) => ({ name: `beam${index}`, velocity: (index - 20) / 4 }));
  const lines = (line) => beams.map(line).join("\n");
  const { histories } = await follow(`${LINE}
    ${lines(({ name, velocity }) => `${name} = particles(omega, 1002, ${velocity}, displacement = 1e-3*sin(x/2))`)}
    evolve ${beams.map(({ name }) => `${name} in omega`)}, phi in V for t (until = 20, frames = 40) {
      ${lines(({ name, velocity }) => `species(${name}, density = exp(-(${velocity})^2/2)/sqrt(2*pi)/4)`)}
      each frame { report amplitude = integrate(phi*cos(x/2)) }
    }`);
  // By t = 4 the other roots of the dispersion relation have died away.
  for (const [from, until] of [
    [4, 10],
    [6, 14],
    [12, 20],
    [4, 20],
  ]) {
    const { rate, frequency } = dampedWave(histories.amplitude.slice(2 * from, 2 * until + 1), 0.5);
    expect(Math.abs(frequency / 1.415662 - 1), `from ${from} to ${until}`).toBeLessThan(0.002);
    expect(Math.abs(rate / -0.153359 - 1), `from ${from} to ${until}`).toBeLessThan(0.01);
  }
});

test.each(['grid("edge", 4)', 'grid("quadrangle", 2)'])(
  "a spread on %s is normal, quiet, and independent of the place",
  async (mesh) => {
    const { reports } = await follow(`e = particles(${mesh}, 10000, value = 3, spread = 2)
      v = (e - 3)/2
      report middle = particle_mean(e, v)
      report variance = particle_mean(e, v^2)
      report characteristic = particle_mean(e, cos(2*v))
      report with_x = particle_mean(e, v*cos(2*pi*x))
      report with_y = particle_mean(e, v*cos(2*pi*y))
      report streamed = particle_mean(e, cos(2*pi*x + 3*v))`);
    expect([reports.middle, reports.variance]).toEqual([expect.closeTo(0, 12), expect.closeTo(1, 12)]);
    expect(reports.characteristic).toBeCloseTo(Math.exp(-2), 4);
    // Random deviates would leave 0.007 in each.
    for (const name of ["with_x", "with_y", "streamed"]) expect(Math.abs(reports[name]), name).toBeLessThan(0.002);
  },
);

const SQUARE = 'omega = grid("triangle", 8, x = [-1, 1], y = [-1, 1])\n';

test("particles fill their region evenly", async () => {
  const { reports } = await follow(`${SQUARE}
    dust = particles(omega, 1000, value = x^2 + y^2, where = x^2 + y^2 < 0.25)
    report count = cells(mesh(dust))
    report farthest = max(dust)
    report middle = particle_mean(dust, dust)`);
  expect(reports.count).toBe(1000);
  expect(reports.farthest).toBeLessThan(0.25);
  expect(reports.middle).toBeCloseTo(0.125, 2);
});

test.each([
  ["a formula in time", "2*t*[-y, x]/(pi/2)"],
  [
    "a field of another mesh",
    'interpolate(space(grid("quadrangle", 3, x = [-1, 1], y = [-1, 1]), "P1", "vector"), [-y, x])',
  ],
])("tracers go a quarter turn in %s, and keep their values", async (_, velocity) => {
  const { reports } = await follow(`${SQUARE}
    dust = particles(omega, 30, value = x, where = x^2 + y^2 < 0.8)
    evolve dust in omega for t (until = pi/2) { tracers(dust, ${velocity}) }
    report count = cells(mesh(dust))
    report error = particle_mean(dust, abs(y - dust))`);
  expect(reports.count).toBe(30);
  expect(reports.error).toBeLessThan(1e-5);
});

test("tracers follow a branch between its frames", async () => {
  const { frames } = await follow(`${SQUARE}
    W = space(omega, "P1", "vector")
    for t in [0, 1, 3] {
      u = interpolate(W, [0.1*t, 0])
      record t: u
    }`);
  const field = async (frame) => frames[frame].fields[0];
  const load = async () => ({ kind: "branch", parameter: "t", marks: ["u"], values: [0, 1, 3], field });
  const { reports } = await runText(
    `${SQUARE}
    dust = particles(omega, 10, value = x, where = x < 0)
    evolve dust in omega for t (until = 4) { tracers(dust, replay("flow.branch", t)) }
    report moved = particle_mean(dust, x - dust)`,
    { load },
  );
  expect(reports.moved).toBeCloseTo(0.05 * 3 ** 2 + 0.3, 12);
});

test("tracers go round a period, and leave through a boundary", async () => {
  const { frames } = await follow(`omega = grid("quadrangle", 4, periodic = "x")
    dust = particles(omega, 200, value = x)
    evolve dust in omega for t (until = 1.5, frames = 3) {
      tracers(dust, [2, 1])
      each frame { record t: dust }
    }`);
  const [, half, , end] = frames.map(({ fields }) => fields[0]);
  expect(Math.abs(half.values.length - 100)).toBeLessThan(4);
  for (const [index, value] of half.values.entries()) expect(particlePositions(half)[2 * index]).toBeCloseTo(value, 12);
  expect(end.values).toHaveLength(0);
});

test("tracers follow the velocity of a conservation law, step by step", async () => {
  const { reports } = await follow(`omega = grid("quadrangle", 2, periodic = ["x", "y"])
    dust = particles(omega, 5, value = x, where = x < 0.4)
    v = 0
    last = 0
    evolve v in space(omega, "P1d", "vector") for t (until = 1) {
      ddt(v) = [1, 0]
      each step {
        if t > last { evolve dust in omega for s (from = last, until = t, step = 1) { tracers(dust, (v + before)/2) } }
        before = v
        last = t
      }
    }
    report moved = particle_mean(dust, x - dust)`);
  expect(reports.moved).toBeCloseTo(0.5, 12);
});
