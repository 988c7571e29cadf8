import { describe, expect, test } from "vitest";
import { openFixture } from "../../../test-support/files.ts";
import { withPermutedVertices } from "../../../test-support/meshes.ts";
import { random } from "../../../test-support/random.ts";
import { whitneyElement } from "../../../test-support/whitney.ts";
import { indices, sum } from "../base/arrays.ts";
import { cross, dot, dualBasis, normalize, spannedMeasure, subtract, vectorOf } from "../base/vector.ts";
import { acrossSide, sideInCell } from "../mesh/adjacency.ts";
import { DofMap } from "../mesh/dof-map.ts";
import { CellMap } from "../mesh/geometry.ts";
import { grid } from "../mesh/grid.ts";
import { blockIndexOf, countOf } from "../mesh/mesh.ts";
import { entities } from "../mesh/topology.ts";
import { CELL_TYPES, CELLS, embed, embeddingOf } from "./cell.ts";
import { closureDofs } from "./closure.ts";
import { elementFromSpan } from "./construct.ts";
import { FAMILIES } from "./families.ts";
import { applyFunctional, pointValue } from "./functional.ts";
import { orthogonalPolynomials, scalarPolynomials } from "./orthogonal.ts";
import { quadrature } from "./quadrature.ts";

// Every row of the table of families is held to what its elements say of themselves.
const WHITNEY = { triangle: whitneyElement("triangle"), tetrahedron: whitneyElement("tetrahedron") };

/** Degree 4 is the first with several nodes inside a triangular face. */
const CASES = [
  ...Object.values(FAMILIES).flatMap(({ spelling, lowestDegree, highestDegree, cells, element }) =>
    indices(Math.min(highestDegree, 4) + 1)
      .slice(lowestDegree)
      .map((degree) => ({
        name: spelling.replace("{k}", degree),
        cells: cells.filter((cell) => cell !== "point"),
        elementOn: (cell) => element(cell, degree),
      })),
  ),
  { name: "Whitney's element", cells: Object.keys(WHITNEY), elementOn: (cell) => WHITNEY[cell] },
];

const componentsOf = (element) => indices(element.valueShape[0] ?? 1);

/** For each point, for each component, the value of every basis function. */
function basisAt(element, points) {
  const tables = componentsOf(element).map((component) => element.tabulate(points, [], component));
  return points.map((_, at) => tables.map((table) => table.subarray(at * element.size, (at + 1) * element.size)));
}

/** The images of the reference axes, and the rows that take a vector back to the reference cell. */
function piolaOf(element, jacobian) {
  const duals = dualBasis(jacobian);
  const measure = spannedMeasure(jacobian);
  const scaled = (vectors, factor) => vectors.map((vector) => vector.map((entry) => entry * factor));
  if (element.map === "covariant Piola") return { forward: duals, back: jacobian };
  return { forward: scaled(jacobian, 1 / measure), back: scaled(duals, measure) };
}

/** A space on a mesh, worked out from what its elements say and from nothing else. */
class Functions {
  constructor(mesh, elementOn) {
    this.mesh = mesh;
    this.elementOn = elementOn;
    this.dofMap = new DofMap(mesh, elementOn);
    this.map = new CellMap(mesh);
  }

  dofsOf(cell) {
    const block = blockIndexOf(this.mesh.cells, cell);
    const element = this.elementOn(this.mesh.cells[block].type);
    const start = (cell - this.mesh.cells[block].first) * element.size;
    const { tables, signs } = this.dofMap.cells;
    const dofs = indices(element.size).map((at) => [tables[block][start + at], signs[block]?.[start + at] ?? 1]);
    return { element, dofs };
  }

  valuesAt(values, cell, points) {
    const { element, dofs } = this.dofsOf(cell);
    const map = this.map.select(cell);
    return basisAt(element, points).map((components, at) => {
      const reference = components.map((row) => sum(dofs.map(([dof, sign], local) => sign * values[dof] * row[local])));
      if (element.map === "identity") return vectorOf(reference);
      return embed({ origin: [0, 0, 0], axes: piolaOf(element, map.jacobian(points[at])).forward }, reference);
    });
  }

