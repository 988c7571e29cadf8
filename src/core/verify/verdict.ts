import { type Convergence, DEFAULT_GCI } from "./convergence.ts";
import { RESOLUTION_SCALES } from "./resolution.ts";

export interface Verdict {
  readonly tone: "good" | "doubtful" | "bad";
  readonly headline: string;
  readonly details: string;
}

/** Two orders that differ by less than this share agree. */
const AGREEMENT = 0.15;
/** Of the spacings of two levels. [Celik2008] asks for 1.3. */
const MIN_REFINEMENT_RATIO = 1.25;

export function formatSignificant(value: number, digits: number = 3): string {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}

export function formatPercent(share: number): string {
  return `${formatSignificant(100 * share)} %`;
}

/** The order that the verdict and the plot speak of: that of the last errors, if there is a value to measure from. */
export function finalOrder({ rows, order }: Convergence): number | undefined {
  return rows[rows.length - 1].order ?? order;
}

/** The setting that gives the wanted GCI, as it could be typed. */
export function neededSetting({ needed, sequence }: Convergence): string | undefined {
  if (needed === undefined) return undefined;
  return RESOLUTION_SCALES[sequence.meaning].isWhole
    ? String(Math.max(Math.ceil(needed), 1))
    : formatSignificant(needed, 6);
}

function agree(a: number, b: number): boolean {
  return Math.abs(a - b) <= AGREEMENT * Math.abs(b);
}

function rateOf({ sequence }: Convergence, order: number): string {
  return sequence.meaning === "degree"
    ? `by a factor of ${formatSignificant(Math.exp(order))} for each degree`
    : `with order ${formatSignificant(order)}`;
}

/** What is known of the error of the finest value. */
function errorSentences(study: Convergence): string {
  const { rows, reference, gciFine, extrapolated, sequence, assumptions } = study;
  const { value, error = 0 } = rows[rows.length - 1];
  if (reference?.value === 0) return `It tends to 0, and is ${formatSignificant(value)} at the finest level.`;
  if (extrapolated === undefined || gciFine === undefined || !Number.isFinite(gciFine)) return "";
  const wanted = assumptions.wantedGci ?? DEFAULT_GCI;
  const sentences = [
    `The finest value is within about ${formatPercent(gciFine)} of the limit, estimated at ${formatSignificant(extrapolated, 8)}.`,
  ];
  if (reference?.kind === "exact") sentences.push(`Its true error is ${formatPercent(Math.abs(error / value))}.`);
  if (gciFine > wanted)
    sentences.push(`A GCI of ${formatPercent(wanted)} needs ${sequence.parameter} = ${neededSetting(study)}.`);
  return sentences.join(" ");
}

/** Whether there is evidence for the observed order, beyond the three values that it was fitted to. */
function assessOrder(study: Convergence, order: number): { tone: Verdict["tone"]; reason: string } {
  const { rows, assumptions, sequence, reference, gciFine = 0, behaviour } = study;
  const [fine, middle] = rows.toReversed();
  const isFarOff =
    reference?.kind === "exact" && fine.value !== 0 && (fine.error ?? 0) > 3 * gciFine * Math.abs(fine.value);
  if (isFarOff && behaviour === "monotone")
    return {
      tone: "bad",
      reason: "The limit is not the exact value: look for a mistake, or for an error that this study does not refine.",
    };
  if (assumptions.order !== undefined && !agree(order, assumptions.order)) {
    const cause =
      order < assumptions.order
        ? "the levels are too coarse, or the solution is not smooth"
        : "errors may be cancelling";
    return { tone: "doubtful", reason: `The expected order is ${formatSignificant(assumptions.order)}: ${cause}.` };
  }
  if (middle.spacing / fine.spacing < MIN_REFINEMENT_RATIO)
    return { tone: "doubtful", reason: "The levels are too close to tell much. Refine by at least 1.3 each time." };
  if (assumptions.order !== undefined) return { tone: "good", reason: "That is the expected order." };
  if (middle.order === undefined)
    return {
      tone: "doubtful",
      reason: "Any values fit some order on so few levels: add one, or state the expected order.",
    };
  if (agree(middle.order, order)) return { tone: "good", reason: "The rate has settled." };
  if (sequence.meaning === "degree" && order > middle.order)
    return { tone: "good", reason: "The rate is still rising." };
  return {
    tone: "doubtful",
    reason: `A level earlier it converged ${rateOf(study, middle.order)}, so the rate has not settled.`,
  };
}

function convergingVerdict(study: Convergence, order: number): Verdict {
  const { tone, reason } = assessOrder(study, order);
  const headline = tone === "bad" ? "Converges to another value" : `Converges ${rateOf(study, order)}`;
  return { tone, headline, details: `${reason} ${errorSentences(study)}`.trim() };
}

function twoLevelVerdict(study: Convergence): Verdict {
  const { assumptions, order, rows } = study;
  if (assumptions.exact !== undefined && rows[1].order !== undefined) {
    if (rows[1].order > 0) return convergingVerdict(study, rows[1].order);
    return { tone: "bad", headline: "Does not converge", details: "The finer level is no nearer to the exact value." };
  }
  if (order === undefined)
    return {
      tone: "doubtful",
      headline: "Two levels show no order",
      details: "Add a third level, or state the order to assume.",
    };
  const details = `Two levels cannot check it, so the safety factor is 3. ${errorSentences(study)}`;
  return { tone: "doubtful", headline: `Order ${formatSignificant(order)} is assumed`, details };
}

export function verdictOf(study: Convergence): Verdict {
  const { behaviour, rows, reference } = study;
  const last = rows.slice(-3).map(({ value }) => value);
  const order = finalOrder(study) ?? 0;
  if (behaviour === "two-levels") return twoLevelVerdict(study);
  if (behaviour === "round-off") {
    const finest = last[last.length - 1];
    const misses =
      reference?.kind === "exact" && Math.abs(finest - reference.value) > 1e-7 * (Math.abs(reference.value) || 1);
    if (misses)
      return {
        tone: "bad",
        headline: "Stays at another value",
        details: `It no longer changes, but ${formatSignificant(finest, 12)} is not the exact value.`,
      };
    const differs = Math.abs(finest - last[last.length - 2]) > 1e-6 * Math.max(...last.map(Math.abs));
    const details = differs
      ? "The last values follow no pattern, and are small enough to be errors of rounding. If the quantity is really that small in its unit, it does not converge: report it in a smaller unit."
      : "The last values differ only by rounding, by the solver's tolerance or not at all, so they show no order. Either the answer is exact, or it does not depend on what was refined.";
    return { tone: "good", headline: "Limited by round-off", details };
  }
  if (behaviour === "oscillating") {
    const range = `${formatSignificant(Math.min(...last), 8)} and ${formatSignificant(Math.max(...last), 8)}`;
    const details = `The last three values swing between ${range}. The swings shrink, but the order and the GCI assume a steady approach: trust only that range, and refine further.`;
    return { tone: "doubtful", headline: "Oscillates", details };
  }
  if (behaviour === "monotone") return convergingVerdict(study, order);
  const details =
    "The changes do not shrink with the spacing, so there is no limit to estimate. The levels may be too coarse, the quantity unbounded, or the scheme unstable. On unstructured meshes, a value at one point also varies by chance.";
  return { tone: "bad", headline: "Diverges", details };
}
