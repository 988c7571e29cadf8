import { InputError } from "../../base/errors.ts";
import { Task } from "../../base/task.ts";
import { counted, listNames } from "../../base/wording.ts";
import { readPlain } from "../bytes/decode.ts";
import type { NamedSource } from "../bytes/source.ts";
import { type ByteSource, readAll } from "../bytes/source.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { documentOf } from "../dataset/fields.ts";
import { mergePieces } from "../dataset/merge.ts";
import { type LazyFrame, openSeries } from "../dataset/series.ts";
import { type Document, inFile, missingFile, type OpenContext } from "../document.ts";
import type { FileType } from "../format-table.ts";
import { HEAD_BYTES } from "../header.ts";
import { checkCount, MAX_FILE_NESTING, MAX_FILES } from "../limits.ts";
import { seriesNumberOf } from "../paths.ts";
import type { Reader } from "../reader.ts";
import { recognise } from "../recognise.ts";
import { type FileReference, framesOf, referencesOfSeries, referencesOfXml } from "./collection.ts";
import { readLegacy } from "./legacy.ts";
import { readXmlPieces } from "./xml.ts";
import { XmlFile } from "./xml-tree.ts";

type Content = { readonly pieces: Dataset[] } | { readonly references: FileReference[] };

async function contentOf(bytes: Uint8Array, type: FileType, task: Task): Promise<Content> {
  if (type === "vtk") return { pieces: [await readLegacy(bytes, task)] };
  if (type === "vtk-series") return { references: referencesOfSeries(bytes) };
  if (type !== "vtk-xml") throw new InputError("This is not a VTK file, so it cannot be part of one.");
  const file = new XmlFile(bytes);
  const references = referencesOfXml(file);
  return references ? { references } : { pieces: await readXmlPieces(file, task) };
}

/** Reads the files that make one frame. No file is a part of it twice, so a list cannot lead back to itself. */
class FrameReader {
  private readonly seen = new Set<string>();
  private readonly pieces: Dataset[] = [];

  constructor(private readonly context: OpenContext) {}

  async read(files: readonly NamedSource[]): Promise<Dataset> {
    for (const file of files) await this.add(file, 1);
    return mergePieces(this.pieces);
  }

  private add(file: NamedSource, depth: number): Promise<void> {
    return inFile(file.path, async (): Promise<void> => {
      if (this.seen.has(file.path)) throw new InputError("This file is named twice as a part of one data set.");
      this.seen.add(file.path);
      checkCount(depth, "nested file", MAX_FILE_NESTING);
      // A frame may be read again after the reading of its branch was cancelled.
      const task = new Task();
      const bytes = await readPlain(file.open(), task);
      const content = await contentOf(bytes, recognise(bytes.subarray(0, HEAD_BYTES)), task);
      if ("pieces" in content) for (const piece of content.pieces) this.pieces.push(piece);
      else if (framesOf(content.references).length > 1) throw new InputError("A series cannot be a part of another.");
      else
        for (const { name } of content.references)
          await this.add(requiredFile(name, file.path, this.context), depth + 1);
    });
  }
}

function requiredFile(name: string, referrer: string, { findFile }: OpenContext): NamedSource {
  const file = findFile?.(name, referrer);
  if (!file) throw missingFile(name);
  return file;
}

/** A run that is still going, or was copied in part, has frames whose files are not there. They are left out. */
function openCollection(references: readonly FileReference[], context: OpenContext): Promise<Document> {
  const missing: string[] = [];
  const frames = framesOf(references);
  const lazyFrames = frames.flatMap(({ time, names }, number): LazyFrame[] => {
    const files = names.flatMap((name) => context.findFile?.(name, context.path) ?? []);
    if (files.length === names.length) return [{ time, number, read: () => new FrameReader(context).read(files) }];
    missing.push(names.find((name) => !context.findFile?.(name, context.path)) as string);
    return [];
  });
  if (lazyFrames.length === 0) throw missingFile(missing[0]);
  const warning = `Left out for want of their files: ${counted(missing.length, "frame")}, in ${listNames(missing)}.`;
  return openSeries(lazyFrames, context, missing.length > 0 ? [warning] : []);
}

async function read(source: ByteSource, type: FileType, context: OpenContext): Promise<Document> {
  const bytes = await readAll(source, context.task);
  const content = await contentOf(bytes, type, context.task);
  if ("pieces" in content) return documentOf(mergePieces(content.pieces), context);
  if (content.references.some(({ time }) => time !== undefined)) return openCollection(content.references, context);
  const files = content.references.map(({ name }) => requiredFile(name, context.path, context));
  return documentOf(await new FrameReader(context).read(files), context);
}

/** VTK files as the frames of a branch. Where they hold no time, the numbers in their names stand for it. */
function readSeries(files: readonly NamedSource[], context: OpenContext): Promise<Document> {
  checkCount(files.length, "file", MAX_FILES);
  const lazyFrames = files.map((file, index) => ({
    number: seriesNumberOf(file.path)?.number ?? index,
    read: () => new FrameReader(context).read([file]),
  }));
  return openSeries(lazyFrames, context);
}

function namedFiles(bytes: Uint8Array, type: FileType): string[] {
  const references = type === "vtk-series" ? referencesOfSeries(bytes) : referencesOfXml(new XmlFile(bytes));
  return (references ?? []).map(({ name }) => name);
}

export const reader: Reader = { read, namedFiles, readSeries };
