import { InputError } from "../base/errors.ts";
import { RESOLUTION_SCALES, type ResolutionKind } from "./resolution.ts";
import { type Estimate, estimate, type GridResult, observedOrder, orderTowards, SAFETY_FACTORS } from "./richardson.ts";

/** The values of one quantity at some settings of the resolution, in any order. */
export interface ResultSequence {
  readonly name: string;
  readonly parameter: string;
  readonly meaning: ResolutionKind;
  readonly settings: readonly number[];
  readonly values: readonly number[];
}

export interface Assumptions {
  /** What theory expects. With only two levels it is assumed, not checked. */
  readonly order?: number;
  readonly exact?: number;
  readonly wantedGci?: number;
}

export const DEFAULT_GCI = 0.001;

type Behaviour = "monotone" | "oscillating" | "diverging" | "round-off" | "two-levels";

interface LevelRow extends GridResult {
  readonly setting: number;
  /** From the reference, or without one from the row before. */
  readonly error?: number;
  /** Observed on the way to this row. */
  readonly order?: number;
}

export interface Convergence extends Partial<Estimate> {
  readonly sequence: ResultSequence;
  readonly assumptions: Assumptions;
  /** The coarsest first. */
  readonly rows: readonly LevelRow[];
  /** Of the finest three. */
  readonly behaviour: Behaviour;
  readonly order?: number;
  readonly safetyFactor?: number;
  readonly asymptoticRatio?: number;
  /** The setting that would give the wanted GCI. */
  readonly needed?: number;
  /** What errors are measured from. A quantity that vanishes, like the norm of an error, is measured from 0. */
  readonly reference?: { readonly kind: "exact" | "zero" | "extrapolated"; readonly value: number };
}

/** Of the values: a change below this is rounding. */
const ROUNDING = 1e-13;
/** Of the largest value: a change below this that follows no pattern is rounding, or the solver's tolerance. */
const NOISE = 1e-8;
/** Values that are all below this, and follow no pattern, are taken for errors of rounding. */
const NEGLIGIBLE = 1e-11;

export function checkSettings({ parameter, meaning, settings }: Omit<ResultSequence, "name" | "values">): void {
  if (settings.length < 2)
    throw new InputError(`A study needs at least two values of ${parameter}, and three to observe an order.`);
  const repeated = settings.find((setting, at) => settings.indexOf(setting) < at);
  if (repeated !== undefined) throw new InputError(`The value ${repeated} of ${parameter} is there twice.`);
  const invalid = settings.find(
    (setting) => !Number.isFinite(Math.log(RESOLUTION_SCALES[meaning].spacingOf(setting))) || setting < 0,
  );
  if (invalid !== undefined)
    throw new InputError(`${parameter} is ${RESOLUTION_SCALES[meaning].label}, so it cannot be ${invalid}.`);
}

function behaviourOf(levels: readonly GridResult[]): Behaviour {
  const [fine, middle, coarse] = levels;
  const change = middle.value - fine.value;
  if (Math.abs(change) <= ROUNDING * Math.abs(fine.value)) return "round-off";
  if (!coarse) return "two-levels";
  const isMonotone = (coarse.value - middle.value) / change > 0;
  const converges = observedOrder(levels) > 1e-9;
  if (isMonotone && converges) return "monotone";
  const largest = Math.max(...levels.map(({ value }) => Math.abs(value)));
  if (Math.abs(change) <= NOISE * largest || largest < NEGLIGIBLE) return "round-off";
  return converges ? "oscillating" : "diverging";
}

type Findings = Omit<Convergence, "sequence" | "assumptions" | "rows" | "needed" | "reference">;

