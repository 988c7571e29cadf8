#!/usr/bin/env node
import { formatError, serializeError } from "../core/base/errors.ts";
import { printable } from "../core/base/wording.ts";
import { parseArguments, usage } from "./command.ts";
import { SUBCOMMANDS } from "./subcommands.ts";

let readsStandardInput = false;

async function main(words: string[]): Promise<void> {
  const named = SUBCOMMANDS.get(words[0]);
  const { command } = await (named ? named.load() : import("./studio.ts"));
  const parsed = parseArguments(command, named ? words.slice(1) : words);
  readsStandardInput = parsed.operands.includes("-");
  if (parsed.has("--help")) process.stdout.write(usage(command));
  else await command.run(parsed);
}

const NODE_NEEDED = "Weakform needs Node 20.19 or a later 20.x, or Node 22.12 or later";

function report(error: unknown): void {
  const fault = serializeError(error);
  const prefix = fault.file === undefined ? "weakform: " : "";
  process.stderr.write(`${prefix}${printable(formatError(fault))}\n`);
  if (Number.parseInt(process.versions.node, 10) < 20) {
    process.stderr.write(`${NODE_NEEDED}, but this is ${process.version}.\n`);
  }
  process.exitCode = 1;
}

process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
  // A reader that has seen enough, such as `head`, is no error. Windows may call that EOF.
  const isClosed = code === "EPIPE" || code === "EOF";
  if (!isClosed) process.stderr.write(`weakform: The output could not be written (${message}).\n`);
  process.exit(isClosed ? 0 : 1);
});
process.stderr.on("error", () => {});

main(process.argv.slice(2)).catch((error: unknown) => {
  report(error);
  if (readsStandardInput) process.stdin.destroy();
});
