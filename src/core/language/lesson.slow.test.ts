import { readdirSync } from "node:fs";
import katex from "katex";
import { describe, expect, test } from "vitest";
import { fixture } from "../../../test-support/files.ts";
import { reportsOf, runText } from "../../../test-support/problems.ts";
import { stepsOf } from "./lesson.ts";

const { PI, cos, exp, log2, sin, tanh } = Math;
const FOLDER = "public/lessons";

const exactly = (measured, theory) => expect(measured).toBeCloseTo(theory, 7);
const within = (share, measured, theory) => expect(Math.abs(measured / theory - 1)).toBeLessThan(share);
const orderOf = (runs, report) => log2(runs.at(-2)[report] / runs.at(-1)[report]);

/** Δt times the eigenvalue of sin(mπx) on n cells, with a lumped mass. */
const decay = (r, n, m = n - 1) => 4 * r * sin((m * PI) / (2 * n)) ** 2;
const thetaFactor = (theta, rate) => (1 - (1 - theta) * rate) / (1 + theta * rate);
const sineOverExact = (theta) => thetaFactor(theta, decay(10, 20, 1)) ** 12 / exp((-12 * 10 * PI ** 2) / 20 ** 2);

/** Fourier's series for the integral of u, where -Δu = 1 on the unit square. */
const PIPE_FLOW = Array.from({ length: 100 }, (_, at) => 2 * at + 1).reduce(
  (flow, m) => flow - (16 * tanh((m * PI) / 2)) / (m * PI) ** 5,
  1 / 12,
);

/**
 * A check for each step. It gets the reports as the step opens, and those after each value of its trial.
 * `says(number, theory, measured)` holds a number of the text to theory, and theory to the run.
 */
