import { describe, expect, test } from "vitest";
import { reportsOf } from "../../../test-support/problems.ts";
import { CELL_TYPES, CELLS } from "../element/cell.ts";

const HEAD = `
param cell = "edge"
param k = 1
param n = 2
omega = grid(cell, n)
exact = sin(1.5*x + 0.4)*exp(0.8*y)*cos(1.2*z - 0.3)
f = -div(grad(exact))
`;

const LAGRANGE = `${HEAD}
solve u in space(omega, "P{k}") for v (solver = "direct") {
  integrate(dot(grad(u), grad(v))) = integrate(f*v, order = 2*k + 2)
  u = exact on "boundary"
}
report error = sqrt(integrate((u - exact)^2, order = 2*k + 3))`;

const MIXED = `${HEAD}
solve sigma in space(omega, "RT{k}"), u in space(omega, "P{k}d") for tau, v {
  integrate(dot(sigma, tau) + u*div(tau)) = integrate("boundary", exact*dot(tau, normal()), order = 2*k + 4)
  integrate(div(sigma)*v) = integrate(-f*v, order = 2*k + 4)
  dot(sigma, normal()) = dot(grad(exact), normal()) on "left"
}
report error = sqrt(integrate(norm(sigma - grad(exact))^2, order = 2*k + 4))`;

async function observedOrder(text, cell, k, [coarse, fine]) {
  const errorOn = async (n) => (await reportsOf(text, { cell, k, n })).error;
  return Math.log((await errorOn(coarse)) / (await errorOn(fine))) / Math.log(fine / coarse);
}

describe.each(CELL_TYPES.slice(1))("on a %s", (cell) => {
  const sizes = CELLS[cell].dimension === 3 ? [3, 4] : [6, 12];

  test.each([1, 2, 3, 4])("P%i has order k + 1 in L2", async (k) => {
    expect(Math.abs((await observedOrder(LAGRANGE, cell, k, sizes)) - (k + 1))).toBeLessThan(0.07);
  });

  test.each([0, 1, 2])("the flux in RT%i has at least order k + 1", async (k) => {
    expect(await observedOrder(MIXED, cell, k, CELLS[cell].dimension === 3 ? [2, 3] : sizes)).toBeGreaterThan(k + 0.8);
  });
});
