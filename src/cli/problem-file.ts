import { formatError, InputError } from "../core/base/errors.ts";
import { Task } from "../core/base/task.ts";
import { quote } from "../core/base/wording.ts";
import { inFile } from "../core/formats/document.ts";
import { type Recipe, readProblem } from "../core/formats/recipe.ts";
import type { RunCache } from "../core/language/context.ts";
import type { Host } from "../core/language/host.ts";
import { type RunResult, run } from "../core/language/run.ts";
import { withLine } from "../core/language/syntax/parse.ts";
import { type Flag, type ParsedArguments, warn } from "./command.ts";
import { diskOf, fileSource, INCLUDE_FLAG } from "./disk.ts";

const MILLISECONDS_BETWEEN_PROGRESS = 1000;

export const PROBLEM_FLAGS: readonly Flag[] = [
  { name: "--set", value: "name=value", help: "give a param another value; may be repeated" },
  { name: "--threads", value: "N", help: "solve on N threads, not on one for each core; the results are the same" },
  INCLUDE_FLAG,
];

/** The problem that a command is given, with the settings of its flags. */
export interface ProblemFile {
  readonly path: string;
  readonly recipe: Recipe;
  run(more: Partial<Pick<Host, "settings" | "record">> & { cache?: RunCache }): Promise<RunResult>;
}

export function parseAssignments(flag: string, assignments: readonly string[]): Record<string, string> {
  const pairs = assignments.map((assignment) => {
    const [, name, value] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(assignment) ?? [];
    if (name === undefined) throw new InputError(`${flag} needs name=value, not ${quote(assignment)}.`);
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

export async function readProblemFile(parsed: ParsedArguments): Promise<ProblemFile> {
  const threads = parsed.natural("--threads");
  if (threads === 0) throw new InputError("--threads needs at least 1.");
  // A chunk of its own, because each new thread starts by running that chunk.
  (await import("./threads.ts")).startNodeThreads(threads);
  const disk = diskOf(parsed);
  const given = parseAssignments("--set", parsed.all("--set"));
  const path = disk.findOperand(parsed.onlyFile(), [".wf"]);
  const stored = await inFile(path, () => readProblem(fileSource(path)));
  const recipe = { text: stored.text, settings: { ...stored.settings, ...given } };
  return {
    path,
    recipe,
    run({ settings, record, cache }): Promise<RunResult> {
      const host: Host = {
        task: new Task(progressPrinter()),
        settings: { ...recipe.settings, ...settings },
        load: (name) => disk.load(name, path),
        record,
        warn(message, span): void {
          const { place } = withLine(new InputError(message, { span }), recipe.text) as InputError;
          warn(formatError({ ...place, file: path, message }));
        },
      };
      return inFile(path, () => run(recipe.text, host, cache));
    },
  };
}
