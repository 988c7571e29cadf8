import { printTable } from "./measure.ts";
import { runOnGrid } from "./scaling.ts";

/** Sides of grids, each with about a quarter more unknowns than the one before. */
const LADDERS = {
  "poisson2d-p1": [3162, 3500],
  "poisson2d-p2": [1950, 2180, 2440],
  "poisson3d-p1": [149, 160],
  "elasticity3d-p2": [46, 50, 54],
  stokes2d: [700, 780, 870, 970],
};

/** Refines each problem's grid until it is refused. */
export function benchLargest(): void {
  const rows = Object.entries(LADDERS).map(([name, sides]) => {
    let row: (string | number)[] = [name, "", "", "", ""];
    for (const side of sides) {
      try {
        const { seconds, megabytes, output } = runOnGrid(name, side);
        row = [name, side, JSON.parse(output).reports.unknowns, seconds, megabytes];
      } catch (error) {
        if (!/too large/.test(String(error))) throw error;
        return [...row, side];
      }
    }
    return [...row, "none"];
  });
  printTable("The largest problems that fit", ["", "side", "unknowns", "s", "MB", "first side refused"], rows);
}
