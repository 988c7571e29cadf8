import { memoPerObject } from "../base/memo.ts";
import { measure } from "./integration.ts";
import { countOf, type Mesh } from "./mesh.ts";
import { commonAncestor } from "./parent-meshes.ts";

/** The largest share by which the measures of two meshes of one curved shape are taken to differ. */
const MAX_GAP = 0.05;

const measureOf = memoPerObject((mesh: Mesh): number => measure(mesh));

function compareArrays(a: ArrayLike<number>, b: ArrayLike<number>): number {
  for (let at = 0; at < Math.min(a.length, b.length); at++) if (a[at] !== b[at]) return a[at] - b[at];
  return a.length - b.length;
}

/** The last two tests mean nothing, but they do not depend on the order in which the meshes were met. */
function finestFirst(a: Mesh, b: Mesh): number {
  return (
    countOf(b.cells) - countOf(a.cells) ||
    b.order - a.order ||
    compareArrays(a.cells[0].vertices, b.cells[0].vertices) ||
    compareArrays(a.nodes, b.nodes)
  );
}

/** The mesh on which fields of all these are combined: the smallest, and of several that have its shape the finest. */
export function preferredMesh(meshes: readonly Mesh[]): Mesh {
  if (meshes.length === 1) return meshes[0];
  const [smallest] = meshes.toSorted(
    (a, b) => a.mapDimension - b.mapDimension || measureOf(a) - measureOf(b) || finestFirst(a, b),
  );
  const { mapDimension, cells } = smallest;
  // Straight sides miss a curved shape by the square of their relative length. Domains of one mesh miss nothing.
  const gap = commonAncestor(meshes) ? 0 : Math.min(2 / countOf(cells) ** (2 / mapDimension), MAX_GAP);
  const alike = meshes.filter(
    (mesh) => mesh.mapDimension === mapDimension && !(measureOf(mesh) > (1 + gap + 1e-9) * measureOf(smallest)),
  );
  return alike.sort(finestFirst)[0];
}
