import { describeFault, InputError } from "../core/base/errors.ts";
import { Task } from "../core/base/task.ts";
import { counted, printable, quote } from "../core/base/wording.ts";
import { inFile } from "../core/formats/document.ts";
import { readProblem } from "../core/formats/problem.ts";
import type { Host } from "../core/language/host.ts";
import { run } from "../core/language/run.ts";
import { withLine } from "../core/language/syntax/parse.ts";
import { type Arguments, type Command, columns, warn } from "./command.ts";
import { diskOf, fileSource, INCLUDE_FLAG } from "./disk.ts";
import { rounded } from "./info-text.ts";
import { ResultFolder } from "./result-folder.ts";
import { enlistAsAsked, THREADS_FLAG } from "./threads-flag.ts";

const MILLISECONDS_BETWEEN_PROGRESS = 1000;

function parseSettings(assignments: readonly string[]): Record<string, string> {
  const pairs = assignments.map((assignment) => {
    const [, name, value] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(assignment) ?? [];
    if (name === undefined) throw new InputError(`--set needs name=value, not ${quote(assignment)}.`);
    return [name, value.trim()];
  });
  return Object.fromEntries(pairs);
}

function progressPrinter(): (fraction: number) => void {
  let last = performance.now();
  return (fraction: number): void => {
    if (fraction === 0 || performance.now() - last < MILLISECONDS_BETWEEN_PROGRESS) return;
    last = performance.now();
    process.stderr.write(`${Math.round(100 * fraction)} %\n`);
  };
}

export const command: Command = {
  synopsis: "weakform run FILE [--set name=value]... [--json] [--out DIR]",
  summary: "Runs a .wf problem, or the problem that made a saved result, and prints its reports.",
  flags: [
    { name: "--set", value: "name=value", help: "give a param another value; may be repeated" },
    { name: "--json", help: "print one JSON object" },
    { name: "--out", value: "DIR", help: "write the meshes, the shown fields and the branch there" },
    THREADS_FLAG,
    INCLUDE_FLAG,
  ],
  async run(parsed: Arguments): Promise<void> {
    const disk = diskOf(parsed);
    await enlistAsAsked(parsed);
    const given = parseSettings(parsed.all("--set"));
    const path = disk.findOperand(parsed.onlyFile(), [".wf"]);
    const stored = await inFile(path, () => readProblem(fileSource(path)));
    const recipe = { text: stored.text, settings: { ...stored.settings, ...given } };
    const out = parsed.text("--out");
    const folder = out === undefined ? undefined : await ResultFolder.create(out, path, recipe);
    const host: Host = {
      task: new Task(progressPrinter()),
      settings: recipe.settings,
      load: (name) => disk.load(name, path),
      record: (frame) => folder?.record(frame),
      warn(message, span): void {
        const { place } = withLine(new InputError(message, { span }), recipe.text) as InputError;
        warn(describeFault({ ...place, file: path, message }));
      },
    };
    const { reports, frames, seconds, shown } = await inFile(path, () => run(recipe.text, host));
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
