import type { ByteSource } from "./bytes/source.ts";
import type { Document, OpenContext } from "./document.ts";
import { readFile } from "./read-file.ts";

export { openNumbered } from "./read-file.ts";

async function openArchive(file: ByteSource, context: OpenContext): Promise<Document> {
  return (await import("./archive.ts")).openArchive(file, context);
}

/** Reads a file of any supported format. A source that is still growing must be a Rheolef branch. */
export function open(file: ByteSource, context: OpenContext): Promise<Document> {
  return readFile(file, context, openArchive);
}
