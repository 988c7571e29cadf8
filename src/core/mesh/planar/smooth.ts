import { legaliseAll } from "./delaunay.ts";
import { NONE, type Triangulation } from "./triangulation.ts";

const PASSES = 3;

/** The sine of the smallest angle around a vertex; negative if a triangle is upside down. */
function worstSine(mesh: Triangulation, star: readonly number[]): number {
  let worst = 1;
  for (const edge of star) {
    const [a, b, c] = [mesh.origins[edge], mesh.target(edge), mesh.apex(edge)];
    const [ab, bc, ca] = [mesh.squaredLength(a, b), mesh.squaredLength(b, c), mesh.squaredLength(c, a)];
    worst = Math.min(worst, mesh.orientation(a, b, c) / Math.sqrt((ab * bc * ca) / Math.min(ab, bc, ca)));
  }
  return worst;
}

/** Moves each free vertex to the middle of its neighbours, if that widens the smallest angle around it. */
export function smooth(mesh: Triangulation): void {
  const { x, y } = mesh;
  for (let pass = 0; pass < PASSES; pass++) {
    for (let vertex = 0; vertex < x.length; vertex++) {
      if (mesh.constraints[vertex] !== undefined || mesh.leaving[vertex] === NONE) continue;
      const star = mesh.around(vertex);
      const [before, old] = [worstSine(mesh, star), mesh.point(vertex)];
      x[vertex] = star.reduce((total, edge) => total + x[mesh.target(edge)], 0) / star.length;
      y[vertex] = star.reduce((total, edge) => total + y[mesh.target(edge)], 0) / star.length;
      if (worstSine(mesh, star) <= before) [x[vertex], y[vertex]] = old;
    }
    legaliseAll(mesh);
  }
}
