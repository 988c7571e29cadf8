import { type Convergence, DEFAULT_GCI } from "../verify/convergence.ts";
import { RESOLUTION_SCALES } from "../verify/resolution.ts";
import { formatPercent, formatSignificant, neededSetting, verdictOf } from "../verify/verdict.ts";
import { csvLine } from "./csv.ts";
import { errorLabel } from "./study-chart.ts";

function formatIfFinite(value: number | undefined, write: (value: number) => string): string {
  return value === undefined || !Number.isFinite(value) ? "" : write(value);
}

/** With its heading. For a degree, an order is given as the factor by which the error falls. */
export function levelTable(study: Convergence): string[][] {
  const { parameter, name, meaning } = study.sequence;
  const isDegree = meaning === "degree";
  const rows = study.rows.map(({ setting, value, error, order }) => [
    formatSignificant(setting, 8),
    formatSignificant(value, study.reference?.kind === "zero" ? 6 : 10),
    formatIfFinite(error, (number) => number.toExponential(2)),
    formatIfFinite(order, (number) => (isDegree ? formatSignificant(Math.exp(number)) : number.toFixed(3))),
  ]);
  const table = [[parameter, name, errorLabel(study), isDegree ? "factor" : "order"], ...rows];
  // What tends to 0 is its own error.
  return study.reference?.kind === "zero" ? table.map((row) => row.toSpliced(2, 1)) : table;
}

/** Errors relative to a value that tends to 0 mean nothing, and are left out. */
export function summaryRows(study: Convergence): string[][] {
  const { order, extrapolated, gciFine, gciCoarse, asymptoticRatio, sequence, assumptions, behaviour } = study;
  const needed = neededSetting(study);
  const rate = sequence.meaning === "degree" ? "Rate b of exp(−bk)" : "Order";
  const pairs = [
    [
      `${rate}, ${behaviour === "two-levels" ? "two levels" : "finest three"}`,
      formatIfFinite(order, (number) => formatSignificant(number, 7)),
    ],
    ["Extrapolated", formatIfFinite(extrapolated, (number) => formatSignificant(number, 10))],
    ["GCI, fine", formatIfFinite(gciFine, formatPercent)],
    ["GCI, coarse", formatIfFinite(gciCoarse, formatPercent)],
    ["Asymptotic ratio", formatIfFinite(asymptoticRatio, (number) => number.toFixed(6))],
    [
      `For a GCI of ${formatPercent(assumptions.wantedGci ?? DEFAULT_GCI)}`,
      needed ? `${sequence.parameter} = ${needed}` : "",
    ],
  ];
  return pairs.slice(0, study.reference?.value === 0 ? 1 : undefined).filter(([, text]) => text !== "");
}

export function resolutionSentence({ sequence }: Convergence): string {
  return `${sequence.parameter} is taken as ${RESOLUTION_SCALES[sequence.meaning].label}.`;
}

/** What cannot be computed is `null`. */
export function studyJson(study: Convergence): Record<string, unknown> {
  const { settings, values } = study.sequence;
  const { order, extrapolated, gciFine, gciCoarse, asymptoticRatio, approximateError, extrapolatedError, needed } =
    study;
  const numbers = {
    order,
    extrapolated,
    gciFine,
    gciCoarse,
    asymptoticRatio,
    approximateError,
    extrapolatedError,
    needed,
  };
  const { headline, details } = verdictOf(study);
  return {
    values,
    orders: settings.map((setting) => study.rows.find((row) => row.setting === setting)?.order ?? null),
    ...Object.fromEntries(Object.entries(numbers).map(([key, number]) => [key, number ?? null])),
    behaviour: study.behaviour,
    verdict: `${headline}. ${details}`,
  };
}

/** A row for each report and level. The estimates are in the row of the finest level. */
export function studyCsv(studies: readonly Convergence[]): string {
  const estimates = ["extrapolated", "gciFine", "gciCoarse", "asymptoticRatio", "needed"] as const;
  const heading = ["report", studies[0]?.sequence.parameter, "value", "error", "order", ...estimates, "verdict"];
  const rows = studies.flatMap((study) =>
    study.rows.map(({ setting, value, error, order }, at) => {
      const summary = [...estimates.map((key) => study[key]), verdictOf(study).headline];
      const isFinest = at === study.rows.length - 1;
      return [
        study.sequence.name,
        setting,
        value,
        error,
        order,
        ...summary.map((cell) => (isFinest ? cell : undefined)),
      ];
    }),
  );
  return [heading, ...rows].map(csvLine).join("");
}

function markdownText(text: string): string {
  return text.replace(/[\\`*_[\]<>|&#~$!]/g, "\\$&").replace(/\s+/g, " ");
}

function markdownTable([heading, ...rows]: readonly string[][]): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |\n`;
  return [heading.map(markdownText), heading.map(() => "---:"), ...rows.map((row) => row.map(markdownText))]
    .map(line)
    .join("");
}

export function studyMarkdown(title: string, studies: readonly Convergence[]): string {
  const sections = studies.map((study) => {
    const { headline, details } = verdictOf(study);
    const list = summaryRows(study)
      .map((pair) => `- ${markdownText(pair.join(": "))}\n`)
      .join("");
    return `## ${markdownText(study.sequence.name)}\n\n**${markdownText(headline)}.** ${markdownText(details)}\n\n${markdownTable(levelTable(study))}\n${list}`;
  });
  const method =
    "The order, the extrapolated value and the grid convergence index (GCI) are from the finest levels, after Roache and Celik et al. The safety factor is 1.25, or 3 with two levels.";
  const opening = `# Convergence of ${markdownText(title)}\n\n${studies.slice(0, 1).map(resolutionSentence).map(markdownText)} ${method}\n`;
  return [opening, ...sections].join("\n");
}
