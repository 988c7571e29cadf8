import { InputError } from "../core/base/errors.ts";
import { didYouMean, quote } from "../core/base/wording.ts";
import { type Arguments, type Command, columns } from "./command.ts";
import { COMMANDS } from "./commands.ts";
import { diskOf, INCLUDE_FLAG } from "./disk.ts";
import { findInput } from "./input.ts";
import { WINDOW_FLAGS } from "./showing/flags.ts";
import { ServedFiles, SUFFIXES } from "./showing/served-files.ts";
import { openStudio } from "./showing/window.ts";

const others = [...COMMANDS].map(([name, { purpose }]) => [`weakform ${name}`, purpose]);

export const command: Command = {
  synopsis: "weakform [FILE...] [--watch] [--port N] [--no-browser]",
  summary: [
    "Opens the studio in a browser, with these files and those that they name.",
    "",
    "Other commands, each with its own --help:",
    columns(others, "  ").trimEnd(),
  ].join("\n"),
  flags: [...WINDOW_FLAGS, INCLUDE_FLAG],
  async run(parsed: Arguments): Promise<void> {
    const disk = diskOf(parsed);
    const { operands } = parsed;
    const hint =
      operands.length > 0 && !disk.find(operands[0], ["", ...SUFFIXES]) && didYouMean(operands[0], COMMANDS.keys());
    if (hint) throw new InputError(`There is no command or file ${quote(operands[0])}.${hint}`);
    const offer = new ServedFiles(disk);
    await offer.addOperands(operands.filter((operand) => operand !== "-"));
    if (operands.includes("-")) {
      const input = await findInput(disk, ["-"]);
      await offer.addPiped(input, await input.open(), input.stem);
    }
    await openStudio(offer, parsed, {});
  },
};
