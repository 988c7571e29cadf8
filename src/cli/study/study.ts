import { basename } from "node:path";
import { InputError } from "../../core/base/errors.ts";
import { quote, suggest } from "../../core/base/wording.ts";
import { studyJson } from "../../core/figure/study-report.ts";
import { RunCache } from "../../core/language/context.ts";
import { atLevel, parseLevels, type Reports, sequencesOf, type Variation } from "../../core/language/study.ts";
import { analyse, checkSettings } from "../../core/verify/convergence.ts";
import { guessResolutionKind } from "../../core/verify/resolution.ts";
import type { CliCommand, ParsedArguments } from "../command.ts";
import { PROBLEM_FLAGS, type ProblemFile, parseAssignments, readProblemFile } from "../problem-file.ts";
import { ANALYSIS_FLAGS, meaningIn, printStudies } from "./output.ts";

function variationIn(parsed: ParsedArguments): Variation {
  const given = parsed.all("--vary");
  if (given.length !== 1) throw new InputError("Give one param to vary, as in --vary n=8,16,32.");
  const [[parameter, text]] = Object.entries(parseAssignments("--vary", given));
  const settings = parseLevels(text);
  const variation = { parameter, settings, meaning: meaningIn(parsed) ?? guessResolutionKind(parameter, settings) };
  checkSettings(variation);
  return variation;
}

/** A flag's numbers by the name of their report. One without a name has the name "". */
function numbersIn(parsed: ParsedArguments, flag: string): Map<string, number> {
  const pairs = parsed.all(flag).map((word): [string, number] => {
    const [text, name = ""] = word.split("=", 2).reverse();
    if (text.trim() !== "" && Number.isFinite(Number(text))) return [name.trim(), Number(text)];
    throw new InputError(`${flag} needs a number, or report=number, not ${quote(word)}.`);
  });
  return new Map(pairs);
}

async function runLevels(
  problem: ProblemFile,
  { parameter, settings }: Variation,
  named: readonly string[],
): Promise<Reports[]> {
  const cache = new RunCache();
  const runs: Reports[] = [];
  for (const [index, setting] of settings.entries()) {
    try {
      const { reports, seconds } = await problem.run({ settings: { [parameter]: setting }, cache });
      process.stderr.write(
        `${index + 1} of ${settings.length}: ${parameter} = ${setting} took ${seconds.total.toFixed(2)} s.\n`,
      );
      runs.push(reports);
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(atLevel(error.message, parameter, setting), error.place)
        : error;
    }
    const names = Object.keys(runs[index]);
    if (names.length === 0)
      throw new InputError('There is nothing to study. Add a line such as "report energy = …".', {
        file: problem.path,
      });
    const unknownName = named.find((name) => name !== "" && !names.includes(name));
    if (unknownName !== undefined)
      throw new InputError(`The problem has no report ${quote(unknownName)}.${suggest(unknownName, names)}`);
  }
  return runs;
}

export const command: CliCommand = {
  synopsis: "weakform study FILE --vary name=a,b,c [--set name=value]... [--json | --csv]",
  summary: "Runs a .wf problem at several resolutions, and tells whether each report has converged.",
  flags: [
    {
      name: "--vary",
      value: "name=a,b,c",
      help: "the param that sets the mesh size, time step or degree, and its levels",
    },
    { name: "--order", value: "[report=]P", help: "the expected order of a report, or of all; may be repeated" },
    { name: "--exact", value: "[report=]X", help: "the exact value of a report, or of all; may be repeated" },
    ...ANALYSIS_FLAGS,
    ...PROBLEM_FLAGS,
  ],
  async run(parsed: ParsedArguments): Promise<void> {
    const variation = variationIn(parsed);
    const [orders, exacts] = ["--order", "--exact"].map((flag) => numbersIn(parsed, flag));
    const wantedGci = parsed.number("--gci");
    const problem = await readProblemFile(parsed);
    const runs = await runLevels(problem, variation, [...orders.keys(), ...exacts.keys()]);
    const studies = sequencesOf(variation, runs).map((sequence) => {
      const [order, exact] = [orders, exacts].map((numbers) => numbers.get(sequence.name) ?? numbers.get(""));
      return analyse(sequence, { order, exact, wantedGci });
    });
    if (studies.length === 0) throw new InputError("No report is made at every level.", { file: problem.path });
    const reports = Object.fromEntries(studies.map((study) => [study.sequence.name, studyJson(study)]));
    printStudies(parsed, basename(problem.path), studies, {
      parameter: variation.parameter,
      levels: variation.settings,
      reports,
    });
  },
};
