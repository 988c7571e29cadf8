// Which files other files, problems and views depend on.
import { Task } from "../../core/base/task.ts";
import { blobSource } from "../../core/formats/bytes/source.ts";
import { meshFileName } from "../../core/formats/document.ts";
import { baseName, DATA_SUFFIXES, stemOf, suffixOf } from "../../core/formats/paths.ts";
import { readProblem } from "../../core/formats/problem.ts";
import { formatOfFile, namesIn, unlessBroken } from "../../core/formats/references.ts";
import { outlineOf } from "../../core/language/outline.ts";
import type { Catalogue } from "../catalogue.ts";
import { findMeshFile, namedSource, openUserFile } from "./file-resolution.ts";
import type { IncomingFile, UserFile } from "./user-file.ts";

/** Those that are tried on a host for a name without one. Each costs a request. */
const LIKELY_SUFFIXES = [".geo", ".field", ".branch", ".msh", ".vtu", ".geo.gz", ".field.gz", ".branch.gz"];

async function meshNamesIn(file: IncomingFile): Promise<string[]> {
  const document = await unlessBroken(() => openUserFile({ ...file, serial: 0 }, new Task(), async () => undefined));
  if (!document || document.kind === "mesh") return [];
  if (document.kind === "branch") await unlessBroken(() => document.readRest(new Task()));
  return [...document.meshNames];
}

/** The files that one file names, each as the names under which a host may have it. */
export async function referencedNames(file: IncomingFile): Promise<string[][]> {
  if (suffixOf(file.path) === ".wf") {
    const recipe = await unlessBroken(() => readProblem(blobSource(file.blob)));
    return outlineOf(recipe?.text ?? "").loads.map((name) =>
      DATA_SUFFIXES.includes(suffixOf(name)) ? [name, `${name}.gz`] : LIKELY_SUFFIXES.map((suffix) => name + suffix),
    );
  }
  const format = await formatOfFile(namedSource(file));
  if (format !== "field" && format !== "branch") return (await namesIn(namedSource(file))).map((name) => [name]);
  return (await meshNamesIn(file)).map(meshFileName).map((name) => [...new Set([name, `${name}.gz`, baseName(name)])]);
}

/** The names that problems or formulas load, or nothing if one of them is computed. */
function loadedNames(texts: readonly string[]): string[] | undefined {
  const calls = texts.flatMap((text) => [...text.matchAll(/\bload\s*\(\s*(?:"([^"{]*)"\s*[,)])?/g)]);
  return calls.every(([, name]) => name !== undefined) ? calls.map(([, name]) => name) : undefined;
}

/** The open files that some items are, that some texts load or that are named, with their meshes. */
export function neededFiles(
  { entries }: Catalogue,
  items: readonly string[],
  texts: readonly string[],
  names: readonly string[],
): UserFile[] {
  const all = [...entries.values()].flatMap(({ file }) => file ?? []);
  const loaded = loadedNames(texts);
  if (!loaded) return all;
  const stem = (path: string): string => stemOf(baseName(path)).normalize().toLowerCase();
  const stems = new Set([...loaded, ...names].map(stem));
  const needed = new Set<UserFile | undefined>();
  for (const { id, file, hints } of entries.values()) {
    if (!items.includes(id)) continue;
    needed.add(file);
    // A problem's `show` may name a file too.
    for (const { topography } of hints?.values() ?? []) if (topography) stems.add(stem(topography));
  }
  for (const { file, document } of entries.values()) {
    if (!file || !(needed.has(file) || stems.has(stem(file.path)))) continue;
    needed.add(file);
    if (document.kind !== "mesh") for (const name of document.meshNames) needed.add(findMeshFile(all, name, file.path));
  }
  return all.filter((file) => needed.has(file));
}
