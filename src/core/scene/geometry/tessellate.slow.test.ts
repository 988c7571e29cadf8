import { expect, test } from "vitest";
import { areaOf, fieldOf, paint, verticesOf } from "../../../../test-support/painting.ts";
import { distance } from "../../base/vector.ts";

/** The total length of the edges that only one triangle has. */
function openLength(vertices) {
  const open = new Map();
  vertices.forEach((from, at) => {
    const to = vertices[at % 3 === 2 ? at - 2 : at + 1];
    const key = [String(from), String(to)].sort().join(" ");
    if (!open.delete(key)) open.set(key, distance(from, to));
  });
  return [...open.values()].reduce((total, length) => total + length, 0);
}

test.each([
  ["quadrangles", 'grid("quadrangle", 128, 1)', 4],
  ["obtuse triangles", 'transform(grid("triangle", 2, 64), [x + 16*y, y/64])', 2 + 2 * Math.hypot(16, 1 / 64)],
])("an elevation covers thin %s without cracks, in strips", async (name, mesh, perimeter) => {
  const vertices = verticesOf(paint(await fieldOf(mesh, '"P2"', "x*x + y*y"), "-elevation"), "body");
  expect(areaOf(vertices) * (name === "quadrangles" ? 1 : 64)).toBeCloseTo(1, 3);
  expect(openLength(vertices)).toBeCloseTo(perimeter, 4);
  // 256 triangles, none longer than 900 pixels, need at most 2 · 128 pieces of 7 to 14 pixels each.
  expect(vertices.length / 3).toBeLessThanOrEqual(256 * 256);
});

test("too many bent cells are all drawn coarsely, and the picture says so", async () => {
  const {
    layers: [{ drawables: layers }],
    notes,
  } = paint(await fieldOf('grid("quadrangle", 20000, 1)', '"P2"', "y*y"), "-elevation");
  const { patches } = layers[0].geometry;
  expect(patches.length).toBeLessThan(4_000_000);
  expect(patches.length - patches.indexOf(19999)).toBe(patches.indexOf(1));
  expect(notes).toEqual(["Too many cells to draw their bends exactly"]);
});
