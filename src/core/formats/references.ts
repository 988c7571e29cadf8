import { InputError } from "../base/errors.ts";
import { Task } from "../base/task.ts";
import { plainBytes, readPlain } from "./bytes/decode.ts";
import type { NamedSource } from "./bytes/source.ts";
import { findHeader, HEAD_BYTES } from "./header.ts";
import { FileIndex, numberedSeries, siblingName } from "./paths.ts";
import { type Format, formatOf } from "./recognise.ts";
import { referencesOfSeries, referencesOfXml } from "./vtk/collection.ts";
import { XmlFile } from "./vtk/xml-tree.ts";

/** A mistake in a file is reported when that file is opened. */
export async function unlessBroken<Result>(read: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Enough to tell a list of files from any other, at little cost for each of thousands. */
const GLANCE_BYTES = 8192;

async function headOf(file: NamedSource, length: number): Promise<Uint8Array> {
  return (await plainBytes(file.open())).read(0, length);
}

export function formatOfFile(file: NamedSource): Promise<Format | undefined> {
  return unlessBroken(async () => formatOf(await headOf(file, HEAD_BYTES)));
}

/** The start of a file from its header on, without any comments above it. */
async function glanceAt(file: NamedSource): Promise<Uint8Array> {
  const glance = await headOf(file, GLANCE_BYTES);
  const early = findHeader(glance);
  if (early?.isComplete && early.position < GLANCE_BYTES / 2) return glance.subarray(early.position);
  const head = await headOf(file, HEAD_BYTES);
  const late = findHeader(head);
  return late?.isComplete ? head.subarray(late.position, late.position + GLANCE_BYTES) : head;
}

async function readNames(file: NamedSource): Promise<string[]> {
  const head = await glanceAt(file);
  const format = formatOf(head);
  const siblings = (...suffixes: string[]): string[] => suffixes.map((suffix) => siblingName(file.path, suffix));
  if (format === "medit") return siblings(".dmn");
  if (format === "tetgen-cells") return siblings(".node", ".face", ".edge");
  if (format === "tetgen-nodes") return siblings(".ele", ".face", ".edge");
  const isList =
    format === "vtk-xml" && /<(Collection|P[A-Z]\w+|vtkMultiBlockDataSet)[\s>]/.test(new TextDecoder().decode(head));
  if (!isList && format !== "vtk-series") return [];
  const bytes = await readPlain(file.open(), new Task());
  return ((isList ? referencesOfXml(new XmlFile(bytes)) : referencesOfSeries(bytes)) ?? []).map(({ name }) => name);
}

/** The names of the files that belong to this one: its frames, its pieces, or its siblings with other suffixes. */
export async function namesIn(file: NamedSource): Promise<string[]> {
  return (await unlessBroken(() => readNames(file))) ?? [];
}

/** Files that open as one thing. */
export interface Bundle<File> {
  /** Of the main file, or for a numbered series with a star for the number. */
  readonly path: string;
  /** The main file, or those of a numbered series. */
  readonly files: readonly File[];
  /** All that these name, directly or not. */
  readonly companions: readonly File[];
}

/** Sorts files into the things that they make: a file that another names is a part of that one. */
export async function bundlesOf<File extends NamedSource>(
  files: readonly File[],
  namesOf: (file: File) => Promise<readonly string[]> = namesIn,
): Promise<Bundle<File>[]> {
  const index = new FileIndex(files);
  const named = new Map<File, File[]>();
  for (const file of files) {
    const found = (await namesOf(file)).flatMap((name) => index.find(name, file.path) ?? []);
    named.set(
      file,
      found.filter((other) => other !== file),
    );
  }
  const bundleOf = (path: string, members: readonly File[]): Bundle<File> => {
    const all = new Set(members);
    for (const file of all) for (const other of named.get(file) ?? []) all.add(other);
    return { path, files: members, companions: [...all].slice(members.length) };
  };
  // Of files that name each other, as NAME.ele and NAME.node do, the first in the alphabet leads.
  const leads = (file: File, other: File): boolean => file.path < other.path || !named.get(other)?.includes(file);
  const parts = new Set(files.flatMap((file) => named.get(file)?.filter((other) => leads(file, other)) ?? []));
  const mains = files.filter((file) => !parts.has(file));
  const series = numberedSeries(mains);
  const inSeries = new Set([...series.values()].flat());
  return [
    ...mains.filter((file) => !inSeries.has(file)).map((file) => bundleOf(file.path, [file])),
    ...[...series].map(([pattern, members]) => bundleOf(pattern, members)),
  ];
}
