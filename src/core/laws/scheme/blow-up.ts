import { InputError } from "../../base/errors.ts";
import type { Law, Method } from "../law.ts";
import { runAll } from "../sweep/loop.ts";
import { LawSweep } from "./law-sweep.ts";
import type { StateLayout } from "./layout.ts";

export interface Symptom {
  readonly cell: number;
  readonly description: string;
  /** Whether something has lost its sign. */
  readonly isNegative?: boolean;
}

/** What both schemes bear, with a margin, at every degree. The nodes crowd faster than the step shrinks. */
export function safeCfl(degree: number): number {
  return 0.6 * Math.min(1, 6 / (degree + 1));
}

/** The place where a quantity that has to be positive is farthest from it, if there is one. */
export function negativeSymptom(layout: StateLayout): Symptom | undefined {
  const { system, slots } = layout;
  for (const [index, { name }] of system.law.positive.entries()) {
    const sweep = new LawSweep(layout);
    sweep.reduce("min", slots.least[index], sweep.at([system.positive[index]], sweep.point("node"))[0]);
    runAll([sweep.overNodes()], layout.cells);
    // NaN is left to the check of the state, so that a negative value elsewhere, its likely cause, is still found.
    const least = layout.fetch(slots.least[index], 1).map((value) => (Number.isNaN(value) ? Infinity : value));
    const cell = least.reduce((worst, value, other) => (value < least[worst] ? other : worst), 0);
    const isWrong = system.water && index === 0 ? least[cell] < 0 : least[cell] <= 0;
    if (isWrong) return { cell, description: `${name} is ${rounded(least[cell])}`, isNegative: true };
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

function likelyCause(law: Law, { cfl, flux }: Method, { isNegative }: Symptom): string {
  const safe = rounded(safeCfl(law.degree));
  if (cfl > 2 * safe) return `The time step is probably too long: try cfl = ${safe}.`;
  if (flux === "central") return 'The central flux damps nothing: try flux = "lax_friedrichs".';
  if (isNegative && !(law.shocks && law.keepsPositive)) {
    const missing = [...(law.shocks ? [] : ["capture_shocks()"]), ...(law.keepsPositive ? [] : ["keep_positive()"])];
    return `The cause is probably a shock or a near vacuum: add ${missing.join(" and ")}.`;
  }
  const shock = law.shocks ? "" : "a shock that needs capture_shocks(), ";
  return `The likely causes are ${shock}a source or wave that is too fast for the step (try a shorter step), or an outflow through which something flows in.`;
}

export function blowUp(layout: StateLayout, method: Method, time: number, symptom: Symptom): InputError {
  const cause = likelyCause(layout.system.law, method, symptom);
  return new InputError(
    `The solution blew up at t = ${rounded(time)}, near ${placeOf(layout, symptom.cell)}, where ${symptom.description}. ${cause}`,
  );
}

export function unsoundStart(layout: StateLayout, { cell, description }: Symptom): InputError {
  return new InputError(`The initial state cannot be used: near ${placeOf(layout, cell)}, ${description}.`);
}
