import { existsSync, readFileSync } from "node:fs";
import { Task } from "../src/core/base/task.ts";
import { readGeo } from "../src/core/formats/rheolef/geo.ts";
import { findDomain } from "../src/core/mesh/domains.ts";
import { countOf, type Mesh, verticesOf } from "../src/core/mesh/mesh.ts";
import { sideAsInCell } from "../src/core/mesh/topology.ts";
import { SCRATCH, writeText } from "./measure.ts";
import { makeOnce } from "./process.ts";

/** `cell` is the flag of `mkgeo_grid`. */
export function rheolefGridFile(cell: "t" | "T", side: number): string {
  return makeOnce(`grid${cell === "t" ? 2 : 3}d-${side}.geo`, `mkgeo_grid -${cell} ${side} > "$1"`);
}

/** Medit's format, which FreeFEM reads. The whole boundary has the label 1. */
function* meditText(mesh: Mesh): Generator<string> {
  const { dimension, vertexCount, nodes, cells } = mesh;
  const line = (vertices: Iterable<number>): string => `${Array.from(vertices, (vertex) => vertex + 1).join(" ")} 1\n`;
  const [sidesKeyword, cellsKeyword] = ["Edges", "Triangles", "Tetrahedra"].slice(dimension - 2);
  yield `MeshVersionFormatted 2\nDimension ${dimension}\nVertices\n${vertexCount}\n`;
  for (let at = 0; at < nodes.length; at += dimension) yield `${nodes.subarray(at, at + dimension).join(" ")} 0\n`;
  yield `${cellsKeyword}\n${countOf(cells)}\n`;
  for (let cell = 0; cell < countOf(cells); cell++) yield line(verticesOf(cells, cell));
  const sides = findDomain(mesh, "boundary").entities;
  yield `${sidesKeyword}\n${sides.length}\n`;
  for (const side of sides) yield line(sideAsInCell(mesh, side));
  yield "End\n";
}

/** Meshes a shape with Gmsh, and leaves it in Gmsh's own order as a `.geo` and a `.mesh` file. */
export async function gmshMesh(name: string, dimension: number): Promise<string> {
  makeOnce(`${name}.msh`, `gmsh -${dimension} -v 1 -format msh2 "$PROBLEMS/${name}.mshcad" -o "$1"`);
  const path = makeOnce(`${name}.geo`, `msh2geo ${name}.msh > "$1"`);
  const medit = `${SCRATCH}/${name}.mesh`;
  if (!existsSync(medit))
    writeText(medit, [[...meditText(await readGeo(readFileSync(path), name, new Task()))].join("")]);
  return path;
}