const CHECKS = {
  hats: [
    ({ after, says }) => says("1.5", (2 + 1) / 2, after.at_three_eighths),
    ({ before, after, says }) => {
      says("16", 2 * 8, before.entry);
      says("-8", -8, after.entry);
    },
    ({ before, after, says }) => {
      says("13", 3 * 5 - 2, before.not_zero);
      says("31", 3 * 11 - 2, after.not_zero);
    },
    ({ after, says }) => says("1", sin(PI / 2), after.middle),
    ({ before, after, says }) => {
      for (const { diagonal, neighbour } of [before, after]) {
        says("4", 4, diagonal);
        says("-1", -1, neighbour);
      }
    },
  ],
  boundaries: [
    ({ before, after, says }) => {
      const middle = (g) => 0.5 * (1 - 0.5) + g * 0.5;
      says("0.25", middle(0), before.middle);
      says("0.75", middle(1), after.middle);
    },
    ({ after, says }) => {
      says("1", 2 * 1 - 1 ** 2, after.end_value);
      exactly(after.end_slope, 0);
    },
    ({ before, after, says }) => {
      says("0.25", 1 / 4, before.end_slope);
      says("0.125", 1 / 8, after.end_slope);
    },
    ({ before, after, says }) => {
      says("0.5", 1 / (1 + 1), before.end_value);
      says("0.000999", 1 / (1 + 1000), after.end_value);
      within(0.01, after.heat_lost, 2 * before.heat_lost);
    },
    ({ before, after, says }) => {
      says("0.1", 1 / (PI ** 2 + 0.01), before.spread / 2, 1e-3);
      says("10", 0.1 / 0.01, after.average);
      exactly(after.spread, before.spread);
    },
  ],
  convergence: [
    ({ before, after, says }) => says("4", 2 ** 2, before.error / after.error, 0.03),
    ({ runs, says }) => says("1", 1, orderOf(runs, "gradient_error"), 0.01),
    async ({ before, runs, says, steps }) => {
      says("4", 3 + 1, orderOf(runs, "error"), 0.02);
      within(0.1, (await reportsOf(steps[0].problem)).error / before.error, 60);
    },
    async ({ runs, says, rerun }) => {
      says("2", 2, orderOf(runs, "error"), 0.05);
      const curved = [await rerun({ n: 6, cell_order: 2 }), await rerun({ n: 12, cell_order: 2 })];
      says("3", 2 + 1, orderOf(curved, "error"), 0.1);
    },
    ({ runs, says }) => {
      const [coarse, middle, fine] = runs.map(({ flow }) => flow);
      const gain = (middle - coarse) / (fine - middle);
      const extrapolated = fine + (fine - middle) / (gain - 1);
      says("0.0351443", PIPE_FLOW);
      says("0.3", 100 * (1 - fine / PIPE_FLOW));
      says("0.03515", extrapolated);
      says("2", 2, log2(gain), 0.03);
      expect(Math.abs(extrapolated - PIPE_FLOW)).toBeLessThan((PIPE_FLOW - fine) / 10);
    },
  ],
  stokes: [
    ({ before, after, says }) => {
      for (const { drop } of [before, after]) says("8", 2 * 4, drop);
    },
    ({ before, after, says }) => {
      says("242", 2 * (12 - 1) ** 2);
      says("288", 2 * 12 ** 2);
      within(0.01, before.strength, 1);
      expect(Math.abs(after.strength)).toBeLessThan(1e-4);
    },
    async ({ before, after, rerun }) => {
      expect(before.beta).toSatisfy((beta) => beta > 0.5 && beta < 1);
      exactly(after.beta, 0);
      expect((await rerun({ pressure: "three colours", velocity: "P1b" })).beta).toBeGreaterThan(0.3);
    },
    ({ before, after, says }) => {
      expect(before.pressure_error).toBeLessThan(0.01);
      says("4", 100 * after.velocity_error);
      expect(after.pressure_error).toBeGreaterThan(1);
    },
    async ({ before, after, rerun }) => {
      expect(after.velocity_error).toBeLessThan(before.velocity_error);
      expect(after.pressure_error).toBeLessThan(before.pressure_error / 20);
      within(0.15, (await rerun({ delta: 0.1, n: 8 })).velocity_error / after.velocity_error, 2 ** 2);
      expect((await rerun({ delta: 100 })).velocity_error).toBeGreaterThan(1.5 * after.velocity_error);
    },
  ],
  stability: [
    ({ before, after, says }) => {
      says("-0.79", 1 - decay(0.45, 20), before.zigzag_factor);
      says("-1.19", 1 - decay(0.55, 20), after.zigzag_factor);
    },
    ({ after, says }) => {
      says("0.576", 0.001 * 24 ** 2, after.r);
      says("-1.29", 1 - decay(0.576, 24), after.zigzag_factor);
    },
    ({ after, says }) => says("-1.36", 1 - (3 * decay(0.2, 20)) / (2 + cos((19 * PI) / 20)), after.zigzag_factor),
    ({ after, says }) => {
      says("0.025", thetaFactor(1, decay(10, 20)), after.zigzag_factor);
      says("1.38", sineOverExact(1), after.middle_over_exact);
    },
    ({ after, says }) => {
      says("-0.90", thetaFactor(0.5, decay(10, 20)), after.zigzag_factor);
      says("0.99", sineOverExact(0.5), after.sine_over_exact);
    },
  ],
  adaptation: [
    ({ before, after, says }) => says("1.26", 2 ** (1 / 3), after.largest / before.largest, 0.01),
    async ({ runs, says, rerun }) => {
      says("0.67", 2 / 3, orderOf(runs, "gradient_error"), 0.007);
      const cubic = [await rerun({ k: 3, level: 1 }), await rerun({ k: 3, level: 2 })];
      within(0.01, orderOf(cubic, "gradient_error"), 2 / 3);
    },
    ({ before, after }) => {
      exactly(before.per_cent_of_area / after.per_cent_of_area, 16);
      expect(after.per_cent_of_sum).toBeGreaterThan(90);
      within(0.01, after.per_cent_of_sum, before.per_cent_of_sum);
    },
    ({ before, after }) => {
      within(0.1, before.rate, 1 / 3);
      expect(after.rate).toSatisfy((rate) => rate > 0.95 && rate < 1.3);
      within(0.1, after.unknowns, before.unknowns);
      within(0.35, before.gradient_error / after.gradient_error, 10);
    },
  ],
};

test("every lesson is checked", () => {
  expect(
    Object.keys(CHECKS)
      .map((name) => `${name}.md`)
      .sort(),
  ).toEqual(readdirSync(FOLDER).sort());
});

describe.each(Object.keys(CHECKS))("the lesson %s", (name) => {
  const steps = stepsOf(String(fixture(`${name}.md`, FOLDER)));

  test.each(steps)("is true in: $title", async (step) => {
    const { text, problem, question, answers, trial, explanation } = step;
    const prose = [...text, ...question, ...explanation].join("\n");
    const written = [prose, ...answers.map((answer) => answer.text)].join("\n");
    for (const [, tex] of written.matchAll(/\$\$?([^$]+)\$\$?/g)) katex.renderToString(tex);
    expect(answers.filter(({ isRight }) => isRight)).toHaveLength(1);

    const rerun = async (settings) => {
      const { reports, shown } = await runText(problem, { settings, warn: (message) => expect.unreachable(message) });
      expect(shown).toHaveLength(1);
      return reports;
    };
    const says = (number, theory, measured = theory, share = 1e-7) => {
      expect(prose).toMatch(new RegExp(`[$ ]${number.replace(".", "\\.")}\\$`));
      expect(theory.toFixed(number.split(".")[1]?.length ?? 0)).toBe(number);
      within(share, measured, theory);
    };
    const runs = [];
    for (const value of trial.values) runs.push(await rerun({ [trial.parameter]: value }));
    await CHECKS[name][steps.indexOf(step)]({ before: await rerun({}), after: runs[0], runs, steps, says, rerun });
  });
});
