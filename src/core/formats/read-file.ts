import { InputError } from "../base/errors.ts";
import { plainBytes } from "./bytes/decode.ts";
import type { ByteSource, NamedSource } from "./bytes/source.ts";
import { type Document, inFile, type OpenContext } from "./document.ts";
import { FILE_TYPES, type FormatName } from "./format-table.ts";
import { HEAD_BYTES } from "./header.ts";
import { seriesFormatOf } from "./paths.ts";
import type { Reader } from "./reader.ts";
import { recognise } from "./recognise.ts";
import { reader as rheolefReader } from "./rheolef/reader.ts";

/** Each is loaded on first use. Rheolef's is loaded with this module, so that its files open at once. */
const LAZY_READERS = import.meta.glob<Reader>(["./*/reader.ts", "!./rheolef/reader.ts"], { import: "reader" });

export async function loadReader(format: FormatName): Promise<Reader> {
  return format === "rheolef" ? rheolefReader : LAZY_READERS[`./${format}/reader.ts`]();
}

/** Recognises a file, and gives it to its format's reader, or to `openArchive` if it is a zip archive. */
export function readFile(
  file: ByteSource,
  context: OpenContext,
  openArchive: (file: ByteSource, context: OpenContext) => Promise<Document>,
): Promise<Document> {
  return inFile(context.path, async (): Promise<Document> => {
    if (file.growsPast) return rheolefReader.read(file, "branch", context);
    const source = await plainBytes(file);
    const head = await source.read(0, HEAD_BYTES);
    if (head.length === 0 && source.damage) throw new InputError(source.damage);
    const type = recognise(head);
    if (type === "zip") return openArchive(file, context);
    const reader = await loadReader(FILE_TYPES[type].format);
    return reader.read(source, type, context);
  });
}

/** Reads the files of a numbered series, as `numberedSeries` finds them, as the frames of one branch. */
export function openNumbered(files: readonly NamedSource[], context: OpenContext): Promise<Document> {
  return inFile(context.path, async (): Promise<Document> => {
    const format = seriesFormatOf(files[0].path);
    const reader = format && (await loadReader(format));
    if (!reader?.readSeries) throw new InputError("Numbered files of this format do not make a series.");
    return reader.readSeries(files, context);
  });
}
