import { describe, expect, test } from "vitest";
import { openData } from "../../../../test-support/files.ts";
import { Task } from "../../base/task.ts";
import { valueAt } from "../../field/field.ts";
import { measure } from "../../mesh/integration.ts";
import { countOf } from "../../mesh/mesh.ts";

const POINTS = "0 0 0  1 0 0  0 1 0  0 0 1  3 0 0  3 1 0  3 0 2";
const [TETRAHEDRON, SHELL, BEAM] = [
  [10, 0, 1, 2, 3],
  [9, 1, 4, 5, 2],
  [3, 4, 6],
];
const [SKIN, EDGE, SHELL_EDGE] = [
  [5, 0, 1, 2],
  [3, 0, 3],
  [3, 4, 5],
];

/** Each cell is its VTK type and its points. */
function piece(cells, data = "", points = POINTS) {
  const list = (name, values) => `<DataArray type="Int32" Name="${name}">${values.join(" ")}</DataArray>`;
  const offsets = cells.map((_, at) => cells.slice(0, at + 1).flat().length - at - 1);
  return `<Piece NumberOfPoints="${points.split(/ +/).length / 3}" NumberOfCells="${cells.length}">
<Points><DataArray type="Float64" NumberOfComponents="3">${points}</DataArray></Points>
<Cells>${list(
    "connectivity",
    cells.flatMap((cell) => cell.slice(1)),
  )}${list("offsets", offsets)}
${list(
  "types",
  cells.map(([type]) => type),
)}</Cells>${data}</Piece>`;
}
const array = (place, name, values, type = "Float64", components = 1) =>
  `<${place}Data><DataArray type="${type}" Name="${name}" NumberOfComponents="${components}">${values}</DataArray></${place}Data>`;
const openVtu = (...pieces) =>
  openData(`<VTKFile type="UnstructuredGrid"><UnstructuredGrid>${pieces.join("")}</UnstructuredGrid></VTKFile>`);
const shapes = async (document) =>
  (await document.lowerParts(0, undefined)).map(({ mesh }) => [mesh.mapDimension, countOf(mesh.cells)]);

/** A triangle, its labelled side, a beam from its corner, and the centre of an arc. */
const msh = (beamGroup, views = "") => `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n2\n1 1 "side"\n1 2 "strut"\n$EndPhysicalNames
$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 4 4 0\n5 7 7 0\n$EndNodes
$Elements\n4\n1 2 2 3 1 1 2 3\n2 1 2 1 1 1 2\n3 1 2 ${beamGroup} 2 2 4\n4 15 2 0 1 5\n$EndElements\n${views}`;
const view = (section, step, rows) =>
  `$${section}\n1\n"s"\n1\n${step}\n3\n${step}\n1\n${rows.length}\n${rows.join("\n")}\n$End${section}\n`;

