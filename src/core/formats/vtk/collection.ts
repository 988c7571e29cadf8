import { InputError } from "../../base/errors.ts";
import { decodeText } from "../bytes/decode.ts";
import { checkCount, MAX_FILES } from "../limits.ts";
import type { XmlElement, XmlFile } from "./xml-tree.ts";

/** A file that another names: a piece, a block, or part of a frame. */
export interface FileReference {
  readonly name: string;
  readonly time?: number;
}

function descendants(element: XmlElement): XmlElement[] {
  return element.children.flatMap((child) => [child, ...descendants(child)]);
}

/** What a `.pvd`, `.pvtu` or `.vtm` file names. A file that holds its own data gives nothing. */
export function referencesOfXml(file: XmlFile): FileReference[] | undefined {
  if (!/^(Collection|P[A-Z].*|vtkMultiBlockDataSet)$/.test(file.root.attributes.get("type") ?? "")) return undefined;
  const references = descendants(file.root).flatMap((element): FileReference[] => {
    const name = element.attributes.get("Source") ?? element.attributes.get("file");
    const time = element.attributes.get("timestep") ? file.numbers(element, "timestep", 1)[0] : undefined;
    return name ? [{ name, time }] : [];
  });
  if (references.length === 0) file.fail(file.root, "This VTK file is a list of other files, but it names none.");
  checkCount(references.length, "file", MAX_FILES);
  return references;
}

function parseFiles(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(decodeText(bytes)).files;
  } catch (error) {
    throw new InputError(`This series is not valid JSON: ${(error as Error).message}.`);
  }
}

/** What one of ParaView's `.series` files names. */
export function referencesOfSeries(bytes: Uint8Array): FileReference[] {
  const files = parseFiles(bytes);
  const isReference = (file: Partial<FileReference> | null): boolean =>
    typeof file?.name === "string" && Number.isFinite(file.time);
  if (!Array.isArray(files) || files.length === 0 || !files.every(isReference)) {
    throw new InputError('This series needs a list of "files", each with a "name" and a "time".');
  }
  checkCount(files.length, "file", MAX_FILES);
  return files;
}

/** The names of the files at each time, in the order of time. Those without a time belong to every frame. */
export function framesOf(references: readonly FileReference[]): { time: number; names: string[] }[] {
  const timeless = references.filter(({ time }) => time === undefined).map(({ name }) => name);
  const frames = new Map<number, string[]>();
  for (const { name, time } of references) {
    if (time === undefined) continue;
    const names = frames.get(time) ?? [...timeless];
    if (!names.includes(name)) names.push(name);
    frames.set(time, names);
  }
  return [...frames].map(([time, names]) => ({ time, names })).sort((a, b) => a.time - b.time);
}
