import { InputError } from "../../base/errors.ts";
import type { Field } from "../../field/field.ts";
import { addMultiple, allFinite, allZero } from "../../linalg/dense-vector.ts";
import type { Expression } from "../symbolic/expression.ts";
import type { Monitor } from "./problem.ts";
import { interpolate } from "./projection.ts";
import type { System } from "./system.ts";

type Vector = Float64Array;

/** A state, and the boundary values with which it is a smooth function. They need not be the problem's. */
export interface Start {
  readonly state: Vector;
  readonly lifting: Vector;
}

export interface Starts {
  /** Each unknown with its own boundary values, to which the problem's are then carried. */
  readonly carried: Start;
  /** Each unknown with the problem's boundary values put in place of its own. */
  readonly imposed: Start;
  /** Imposed for a guess that the user wrote, so that it is kept; carried for zero and for an earlier solution. */
  readonly preferred: Start;
  /** As `carried`, with a constant for each scalar unknown that has no guess, if there is one. */
  constant(): Start | undefined;
}

const solvedValues = new WeakSet<Vector>();

/** Notes that some fields are in equilibrium with their own boundary values. */
export function markSolved(fields: readonly Field[]): void {
  for (const { values } of fields) solvedValues.add(values);
}

function startAt(system: System, dofs: Vector): Start {
  const state = system.stateOf(dofs);
  const { reduction, lifted } = system.constraints;
  const rest = addMultiple(dofs.slice(), reduction.expand(state, new Float64Array(dofs.length)), -1);
  const lifting = new Float64Array(dofs.length);
  for (const dof of lifted) lifting[dof] = rest[dof];
  return { state, lifting };
}

/** The mean of the values that the conditions give a scalar unknown, or 1 if that is 0. */
function typicalValue({ unknowns, constraints, problem }: System, slot: number): number {
  const own = constraints.lifted.filter((dof) => unknowns.slotOf(dof) === slot);
  const total = own.reduce((sum, dof) => sum + constraints.lifting[dof], 0);
  return total / own.length || problem.means.find((mean) => mean.slot === slot)?.value || 1;
}

/** Where Newton's method may start, given a guess for some of the unknowns. */
export function startsOf(system: System, guesses: readonly (Expression | undefined)[], monitor: Monitor): Starts {
  const { unknowns, constraints } = system;
  const dofs = new Float64Array(unknowns.size);
  for (const [slot, guess] of guesses.entries()) {
    if (guess) dofs.set(interpolate(unknowns.spaces[slot], guess, {}, monitor).values, unknowns.offsets[slot]);
  }
  if (!allFinite(dofs)) throw new InputError("The value from which Newton's method would start is NaN or infinite.");
  const carried = startAt(system, dofs);
  const conditions = { state: carried.state, lifting: constraints.lifting };
  const preferred = { state: carried.state, lifting: carried.lifting.slice() };
  const isZero = (slot: number): boolean => allZero(unknowns.slice(dofs, slot));
  for (const [slot, guess] of guesses.entries()) {
    const isSolved = guess?.kind === "field" && solvedValues.has(guess.field.values);
    if (!isSolved && !isZero(slot))
      unknowns.slice(preferred.lifting, slot).set(unknowns.slice(conditions.lifting, slot));
  }
  const constant = (): Start | undefined => {
    const slots = [...unknowns.spaces.keys()].filter(
      (slot) => unknowns.spaces[slot].valued === "scalar" && isZero(slot),
    );
    const filled = dofs.slice();
    for (const slot of slots) unknowns.slice(filled, slot).fill(typicalValue(system, slot));
    return slots.length > 0 ? startAt(system, filled) : undefined;
  };
  return { carried, imposed: conditions, preferred, constant };
}
