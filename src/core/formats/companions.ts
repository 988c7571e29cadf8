import { InputError } from "../base/errors.ts";
import { Task } from "../base/task.ts";
import { plainBytes, readPlain } from "./bytes/decode.ts";
import type { NamedSource } from "./bytes/source.ts";
import { FILE_TYPES, type FileType } from "./format-table.ts";
import { findHeader, HEAD_BYTES } from "./header.ts";
import { FileIndex, numberedSeries, siblingName } from "./paths.ts";
import { loadReader } from "./read-file.ts";
import { fileTypeOf } from "./recognise.ts";

/** Gives nothing if the file is invalid. Its error is reported when the file itself is opened. */
export async function ignoringInputErrors<Result>(read: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Enough to tell a list of files from any other file, and cheap enough to read from thousands. */
const PREVIEW_BYTES = 8192;

async function headOf(file: NamedSource, length: number): Promise<Uint8Array> {
  return (await plainBytes(file.open())).read(0, length);
}

export function readFileType(file: NamedSource): Promise<FileType | undefined> {
  return ignoringInputErrors(async () => fileTypeOf(await headOf(file, HEAD_BYTES)));
}

/** Whether a file holds values only, and names the meshes that they are on. */
export async function namesMeshes(file: NamedSource): Promise<boolean> {
  const type = await readFileType(file);
  return type !== undefined && FILE_TYPES[type].namesMeshes === true;
}

/** The start of a file from its header on, without any comments above it. */
async function previewOf(file: NamedSource): Promise<Uint8Array> {
  const preview = await headOf(file, PREVIEW_BYTES);
  const early = findHeader(preview);
  if (early?.isComplete && early.position < PREVIEW_BYTES / 2) return preview.subarray(early.position);
  const head = await headOf(file, HEAD_BYTES);
  const late = findHeader(head);
  return late?.isComplete ? head.subarray(late.position, late.position + PREVIEW_BYTES) : head;
}

async function readNames(file: NamedSource): Promise<string[]> {
  const head = await previewOf(file);
  const type = fileTypeOf(head);
  if (!type) return [];
  const { format, siblings = [], namesFiles } = FILE_TYPES[type];
  const names = siblings.map((suffix) => siblingName(file.path, suffix));
  if (!namesFiles?.test(new TextDecoder().decode(head))) return names;
  const reader = await loadReader(format);
  return names.concat(reader.namedFiles?.(await readPlain(file.open(), new Task()), type) ?? []);
}

/** The names of the files that belong to this one: its frames, its pieces, or its siblings with other suffixes. */
export async function companionNames(file: NamedSource): Promise<string[]> {
  return (await ignoringInputErrors(() => readNames(file))) ?? [];
}

/** Files that are opened together, as one document. */
export interface FileGroup<File> {
  /** Of the main file, or for a numbered series with a star for the number. */
  readonly path: string;
  /** The main file, or those of a numbered series. */
  readonly files: readonly File[];
  /** All that these name, directly or not. */
  readonly companions: readonly File[];
}

/** Groups files into documents: a file that another names is a companion of that one. */
export async function groupFiles<File extends NamedSource>(
  files: readonly File[],
  namesOf: (file: File) => Promise<readonly string[]> = companionNames,
): Promise<FileGroup<File>[]> {
  const index = new FileIndex(files);
  const named = new Map<File, File[]>();
  for (const file of files) {
    const found = (await namesOf(file)).flatMap((name) => index.find(name, file.path) ?? []);
    named.set(
      file,
      found.filter((other) => other !== file),
    );
  }
  const groupOf = (path: string, members: readonly File[]): FileGroup<File> => {
    const all = new Set(members);
    for (const file of all) for (const other of named.get(file) ?? []) all.add(other);
    return { path, files: members, companions: [...all].slice(members.length) };
  };
  // Of files that name each other, as NAME.ele and NAME.node do, the first in alphabetical order is the main one.
  const leads = (file: File, other: File): boolean => file.path < other.path || !named.get(other)?.includes(file);
  const parts = new Set(files.flatMap((file) => named.get(file)?.filter((other) => leads(file, other)) ?? []));
  const mains = files.filter((file) => !parts.has(file));
  const series = numberedSeries(mains);
  const inSeries = new Set([...series.values()].flat());
  return [
    ...mains.filter((file) => !inSeries.has(file)).map((file) => groupOf(file.path, [file])),
    ...[...series].map(([pattern, members]) => groupOf(pattern, members)),
  ];
}
