import fc from "fast-check";
import { expect, test } from "vitest";
import { GeometryBuffer } from "../core/scene/geometry/buffer.ts";
import { batchesOf, rowBitsFor } from "./batches.ts";

test("batches cover every triangle once, within both limits", () => {
  const triangleCounts = fc.array(fc.nat(7), { maxLength: 40 });
  const property = fc.property(triangleCounts, fc.integer({ min: 1, max: 9 }), (counts, capacity) => {
    const patches = Uint32Array.from(counts.flatMap((count, patch) => Array(3 * count).fill(patch)));
    let next = 0;
    for (const { firstVertex, endVertex, firstPatch, endPatch } of batchesOf(patches, capacity, 12)) {
      expect(firstVertex).toBe(next);
      expect([3, 6, 9, 12]).toContain(endVertex - firstVertex);
      expect(endPatch - firstPatch).toBeLessThanOrEqual(capacity);
      for (const patch of patches.subarray(firstVertex, endVertex))
        expect(patch >= firstPatch && patch < endPatch).toBe(true);
      next = endVertex;
    }
    expect(next).toBe(patches.length);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("no draw has Firefox's 30 million vertices", () => {
  const batches = batchesOf(new Uint32Array(30_000_006), 1);
  expect(Math.max(...batches.map(({ firstVertex, endVertex }) => endVertex - firstVertex))).toBeLessThan(30_000_000);
  expect(batches.at(-1).endVertex).toBe(30_000_006);
});

test("patches beyond 2²⁴ keep their numbers, and within a batch float32 can hold them", () => {
  const placement = { centre: [0, 0, 0], size: 1 };
  const buffer = new GeometryBuffer("triangle", { placement, anchor: placement.centre, size: 1 });
  const numbers = [0, 2 ** 24 + 1, 2 ** 24 + 3].flatMap((patch) => [patch, patch, patch]);
  for (const patch of numbers) buffer.addNumbers(0, 0, 0, 0, 0, 0, patch);
  const { patches } = buffer.finish();
  expect([...patches]).toEqual(numbers);
  for (const { firstPatch, endPatch } of batchesOf(patches, 4 ** rowBitsFor({ texture: 32768 })))
    expect(endPatch - firstPatch).toBeLessThan(2 ** 24);
});
