import { expect, test } from "vitest";
import { errorFrom } from "../../../test-support/expectations.ts";
import { reportsOf, runText } from "../../../test-support/problems.ts";

const withFluxOn = (domain, options) => `omega = grid("triangle", 4, ${options})
solve s in space(omega, "RT1") for t {
  integrate(dot(s, t)) = 0
  dot(s, normal()) = 1 on "${domain}"
}
report left = integrate("left", dot(s, normal()))
report right = integrate("right", dot(s, normal()))`;

test.each([
  ["left", 1],
  ["right", -1],
])("a flux that is fixed on the %s end of a seam enters at the other end", async (domain, left) => {
  const reports = await reportsOf(withFluxOn(domain, 'periodic = ["x"]'));
  expect(reports).toEqual({ left: expect.closeTo(left, 12), right: expect.closeTo(-left, 12) });
});

test.each([
  ["west", "region = true"],
  ["left_bottom", "corner = true"],
])("a flux cannot be fixed on %s", async (domain, options) => {
  expect((await errorFrom(runText(withFluxOn(domain, options)))).message).toMatch(/only on sides/);
});
