import { expect, test } from "vitest";
import { openFixture } from "../../../test-support/files.ts";
import { checkMesh } from "./check.ts";
import { boundarySides } from "./domains.ts";
import { measure } from "./integration.ts";
import { countOf } from "./mesh.ts";
import { subdivide } from "./subdivide.ts";

test.each(["mix-e", "mix-tq", "disk3", "mix-tet", "mix-TPH"])(
  "%s in thirds has the same shape and domains, and no cracks",
  async (name) => {
    const { mesh } = await openFixture(`${name}.geo`);
    const fine = subdivide(mesh, 3);
    checkMesh(fine);
    expect(countOf(fine.cells)).toBe(3 ** mesh.mapDimension * countOf(mesh.cells));
    expect(boundarySides(fine)).toHaveLength(3 ** (mesh.mapDimension - 1) * boundarySides(mesh).length);
    expect(measure(fine)).toBeCloseTo(measure(mesh), 11);
    for (const [at, domain] of mesh.domains.entries())
      expect(measure(fine, fine.domains[at])).toBeCloseTo(measure(mesh, domain), 10);
  },
);

test("the check names a cell that is inside out", async () => {
  const { mesh } = await openFixture("tiny.geo");
  const [block] = mesh.cells;
  const vertices = block.vertices.slice();
  vertices.subarray(3, 6).reverse();
  expect(() => checkMesh({ ...mesh, cells: [{ ...block, vertices }] })).toThrow(/Cell 1,.*negative orientation\./);
});
