import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { errorFrom } from "../../../test-support/expectations.ts";
import { openData } from "../../../test-support/files.ts";
import { measure } from "../mesh/integration.ts";
import { blobSource } from "./bytes/source.ts";
import { companionNames } from "./companions.ts";
import { readProblem } from "./recipe.ts";
import { fileTypeOf } from "./recognise.ts";

/** The start of a file in each format. */
const OPENINGS = {
  geo: "mesh\n4\nheader",
  field: "field\n1 3\nsquare\nP1",
  branch: "branch\n1 1 -1\nt u",
  gmsh: "$MeshFormat\n2.2 0 8\n$EndMeshFormat",
  vtk: "# vtk DataFile Version 3.0\ntitle\nASCII",
  xml: '<VTKFile type="PolyData">',
  medit: "MeshVersionFormatted 2",
  series: '{ "file-series-version": "1.0" }',
  "a lone keyword": "mesh",
};

const array = (name, values) => `<DataArray type="Int32" Name="${name}" format="ascii">${values}</DataArray>`;
const VTU = `<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="3" NumberOfCells="1">
<Points><DataArray type="Float64" NumberOfComponents="3" format="ascii">0 0 0 3 0 0 0 1 0</DataArray></Points>
<Cells>${array("connectivity", "0 1 2")}${array("offsets", 3)}${array("types", 5)}</Cells>
</Piece></UnstructuredGrid></VTKFile>`;
const GEO = "mesh\n4\nheader\n dimension 2\n nodes 3\n triangles 1\nend header\n0 0\n3 0\n0 1\nt 0 1 2\n";
const MSH = `${OPENINGS.gmsh}\n$Nodes\n3\n1 0 0 0\n2 3 0 0\n3 0 1 0\n$EndNodes\n$Elements\n1\n1 2 0 1 2 3\n$EndElements\n`;
const MEDIT = "MeshVersionFormatted 2\nDimension 2\nVertices 3\n0 0 0\n3 0 0\n0 1 0\nTriangles 1\n1 2 3 0\nEnd\n";
const VTK_BODY = "DATASET POLYDATA\nPOINTS 3 float\n0 0 0 3 0 0 0 1 0\nPOLYGONS 1 4\n3 0 1 2\n";

const commented = (text) => text.replace(/^(?!#)/gm, "# ");
const firstLine = (text) => text.split("\n")[0];

/** A triangle of area 1.5, in a file that quotes some text. */
const QUOTING = {
  "a comment of XML": (text) => `<?xml version="1.0" ?> \n<!-- \n${text}\n-->\n${VTU}`,
  "a comment inside XML": (text) => VTU.replace("\n", `<!--\n${text}\n-->`),
  "a document type": (text) => `<!DOCTYPE VTKFile [\n<!ENTITY note '\n${text}\n'>\n]>${VTU}`,
  "a processing instruction": (text) => `<?xml version="1.0"?><?note\n${text}\n?>${VTU}`,
  "Gmsh's opening comments": (text) => `$Comments\n${text}\n$EndComments\n${MSH}`,
  "Gmsh's later comments": (text) => `${MSH}$Comments\n${text}\n$EndComments\n`,
  "VTK's title": (text) => `# vtk DataFile Version 3.0\n${firstLine(text)}\nASCII\n${VTK_BODY}`,
  "Rheolef's comments": (text) => `${commented(text)}\n${GEO}`,
  "the name of a domain": (text) => `${GEO}domain\n${text.match(/[\w$]+/)[0]}\n1 1 1\ne 0 1\n`,
  "Medit's comments": (text) => `${commented(text)}\n${MEDIT}`,
};

describe.each(Object.entries(QUOTING))("in %s", (_, quoting) => {
  test.each(Object.entries(OPENINGS))("the opening of %s changes nothing", async (_, opening) => {
    const text = quoting(opening);
    for (const data of [text, `\ufeff \n\t${text}`, text.replaceAll("\n", "\r"), gzipSync(text)]) {
      expect(measure((await openData(data)).mesh)).toBeCloseTo(1.5, 14);
    }
  });
});

test.each(Object.entries(OPENINGS))("TetGen's file, a series and a problem may quote %s", async (_, opening) => {
  const formatOfText = (text) => fileTypeOf(Buffer.from(text));
  expect(formatOfText(`${commented(opening)}\n3 2 0 0\n1 0 0\n`)).toBe("tetgen-nodes");
  expect(formatOfText(JSON.stringify({ note: opening, "file-series-version": "1.0" }, null, 1))).toBe("vtk-series");
  const text = `${commented(opening)}\nreport a = 1\n`;
  expect((await readProblem(blobSource(new Blob([text])))).text).toBe(text);
});

test("a log line that begins like a header is passed over for the real one, and errors keep their line numbers", async () => {
  const log = "mesh 2 of 5\nfield\nbranch 1 taken\n";
  for (const text of [GEO, MSH, MEDIT, VTU]) expect(measure((await openData(log + text)).mesh)).toBeCloseTo(1.5, 14);
  expect((await errorFrom(openData(log + GEO.replace("3 0", "3 x")))).line).toBe(12);
});

test("a long comment hides neither a header nor the files of a collection", async () => {
  const comment = (lines) => `<!--\n${"mesh 4 header\n".repeat(lines)}-->`;
  expect(measure((await openData(comment(50_000) + VTU)).mesh)).toBeCloseTo(1.5, 14);
  expect((await errorFrom(openData(comment(90_000) + VTU))).message).toMatch(/in its first megabyte/);
  const list = '<VTKFile type="Collection"><Collection><DataSet timestep="0" file="a.vtu"/></Collection></VTKFile>';
  expect(await companionNames({ path: "a.pvd", open: () => blobSource(new Blob([comment(1000) + list])) })).toEqual([
    "a.vtu",
  ]);
});

test.each([
  [/web page/, `<!DOCTYPE html>\n<html><pre>\n${GEO}`],
  [/XDMF/, `<?xml version="1.0"?>\n<Xdmf><Information>\n${GEO}`],
  [/HDF5/, Buffer.from(`\x89HDF\r\n\x1a\n${VTU}`, "latin1")],
  [/tar archive/, `${"a.geo".padEnd(257, "\0")}ustar${"\0".repeat(250)}#!geo\n${GEO}`],
  [/Gmsh geometry script/, "/* the\nmesh\n*/\nPoint(1) = {0, 0, 0};"],
])("a file that we do not read is named, whatever it holds: %s", async (message, data) => {
  expect((await errorFrom(openData(data))).message).toMatch(message);
});

test.each(["2 1 -1", "1 x -1", "1 1"])("a branch with the damaged header %s does not pass for its fields", (header) => {
  expect(fileTypeOf(Buffer.from(`branch\n${header}\nt u\n#t 0\n#u\n${OPENINGS.field}\n`))).toBe("branch");
});
