import { InputError } from "../../core/base/errors.ts";
import { suffixOf } from "../../core/formats/paths.ts";
import type { CliCommand, ParsedArguments } from "../command.ts";
import { diskOf, INCLUDE_FLAG, namedFile } from "../disk.ts";
import { printAsGeo } from "./converter.ts";
import { COORDINATE_FLAGS } from "./flags.ts";

export const command: CliCommand = {
  synopsis: "weakform bamg2geo [FILE [NAMES]] [-rz|-zr]",
  summary: [
    "Prints a mesh of bamg, from a file or from standard input, as a .geo file.",
    "The names of its domains come from the .dmn file NAMES, from the one beside it, or after the mesh.",
  ].join("\n"),
  flags: [...COORDINATE_FLAGS, INCLUDE_FLAG],
  async run(parsed: ParsedArguments): Promise<void> {
    const { operands } = parsed;
    if (operands.length > 2) throw new InputError(`Give at most two files. Usage: ${this.synopsis}`);
    if (operands.length === 2 && suffixOf(operands[0]) === ".dmn") operands.reverse();
    const disk = diskOf(parsed);
    const names = operands[1] && namedFile(disk.find(operands[1], [".dmn"]) ?? disk.findOperand(operands[1], []));
    await printAsGeo(disk, parsed, ".bamg", names ? () => names : undefined);
  },
};
