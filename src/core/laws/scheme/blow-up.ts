import { InputError } from "../../base/errors.ts";
import type { Law, LawMethod } from "../law.ts";
import { runAll } from "../sweep/loop.ts";
import { LawSweep } from "./law-sweep.ts";
import type { StateLayout } from "./layout.ts";

/** Where and how the state has become invalid. */
export interface Breakdown {
  readonly cell: number;
  readonly description: string;
  /** Whether a quantity that must be positive is not. */
  readonly isNegative?: boolean;
}

/**
 * A CFL number at which both time schemes are stable, with a margin. It falls at high degrees, where the spacing of the
 * nodes shrinks faster than 1/(N + 1).
 */
export function safeCfl(degree: number): number {
  return 0.6 * Math.min(1, 6 / (degree + 1));
}

/** Finds the first quantity that must be positive and is not, and the cell in which it is least. */
export function findNegativeQuantity(layout: StateLayout): Breakdown | undefined {
  const { system, slots } = layout;
  for (const [index, { name }] of system.law.positive.entries()) {
    const sweep = new LawSweep(layout);
    sweep.reduce("min", slots.least[index], sweep.at([system.positive[index]], sweep.point("node"))[0]);
    runAll([sweep.overNodes()], layout.cells);
    // NaN is left to the check of the state, so that a negative value elsewhere, its likely cause, is still found.
    const least = layout.fetch(slots.least[index], 1).map((value) => (Number.isNaN(value) ? Infinity : value));
    const cell = least.reduce((worst, value, other) => (value < least[worst] ? other : worst), 0);
    const isViolated = system.water && index === 0 ? least[cell] < 0 : least[cell] <= 0;
    if (isViolated) return { cell, description: `${name} is ${rounded(least[cell])}`, isNegative: true };
  }
  return undefined;
}

function rounded(value: number): number {
  return Number(value.toPrecision(4));
}

function placeOf(layout: StateLayout, cell: number): string {
  const coordinates = layout.centreOf(cell).slice(0, layout.mesh.dimension).map(rounded);
  return coordinates.length === 1 ? `x = ${coordinates[0]}` : `(${coordinates.join(", ")})`;
}

function likelyCause(law: Law, { cfl, flux }: LawMethod, { isNegative }: Breakdown): string {
  const safe = rounded(safeCfl(law.degree));
  if (cfl > 2 * safe) return `The time step is probably too long: try cfl = ${safe}.`;
  if (flux === "central") return 'The central flux damps nothing: try flux = "lax_friedrichs".';
  if (isNegative && !(law.shocks && law.hasLimiter)) {
    const missing = [...(law.shocks ? [] : ["capture_shocks()"]), ...(law.hasLimiter ? [] : ["keep_positive()"])];
    return `The cause is probably a shock or a near vacuum: add ${missing.join(" and ")}.`;
  }
  const shock = law.shocks ? "" : "a shock that needs capture_shocks(), ";
  return `The likely causes are ${shock}a source or wave that is too fast for the step (try a shorter step), or an outflow through which something flows in.`;
}

export function blowUpError(layout: StateLayout, method: LawMethod, time: number, breakdown: Breakdown): InputError {
  const cause = likelyCause(layout.system.law, method, breakdown);
  return new InputError(
    `The solution blew up at t = ${rounded(time)}, near ${placeOf(layout, breakdown.cell)}, where ${breakdown.description}. ${cause}`,
  );
}

export function initialStateError(layout: StateLayout, { cell, description }: Breakdown): InputError {
  return new InputError(`The initial state cannot be used: near ${placeOf(layout, cell)}, ${description}.`);
}