describe("shells and beams", () => {
  test("have their own meshes and values beside the solid's", async () => {
    const data = array("Point", "x", "0 1 0 0 3 3 3") + array("Cell", "mises", "10 250 400");
    const document = await openVtu(piece([TETRAHEDRON, SHELL, BEAM], data));
    const [shells, beams] = await document.lowerParts(0, "mises");
    expect([...(await document.field("mises")).values, ...shells.field.values, ...beams.field.values]).toEqual([
      10, 250, 400,
    ]);
    expect(measure(shells.mesh)).toBeCloseTo(2.5, 12);
    expect(measure(beams.mesh)).toBeCloseTo(2, 12);
    const [again] = await document.lowerParts(0, "x");
    expect(again.mesh).toBe(shells.mesh);
    expect(valueAt(again.field, [2.25, 0.5, 0])).toBeCloseTo(2.25, 10);
    expect(document.warnings).toEqual([document.lowerPartsWarning]);
    expect(document.lowerPartsWarning).toMatch(/1 shell element and 1 beam element/);
  });

  test("keep a mark that has values on them alone", async () => {
    const document = await openVtu(piece([TETRAHEDRON, SHELL, BEAM], array("Cell", "thickness", "nan 0.1 nan")));
    expect(document.marks).toEqual(["thickness"]);
    expect((await document.lowerParts(0, "thickness")).map(({ field }) => field?.values[0])).toEqual([0.1, undefined]);
  });

  test.each([
    ["no values", ""],
    ["whole numbers", array("Cell", "f", "1 2 3", "Int32")],
    ["tags stored as reals", array("Cell", "Label", "1 2 3")],
    ["padding", array("Cell", "stress", "1.5 0 0")],
    ["the values of the cell behind", array("Cell", "stress", "1.5 1.5 1.5")],
  ])("are not the sides and edges of a cell with %s", async (_, data) => {
    const document = await openVtu(piece([TETRAHEDRON, SKIN, EDGE], data));
    expect(await shapes(document)).toEqual([]);
    expect(document.mesh.domains.map(({ name }) => name)).toEqual(["lines", "faces"]);
  });

  test("are those with a stress, and not the labelled edges of a shell", async () => {
    const cells = [TETRAHEDRON, SKIN, SHELL, EDGE, SHELL_EDGE];
    const document = await openVtu(piece(cells, array("Cell", "stress", "1 2 3 4 nan")));
    expect((await document.lowerParts(0, "stress")).map(({ field }) => [...field.values])).toEqual([[2, 3], [4]]);
  });

  test("are not the base of a pyramid, but are a brace across a quadrangle", async () => {
    expect(await shapes(await openVtu(piece([[14, 1, 4, 5, 2, 3], SHELL])))).toEqual([]);
    expect(await shapes(await openVtu(piece([SHELL, [3, 1, 5]])))).toEqual([[1, 1]]);
  });

  test("may be quadratic, and lie in another piece", async () => {
    const values = (numbers) => array("Point", "square", numbers);
    const beam = piece([[21, 0, 1, 2]], values("1 9 4"), "1 0 0  3 0 0  2 0 0");
    const document = await openVtu(piece([TETRAHEDRON], values("0 1 0 0 9 9 9")), beam);
    const [{ field }] = await document.lowerParts(0, "square");
    expect(valueAt(field, [2.5, 0, 0])).toBeCloseTo(6.25, 10);
  });

  test.each([
    [3, "1 2 3 ", [1, 2, 3]],
    [2, "1 2 ", [1, 2, 0]],
  ])("that leave the plane have whole vectors, from %i components", async (components, vector, expected) => {
    const document = await openVtu(piece([SHELL, BEAM], array("Point", "u", vector.repeat(7), "Float64", components)));
    const [{ field }] = await document.lowerParts(0, "u");
    expect([...(await document.field("u")).values.subarray(0, 4)]).toEqual([1, 2, 1, 2]);
    expect([...field.values]).toEqual([...expected, ...expected]);
  });

  test("include a free point only if it has a value", async () => {
    const withMass = (mass) => openVtu(piece([TETRAHEDRON, [1, 6]], array("Cell", "mass", `0.5 ${mass}`)));
    expect(await shapes(await withMass(2))).toEqual([[0, 1]]);
    expect(await shapes(await withMass(0))).toEqual([]);
  });

  test("of Gmsh have their groups as domains, and are not its stray points and lines", async () => {
    const document = await openData(msh(2));
    const parts = await document.lowerParts(0, undefined);
    expect(parts.map(({ mesh }) => [measure(mesh), mesh.domains.map(({ name }) => name)])).toEqual([[5, ["strut"]]]);
    expect(document.warnings.join()).not.toMatch(/strut|line/);
    expect(await shapes(await openData(msh(0)))).toEqual([]);
  });

  test.each([
    ["a frame", "", [[1, 1]]],
    ["a, Created by Gmsh", "", []],
    ["a, Created by Gmsh", "CELL_DATA 2\nSCALARS CellEntityIds int 1\nLOOKUP_TABLE default\n1 2", [[1, 1]]],
    ["by meshio", "CELL_DATA 2\nFIELD FieldData 1\ngmsh:physical 1 2 int\n1 0", []],
  ])("are not the stray lines of Gmsh in a VTK file either: %s %j", async (title, data, expected) => {
    const cells = "CELLS 2 7\n3 0 1 2\n2 1 4\nCELL_TYPES 2\n5 3";
    const text = `# vtk DataFile Version 2.0\n${title}\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 7 double\n${POINTS}\n${cells}\n${data}\n`;
    expect(await shapes(await openData(text))).toEqual(expected);
  });

  test("have values at the nodes of each element", async () => {
    const document = await openData(msh(2, view("ElementNodeData", 0, ["1 3 1 1 1", "3 2 10 20"])));
    const [{ field }] = await document.lowerParts(0, "s");
    expect(valueAt(field, [2.5, 2, 0])).toBeCloseTo(15, 10);
  });

  test("are the same in every frame, even of a stiffener that starts at rest", async () => {
    const steps = [0, 1].map((step) => view("ElementData", step, [`1 ${step}`, `2 ${5 * step}`]));
    const document = await openData(msh(0, steps.join("")));
    await document.readRest(new Task());
    const [[first], [second]] = [await document.lowerParts(0, "s"), await document.lowerParts(1, "s")];
    expect(second.mesh).toBe(first.mesh);
    expect([...first.field.values, ...second.field.values]).toEqual([0, 5]);
  });
});
