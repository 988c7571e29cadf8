import { counted } from "../../base/wording.ts";
import type { System } from "./system.ts";

/** A relative error above this gets a warning, unless the tolerance allows it. */
export const WARNED_ERROR = 1e-6;
/** With a bound above this, rounding has changed the matrix too much for small corrections to prove anything. */
export const UNRELIABLE_BOUND = 1e-2;

export const CONDITIONING_CAUSES =
  "Look for a very slender body, terms of very different sizes in one equation, or conditions that barely hold the solution.";

function trustedDigits(error: number): number {
  return error < 1 ? Math.floor(-Math.log10(error)) : 0;
}

/** Such as "only about 3 digits of u can be trusted". */
export function describeDigits(error: number, subject: string): string {
  const digits = trustedDigits(error);
  return `${digits > 0 ? `only about ${counted(digits, "digit")}` : "no digit"} of ${subject} can be trusted`;
}

/** The same for the unknown whose component has the largest of some relative errors. */
export function describeWorst({ problem, components }: System, errors: readonly number[]): string {
  const worst = Math.max(...errors);
  const { name } = problem.unknowns[components.slots[Math.max(errors.indexOf(worst), 0)]];
  return describeDigits(worst, name || "the projection");
}

/** Whether some relative errors are larger than a user who gave the tolerance would expect. */
export function needsWarning(errors: readonly number[], tolerance: number): boolean {
  return !errors.every((error) => error <= Math.max(WARNED_ERROR, 10 * tolerance));
}
