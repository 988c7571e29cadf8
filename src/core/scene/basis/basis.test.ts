import katex from "katex";
import { expect, test } from "vitest";
import { openFixture } from "../../../../test-support/files.ts";
import { indices, sum } from "../../base/arrays.ts";
import { dot } from "../../base/vector.ts";
import { CELL_TYPES, CELLS } from "../../element/cell.ts";
import { FAMILIES } from "../../element/families.ts";
import { evaluateInCell, valueAt } from "../../field/field.ts";
import { CellMap } from "../../mesh/geometry.ts";
import { GlobalBasis, referenceMesh } from "./basis.ts";

const TYPES = CELL_TYPES.slice(1);
const INSIDE = [0.21, 0.13, 0.37];

const shapeAt = (basis, node, reference, cell = 0) => evaluateInCell(basis.field(node, ""), { cell, reference })[0];

test.each(TYPES)("on a %s, nodal functions are 1 at their own node and 0 at the others", (type) => {
  for (const [family, degree] of [
    ["lagrange", 0],
    ["lagrange", 2],
    ["warburton", 3],
    ["bubble", 1],
  ]) {
    const basis = new GlobalBasis(referenceMesh(type), family, degree);
    for (const node of [0, basis.size >> 1, basis.size - 1]) {
      for (const other of basis.nodesIn(0)) {
        expect(shapeAt(basis, node, other.reference)).toBeCloseTo(Number(other.node === node), 10);
      }
    }
  }
});

/** The printed formula as a number: it is a product of a fraction, powers of λ, and brackets (kλ - i). */
function evaluateTex(tex, lambdas) {
  const [, above = 1, below = 1, whole = 1] = /^(?:\\tfrac\{(\d+)\}\{(\d+)\}|(\d+))?/.exec(tex);
  const factors = [...tex.matchAll(/(?:\((\d+))?\\lambda_(\d)(?: - (\d+)\)|\^\{(\d+)\})?/g)];
  return factors.reduce(
    (product, [, times = 1, index, less = 0, power = 1]) => product * (times * lambdas[index] - less) ** power,
    (whole * above) / below,
  );
}

test.each(TYPES)("on a %s, the printed formulas are the functions that are drawn, and add up to 1", (type) => {
  const lambdas = CELLS[type].barycentrics.map(({ constant, slope }) => constant + dot(slope, INSIDE));
  for (const family of ["lagrange", "bernstein"]) {
    const basis = new GlobalBasis(referenceMesh(type), family, 3);
    const printed = indices(basis.size).map((node) => evaluateTex(FAMILIES[family].formula(type, 3, node), lambdas));
    for (const [node, value] of printed.entries()) expect(shapeAt(basis, node, INSIDE)).toBeCloseTo(value, 10);
    expect(sum(printed)).toBeCloseTo(1, 10);
    katex.renderToString(FAMILIES[family].formula(type, 3, 0));
  }
});

test("the lowest Raviart-Thomas function of a triangle points away from the opposite vertex", () => {
  const field = new GlobalBasis(referenceMesh("triangle"), "raviart-thomas", 0).field(1, "");
  expect(valueAt(field, [0.2, 0.3, 0])).toEqual([expect.closeTo(0.2, 12), expect.closeTo(0.3, 12)]);
});

test.each(["mix-tq.geo", "mix-tet.geo", "disk3.geo"])("on %s, a click by a node gives its function", async (name) => {
  const { mesh } = await openFixture(name);
  const basis = new GlobalBasis(mesh, "lagrange", 3);
  for (const { node, reference } of basis.nodesIn(5)) {
    const position = new CellMap(mesh).select(5).position(reference);
    expect(basis.nearestNode(5, position)).toBe(node);
    for (const point of basis.support(node)) {
      expect(new CellMap(mesh).select(point.cell).position(point.reference)).toEqual(
        position.map((x) => expect.closeTo(x, 10)),
      );
      expect(shapeAt(basis, node, point.reference, point.cell)).toBeCloseTo(1, 10);
    }
  }
});
