import { expect, test } from "vitest";
import { checkMesh } from "../mesh/check.ts";
import { boundarySides } from "../mesh/domains.ts";
import { grid } from "../mesh/grid.ts";
import { measure } from "../mesh/integration.ts";
import { valueAt } from "./field.ts";
import { cutField, isoMesh } from "./level-set.ts";
import { nodeCoordinates } from "./resample.ts";
import { lagrangeSpace } from "./space.ts";

function interpolant(cell, counts, formula) {
  const mesh = grid({ cell, counts });
  const space = lagrangeSpace(mesh, { degree: 2, continuous: true });
  const nodes = nodeCoordinates(mesh, space);
  const size = counts.length;
  return {
    name: "",
    space,
    values: new Float64Array(nodes.length / size).map((_, node) =>
      formula(...nodes.subarray(size * node, size * (node + 1))),
    ),
  };
}

test.each(["tetrahedron", "prism", "hexahedron"])("a cut through a cube of the cell %s is exact", (cell) => {
  const field = interpolant(cell, [2, 2, 2], (x, y, z) => x * y + z * z);
  const hexagon = cutField(field, [0.5, 0.5, 0.5], [1, 1, 1]).space.mesh;
  expect([hexagon.dimension, measure(hexagon)]).toEqual([2, expect.closeTo((3 * Math.sqrt(3)) / 4, 12)]);
  checkMesh(hexagon);
  // Through cells, along their faces, and on the boundary.
  for (const y of [0.3, 0.5, 0, 1]) {
    const cut = cutField(field, [0, y, 0], [0, 1, 0]);
    expect([measure(cut.space.mesh), valueAt(cut, [0.7, 0.2, 0])]).toEqual([
      expect.closeTo(1, 12),
      expect.closeTo(0.7 * y + 0.04, 12),
    ]);
  }
  expect(() => cutField(field, [2, 0, 0], [1, 0, 0])).toThrow(/does not cut/);
});

test("an isoline of the squared radius is a closed circle", () => {
  const circle = isoMesh(
    interpolant("triangle", [20, 20], (x, y) => (x - 0.5) ** 2 + (y - 0.5) ** 2),
    0.16,
  );
  expect(measure(circle)).toBeCloseTo(2 * Math.PI * 0.4, 2);
  expect(boundarySides(circle)).toHaveLength(0);
});
