import { existsSync } from "node:fs";
import katex from "katex";
import { expect, test } from "vitest";
import { drift, follow } from "../../../../test-support/evolve.ts";
import { fixture } from "../../../../test-support/files.ts";
import { valueAt } from "../../field/field.ts";
import { noteOf } from "../note.ts";
import { parseProgram } from "../syntax/parse.ts";
import { typesetProblems } from "../typeset.ts";

const { PI, abs, cos, exp, hypot, sqrt } = Math;
const FOLDER = "public/gallery";

const expectWithin = (found, wanted, share) => expect(abs(found / wanted - 1)).toBeLessThan(share);
const expectFalling = (values) => expect(values).toEqual(values.toSorted((a, b) => b - a));

/** The linear waves of a Gaussian between walls, at its middle after a time 1: a double cosine series. */
function basinSeries() {
  const modes = Array.from({ length: 12 }, (_, mode) => ({
    k: 2 * PI * mode,
    share: (mode === 0 ? 1 : 2) * sqrt(0.02 * PI) * exp(-0.02 * (PI * mode) ** 2),
  }));
  return modes.flatMap((a) => modes.map((b) => a.share * b.share * cos(2 * hypot(a.k, b.k)))).reduce((a, b) => a + b);
}

/** For each example: its settings, and what must hold. `accuracy.slow.test.ts` has Trixi.jl's values. */
const CHECKS = {
  advection: [
    { n: 18 },
    ({ reports }) => {
      expectWithin(reports.mass, PI / 120 + 1 / 9, 1e-5);
      expectWithin(reports.summit, 1, 0.01);
    },
  ],
  burgers: [
    {},
    ({ reports, histories }) => {
      // Along its characteristic, w = u - 1/2 solves w = cos(πw).
      const w = reports.behind_shock - 0.5;
      expect(w).toBeCloseTo(cos(PI * w), 6);
      expect(drift(histories.mass)).toBeLessThan(1e-12);
      expect(drift(histories.entropy.slice(0, 20))).toBeLessThan(1e-6);
      expectFalling(histories.entropy.slice(40));
    },
  ],
  sod: [
    {},
    ({ reports, frames }) => {
      const exact = frames.at(-1).fields.find(({ name }) => name === "exact");
      // Toro's table.
      for (const [x, density] of [
        [0.2, 1],
        [0.6, 0.42632],
        [0.84, 0.26557],
        [0.86, 0.125],
      ]) {
        expect(valueAt(exact, [x, 0, 0])).toBeCloseTo(density, 4);
      }
      expectWithin(reports.plateau, 0.30313, 2e-3);
      expect(reports.error).toBeLessThan(0.003);
    },
  ],
  "euler-convergence": [{ n: 4, degree: 5 }, ({ reports }) => expect(reports.l2_density).toBeLessThan(1e-5)],
  "kelvin-helmholtz": [
    { n: 8, T: 4 },
    ({ histories }) => {
      expect(drift(histories.mass)).toBeLessThan(1e-12);
      expect(histories.total_entropy.at(-1)).toBeLessThan(histories.total_entropy[0]);
    },
  ],
  "double-mach": [
    { n: 12 },
    ({ histories, frames }) => {
      const density = (x, y) => valueAt(frames.at(-1).fields[0], [x, y, 0]);
      const incident = (y) => 1 / 6 + (y + 4) / sqrt(3);
      expect(Math.min(...histories.least_density, ...histories.least_pressure)).toBeGreaterThan(0);
      // Above the triple point the shock is where it would be alone. Below, the Mach stem is well ahead of it.
      expectWithin(density(incident(0.8) - 0.2, 0.8), 8, 0.05);
      expectWithin(density(incident(0.8) + 0.2, 0.8), 1.4, 1e-4);
      expect(density(incident(0.1) + 0.15, 0.1)).toBeGreaterThan(6);
      // The jet is gas that two shocks have compressed, under the gas that the stem alone has.
      expect(density(2.45, 0.02)).toBeGreaterThan(1.2 * density(2.62, 0.2));
    },
  ],
  "water-pulse": [
    { n: 14, height: 0.001 },
    ({ reports, shown }) => {
      expectWithin(reports.middle, 0.001 * basinSeries(), 0.01);
      expectWithin(reports.volume, 4 + 0.001 * 0.02 * PI, 1e-9);
      expect(valueAt(shown[1].subject, [1, 0, 0])).toBeCloseTo(reports.level, 14);
    },
  ],
  "dam-break": [
    { n: 6 },
    ({ histories, frames }) => {
      expect(drift(histories.volume) / histories.volume[0]).toBeLessThan(1e-12);
      expect(Math.max(...histories.wet_area)).toBeGreaterThan(150);
      expect(Math.min(...frames.map(({ fields }) => Math.min(...fields[0].values)))).toBeGreaterThan(-1e-15);
    },
  ],
  artery: [
    { n: 40, peak: 0.01, friction: 0, stiffening: 1 },
    ({ reports }) => {
      // Joukowsky's pressure, at the speed of Moens and Korteweg.
      const speed = sqrt((4e6 * 0.05) / (2 * 1.06 * 0.5 * (1 - 0.25 ** 2)));
      expectWithin(reports.highest, (1.06 * speed * 0.01) / (PI * 0.25) / 1333.22, 5e-3);
    },
  ],
  "two-stream": [
    {},
    ({ reports, histories }) => {
      // The grid weakens the field by about (k Δx)²/4 = 0.24 %. Trapping begins after t = 12.
      expectWithin(reports.growth_rate, 1 / sqrt(8), 0.003);
      const logAmplitude = (time) => Math.log(histories.mode_energy[4 * time]) / 2;
      for (let from = 0; from <= 10; from++) {
        for (let until = from + 2; until <= 12; until++)
          expectWithin((logAmplitude(until) - logAmplitude(from)) / (until - from), 1 / sqrt(8), 0.005);
      }
      expect(drift(histories.total_energy) / reports.total_energy).toBeLessThan(0.01);
    },
  ],
};

const entries = JSON.parse(fixture("index.json", FOLDER))
  .flatMap((section) => section.entries)
  .map((entry) => ({ ...entry, text: String(fixture(`${entry.name}.wf`, FOLDER)) }))
  .filter(({ text }) => /^evolve /m.test(text));

test.each(entries)(
  "$name does what theory says, and has a note, a view and a thumbnail",
  async ({ name, title, text }) => {
    const [settings, check] = CHECKS[name];
    const result = await follow(text, { settings, warn: expect.unreachable });
    check(result);
    expect(result.shown).not.toHaveLength(0);
    expect(noteOf(text)).toEqual({ title, paragraphs: [expect.any(String)] });
    for (const line of typesetProblems(parseProgram(text)).flat()) katex.renderToString(line, { strict: false });
    expect(existsSync(`${FOLDER}/${name}.webp`)).toBe(true);
  },
);
