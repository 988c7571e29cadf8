import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fixture, openData } from "../../../test-support/files.ts";
import { distance, spannedMeasure } from "../base/vector.ts";
import { CELL_TYPES, CELLS } from "../element/cell.ts";
import { determinantOf } from "../linalg/dense.ts";
import { pseudoRandomVector } from "../linalg/dense-vector.ts";
import { boundarySides, findDomain } from "./domains.ts";
import { CellMap } from "./geometry.ts";
import { grid } from "./grid.ts";
import { measure } from "./integration.ts";
import { locate } from "./locate.ts";
import { countOf, verticesOf } from "./mesh.ts";
import { outerSides } from "./outer-sides.ts";
import { sideNeighbours } from "./topology.ts";
import { Walker } from "./walk.ts";

describe.each(CELL_TYPES.slice(1))("a grid of %s cells", (cell) => {
  const { dimension } = CELLS[cell];
  const sides = [2, 3, 5].slice(0, dimension);
  const volume = sides.reduce((a, b) => a * b);
  const mesh = grid({
    cell,
    counts: [4, 3, 2].slice(0, dimension),
    bounds: sides.map((side) => [0, side]),
    region: true,
  });

  test("fills its box with positively oriented cells, and conforms", () => {
    const map = new CellMap(mesh);
    for (let index = 0; index < countOf(mesh.cells); index++) {
      const tangents = map.select(index).jacobian(CELLS[cell].centre);
      expect(determinantOf(tangents.map((tangent) => tangent.slice(0, dimension)))).toBeCloseTo(
        spannedMeasure(tangents),
        12,
      );
    }
    expect(measure(mesh)).toBeCloseTo(volume, 12);
    expect(measure(mesh, findDomain(mesh, "boundary"))).toBeCloseTo(
      sides.reduce((total, side) => total + (2 * volume) / side, 0),
      11,
    );
    expect(measure(mesh, findDomain(mesh, "west"))).toBeCloseTo(volume / 2, 12);
    expect(outerSides(mesh).cells).toHaveLength(boundarySides(mesh).length);
  });

  test("a walk arrives, or stops where its segment meets the boundary", () => {
    const point = (low, high) => fc.tuple(...sides.map(() => fc.integer({ min: low, max: high })));
    const property = fc.property(point(1, 23), point(-12, 36), (...ends) => {
      const [from, to] = ends.map((steps) => [0, 1, 2].map((axis) => ((steps[axis] ?? 0) / 24) * (sides[axis] ?? 0)));
      const step = to.map((part, axis) => part - from[axis]);
      const share = Math.min(
        1,
        ...sides.map((side, axis) => (step[axis] === 0 ? 1 : ((step[axis] > 0 ? side : 0) - from[axis]) / step[axis])),
      );
      const start = locate(mesh, from);
      const { cell: last, reference } = new Walker(mesh).walk(start.cell, start.reference, step);
      expect(
        distance(
          new CellMap(mesh).select(last).position(reference),
          from.map((part, axis) => part + share * step[axis]),
        ),
      ).toBeLessThan(1e-9);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

test("a point is found in a curved cell beyond its chord, and not outside the mesh", async () => {
  const { mesh } = await openData(fixture("disk3.geo"));
  for (let angle = 0.1; angle < 6.3; angle += 0.37) {
    const at = (radius) => [radius * Math.cos(angle), radius * Math.sin(angle), 0];
    const { cell, reference } = locate(mesh, at(0.998));
    expect(distance(new CellMap(mesh).select(cell).position(reference), at(0.998))).toBeLessThan(1e-12);
    expect(locate(mesh, at(1.01))).toBeUndefined();
  }
});

test("the outer sides of any shuffled part of a solid are those with one cell", () => {
  const property = fc.property(fc.constantFrom("tetrahedron", "prism", "hexahedron"), fc.nat(1e6), (cell, seed) => {
    const box = grid({ cell, counts: [3, 3, 3] });
    const shuffle = (count) => {
      const keys = pseudoRandomVector(count, seed);
      return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
    };
    const names = shuffle(box.vertexCount);
    const kept = shuffle(countOf(box.cells)).filter((_, at) => at % 3 > 0);
    const vertices = Int32Array.from(
      kept.flatMap((index) => [...verticesOf(box.cells, index)].map((vertex) => names[vertex])),
    );
    const mesh = { ...box, domains: [], cells: [{ type: cell, first: 0, count: kept.length, vertices }] };
    const outer = outerSides(mesh);
    const { cells, locals } = sideNeighbours(mesh);
    expect(Array.from(outer.cells, (index, at) => `${index} ${outer.locals[at]}`).sort()).toEqual(
      Array.from(boundarySides(mesh), (side) => `${cells[2 * side]} ${locals[2 * side]}`).sort(),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
