import { InputError } from "../../core/base/errors.ts";
import { inFile, meshOf, type OpenContext } from "../../core/formats/document.ts";
import { open } from "../../core/formats/open.ts";
import { geoText } from "../../core/formats/rheolef/write.ts";
import { type ParsedArguments, warnAbout } from "../command.ts";
import { type Disk, fileSource } from "../disk.ts";
import { findInput } from "../input.ts";
import { print } from "../output.ts";
import { withCoordinates } from "./flags.ts";

/** Prints the mesh of a mesher's file as a `.geo` file. Without a file's name it reads standard input. */
export async function printAsGeo(
  disk: Disk,
  parsed: ParsedArguments,
  suffix: string,
  findFile?: OpenContext["findFile"],
): Promise<void> {
  if (parsed.operands.length === 0 && process.stdin.isTTY)
    throw new InputError(`Give a ${suffix} file, or pipe one in.`);
  const { path, piped, files } = await findInput(disk, [parsed.operands[0] ?? "-"], [suffix]);
  const context = { ...disk.contextOf(path), onlyNamedDomains: true, ...(findFile && { findFile }) };
  const document = await open(piped ?? fileSource(files[0]), context);
  warnAbout(path, document);
  await inFile(path, () => print(geoText(withCoordinates(meshOf(document, path), parsed))));
}
