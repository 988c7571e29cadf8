import { identityPermutation } from "../../base/arrays.ts";
import { cellDofs } from "../assembly/cell-dofs.ts";
import type { Unknowns } from "../assembly/unknowns.ts";

/** Calls `visit` for each cell, with what lists the degrees of freedom that a slot has on it. */
function forEachCell({ mesh, spaces, offsets }: Unknowns, visit: (dofsOf: (slot: number) => number[]) => void): void {
  for (const [block, { type, count }] of mesh.cells.entries()) {
    const tables = spaces.map((space) => cellDofs(space, { block, type }));
    for (let row = 0; row < count; row++) {
      visit((slot) => {
        const { nodes, size, components } = tables[slot];
        const dofs: number[] = [];
        for (let at = row * size; at < (row + 1) * size; at++) {
          const first = offsets[slot] + nodes[at] * components;
          for (let dof = first; dof < first + components; dof++) dofs.push(dof);
        }
        return dofs;
      });
    }
  }
}

/**
 * A pressure is in no equation at a vertex whose cells have all their velocities fixed, as at the corner
 * of a box that one tetrahedron fills. It is tied to a neighbour, which changes nothing else.
 * `partners` gives the slots that each slot's equation has. Gives the master of each degree of freedom, if any is tied.
 */
export function tieStranded(
  unknowns: Unknowns,
  partners: readonly (readonly number[])[],
  priorities: Int32Array,
): Int32Array | undefined {
  if (unknowns.mesh.mapDimension < 3) return undefined;
  let tied: Int32Array | undefined;
  const isFree = (dof: number): boolean => priorities[dof] === 0;
  for (const [slot, { continuous, family, valued }] of unknowns.spaces.entries()) {
    if (partners[slot].includes(slot) || !continuous || family || valued !== "scalar") continue;
    const isHeld = new Uint8Array(unknowns.size);
    const idleCells: number[][] = [];
    forEachCell(unknowns, (dofsOf) => {
      if (!partners[slot].some((partner) => dofsOf(partner).some(isFree))) idleCells.push(dofsOf(slot));
      else for (const dof of dofsOf(slot)) isHeld[dof] = 1;
    });
    const paired = new Set<number>();
    for (const dofs of idleCells) {
      const available = dofs.filter((dof) => isFree(dof) && !paired.has(dof));
      const stranded = available.find((dof) => !isHeld[dof]);
      const neighbour = available.find((dof) => isHeld[dof]);
      if (stranded === undefined || neighbour === undefined) continue;
      tied ??= identityPermutation(unknowns.size);
      tied[Math.max(stranded, neighbour)] = Math.min(stranded, neighbour);
      paired.add(stranded).add(neighbour);
    }
  }
  return tied;
}