  /** Also gives how far two cells ever disagreed about a degree of freedom. */
  interpolate(exact) {
    const values = new Float64Array(this.dofMap.count).fill(Number.NaN);
    let disagreement = 0;
    for (let cell = 0; cell < countOf(this.mesh.cells); cell++) {
      const { element, dofs } = this.dofsOf(cell);
      const map = this.map.select(cell);
      const pulledBack = (point) => {
        const value = exact(map.position(point));
        if (element.map === "identity") return value;
        return piolaOf(element, map.jacobian(point)).back.map((row) => dot(row, value));
      };
      for (const [local, [dof, sign]] of dofs.entries()) {
        const value = sign * applyFunctional(element.functionals[local], pulledBack);
        disagreement = Math.max(disagreement, Math.abs(value - values[dof]) || 0);
        values[dof] = value;
      }
    }
    return { values, disagreement };
  }

  largestError(exact) {
    const { values } = this.interpolate(exact);
    const errors = indices(countOf(this.mesh.cells)).flatMap((cell) => {
      const { element } = this.dofsOf(cell);
      const { points } = quadrature(element.cell, 5);
      const length = element.map === "identity" ? 1 : this.mesh.dimension;
      return this.valuesAt(values, cell, points).flatMap((found, at) => {
        const wanted = exact(this.map.select(cell).position(points[at]));
        return indices(length).map((axis) => Math.abs(found[axis] - wanted[axis]));
      });
    });
    return Math.max(...errors);
  }
}

/** What must be the same on both sides of a side with this normal. */
function traceOf(sobolevSpace, value, normal) {
  if (sobolevSpace === "H(div)") return [dot(value, normal)];
  return sobolevSpace === "H(curl)" ? cross(value, normal) : value;
}

function normalOf(map, part, point) {
  const { barycentrics, vertices } = CELLS[map.type];
  const isZero = ({ constant, slope }) =>
    part.vertices.every((vertex) => constant + dot(slope, vertices[vertex]) === 0);
  return normalize(embed({ origin: [0, 0, 0], axes: dualBasis(map.jacobian(point)) }, barycentrics.find(isZero).slope));
}

function largestJump(functions, values) {
  const { mesh } = functions;
  let largest = 0;
  for (let side = 0; side < countOf(entities(mesh, mesh.mapDimension - 1)); side++) {
    const inner = sideInCell(mesh, side, 0);
    const outer = acrossSide(mesh, side, inner);
    if (!outer) continue;
    const [innerPoints, outerPoints] = [inner, outer].map(({ cell, part }) => {
      const embedding = embeddingOf(functions.dofsOf(cell).element.cell, part);
      return [
        [0.13, 0.58, 0],
        [0.61, 0.07, 0],
      ].map((point) => embed(embedding, point));
    });
    const outerValues = functions.valuesAt(values, outer.cell, outerPoints);
    for (const [at, value] of functions.valuesAt(values, inner.cell, innerPoints).entries()) {
      const { sobolevSpace } = functions.dofsOf(inner.cell).element;
      const normal = normalOf(functions.map.select(inner.cell), inner.part, innerPoints[at]);
      const jump = traceOf(sobolevSpace, subtract(value, outerValues[at]), normal);
      largest = Math.max(largest, Math.hypot(...jump) / (1 + Math.hypot(...value)));
    }
  }
  return largest;
}

function unitGrid(cell, count, size = 1) {
  const axes = indices(CELLS[cell].dimension);
  return grid({ cell, counts: axes.map(() => count), bounds: axes.map(() => [0, size]) });
}

const smooth = ([x, y, z]) => [
  Math.exp(x + 0.7 * y - 0.4 * z),
  Math.exp(0.6 * x - y + z),
  Math.exp(y + 0.8 * z - 0.5 * x),
];

/** Distorted meshes of each type of cell, and of mixtures. */
const MESHES = await Promise.all(
  ["e", "t", "q", "tq", "tet", "P", "H", "TPH"].map(async (name) => (await openFixture(`mix-${name}.geo`)).mesh),
);

