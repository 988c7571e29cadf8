import { expect } from "vitest";
import { serializeError } from "../src/core/base/errors.ts";

export function errorFrom(promise) {
  return promise.then(() => expect.unreachable("It should have failed."), serializeError);
}

/** Every entry of `expected` must be in `actual`, numbers to a relative tolerance that may be given by key. */
export function expectSubset(actual, expected, tolerances = {}, tolerance = 1e-9, path = "") {
  if (typeof expected === "number") {
    // JSON writes NaN as null, which arithmetic would take for 0.
    expect(actual, path).toBeTypeOf("number");
    expect(Math.abs(actual - expected), path).toBeLessThanOrEqual(tolerance * Math.max(Math.abs(expected), 1e-3));
  } else if (typeof expected === "object") {
    if (Array.isArray(expected)) expect(actual, path).toHaveLength(expected.length);
    for (const [key, value] of Object.entries(expected)) {
      expectSubset(actual[key], value, tolerances, tolerances[key] ?? tolerance, `${path}.${key}`);
    }
  } else expect(actual, path).toBe(expected);
}
