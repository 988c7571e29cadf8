import { expect, test } from "vitest";
import { errorFrom } from "../../../test-support/expectations.ts";
import { reportsOf, runText } from "../../../test-support/problems.ts";

const { PI } = Math;

const weighted = (
  weight,
  { conditions = 'u = 0 on "boundary"', stiffness = "", count = 2, mesh = '"edge", 40' } = {},
) => `
  eigen lambda, u in space(grid(${mesh}), "P4") for v (count = ${count}) {
    integrate(dot(grad(u), grad(v))${stiffness}) = lambda*integrate((${weight})*u*v)
    ${conditions}
  }
  report first = lambda[0]
  report second = lambda[1]
  report mass = integrate((${weight})*u[1]^2)`;

// With the weights 1 and -1 on the halves of a line, √λ/2 is a root of tan s = -tanh s.
test("a weight of both signs gives the least positive eigenvalues, with modes of unit mass", async () => {
  const { first, second, mass } = await reportsOf(weighted("if(x < 0.5, 1, -1)"));
  expect(first / (2 * 2.365020372431352) ** 2).toBeCloseTo(1, 9);
  expect(second / (2 * 5.497803919000836) ** 2).toBeCloseTo(1, 9);
  expect(mass).toBeCloseTo(1, 9);
});

// The negative half then acts as a wall, and √λ/2 = π - atan(1e-3).
test("negative eigenvalues that are far nearer to zero do not hide them", async () => {
  const mesh = '"edge", 2000';
  const { first } = await reportsOf(weighted("if(x < 0.5, 1, -1e6)", { mesh }));
  expect(first / (2 * (PI - Math.atan(1e-3))) ** 2).toBeCloseTo(1, 6);
});

// Timoshenko and Gere: (m² + 1)²/(m² - 1.5) is least at m = 2, and a square plate in shear has the factor 9.34.
test.each([
  ["pressed along and pulled across", "[[1, 0], [0, -1.5]]", 10, 1e-3],
  ["in shear", "[[0, 1], [1, 0]]", 9.34, 2e-3],
])("a simply supported plate %s buckles at its classical load", async (_name, forces, factor, tolerance) => {
  const { load } = await reportsOf(`
    H(w) = grad(grad(w))
    nn(w) = dot(average(H(w))*normal(), normal())
    j(w) = dot(jump(grad(w)), normal())
    eigen lambda, u in space(grid("quadrangle", 12), "P3") for v (count = 2) {
      integrate(ddot(H(u), H(v))) + integrate("internal_sides", 20*penalty()*j(u)*j(v) - nn(u)*j(v) - nn(v)*j(u)) = lambda*integrate(dot(${forces}*grad(u), grad(v)))
      u = 0 on "boundary"
    }
    report load = lambda[0]/pi^2`);
  expect(Math.abs(load / factor - 1)).toBeLessThan(tolerance);
});

test("eigenvalues that lie close together are told apart", async () => {
  const { first, second } = await reportsOf(weighted(1, { mesh: '"quadrangle", 20, 3, x = [0, 200]' }));
  expect((second - first) / (3 * (PI / 200) ** 2)).toBeCloseTo(1, 6);
});

test.each([
  [weighted(-1), /no positive eigenvalue/],
  [weighted("if(x < 0.25, 1, -1)", { mesh: '"edge", 4', count: 8 }), /only \d positive eigenvalues/],
  [weighted("0.3 - x", { stiffness: " - 100*u*v" }), /takes both signs, so the left side/],
])("%#: what cannot be listed is refused", async (text, message) => {
  expect((await errorFrom(runText(text))).message).toMatch(message);
});
