import { describe, expect, test } from "vitest";
import { sum } from "../base/arrays.ts";
import { CELL_TYPES, CELLS } from "./cell.ts";
import { lagrangeBasis } from "./lagrange-basis.ts";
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
        expect(integral / exactIntegral(type, powers)).toBeCloseTo(1, 10);
      }
    }
  });

  test("the Lagrange basis reproduces a polynomial with its first and second derivatives", () => {
    const basis = lagrangeBasis(type, 4);
    const { dimension } = CELLS[type];
    const slopes = [1, -2, 3].slice(0, dimension);
    const affine = (point) => 0.5 + sum(slopes.map((slope, axis) => slope * point[axis]));
    const nodal = latticePoints(type, 4).map((point) => affine(point) ** 4);
    const at = [0.21, 0.33, 0.17].map((value, axis) => (axis < dimension ? value : 0));
    const derivative = (axes) => sum([...basis.tabulate([at], axes)].map((shape, node) => shape * nodal[node]));
    expect(derivative([])).toBeCloseTo(affine(at) ** 4, 12);
    for (const [first, slope] of slopes.entries()) {
      expect(derivative([first])).toBeCloseTo(4 * slope * affine(at) ** 3, 11);
      for (const [second, other] of slopes.entries())
        expect(derivative([first, second])).toBeCloseTo(12 * slope * other * affine(at) ** 2, 10);
    }
  });
});
