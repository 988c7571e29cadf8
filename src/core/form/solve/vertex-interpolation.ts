import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { type KernelArgument, serialLoop } from "../../../kernels/call.ts";
import { elementOf } from "../../element/approximation.ts";
import { lagrangeBasis } from "../../element/lagrange-basis.ts";
import { onOwnMesh, type Space, typicalElement } from "../../field/space.ts";
import { identityMatrix } from "../../linalg/dense.ts";
import { inverseIndices } from "../../linalg/rearrange.ts";
import { buildSparseMatrix, type MatrixRecord, type SparseMatrix } from "../../linalg/sparse.ts";
import { wholeDomain } from "../../mesh/domains.ts";
import { groupsOf, type Neighbour } from "../assembly/groups.ts";
import { forEachSlice } from "../assembly/slices.ts";
import type { Unknowns } from "../assembly/unknowns.ts";

const interpolate =
  serialLoop<[KernelArgument, Int32Array | undefined, MatrixRecord | undefined]>("interpolateFromVertices");

function isHighOrder(space: Space): boolean {
  const { sobolevSpace, isNodal } = typicalElement(space);
  return sobolevSpace === "H1" && isNodal && space.degree > 1;
}

/** The weight of each of the first nodes at each node, and how many those are. Other spaces stay as they are. */
function hatsOf(space: Space, { type }: Neighbour): [Float64Array, number] {
  const { nodes, size } = elementOf(space, type);
  if (!isHighOrder(space)) return [Float64Array.from(identityMatrix(size).flatMap((row) => [...row])), size];
  const basis = lagrangeBasis(type, 1);
  return [basis.tabulate(nodes), basis.size];
}

/**
 * Each free unknown as the interpolant of degree 1 of those at vertices, or nothing if no space has a
 * higher degree. `free` lists their degrees of freedom, and each multiplier gets an empty row.
 */
export function vertexInterpolation(
  arena: Arena,
  { spaces, offsets, size }: Unknowns,
  free: Int32Array,
  multipliers: number,
): SparseMatrix | undefined {
  if (!spaces.some(isHighOrder)) return undefined;
  return withScratch((scratch) => {
    const [numbers, isDone] = [inverseIndices(scratch, free, size), scratch.integers(size)];
    const pass = (lengths?: Int32Array, result?: MatrixRecord): number => {
      let entries = 0;
      isDone.fill(0);
      for (const [slot, space] of spaces.map(onOwnMesh).entries()) {
        for (const group of groupsOf(space.mesh, wholeDomain(space.mesh), false)) {
          const [cells] = group.neighbours;
          forEachSlice(group, (slice) => {
            const record = [slice.dofs(space, cells, offsets[slot]), ...hatsOf(space, cells), numbers, isDone];
            entries += interpolate({ count: slice.count, work: 10 * slice.count }, record, lengths, result);
          });
        }
      }
      return entries;
    };
    return buildSparseMatrix(arena, free.length + multipliers, pass, (result) => pass(undefined, result));
  });
}
