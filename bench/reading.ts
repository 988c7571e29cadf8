import { statSync } from "node:fs";
import { printTable } from "./measure.ts";
import { rheolefGridFile } from "./meshes.ts";
import { measureProcess, WEAKFORM } from "./process.ts";

/** `weakform info` reads and checks the whole file, and measures every cell and domain besides. */
export function benchReading(): void {
  const rows = (
    [
      ["t", 1000],
      ["T", 50],
    ] as const
  ).map(([cell, side]) => {
    const path = rheolefGridFile(cell, side);
    const ours = measureProcess([...WEAKFORM, "info", path, "--json"], 2).seconds;
    const rheolef = measureProcess(["geo", "-hmax", path], 2).seconds;
    return [`mkgeo_grid -${cell} ${side}`, statSync(path).size / 1e6, ours, rheolef, rheolef / ours];
  });
  printTable("Reading a mesh", ["", "MB", "Weakform, s", "Rheolef, s", "times faster"], rows);
}
