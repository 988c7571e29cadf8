import { describe, expect, test } from "vitest";
import { sum } from "../base/arrays.ts";
import { CELL_TYPES, CELLS } from "./cell.ts";
import { lagrangeBasis } from "./lagrange.ts";
import { lattice, latticePoints } from "./lattice.ts";
import { lobattoQuadrature } from "./lobatto.ts";
import { quadrature } from "./quadrature.ts";

const factorial = (n) => (n <= 1 ? 1 : n * factorial(n - 1));
const monomial = (powers, point) => powers.reduce((product, power, axis) => product * point[axis] ** power, 1);

/** Dirichlet's formula, on each simplex factor. */
function exactIntegral(type, powers) {
  const onFactor = (axes) =>
    axes.reduce((product, axis) => product * factorial(powers[axis]), 1) /
    factorial(sum(axes.map((axis) => powers[axis] + 1)));
  return CELLS[type].factors.reduce((product, axes) => product * onFactor(axes), 1);
}

describe.each(CELL_TYPES.slice(1))("on a %s", (type) => {
  test.each([0, 1, 2, 3, 4, 5, 6, 9])("the rules of degree %i integrate every monomial of that degree", (degree) => {
    for (const { points, weights } of [quadrature(type, degree), lobattoQuadrature(type, degree)]) {
      for (const powers of lattice(type, degree)) {
        const integral = sum(points.map((point, at) => weights[at] * monomial(powers, point)));
        expect(integral).toBeCloseTo(exactIntegral(type, powers), 12);
      }
    }
  });

  test("the Lagrange basis reproduces a polynomial with its first and second derivatives", () => {
    const basis = lagrangeBasis(type, 4);
    const nodal = latticePoints(type, 4).map(([x, y]) => x ** 3 * (1 + y));
    const [x, y, z] = [0.21, 0.33, 0.17].map((value, axis) => (axis < CELLS[type].dimension ? value : 0));
    const derivative = (axes) => sum([...basis.tabulate([[x, y, z]], axes)].map((shape, node) => shape * nodal[node]));
    expect(derivative([])).toBeCloseTo(x ** 3 * (1 + y), 13);
    expect(derivative([0])).toBeCloseTo(3 * x ** 2 * (1 + y), 12);
    expect(derivative([0, 0])).toBeCloseTo(6 * x * (1 + y), 10);
  });
});
