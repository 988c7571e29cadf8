import { gmshMesh, rheolefGridFile } from "./meshes.ts";

export interface BenchProblem {
  readonly name: string;
  /** Makes its mesh as a file. Weakform and FreeFEM read only those from Gmsh, and make grids themselves. */
  mesh(): string | Promise<string>;
}

export const GRID_PROBLEMS: readonly BenchProblem[] = [
  { name: "poisson2d-p1", mesh: () => rheolefGridFile("t", 1000) },
  { name: "poisson2d-p2", mesh: () => rheolefGridFile("t", 500) },
  { name: "poisson3d-p1", mesh: () => rheolefGridFile("T", 64) },
  { name: "elasticity3d-p2", mesh: () => rheolefGridFile("T", 14) },
  { name: "stokes2d", mesh: () => rheolefGridFile("t", 160) },
  { name: "heat2d", mesh: () => rheolefGridFile("t", 256) },
];

export const GMSH_PROBLEMS: readonly BenchProblem[] = [
  { name: "plate2d-p2", mesh: () => gmshMesh("holed-plate", 2) },
  { name: "block3d-p1", mesh: () => gmshMesh("hollow-block", 3) },
];