function findingsOf(levels: readonly GridResult[], { order: assumed, exact }: Assumptions): Findings {
  const behaviour = behaviourOf(levels);
  if (behaviour === "round-off") return { behaviour, extrapolated: levels[0].value };
  if (behaviour === "two-levels") {
    const order = assumed ?? (exact === undefined ? undefined : orderTowards(exact, levels));
    const safetyFactor = SAFETY_FACTORS.assumedOrder;
    if (order === undefined || !(order > 0 && order < Infinity)) return { behaviour, order };
    return { behaviour, order, safetyFactor, ...estimate(levels, order, safetyFactor) };
  }
  const order = levels[2].value === levels[1].value ? undefined : observedOrder(levels);
  if (behaviour === "diverging" || order === undefined) return { behaviour, order };
  const safetyFactor = SAFETY_FACTORS.observedOrder;
  const [fine, coarse] = [levels, levels.slice(1)].map((pair) => estimate(pair, order, safetyFactor));
  return { behaviour, order, safetyFactor, ...fine, asymptoticRatio: fine.gciCoarse / coarse.gciFine };
}

function referenceOf(
  levels: readonly GridResult[],
  findings: Findings,
  exact: number | undefined,
): Convergence["reference"] {
  if (exact !== undefined) return { kind: "exact", value: exact };
  const { behaviour, extrapolated } = findings;
  const [fine, middle] = levels.map(({ value }) => value);
  const first = levels[levels.length - 1].value;
  const shrinks = levels.length > 2 && levels.every(({ value }) => value > 0) && fine < first / 2;
  const isNearZero = extrapolated !== undefined && Math.abs(extrapolated) < Math.max(fine, middle / 4) * 0.6;
  const hasVanished = behaviour === "round-off" ? fine < NOISE * first : behaviour === "monotone" && isNearZero;
  if (shrinks && hasVanished) return { kind: "zero", value: 0 };
  return extrapolated === undefined ? undefined : { kind: "extrapolated", value: extrapolated };
}

function rowsOf(levels: readonly LevelRow[], reference: Convergence["reference"]): LevelRow[] {
  const rows = levels.map((level, at): LevelRow => {
    const onwards = levels.slice(at);
    const error = Math.abs(level.value - (reference ?? onwards[1])?.value);
    let order = Number.NaN;
    if (reference && reference.kind !== "extrapolated")
      order = onwards.length > 1 ? orderTowards(reference.value, onwards) : order;
    else if (onwards.length > 2 && behaviourOf(onwards) !== "round-off") order = findingsOf(onwards, {}).order ?? order;
    return {
      ...level,
      error: Number.isFinite(error) ? error : undefined,
      order: Number.isFinite(order) ? order : undefined,
    };
  });
  return rows.reverse();
}

/** Richardson's extrapolation and the grid convergence index, from the finest three levels. */
export function analyse(sequence: ResultSequence, assumptions: Assumptions = {}): Convergence {
  checkSettings(sequence);
  const { order, exact, wantedGci = DEFAULT_GCI } = assumptions;
  if (order !== undefined && order <= 0) throw new InputError(`The expected order must be above 0, not ${order}.`);
  if (wantedGci <= 0) throw new InputError(`The wanted GCI must be above 0, not ${wantedGci}.`);
  const scale = RESOLUTION_SCALES[sequence.meaning];
  const levels = sequence.settings
    .map((setting, at) => ({ setting, spacing: scale.spacingOf(setting), value: sequence.values[at] }))
    .sort((a, b) => a.spacing - b.spacing);
  const findings = findingsOf(levels, assumptions);
  const reference = referenceOf(levels, findings, exact);
  const spacingFactor = (wantedGci / (findings.gciFine ?? Number.NaN)) ** (1 / (findings.order ?? Number.NaN));
  const needed =
    spacingFactor > 0 && reference?.value !== 0 ? scale.settingOf(levels[0].spacing * spacingFactor) : undefined;
  return {
    sequence,
    assumptions: { ...assumptions, wantedGci },
    rows: rowsOf(levels, reference),
    ...findings,
    needed,
    reference,
  };
}
