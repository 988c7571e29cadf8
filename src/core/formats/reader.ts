import type { ByteSource, NamedSource } from "./bytes/source.ts";
import type { Document, OpenContext } from "./document.ts";
import type { FileType } from "./format-table.ts";

/** What the `reader.ts` of a format's folder exports as `reader`. */
export interface Reader {
  /** `source` is the file without gzip or UTF-16, and `type` is one of the format's own. */
  read(source: ByteSource, type: FileType, context: OpenContext): Promise<Document>;
  /** For a type with `namesFiles`: the names of the files that one refers to. */
  namedFiles?(bytes: Uint8Array, type: FileType): string[];
  /** For a format with `hasNumberedSeries`: some files as the frames of one branch. */
  readSeries?(files: readonly NamedSource[], context: OpenContext): Promise<Document>;
}
