import { cachedInHeap } from "../../../kernels/cache.ts";
import { identityPermutation, nonZeroIndices } from "../../base/arrays.ts";
import { typicalElement } from "../../field/space.ts";
import { blockDofs } from "../assembly/cell-dofs.ts";
import type { Unknowns } from "../assembly/unknowns.ts";
import type { WeakForm } from "../assembly/weak-form.ts";
import type { Ties } from "./periodic.ts";

type CoupledSlots = readonly (readonly number[])[];

/** What the form says about which unknowns can be isolated, that is, in no equation. */
export interface Couplings {
  /** The slots that each slot's equation has. */
  readonly coupledSlots: CoupledSlots;
  readonly penalised: Int32Array;
}

/** Calls `visit` for each cell, with what lists the degrees of freedom that a slot has on it. */
function forEachCell({ mesh, spaces, offsets }: Unknowns, visit: (dofsOf: (slot: number) => number[]) => void): void {
  for (const [block, { count }] of mesh.cells.entries()) {
    const tables = spaces.map((space) => blockDofs(space, block));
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

/** A boundary term that is so many times the rest of its row fixes its unknown as a condition does. */
const PENALTY_RATIO = 1e10;

/** The slots that can be isolated: continuous scalars that are not in their own equation. */
function constraintSlots({ mesh, spaces }: Unknowns, coupledSlots: CoupledSlots): number[] {
  if (mesh.mapDimension < 3 || spaces.some(({ support }) => typeof support !== "string")) return [];
  return [...spaces.keys()].filter((slot) => {
    const isContinuous = typicalElement(spaces[slot]).sobolevSpace === "H1";
    return isContinuous && spaces[slot].valued === "scalar" && !coupledSlots[slot].includes(slot);
  });
}

/** The degrees of freedom that a penalty fixes, if that could isolate a pressure. */
export function penalisedDofs(form: WeakForm, owner: object): Int32Array {
  const { unknowns } = form;
  const hasTetrahedra = unknowns.mesh.cells.some(({ type }) => type === "tetrahedron");
  if (!hasTetrahedra || !form.hasBoundaryTerms() || constraintSlots(unknowns, form.coupledSlots()).length === 0)
    return new Int32Array(0);
  return cachedInHeap(owner, "penalised", form.fingerprint(), () => {
    const inside = form.diagonalFrom("inside");
    const isPenalised = (entry: number, dof: number): number =>
      Number(Math.abs(entry) > PENALTY_RATIO * Math.abs(inside[dof]));
    return nonZeroIndices(Uint8Array.from(form.diagonalFrom("boundary"), isPenalised));
  });
}

/**
 * A pressure is in no equation at a vertex whose cells have all their velocities fixed, as at the corner
 * of a box that one tetrahedron fills. It is tied to a neighbour, which changes nothing else.
 */
export function tieIsolatedPressures(
  unknowns: Unknowns,
  { coupledSlots, penalised }: Couplings,
  priorities: Int32Array,
): Ties | undefined {
  let tied: Int32Array | undefined;
  const isPenalised = new Set(penalised);
  const isFree = (dof: number): boolean => priorities[dof] === 0 && !isPenalised.has(dof);
  for (const slot of constraintSlots(unknowns, coupledSlots)) {
    const isHeld = new Uint8Array(unknowns.size);
    const idleCells: number[][] = [];
    forEachCell(unknowns, (dofsOf) => {
      if (!coupledSlots[slot].some((coupled) => dofsOf(coupled).some(isFree))) idleCells.push(dofsOf(slot));
      else for (const dof of dofsOf(slot)) isHeld[dof] = 1;
    });
    const paired = new Set<number>();
    for (const dofs of idleCells) {
      const available = dofs.filter((dof) => isFree(dof) && !paired.has(dof));
      const isolated = available.find((dof) => !isHeld[dof]);
      const neighbour = available.find((dof) => isHeld[dof]);
      if (isolated === undefined || neighbour === undefined) continue;
      tied ??= identityPermutation(unknowns.size);
      tied[Math.max(isolated, neighbour)] = Math.min(isolated, neighbour);
      paired.add(isolated).add(neighbour);
    }
  }
  return tied && { masters: tied };
}
