import { readdirSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { errorFrom } from "../../../test-support/expectations.ts";
import { fixture, openData, openFixture } from "../../../test-support/files.ts";
import { Task } from "../base/task.ts";
import { valueAt } from "../field/field.ts";
import { checkMesh } from "../mesh/check.ts";
import { findDomain } from "../mesh/domains.ts";
import { isAffine } from "../mesh/geometry.ts";
import { measure } from "../mesh/integration.ts";
import { countOf } from "../mesh/mesh.ts";
import { fieldOf } from "./document.ts";
import { numberedSeries } from "./paths.ts";

const FOREIGN = "fixtures/foreign";
const sizes = (mesh) => Object.fromEntries(mesh.domains.map(({ name, entities }) => [name, entities.length]));

/** The unit square in two triangles, the second clockwise, with an unused node and sparse tags. */
const MSH = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
1 7 "côté bas"
2 8 "plate"
$EndPhysicalNames
$Nodes
5
10 0 0 0
20 1.5 0 0
25 9 9 9
3000000000 1.5 1 0
40 0 1 0
$EndNodes
$Elements
3
1 1 2 7 1 10 20
2 2 2 8 1 10 20 3000000000
3 2 2 8 1 10 40 3000000000
$EndElements
`;

const VTK = `# vtk DataFile Version 3.0
mesh 1
ASCII
DATASET UNSTRUCTURED_GRID
POINTS 5 double
0 0 0 1.5 0 0 9 9 9
1.5 1 0 0 1 0
CELLS 2 8
3 0 1 3
3 0 4 3
CELL_TYPES 2
5 5
POINT_DATA 5
SCALARS côté double
LOOKUP_TABLE default
0 1.5 99 1.5 0
`;

const ascii = (name, values, components = 1) =>
  `<DataArray type="Float64" Name="${name}" NumberOfComponents="${components}" format="ascii">\n${values}\n</DataArray>`;

function vtu({ points = "0 0 0 1.5 0 0 1.5 1 0 0 1 0", cells = [[9, 0, 1, 2, 3]], data = "" } = {}) {
  let end = 0;
  const ends = cells.map((cell) => {
    end += cell.length - 1;
    return end;
  });
  const lists = {
    connectivity: cells.flatMap((cell) => cell.slice(1)),
    offsets: ends,
    types: cells.map(([type]) => type),
  };
  return `<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid">\n<UnstructuredGrid>
<Piece NumberOfPoints="${points.split(" ").length / 3}" NumberOfCells="${cells.length}">${data}
<Points>${ascii("Points", points, 3)}</Points>
<Cells>${Object.entries(lists)
    .map(([name, values]) => ascii(name, values.join(" ")))
    .join("")}</Cells>
</Piece></UnstructuredGrid></VTKFile>\n`;
}

const MEDIT =
  "MeshVersionFormatted 2\nDimension 2\nVertices\n5\n0 0 0\n1.5 0 0\n9 9 0\n1.5 1 0\n0 1 0\nTriangles\n2\n1 2 4 0\n1 5 4 0\nEnd\n";

test.each(readdirSync("fixtures/polynomial"))("%s fills the unit box and holds its polynomial", async (name) => {
  const document = await openFixture(name, "fixtures/polynomial");
  const field = await fieldOf(document, 0, "f");
  const { mesh } = field.space;
  // That file gives its spacing with six digits.
  const digits = name === "linear-image.vtk.gz" ? 5 : 10;
  expect(measure(mesh)).toBeCloseTo(1, digits);
  if (name.includes("bezier")) expect(isAffine(mesh)).toBe(true);
  checkMesh(mesh);
  for (let probe = 1; probe < 6; probe++) {
    const [x, y, z] = [0.618, 0.414, mesh.dimension === 3 ? 0.732 : 0].map((step) => (probe * step) % 1);
    expect(valueAt(field, [x, y, z])).toBeCloseTo(1 + x + 2 * y - z + (name.startsWith("linear") ? 0 : x * y), digits);
  }
});

describe.each(Object.entries({ MSH, VTK, VTU: vtu(), MEDIT }))("%s as people save it", (_, clean) => {
  test.each(
    Object.entries({
      "a byte order mark": `\ufeff${clean}`,
      CRLF: clean.replaceAll("\n", "\r\n"),
      "UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le"),
      "Latin-1": Buffer.from(clean, "latin1"),
      tabs: clean.replace(/(?<=\d) (?=\d)/g, "\t"),
      "blank lines": clean.replace(/\n(?=\d)/g, "\n\n"),
      "log lines": `Info: done\nmesh generation took 3 s\n${clean}`,
      "Fortran exponents": clean.replaceAll("1.5", "0.15D+01"),
      gzip: gzipSync(clean),
      zip: zipSync({ "a/b.msh": strToU8(clean), "a/readme.txt": strToU8("Hello"), "__MACOSX/a/._b.msh": strToU8("x") }),
    }),
  )("with %s, it is the same rectangle, positively oriented and without its unused node", async (_, data) => {
    const [document, expected] = [await openData(data), await openData(clean)];
    expect(document.mesh).toMatchObject({ dimension: 2, vertexCount: 4, domains: expected.mesh.domains });
    expect([measure(document.mesh), document.marks, document.warnings]).toEqual([
      expect.closeTo(1.5, 14),
      expected.marks,
      [],
    ]);
    checkMesh(document.mesh);
  });
});

describe("Gmsh", () => {
  test("names its groups, and lists a cell of two groups once", async () => {
    const twice = MSH.replace("$Elements\n3", "$Elements\n4").replace(
      "$EndElements",
      "4 2 2 9 1 20 3000000000 10\n$EndElements",
    );
    const { mesh } = await openData(twice);
    expect([countOf(mesh.cells), sizes(mesh)]).toEqual([2, { côté_bas: 1, plate: 2, unnamed9: 1 }]);
  });

  test("reads binary 4.0 in either byte order", async () => {
    for (const end of ["LE", "BE"]) {
      const pack =
        (size, method) =>
        (...values) =>
          values.map((value) => {
            const bytes = Buffer.alloc(size);
            bytes[method + end](method.includes("Big") ? BigInt(value) : value);
            return bytes;
          });
      const [int, long, double] = [pack(4, "writeInt32"), pack(8, "writeBigUInt64"), pack(8, "writeDouble")];
      const parts = [
        ["$MeshFormat\n4 1 8\n", int(1), "\n$EndMeshFormat\n"],
        [
          "$Entities\n",
          long(0, 0, 1, 0),
          int(5),
          double(0, 0, 0, 2, 1, 0),
          long(1),
          int(3),
          long(0),
          "\n$EndEntities\n",
        ],
        [
          "$Nodes\n",
          long(1, 3),
          int(5, 2, 0),
          long(3),
          int(1),
          double(0, 0, 0),
          int(2),
          double(2, 0, 0),
          int(3),
          double(0, 1, 0),
          "\n$EndNodes\n",
        ],
        ["$Elements\n", long(1, 1), int(5, 2, 2), long(1), int(1, 1, 2, 3), "\n$EndElements\n"],
      ];
      const { mesh } = await openData(Buffer.concat(parts.flat(2).map((part) => Buffer.from(part))));
      expect([measure(mesh), sizes(mesh)]).toEqual([1, { unnamed3: 1 }]);
    }
  });

  test("a partitioned mesh is whole, with its groups", async () => {
    const { mesh, warnings } = await openFixture("partitioned.msh.gz", FOREIGN);
    const measures = mesh.domains.map((domain) => [domain.name, Number(measure(mesh, domain).toFixed(9))]);
    expect(Object.fromEntries(measures)).toEqual({ unnamed3: 1, two_sides: 2, unnamed2: 3, base: 1, all: 1, again: 1 });
    expect(warnings).toEqual([]);
  });

  test("steps make a branch, and a node without a value is NaN", async () => {
    const branch = await openFixture("steps-4.0.msh.gz", "fixtures/polynomial");
    await branch.readRest(new Task());
    expect(branch.values).toEqual([0, 0.5, 1]);
    expect(valueAt(await branch.field(2, "f"), [0.5, 0.5, 0.5])).toBeCloseTo(3 * 2.25, 9);
    const partial = await openData(`${MSH}$NodeData\n1\n"u"\n0\n3\n0\n1\n2\n40 7\n10 5\n$EndNodeData\n`);
    expect([...(await partial.field("u")).values]).toEqual([5, Number.NaN, Number.NaN, 7]);
  });
});

describe("VTK", () => {
  test("the pieces of a parallel file are joined, without their ghost cells", async () => {
    const { mesh, marks } = await openFixture("pim.pvti", FOREIGN);
    const measures = [measure(mesh), measure(mesh, findDomain(mesh, "boundary"))];
    expect([mesh.vertexCount, marks, ...measures]).toEqual([
      125,
      ["RTData"],
      expect.closeTo(64, 9),
      expect.closeTo(96, 9),
    ]);
  });

  test("a concave polygon keeps its area, and its value", async () => {
    const points = "2 1 0 1 1 0 1 2 0 0 2 0 0 0 0 2 0 0";
    const document = await openData(
      vtu({ points, cells: [[7, 0, 1, 2, 3, 4, 5]], data: `<CellData>${ascii("c", 4)}</CellData>` }),
    );
    expect([measure(document.mesh), ...(await document.field("c")).values]).toEqual([3, 4, 4, 4, 4]);
    expect(document.warnings).toEqual(["Cut into triangles: 1 polygon."]);
  });

  test("a linear cell beside a quadratic one takes its curved edge", async () => {
    const points = "0 0 0 1 0 0 0 1 0 0.5 0 0 0.6 0.6 0 0 0.5 0 1 1 0";
    const { mesh } = await openData(
      vtu({
        points,
        cells: [
          [22, 0, 1, 2, 3, 4, 5],
          [5, 1, 6, 2],
        ],
      }),
    );
    expect([mesh.order, measure(mesh)]).toEqual([2, expect.closeTo(1, 13)]);
  });

  test("no component and no array is lost", async () => {
    const onPoints =
      ascii("u", "1 2 3 ".repeat(4), 3) +
      ascii("flat", "1 2 0 ".repeat(4), 3) +
      ascii("s", "1 2 0 3 0 0 ".repeat(4), 6);
    const data = `<PointData>${onPoints}</PointData><CellData>${ascii("u", 5) + ascii("four", "1 2 3 4", 4)}</CellData>`;
    const document = await openData(vtu({ data }));
    expect(document.marks).toEqual(["u", "u_z", "flat", "s", "u_cells", "four_0", "four_1", "four_2", "four_3"]);
    const at = async (mark) => valueAt(await document.field(mark), [0, 0, 0]);
    expect(await Promise.all(["u", "u_z", "s", "u_cells"].map(at))).toEqual([[1, 2], 3, [1, 3, 3, 2], 5]);
    expect(document.warnings).toEqual([expect.stringContaining('"u_z"')]);
  });

  test("lines become a domain, and those off the mesh are beams", async () => {
    const { mesh, warnings } = await openData(
      vtu({
        cells: [
          [9, 0, 1, 2, 3],
          [4, 0, 1, 2],
          [3, 0, 2],
        ],
      }),
    );
    expect([sizes(mesh), warnings]).toEqual([{ lines: 2 }, [expect.stringMatching(/Only pictures.*1 beam/)]]);
  });

  test("a collection plays the frames that are there in the order of time, on one mesh", async () => {
    const frame = (value) => vtu({ data: `<CellData>${ascii("c", value)}</CellData>` });
    const rows = [
      [2, "b.vtu"],
      [1, "a.vtu"],
      [3, "absent.vtu"],
    ].map(([time, file]) => `<DataSet timestep="${time}" file="${file}"/>`);
    const files = { "a.vtu": frame(10), "b.vtu": frame(20) };
    const branch = await openData(`<VTKFile type="Collection"><Collection>${rows.join("")}</Collection></VTKFile>`, {
      files,
    });
    await branch.readRest(new Task());
    const [first, second] = [await branch.field(0, "c"), await branch.field(1, "c")];
    expect([branch.values, first.values[0], second.values[0], first.space === second.space]).toEqual([
      [1, 2],
      10,
      20,
      true,
    ]);
    expect(branch.warnings).toEqual([expect.stringContaining('"absent.vtu"')]);
  });

  test("files that differ in a number are a series, in the order of that number", () => {
    const paths = ["p2_10.vtu", "p2_9.VTU", "p2_100.vtu.gz", "other/p2_1.vtu", "a1.geo", "a2.geo"];
    const series = [...numberedSeries(paths.map((path) => ({ path })))];
    expect(series.map(([pattern, files]) => [pattern, ...files.map(({ path }) => path)])).toEqual([
      ["p2_*.vtu", "p2_9.VTU", "p2_10.vtu", "p2_100.vtu.gz"],
    ]);
  });
});

test.each(["cube.node", "cube.ele"])("TetGen's quadratic cube opens from %s", async (name) => {
  const { mesh } = await openFixture(name, FOREIGN);
  expect([mesh.order, isAffine(mesh), measure(mesh)]).toEqual([2, true, expect.closeTo(1, 12)]);
  expect(mesh.domains.map((domain) => [domain.name, Math.round(1e9 * measure(mesh, domain)) / 1e9])).toEqual([
    ["face1", 1],
    ["face2", 1],
    ["face3", 4],
  ]);
});

test("Medit's labels are domains", async () => {
  const { mesh } = await openFixture("cube-hex.mesh", FOREIGN);
  expect([measure(mesh), sizes(mesh)]).toEqual([
    expect.closeTo(1, 9),
    { edge1: 2, edge2: 2, edge3: 2, edge4: 2, face1: 4 },
  ]);
});

test("a zip archive gives its field on its mesh", async () => {
  const names = ["mix-t-P0.field", "mix-t.geo"];
  const document = await openData(zipSync(Object.fromEntries(names.map((name) => [`run/${name}`, fixture(name)]))), {
    folder: "nowhere",
  });
  expect((await document.field("")).values).toEqual((await (await openFixture(names[0])).field("")).values);
});

describe("a broken file is refused with its place and the cause", () => {
  const image = (size) =>
    `# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS ${size} ${size} ${size}\n`;
  const flipped = (bytes, at) => Buffer.from(bytes).map((byte, place) => (place === at ? byte ^ 1 : byte));
  const zlib = fixture("mix-TPH-appended-raw-zlib-u64.vtu", FOREIGN);
  const bomb = zipSync(Object.fromEntries([1, 2, 3, 4, 5].map((count) => [`${count}.geo`, strToU8("x")])));
  for (const { index } of Buffer.from(bomb)
    .toString("latin1")
    .matchAll(/PK..(?=.{42}\d\.geo)/gs))
    bomb.fill(0xfe, index + 24, index + 28);

  test.each([
    [MSH.replace("20 1.5 0 0", "20 1,5 0 0"), 12, /not a comma/],
    [MSH.replace("10 40", "10 41"), 21, /node 41, which does not exist/],
    [MSH.replace("1 10 20 3000000000", "1 10 20"), 20, /has 2 nodes, but its type has 3/],
    [MSH.replace("25 9", "20 9"), 13, /Node 20 is listed twice/],
    [MSH.replace("$Elements\n3", "$Elements\n2"), 21, /Expected "\$EndElements"/],
    [MSH.replace("$Nodes\n5", "$Nodes\n4000000000"), 10, /ends before them/],
    [MSH.replace("2 2 2 8", "2 34 2 8"), 20, /type 34 is not supported/],
    [MSH.replace("2.2", "3.0"), 2, /version 3 is not supported/],
    [
      '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$NodeData\n1\n"u"\n0\n3\n0\n1\n1\n1 2\n$EndNodeData\n',
      12,
      /data but no mesh/,
    ],
    [VTK.replace("3 0 4 3", "3 0 7 3"), undefined, /Point 7 of cell 1 is out of range/],
    [VTK.replace("CELLS 2 8", "CELLS 3 8"), 8, /do not add up/],
    [VTK.replace("5 5\n", "5 9\n"), undefined, /Cell 1 has 3 points, but its type 9 has 4/],
    [VTK.replace("POINT_DATA 5", "POINT_DATA 4"), 16, /as many values as were declared/],
    [VTK.slice(0, VTK.indexOf("CELL_TYPES")), 10, /without its CELL_TYPES/],
    [VTK.replaceAll(" ", "\u00a0"), undefined, /no-break spaces/],
    ["\x1b[32m# vtk DataFile Version 4.2\n", undefined, /colour codes/],
    [image(100_000), undefined, /too large.*limit/],
    [vtu().replace("1.5 1", "1,5 1"), 6, /not a comma/],
    [vtu({ data: `<PointData>${ascii("u", "1 2 3")}</PointData>` }), 4, /"u" has 3 numbers instead of 4/],
    [`<VTKFile type="PolyData">${"<a>".repeat(1000)}`, 1, /nested tags, where the limit is 32/],
    ['<VTKFile type="PUnstructuredGrid"><Piece Source="self"/></VTKFile>', undefined, /named twice/],
    ['<VTKFile type="PUnstructuredGrid"><Piece Source="a_0.vtu"/></VTKFile>', undefined, /needs the file "a_0.vtu"/],
    [flipped(zlib, zlib.length - 45), expect.any(Number), /cannot be decompressed/],
    [MEDIT.replace("1 5 4", "1 6 4"), 13, /Vertex 6 is out of range/],
    [`${MEDIT}EdgeDomainNames 1 top\n`, undefined, /lists 1 name, but the mesh has 0/],
    [fixture("cube.ele", FOREIGN), undefined, /needs the file "data.node"/],
    [flipped(zipSync({ "a.msh": strToU8(MSH) }, { level: 0 }), 150), undefined, /checksum/],
    [zipSync({ "a.msh": strToU8(MSH) }).subarray(0, 100), undefined, /truncated/],
    [bomb, undefined, /unpacks to 20 GB/],
    ["MFEM mesh v1.0\n", undefined, /MFEM/],
  ])("%#", async (data, line, message) => {
    const error = await errorFrom(openData(data, { files: { self: data } }));
    expect([error.file, error.line, error.message]).toEqual([expect.any(String), line, expect.stringMatching(message)]);
  });

  test("a binary file names the byte", async () => {
    const cut = gunzipSync(fixture("hexahedron3.vtk.gz", "fixtures/polynomial")).subarray(0, 400);
    expect((await errorFrom(openData(cut))).message).toMatch(/^At byte \d+: The file ends/);
  });
});
