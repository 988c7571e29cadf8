import { sum } from "../../base/arrays.ts";
import { memoPerObject } from "../../base/memo.ts";
import { componentCount } from "../../field/components.ts";
import type { Components } from "../../linalg/components.ts";
import type { Unknowns } from "../assembly/unknowns.ts";
import type { Reduction } from "./reduction.ts";

/** The components of a state: those of each unknown in turn, then one for each multiplier. */
export interface StateComponents extends Components {
  /** The slot of each component that is not a multiplier. */
  readonly slots: readonly number[];
}

/** The component of each degree of freedom. */
export function dofComponents({ spaces, offsets, size }: Unknowns): Int32Array {
  const components = new Int32Array(size);
  let first = 0;
  for (const [slot, space] of spaces.entries()) {
    const count = componentCount(space);
    for (let component = 0; component < count; component++) {
      for (let dof = offsets[slot] + component; dof < offsets[slot + 1]; dof += count)
        components[dof] = first + component;
    }
    first += count;
  }
  return components;
}

/** In a stable pair the constraint has the fewer degrees of freedom, so the slots are ranked by their sizes. */
function slotRanks({ spaces, offsets }: Unknowns): number[] {
  const sizes = spaces.map((_, slot) => offsets[slot + 1] - offsets[slot]);
  return sizes.map((own, slot) =>
    sum(sizes.map((size, other) => Number(size > own || (size === own && other < slot)))),
  );
}

const knownComponents = memoPerObject((_reduction: Reduction): Map<number, StateComponents> => new Map());

export function stateComponents(unknowns: Unknowns, reduction: Reduction, multipliers: number): StateComponents {
  const known = knownComponents(reduction).get(multipliers);
  if (known) return known;
  const slots = unknowns.spaces.flatMap((space, slot) => Array<number>(componentCount(space)).fill(slot));
  const of = new Int32Array(reduction.size + multipliers);
  if (slots.length > 1) {
    const ofDofs = dofComponents(unknowns);
    for (let row = 0; row < reduction.size; row++) of[row] = ofDofs[reduction.origins[row]];
  }
  const bySlot = slotRanks(unknowns);
  const ranks = slots.map((slot) => bySlot[slot]);
  for (let index = 0; index < multipliers; index++) of[reduction.size + index] = ranks.push(bySlot.length) - 1;
  const components = { of, ranks, slots };
  knownComponents(reduction).set(multipliers, components);
  return components;
}
