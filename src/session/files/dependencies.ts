// Which files other files, problems and views depend on.

import { Task } from "../../core/base/task.ts";
import { blobSource } from "../../core/formats/bytes/source.ts";
import { companionNames, ignoringInputErrors, namesMeshes } from "../../core/formats/companions.ts";
import { meshFileName } from "../../core/formats/document.ts";
import { baseName, DATA_SUFFIXES, PROBED_SUFFIXES, stemOf, suffixOf } from "../../core/formats/paths.ts";
import { readProblem } from "../../core/formats/recipe.ts";
import { loadsOf } from "../../core/language/outline.ts";
import { fieldNamesIn } from "../../core/scene/flags.ts";
import type { View } from "../../core/scene/view.ts";
import type { Catalogue } from "../catalogue.ts";
import { findMeshFile, namedSource, openUserFile } from "./file-resolution.ts";
import type { IncomingFile, UserFile } from "./user-file.ts";

async function meshNamesIn(file: IncomingFile): Promise<string[]> {
  const document = await ignoringInputErrors(() =>
    openUserFile({ ...file, serial: 0 }, new Task(), async () => undefined),
  );
  if (!document || document.kind === "mesh") return [];
  if (document.kind === "branch") await ignoringInputErrors(() => document.readRest(new Task()));
  return [...document.meshNames];
}

/** The files that one file names, each as the names under which a host may have it. */
export async function referencedNames(file: IncomingFile): Promise<string[][]> {
  if (suffixOf(file.path) === ".wf") {
    const recipe = await ignoringInputErrors(() => readProblem(blobSource(file.blob)));
    return loadsOf(recipe?.text ?? "").names.map((name) =>
      DATA_SUFFIXES.includes(suffixOf(name)) ? [name, `${name}.gz`] : PROBED_SUFFIXES.map((suffix) => name + suffix),
    );
  }
  const source = namedSource(file);
  if (!(await namesMeshes(source))) return (await companionNames(source)).map((name) => [name]);
  return (await meshNamesIn(file)).map(meshFileName).map((name) => [...new Set([name, `${name}.gz`, baseName(name)])]);
}

/** Whether a problem loads any of these files by name. */
export function loadsAnyOf(text: string, paths: readonly string[]): boolean {
  const loaded = loadsOf(text).names.map(baseName);
  return paths.map(baseName).some((file) => loaded.some((name) => file === name || file.startsWith(`${name}.`)));
}

/** The ways in which a set of pictures refers to files. */
export interface FileUses {
  /** The ids of the items that are shown. */
  readonly items: readonly string[];
  readonly problemText: string;
  /** The view options that are set for those items. */
  readonly views: readonly Partial<View>[];
}

/** The open files that are shown, loaded or named by an option, with their meshes. */
export function neededFiles({ entries, files: all }: Catalogue, { items, problemText, views }: FileUses): UserFile[] {
  const shown = [...entries.values()].filter(({ id }) => items.includes(id));
  // A problem's `show` may name a file too.
  const allViews = [...views, ...shown.flatMap(({ hints }) => [...(hints?.values() ?? [])])];
  const named = allViews.flatMap(fieldNamesIn);
  const formulas = allViews.flatMap((view) => [view, ...(view.layers ?? [])]).flatMap(({ formula }) => formula || []);
  const loads = [loadsOf(problemText), ...[...formulas, ...named].map((formula) => loadsOf(formula, "Formula"))];
  if (loads.some(({ hasComputedName }) => hasComputedName)) return all;
  const stem = (path: string): string => stemOf(baseName(path)).normalize().toLowerCase();
  const stems = new Set([...loads.flatMap(({ names }) => names), ...named].map(stem));
  const needed = new Set<UserFile | undefined>(shown.map(({ file }) => file));
  for (const { file, document } of entries.values()) {
    if (!file || !(needed.has(file) || stems.has(stem(file.path)))) continue;
    needed.add(file);
    if (document.kind !== "mesh") for (const name of document.meshNames) needed.add(findMeshFile(all, name, file.path));
  }
  return all.filter((file) => needed.has(file));
}
