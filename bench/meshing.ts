import { readFileSync } from "node:fs";
import { printTable, SCRATCH } from "./measure.ts";
import { measureProcess, PROBLEMS, WEAKFORM } from "./process.ts";

/** Each meshes the same plate with a hole, and writes it as text. */
export function benchMeshing(): void {
  const ours = measureProcess(
    [...WEAKFORM, "run", `${PROBLEMS}/meshing.wf`, "--json", "--out", `${SCRATCH}/meshed`],
    1,
  );
  const gmsh = measureProcess(
    ["gmsh", "-2", "-v", "1", "-format", "msh2", `${PROBLEMS}/meshing.mshcad`, "-o", "meshed.msh"],
    1,
  );
  const theirTriangles = readFileSync(`${SCRATCH}/meshed.msh`, "utf8").match(/^\d+ 2 2( \d+){5}$/gm)?.length ?? 0;
  printTable(
    "Meshing a plate with a hole",
    ["", "triangles", "s", "MB", "times Gmsh's time"],
    [
      [
        "Weakform",
        JSON.parse(ours.output).reports.triangles,
        ours.seconds,
        ours.megabytes,
        ours.seconds / gmsh.seconds,
      ],
      ["Gmsh", theirTriangles, gmsh.seconds, gmsh.megabytes, 1],
    ],
  );
}
