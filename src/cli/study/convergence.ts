import { basename } from "node:path";
import { studyJson } from "../../core/figure/study-report.ts";
import { readTable } from "../../core/formats/convergence-table.ts";
import { inFile } from "../../core/formats/document.ts";
import { TABLE_SUFFIXES } from "../../core/formats/paths.ts";
import { analyse } from "../../core/verify/convergence.ts";
import type { CliCommand, ParsedArguments } from "../command.ts";
import { diskOf, fileSource } from "../disk.ts";
import { findInput } from "../input.ts";
import { ANALYSIS_FLAGS, meaningIn, printStudies } from "./output.ts";

export const command: CliCommand = {
  synopsis: "weakform convergence TABLE [--order P] [--exact X] [--json]",
  summary: "Tells whether the results of any code have converged, from two columns: spacing and value.",
  flags: [
    { name: "--order", value: "P", help: "the expected order, which is assumed if there are only two rows" },
    { name: "--exact", value: "X", help: "the exact value" },
    ...ANALYSIS_FLAGS,
  ],
  async run(parsed: ParsedArguments): Promise<void> {
    const assumptions = {
      order: parsed.number("--order"),
      exact: parsed.number("--exact"),
      wantedGci: parsed.number("--gci"),
    };
    const meaning = meaningIn(parsed);
    const { path, piped } = await findInput(diskOf(parsed), [parsed.onlyFile()], TABLE_SUFFIXES);
    const study = await inFile(path, async () => {
      const table = await readTable(piped ?? fileSource(path));
      return analyse({ ...table, meaning: meaning ?? table.meaning }, assumptions);
    });
    const { parameter, settings: levels } = study.sequence;
    printStudies(parsed, basename(path), [study], { parameter, levels, ...studyJson(study) });
  },
};
