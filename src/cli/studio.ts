import { InputError } from "../core/base/errors.ts";
import { didYouMean, quote } from "../core/base/wording.ts";
import { type CliCommand, columns, type ParsedArguments } from "./command.ts";
import { diskOf, INCLUDE_FLAG } from "./disk.ts";
import { findInput } from "./input.ts";
import { WINDOW_FLAGS } from "./server/flags.ts";
import { openStudio } from "./server/open-studio.ts";
import { ServedFiles, SUFFIXES } from "./server/served-files.ts";
import { SUBCOMMANDS } from "./subcommands.ts";

const others = [...SUBCOMMANDS].map(([name, { purpose }]) => [`weakform ${name}`, purpose]);

export const command: CliCommand = {
  synopsis: "weakform [FILE...] [--watch] [--port N] [--no-browser]",
  summary: [
    "Opens the studio in a browser, with these files and those that they name.",
    "",
    "Other commands, each with its own --help:",
    columns(others, "  ").trimEnd(),
  ].join("\n"),
  flags: [...WINDOW_FLAGS, INCLUDE_FLAG],
  async run(parsed: ParsedArguments): Promise<void> {
    const disk = diskOf(parsed);
    const { operands } = parsed;
    const hint =
      operands.length > 0 && !disk.find(operands[0], ["", ...SUFFIXES]) && didYouMean(operands[0], SUBCOMMANDS.keys());
    if (hint) throw new InputError(`There is no command or file ${quote(operands[0])}.${hint}`);
    const served = new ServedFiles(disk);
    await served.addOperands(operands.filter((operand) => operand !== "-"));
    if (operands.includes("-")) {
      const input = await findInput(disk, ["-"]);
      await served.addPiped(input, await input.open(), input.stem);
    }
    await openStudio(served, parsed, {});
  },
};
