import { counted, printable } from "../core/base/wording.ts";
import { type CliCommand, columns, type ParsedArguments } from "./command.ts";
import { rounded } from "./info-text.ts";
import { PROBLEM_FLAGS, readProblemFile } from "./problem-file.ts";
import { ResultFolder } from "./result-folder.ts";

export const command: CliCommand = {
  synopsis: "weakform run FILE [--set name=value]... [--json] [--out DIR]",
  summary: "Runs a .wf problem, or the problem that made a saved result, and prints its reports.",
  flags: [
    { name: "--json", help: "print one JSON object" },
    { name: "--out", value: "DIR", help: "write the meshes, the shown fields and the branch there" },
    ...PROBLEM_FLAGS,
  ],
  async run(parsed: ParsedArguments): Promise<void> {
    const problem = await readProblemFile(parsed);
    const out = parsed.text("--out");
    const folder = out === undefined ? undefined : await ResultFolder.create(out, problem.path, problem.recipe);
    const { reports, frames, seconds, shown } = await problem.run({ record: (frame) => folder?.record(frame) });
    await folder?.finish(shown);

    if (parsed.has("--json")) {
      process.stdout.write(`${JSON.stringify({ reports, frames, seconds })}\n`);
      return;
    }
    process.stdout.write(
      printable(columns(Object.entries(reports).map(([name, value]) => [name, "=", rounded(value)]))),
    );
    process.stderr.write(
      `Done in ${seconds.total.toFixed(2)} s${frames > 0 ? `, with ${counted(frames, "frame")}` : ""}.\n`,
    );
  },
};