describe.each(CASES)("$name", ({ name, cells, elementOn }) => {
  test.each(cells)("%s: the basis is dual to the degrees of freedom", (cell) => {
    const element = elementOn(cell);
    expect(element.entityDofs.flat(2)).toEqual(indices(element.size));
    for (const own of [0, element.size >> 1, element.size - 1]) {
      const { points, weights } = element.functionals[own];
      const basis = basisAt(element, points);
      for (const shape of indices(element.size)) {
        const terms = weights.flatMap((weight, at) => weight.map((entry, axis) => entry * basis[at][axis][shape]));
        expect(sum(terms)).toBeCloseTo(Number(shape === own), 7);
      }
    }
  });

  test.each(cells)("%s: the closure of a side decides the trace there", (cell) => {
    const element = elementOn(cell);
    const map = new CellMap(unitGrid(cell, 1)).select(0);
    for (const side of CELLS[cell].parts.at(-2)) {
      const { locals } = closureDofs(element, side);
      expect(locals.length === 0).toBe(element.isBroken);
      if (element.sobolevSpace === "L2") continue;
      const point = embed(embeddingOf(cell, side), [0.13, 0.58, 0]);
      const [basis, inside] = basisAt(element, [point, [0.11, 0.27, 0.41]]);
      const axes = element.map === "identity" ? [[1, 0, 0]] : piolaOf(element, map.jacobian(point)).forward;
      for (const shape of indices(element.size).filter((local) => !locals.includes(local))) {
        const value = embed(
          { origin: [0, 0, 0], axes },
          basis.map((row) => row[shape]),
        );
        const trace = traceOf(element.sobolevSpace, value, normalOf(map, side, point));
        expect(Math.hypot(...trace)).toBeLessThan(1e-9 * (1 + Math.hypot(...inside.map((row) => row[shape]))));
      }
    }
  });

  const fits = (mesh) => mesh.cells.every(({ type }) => cells.includes(type));
  // Warburton moves the nodes of a tetrahedron's faces otherwise than those of a prism's.
  const isConforming = (mesh) => name !== "P4[warburton]" || mesh.name !== "mix-TPH";

  test.each(MESHES.filter(fits).filter(isConforming))(
    "on $name, with the vertices of each cell permuted, it is as continuous as it says",
    (mesh) => {
      const next = random(7);
      const functions = new Functions(withPermutedVertices(mesh, next), elementOn);
      const { element } = functions.dofsOf(0);
      const values = Float64Array.from({ length: functions.dofMap.count }, next);
      if (element.sobolevSpace === "L2") expect(largestJump(functions, values)).toBeGreaterThan(0.01);
      else expect(largestJump(functions, values)).toBeLessThan(1e-8);

      const interpolant = functions.interpolate(smooth);
      expect(interpolant.values.every(Number.isFinite)).toBe(true);
      expect(interpolant.disagreement).toBeLessThan(1e-10);
    },
  );

  test.each(cells)("%s: the interpolant converges at one order above the complete degree", (cell) => {
    const [coarse, fine] = [0.4, 0.2].map((size) =>
      new Functions(withPermutedVertices(unitGrid(cell, 1, size), random(3)), elementOn).largestError(smooth),
    );
    expect(Math.round(Math.log2(coarse / fine))).toBe(elementOn(cell).completeDegree + 1);
  });
});

test.each(CELL_TYPES.slice(1))("the orthogonal polynomials of a %s are orthonormal", (cell) => {
  const { points, weights } = quadrature(cell, 6);
  const table = orthogonalPolynomials(cell, 3).map(({ valueAt }) => points.map(valueAt));
  for (const [row, left] of table.entries()) {
    const products = table.map((right) => sum(weights.map((weight, at) => weight * left[at] * right[at])));
    expect(products).toEqual(table.map((_, column) => expect.closeTo(Number(row === column), 11)));
  }
});

test("an element whose degrees of freedom do not just change places under a reorientation is refused", () => {
  const { vertices } = CELLS.triangle;
  const offCentre = (entity) => pointValue(embed(embeddingOf("triangle", entity), [0.3, 0, 0]));
  const functionalsOf = (entity) =>
    ({ point: () => [pointValue(vertices[entity.vertices[0]])], edge: () => [offCentre(entity)] })[entity.type]?.() ??
    [];
  const element = elementFromSpan(
    { cell: "triangle", sobolevSpace: "H1", degree: 2, completeDegree: 2, functionalsOf },
    scalarPolynomials("triangle", 2),
  );
  expect(() => new DofMap(unitGrid("triangle", 1), () => element).cells).toThrow(/must only permute/);
});
