import { InputError } from "../../core/base/errors.ts";
import { printable, quote, suggest } from "../../core/base/wording.ts";
import { studySvg } from "../../core/figure/study-chart.ts";
import {
  levelTable,
  resolutionSentence,
  studyCsv,
  studyMarkdown,
  summaryRows,
} from "../../core/figure/study-report.ts";
import { type Convergence, DEFAULT_GCI } from "../../core/verify/convergence.ts";
import { RESOLUTION_KINDS, type ResolutionKind } from "../../core/verify/resolution.ts";
import { verdictOf } from "../../core/verify/verdict.ts";
import { columns, type Flag, type ParsedArguments } from "../command.ts";

const FORMAT_FLAGS: readonly Flag[] = [
  { name: "--json", help: "print one JSON object" },
  { name: "--csv", help: "print a table" },
  { name: "--markdown", help: "print a report" },
  { name: "--svg", help: "print the plots" },
];

export const ANALYSIS_FLAGS: readonly Flag[] = [
  { name: "--gci", value: "G", help: `the wanted relative GCI (default: ${DEFAULT_GCI})` },
  { name: "--as", value: "KIND", help: `what the levels are: ${RESOLUTION_KINDS.join(", ")}` },
  ...FORMAT_FLAGS,
];

export function meaningIn(parsed: ParsedArguments): ResolutionKind | undefined {
  const text = parsed.text("--as");
  const meaning = RESOLUTION_KINDS.find((known) => known === text);
  if (text !== undefined && !meaning)
    throw new InputError(`--as cannot be ${quote(text)}.${suggest(text, RESOLUTION_KINDS)}`);
  return meaning;
}

function plainText(studies: readonly Convergence[]): string {
  const sections = studies.map((study) => {
    const { headline, details } = verdictOf(study);
    return `${columns(levelTable(study))}\n${columns(summaryRows(study), "  ")}  ${headline}. ${details}\n`;
  });
  return printable([`${resolutionSentence(studies[0])}\n`, ...sections].join("\n"));
}

export function printStudies(
  parsed: ParsedArguments,
  title: string,
  studies: readonly Convergence[],
  json: object,
): void {
  const writers: Record<string, () => string> = {
    "--json": () => `${JSON.stringify(json)}\n`,
    "--csv": () => studyCsv(studies),
    "--markdown": () => studyMarkdown(title, studies),
    "--svg": () => studySvg(studies),
  };
  const format = parsed.lastOf(FORMAT_FLAGS.map(({ name }) => name));
  process.stdout.write(format ? writers[format]() : plainText(studies));
}
