import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { errorFrom } from "../../../test-support/expectations.ts";
import { reportsOf } from "../../../test-support/problems.ts";
import { analyse } from "./convergence.ts";
import { guessResolutionKind } from "./resolution.ts";
import { verdictOf } from "./verdict.ts";

const study = (settings, values, assumptions, meaning = "spacing") =>
  analyse(
    { name: "f", parameter: "h", meaning, settings, values: Array.isArray(values) ? values : settings.map(values) },
    assumptions,
  );

test("NASA's example is matched to every printed digit", () => {
  const result = study([1, 2, 4], [0.9705, 0.96854, 0.96178], { wantedGci: 0.001 });
  const printed = {
    order: "1.786170",
    extrapolated: "0.971300",
    approximateError: "0.002020",
    extrapolatedError: "0.000824",
    gciFine: "0.001031",
    gciCoarse: "0.003555",
    asymptoticRatio: "0.997980",
    needed: "0.983146",
  };
  for (const [key, text] of Object.entries(printed)) expect(result[key].toFixed(6), key).toBe(text);
});

test("a power law is recovered from any ratios, in any order", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(
    between(0.3, 6),
    between(1.1, 4),
    between(1.1, 4),
    fc.boolean(),
    (order, inner, outer, swings) => {
      const sign = swings ? -1 : 1;
      const spacings = [0.1 * inner, 0.1, 0.1 * inner * outer];
      const result = study(spacings, (h, at) => 2 + (at === 0 ? sign : 1) * h ** order);
      expect(result.order).toBeCloseTo(order, 6);
      expect(result.behaviour).toBe(swings ? "oscillating" : "monotone");
      if (!swings) expect(result.extrapolated).toBeCloseTo(2, 6);
    },
  );
  fc.assert(property, { seed: 1 });
});

test("two levels take an assumed order and a safety factor of 3", () => {
  const result = study([0.2, 0.1], (h) => 1 + h * h, { order: 2 });
  expect(result.extrapolated).toBeCloseTo(1, 12);
  expect(result.gciFine).toBeCloseTo((3 * 0.01) / 1.01, 12);
});

test("an error that falls exponentially with the degree has its factor", () => {
  const result = study([1, 2, 3, 4], (k) => 3 * 10 ** -k, {}, "degree");
  expect(verdictOf(result)).toMatchObject({ tone: "good", headline: "Converges by a factor of 10 for each degree" });
});

const HALVED = [0.4, 0.2, 0.1, 0.05];

test.each([
  [HALVED, (h) => 1 + h * h, {}, "good", /order 2. The rate has settled.* needs h = 0.0283/],
  [HALVED, (h) => h ** 3, {}, "good", /order 3.* tends to 0/],
  [HALVED.slice(1), (h) => 1 + h * h, {}, "doubtful", /fit some order/],
  [HALVED, (h) => 1 + h, { order: 2 }, "doubtful", /expected order is 2/],
  [HALVED, (h) => 1 + h + 40 * h ** 4, {}, "doubtful", /not settled/],
  [HALVED, (h) => 1 + h * h, { exact: 1.1 }, "bad", /another value/],
  [HALVED, (h) => 1 / h, {}, "bad", /Diverges/],
  [HALVED, Math.log, {}, "bad", /Diverges/],
  [HALVED, [1, 2, 1, 2], {}, "bad", /Diverges/],
  [HALVED, [1.4, 0.8, 1.1, 0.95], {}, "doubtful", /Oscillates.*0.8 and 1.1/],
  [HALVED, [3, 3, 3, 3], {}, "good", /round-off/],
  [HALVED, [2e-16, 9e-16, 4e-15, 2e-14], {}, "good", /round-off.*really that small in its unit/],
  [HALVED, [1.001, 1 + 1e-11, 1 - 2e-11, 1 + 3e-11], {}, "good", /round-off/],
  [HALVED, [3, 3, 3, 3], { exact: 4 }, "bad", /another value/],
  [[0.2, 0.1], [1, 2], {}, "doubtful", /no order/],
  [[0.2, 0.1], [1.04, 1.01], { exact: 1 }, "doubtful", /order 2/],
])("verdict %#: %j", (settings, values, assumptions, tone, words) => {
  const verdict = verdictOf(study(settings, values, assumptions));
  expect(`${verdict.headline}. ${verdict.details}`).toMatch(words);
  expect(verdict.tone).toBe(tone);
});

test("the kind of resolution that a param sets is guessed from its name and values", () => {
  const guesses = [
    ["n", [8, 16]],
    ["h", [1, 2]],
    ["dt", [0.1, 0.05]],
    ["k", [1, 2]],
    ["times", [0, 1]],
    ["k", [0.1, 0.05]],
  ];
  expect(guesses.map((guess) => guessResolutionKind(...guess))).toEqual([
    "count",
    "spacing",
    "spacing",
    "degree",
    "halvings",
    "spacing",
  ]);
});

describe("plateau", () => {
  const stepsOf = async (formula, options) =>
    (
      await reportsOf(
        `for i in 1..200 {\n report f = ${formula}\n report steps = i\n if plateau(f, ${options}) { break }\n}`,
      )
    ).steps;

  // Over a window of 3, the spread of 2^-i is 3 · 2^-i.
  test.each([
    ["2^-i", "3, atol = 1e-3", 12],
    ["1000 + 2^-i", "3, rtol = 1e-6", 12],
    ["2^-i", "3, atol = 1e-3, patience = 4", 15],
    ["1", "3, delay = 20", 23],
    ["1 + 0.01*(-1)^i", "4, atol = 0.005", 200],
  ])("%s with %s stops at step %i", async (formula, options, steps) => {
    expect(await stepsOf(formula, options)).toBe(steps);
  });

  test("smoothing finds a plateau under noise", async () => {
    expect(await stepsOf("1 + 0.01*(-1)^i", "4, atol = 0.005, smoothing = 0.8")).toBeLessThan(15);
  });

  test("it needs a report", async () => {
    expect((await errorFrom(reportsOf("a = 1\nb = plateau(a)"))).message).toContain("needs the name of a report");
  });
});
