import fc from "fast-check";
import { expect, test } from "vitest";
import { valueAtFraction } from "../figure/axis-scale.ts";
import { linearTicks, logTicks } from "../figure/ticks.ts";
import { colourScale, levelFractions } from "./colour-scale.ts";
import { DEFAULT_VIEW } from "./options.ts";

const scaleOf = (min, max, view = {}, smallestPositive = 1e-3) =>
  colourScale({ min, max, smallestPositive }, { ...DEFAULT_VIEW, ...view });
const levelsOf = (scale) =>
  levelFractions(scale.levels).map((fraction) => Number(valueAtFraction(scale, fraction).toFixed(9)) + 0);

test.each([
  [0, 1, ["0.0", "0.2", "0.4", "0.6", "0.8", "1.0"]],
  [-3e-7, 4e-7, ["−3e−7", "−2e−7", "−1e−7", "0", "1e−7", "2e−7", "3e−7", "4e−7"]],
  [101324.999, 101325.001, ["101324.9990", "101324.9995", "101325.0000", "101325.0005", "101325.0010"]],
  [5e6, 5e6 + 4, ["5000000", "5000001", "5000002", "5000003", "5000004"]],
  [0, 2.1e8, ["0", "0.5e8", "1.0e8", "1.5e8", "2.0e8"]],
])("the ticks from %d to %d are round and written alike", (low, high, labels) => {
  expect(linearTicks(low, high, 5).labels).toEqual(labels);
});

test("a tick's label is its value, on any range", () => {
  const property = fc.property(
    fc.integer({ min: -40, max: 40 }),
    fc.integer({ min: -11, max: 1 }),
    fc.integer({ min: -999, max: 999 }),
    (size, width, digits) => {
      const low = digits * 10 ** size;
      const span = 370 * 10 ** (size + width);
      const { values, labels, offset = "0" } = linearTicks(low, low + span, 6);
      const read = (text) => Number(text.replaceAll("−", "-").replace("+ ", ""));
      expect(new Set(labels).size).toBeGreaterThanOrEqual(3);
      for (const [at, value] of values.entries())
        expect(Math.abs(read(labels[at]) + read(offset) - value)).toBeLessThan(1e-14 * (Math.abs(value) + span));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("isolines are round by default, counted on request, and split at zero on request", () => {
  expect(levelsOf(scaleOf(-0.13, 0.95))).toEqual([-0.1, 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]);
  expect(levelsOf(scaleOf(0, 1, { isolines: 3 }))).toEqual([0.25, 0.5, 0.75]);
  expect(levelsOf(scaleOf(-9, 0.3, { isolines: 5, negativeIsolines: 2 }))).toEqual([-6, -3, 0, 0.1, 0.2]);
});

test("a diverging scale is centred on zero, and a logarithmic one survives zeros and undershoot", () => {
  expect(scaleOf(-1, 3, { colourMap: "diverging" })).toMatchObject({ low: -3, high: 3 });
  expect(scaleOf(-0.1, 10, { log: true })).toMatchObject({ low: 1e-3, high: 10, log: true });
  expect(scaleOf(-2, 0, { log: true })).toMatchObject({ low: -2, high: 0, log: false });
  expect(logTicks(1e-3, 10, 5).labels).toEqual(["0.001", "0.01", "0.1", "1", "10"]);
});

test.each([
  [7, 7, {}],
  [0, 0, {}],
  [Infinity, -Infinity, {}],
  [0, 1, { min: 5 }],
  [0, 1, { max: -5 }],
  [0, 1, { min: 2, max: 2 }],
])("the scale for %d to %d with %j still has two ends", (min, max, view) => {
  const { low, high } = scaleOf(min, max, view);
  expect(high - low).toBeGreaterThan(0);
});
