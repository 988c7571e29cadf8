import { InputError } from "../base/errors.ts";
import { plainBytes } from "./bytes/decode.ts";
import { type ByteSource, MEGABYTE, readAll } from "./bytes/source.ts";
import { type Document, inFile, meshNameOf, type OpenContext } from "./document.ts";
import { recognise } from "./recognise.ts";
import { openBranch } from "./rheolef/branch.ts";
import { readFieldFile } from "./rheolef/field-file.ts";
import { readGeo } from "./rheolef/geo.ts";

/** How far into a file its header may begin, after comments and log lines. */
export const HEAD_BYTES = MEGABYTE;

/** Reads a file of any supported format. */
export function open(file: ByteSource, context: OpenContext): Promise<Document> {
  return inFile(context.path, async (): Promise<Document> => {
    const source = await plainBytes(file);
    const head = await source.read(0, HEAD_BYTES);
    if (head.length === 0 && source.damage) throw new InputError(source.damage);
    const format = recognise(head);
    if (format === "branch") return openBranch(source, context);
    const bytes = await readAll(source, context.task);
    if (format === "field") return readFieldFile(bytes, context);
    return { kind: "mesh", mesh: await readGeo(bytes, meshNameOf(context.path), context.task) };
  });
}
