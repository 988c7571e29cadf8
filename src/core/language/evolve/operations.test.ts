import { expect, test } from "vitest";
import { spaces } from "../../../../test-support/evolve.ts";
import { errorFrom } from "../../../../test-support/expectations.ts";
import { reportsOf } from "../../../../test-support/problems.ts";

const LINE = spaces('grid("edge", 2, periodic = "x")', 0);

/** `a` is a field with a constant value, so the expression is compiled and not folded. */
const inForm = (expression, value) => `${LINE}
  a = interpolate(V, ${value})
  report result = integrate(omega, ${expression})`;

/** `a` is an unknown that stays as it is, so `u` gains the value of the expression in unit time. */
const inLaw = (expression, value) => `${LINE}
  a = ${value}
  u = 0
  evolve a in V, u in V for t (until = 1) {
    ddt(a) = 0
    ddt(u) = ${expression}
  }
  report result = u(0.25)`;

test.each([
  ["log(a)", 3, Math.log(3)],
  ["log(a)", 1e-310, -310 * Math.LN10],
  ["1 + 1/log(1/a)", 0, 1],
  ["1 + exp(log(a))", 0, 1],
  ["min(a, 2) + max(a, 2)", -3, -1],
  ["if(a < 0, 7, sqrt(a))", -4, 7],
  ["floor(a)*sign(a) + abs(a)", -2.5, 5.5],
  ["a^1.5 + atan2(a, a)", 4, 8 + Math.PI / 4],
  ["sin(a)^2 + cos(a)^2 + cosh(a) - sinh(a)", 0.7, 1 + Math.exp(-0.7)],
])("%s at a = %s has the same value in a form and in a law", async (expression, value, expected) => {
  for (const problem of [inForm, inLaw]) {
    const { result } = await reportsOf(problem(expression, value));
    expect(result / expected).toBeCloseTo(1, 13);
  }
});

test.each(["min(1, sqrt(a))", "min(sqrt(a), 1)", "max(1, log(a))", "max(log(a), 1)"])(
  "%s at a negative a is an error in a form and in a law",
  async (expression) => {
    for (const problem of [inForm, inLaw]) {
      expect((await errorFrom(reportsOf(problem(expression, -1)))).message).toMatch(/NaN/);
    }
  },
);

test("the limiter takes a quantity that is NaN at a node as not positive, and keeps the mean", async () => {
  const { least, mass } = await reportsOf(`${spaces('grid("edge", 1)', 1)}
    u = 4*x - 1
    evolve u in V for t (until = 1) {
      ddt(u) = 0
      keep_positive(sqrt(u))
      outflow() on "boundary"
    }
    report least = minimum(u)
    report mass = integrate(omega, u)`);
  expect(least).toBeGreaterThan(0);
  expect(mass).toBeCloseTo(1, 13);
});
