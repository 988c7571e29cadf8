#!/usr/bin/env node
import { describeFault, faultOf } from "../core/base/errors.ts";
import { printable } from "../core/base/wording.ts";
import { type Command, parseArguments, usage } from "./command.ts";

/** Each command loads on demand, so that a quick one starts quickly. */
const COMMANDS = new Map<string, () => Promise<{ command: Command }>>([
  ["info", () => import("./info.ts")],
  ["run", () => import("./run.ts")],
]);

async function main(words: string[]): Promise<void> {
  const named = COMMANDS.get(words[0]);
  const { command } = await (named ? named() : import("./studio.ts"));
  const parsed = parseArguments(command, named ? words.slice(1) : words);
  if (parsed.has("--help")) process.stdout.write(usage(command));
  else await command.run(parsed);
}

// A reader that has seen enough, such as `head`, is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

main(process.argv.slice(2)).catch((error: unknown) => {
  const fault = faultOf(error);
  const prefix = fault.file === undefined ? "weakform: " : "";
  process.stderr.write(`${prefix}${printable(describeFault(fault))}\n`);
  process.exitCode = 1;
});
