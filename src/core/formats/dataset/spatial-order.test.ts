import { expect, test } from "vitest";
import { openData } from "../../../../test-support/files.ts";
import { expectSound, measureOf } from "../../../../test-support/meshes.ts";
import { indices } from "../../base/arrays.ts";
import { valueAt } from "../../field/field.ts";

const SIDE = 150;

test("a mesh that is renumbered for solving keeps its values and domains in their places", async () => {
  const point = (i, j) => 1 + i + (SIDE + 1) * j;
  const pairs = (count) => indices(count).flatMap((j) => indices(count).map((i) => [i, j]));
  const section = (name, lines, head = "") => `$${name}\n${head}${lines.length}\n${lines.join("\n")}\n$End${name}\n`;
  const head = (name) => `1\n"${name}"\n1\n0\n3\n0\n1\n`;
  const squares = pairs(SIDE).map(
    ([i, j]) => `3 2 ${i < 50 ? 1 : 2} 1 ${point(i, j)} ${point(i + 1, j)} ${point(i + 1, j + 1)} ${point(i, j + 1)}`,
  );
  const edges = indices(SIDE).map((i) => `1 2 3 1 ${point(i, 0)} ${point(i + 1, 0)}`);
  const text = [
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n",
    section("PhysicalNames", ['2 1 "near"', '2 2 "far"', '1 3 "floor"']),
    section(
      "Nodes",
      pairs(SIDE + 1).map(([i, j]) => `${point(i, j)} ${i} ${j} 0`),
    ),
    section(
      "Elements",
      [...squares, ...edges].map((line, at) => `${at + 1} ${line}`),
    ),
    section(
      "NodeData",
      pairs(SIDE + 1).map(([i, j]) => `${point(i, j)} ${i - 2 * j}`),
      head("u"),
    ),
    section(
      "ElementData",
      pairs(SIDE).map(([i, j], at) => `${at + 1} ${1000 * i + j}`),
      head("c"),
    ),
  ].join("");
  const document = await openData(text, { path: "plate.msh", mayRenumber: true });
  const { mesh } = document;
  expect(mesh.name).toBe("plate-renumbered");
  expectSound(mesh);
  expect(measureOf(mesh, "near")).toBeCloseTo(50 * SIDE, 6);
  expect(measureOf(mesh, "floor")).toBeCloseTo(SIDE, 9);
  expect(valueAt(await document.field("u"), [91.5, 17.25, 0])).toBeCloseTo(57, 9);
  expect(valueAt(await document.field("c"), [91.5, 17.25, 0])).toBe(91_017);
});
