import type { CliCommand, ParsedArguments } from "../command.ts";
import { diskOf, INCLUDE_FLAG } from "../disk.ts";
import { printAsGeo } from "./converter.ts";
import { COORDINATE_FLAGS } from "./flags.ts";

export const command: CliCommand = {
  synopsis: "weakform msh2geo [FILE] [-rz|-zr]",
  summary: "Prints a mesh of Gmsh, from a file or from standard input, as a .geo file. Physical groups become domains.",
  flags: [...COORDINATE_FLAGS, INCLUDE_FLAG, { name: "-upgrade" }, { name: "-noupgrade" }],
  async run(parsed: ParsedArguments): Promise<void> {
    if (parsed.operands.length > 1) parsed.onlyFile();
    await printAsGeo(diskOf(parsed), parsed, ".msh");
  },
};
