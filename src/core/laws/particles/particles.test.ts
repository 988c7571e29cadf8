import { expect, test } from "vitest";
import { drift, follow } from "../../../../fixtures/evolve.ts";
import { runText } from "../../../../fixtures/support.ts";
import { positionsOf } from "./cloud.ts";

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

test("a warm plasma damps a wave at Landau's rate", async () => {
  const { histories } = await follow(`${LINE}
    e = particles(omega, 16384, spread = 1, displacement = 0.1*sin(x/2))
    report temperature = particle_mean(e, e^2)
    evolve e in omega, phi in V for t (until = 8, frames = 80) {
      species(e)
      each frame { report amplitude = abs(integrate(phi*cos(x/2))) }
    }`);
  const { amplitude, temperature } = histories;
  const peaks = [...amplitude.keys()].filter((at) => amplitude[at] > Math.max(amplitude[at - 1], amplitude[at + 1]));
  const duration = 0.1 * (peaks[2] - peaks[0]);
  expect(temperature[0]).toBeCloseTo(1, 12);
  expect((2 * Math.PI) / duration).toBeCloseTo(1.4157, 1);
  expect(Math.log(amplitude[peaks[2]] / amplitude[peaks[0]]) / duration).toBeCloseTo(-0.1534, 1);
});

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
  for (const [index, value] of half.values.entries()) expect(positionsOf(half)[2 * index]).toBeCloseTo(value, 12);
  expect(end.values).toHaveLength(0);
});

test("tracers ride a conservation law, step by step", async () => {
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
