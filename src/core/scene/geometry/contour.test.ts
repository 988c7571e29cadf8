import { describe, expect, test } from "vitest";
import { quantityOf } from "../../analysis/quantity.ts";
import { indices, sum } from "../../base/arrays.ts";
import { cross, distance, dot, length, subtract } from "../../base/vector.ts";
import { cellNodes, spaceNodeCount } from "../../field/dofs.ts";
import { lagrangeSpace } from "../../field/space.ts";
import { CellMap, nodePosition } from "../../mesh/geometry.ts";
import { grid } from "../../mesh/grid.ts";
import { countOf } from "../../mesh/mesh.ts";
import { nodesOf } from "../../mesh/numbering.ts";
import { LevelOfDetail } from "./buffer.ts";
import { cutContours, levelContours } from "./contour.ts";
import { MIN_SORTED_CELLS } from "./crossing.ts";
import { patchNodes } from "./patches.ts";
import { samplesOnContours } from "./samples.ts";

const DETAIL = new LevelOfDetail({ centre: [0, 0, 0], size: 1 }, { pixel: 0.1, coarsePixel: 0.1 });
const STEPS = indices(5);

/** Steps 0 and 1 scan the cells. Repeated searches have them sorted from step 2 on, and give step 4 ranges of values. */
function searchAt(step, search) {
  for (let again = 0; [2, 4].includes(step) && again < 6; again++) search();
  return search();
}

/** Park and Miller's generator. */
function randomFrom(seed) {
  let state = seed;
  return () => {
    state = (48271 * state) % 2147483647;
    return state / 2147483647;
  };
}

/** A unit cube that is large enough to be sorted, with its cells in a random order. */
function shuffledCube(cell, random) {
  const side = { tetrahedron: 15, prism: 22, hexahedron: 28 }[cell];
  const mesh = grid({ cell, counts: [side, side, side] });
  const [block] = mesh.cells;
  expect(block.count).toBeGreaterThan(MIN_SORTED_CELLS);
  const size = block.vertices.length / block.count;
  const keys = indices(block.count).map(random);
  const order = indices(block.count).sort((a, b) => keys[a] - keys[b]);
  const vertices = block.vertices.map((_, at) => block.vertices[order[Math.floor(at / size)] * size + (at % size)]);
  return { ...mesh, cells: [{ ...block, vertices }], domains: [] };
}

function bruteForce(space, isBelow, kept) {
  return indices(countOf(space.mesh.cells)).filter((cell) => {
    const nodes = nodesOf(cellNodes(space), cell);
    return (!kept || kept[cell]) && nodes.some(isBelow) && !nodes.every(isBelow);
  });
}

const cellsOf = (contours) => contours.flatMap(({ patches }) => [...patches.cells]).sort((a, b) => a - b);
const vectorAt = (numbers, vertex) => [...numbers.subarray(3 * vertex, 3 * vertex + 3)];

function areaOf([{ geometry }]) {
  const areas = indices(geometry.patches.length / 3).map((triangle) => {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(geometry.positions, 3 * triangle + corner));
    return length(cross(subtract(b, a), subtract(c, a))) / 2;
  });
  return sum(areas);
}

describe.each(["tetrahedron", "prism", "hexahedron"])("in cells of type %s, in any order", (cell) => {
  test("a cut has the cells that brute force finds, also through nodes, and lies in its plane", () => {
    const random = randomFrom(7);
    const mesh = shuffledCube(cell, random);
    const space = lagrangeSpace(mesh, { degree: 1, continuous: true });
    const map = new CellMap(mesh);
    for (const step of STEPS) {
      const origin = nodePosition(mesh, Math.floor(random() * mesh.vertexCount)).map((part) => part || 0.5);
      const normal = step % 2 ? [0, 1, 0] : indices(3).map(() => random() - 0.5);
      const heights = indices(mesh.vertexCount).map((node) => dot(subtract(nodePosition(mesh, node), origin), normal));
      const contours = searchAt(step, () => cutContours(mesh, { origin, normal }, DETAIL));
      expect(cellsOf(contours)).toEqual(bruteForce(space, (node) => heights[node] < -1e-9));
      if (step % 2) expect(areaOf(contours)).toBeCloseTo(1, 5);
      const [{ patches, geometry }] = contours;
      let error = 0;
      for (let vertex = 0; vertex < geometry.patches.length; vertex += 7) {
        const position = vectorAt(geometry.positions, vertex);
        const mapped = map
          .select(patches.cells[geometry.patches[vertex]])
          .position(vectorAt(geometry.references, vertex));
        error = Math.max(error, distance(position, mapped), Math.abs(dot(subtract(position, origin), normal)));
      }
      expect(error).toBeLessThan(1e-6);
    }
  });
});

describe.each([true, false])("an isosurface of a field that is continuous: %s", (continuous) => {
  test("has the kept cells that brute force finds, with NaN and values at the level", () => {
    const random = randomFrom(11);
    const mesh = shuffledCube("tetrahedron", random);
    const space = lagrangeSpace(mesh, { degree: 1, continuous });
    const [table] = cellNodes(space).tables;
    const map = new CellMap(mesh);
    for (const step of STEPS) {
      const values = new Float64Array(spaceNodeCount(space));
      for (const [at, vertex] of mesh.cells[0].vertices.entries()) {
        values[table[at]] =
          random() < 0.003 ? Number.NaN : Math.round(16 * mesh.nodes[3 * vertex + (step % 3)] + random());
      }
      const kept = step % 2 ? new Uint8Array(countOf(mesh.cells)).map(() => random() < 0.5) : undefined;
      const contours = searchAt(step, () =>
        levelContours(quantityOf({ name: "", space, values }, ""), 8, DETAIL, kept),
      );
      expect(cellsOf(contours)).toEqual(bruteForce(space, (node) => values[node] < 8, kept));
      const [{ patches, geometry }] = contours;
      const nodes = patchNodes(patches, cellNodes(space), 1);
      expect(nodes.join()).toBe([...patches.cells].flatMap((each) => [...nodesOf(cellNodes(space), each)]).join());
      expect(geometry.patches.at(-1)).toBe(patches.cells.length - 1);
      let error = 0;
      for (const [vertex, patch] of geometry.patches.entries()) {
        const own = [...nodes.subarray(4 * patch, 4 * patch + 4)].map((node) => values[node]);
        if (own.some(Number.isNaN)) continue;
        const reference = vectorAt(geometry.references, vertex);
        const value = (1 - sum(reference)) * own[0] + dot(reference, own.slice(1));
        const mapped = map.select(patches.cells[patch]).position(reference);
        error = Math.max(error, Math.abs(value - 8), distance(mapped, vectorAt(geometry.positions, vertex)));
      }
      expect(error).toBeLessThan(1e-5);
    }
  });
});

test("the samples of a cut are spread evenly over it", () => {
  const mesh = grid({ cell: "tetrahedron", counts: [3, 2, 5] });
  const samples = samplesOnContours(cutContours(mesh, { origin: [0.4, 0, 0], normal: [1, 0, 0] }, DETAIL));
  const points = samples.map(({ cell, reference }) => new CellMap(mesh).select(cell).position(reference));
  expect(Math.max(...points.map(([x]) => Math.abs(x - 0.4)))).toBeLessThan(1e-6);
  expect(points.filter(([, y, z]) => y < 0.3 && z < 0.7).length / points.length).toBeCloseTo(0.21, 1);
});
