import { readFileSync, writeFileSync } from "node:fs";
import { printTable, SCRATCH } from "./measure.ts";
import { type Measured, PROBLEMS } from "./process.ts";
import { measureProblem } from "./solves.ts";

/** Sides of grids whose numbers of vertices differ ten times, to within 1 %. */
const PAIRS = { "poisson2d-p1": [499, 1580], "poisson3d-p1": [50, 109] };

export function runOnGrid(name: string, side: number): Measured {
  const path = `${SCRATCH}/scaled.wf`;
  const text = readFileSync(`${PROBLEMS}/${name}.wf`, "utf8").replace(/(grid\("\w+", )\d+/, `$1${side}`);
  writeFileSync(path, `${text}report unknowns = dofs(V)${text.includes("Q =") ? " + dofs(Q)" : ""}\n`);
  return measureProblem(path, 2);
}

export function benchScaling(): void {
  const rows = Object.entries(PAIRS).map(([name, sides]) => {
    const [small, large] = sides.map((side) => runOnGrid(name, side));
    const label = `${name}, from side ${sides.join(" to ")}`;
    return [label, small.seconds, large.seconds, large.seconds / small.seconds, large.megabytes / small.megabytes];
  });
  printTable("Ten times the unknowns", ["", "small, s", "large, s", "ratio of times", "ratio of memory"], rows);
}
