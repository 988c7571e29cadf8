import { Task } from "../../core/base/task.ts";
import { companionNames, ignoringInputErrors, namesMeshes, readFileType } from "../../core/formats/companions.ts";
import { COMPANION_SUFFIXES, DATA_SUFFIXES, suffixOf } from "../../core/formats/paths.ts";
import { readProblem } from "../../core/formats/recipe.ts";
import { type Disk, fileSource, namedFile } from "../disk.ts";

async function candidates(disk: Disk, path: string): Promise<(string | undefined)[]> {
  if (suffixOf(path) === ".wf") {
    const recipe = await ignoringInputErrors(async () => readProblem(fileSource(path)));
    const { loadsOf } = await import("../../core/language/outline.ts");
    return loadsOf(recipe?.text ?? "").names.map((name) => disk.find(name, ["", ...DATA_SUFFIXES], path));
  }
  if (!(await namesMeshes(namedFile(path)))) {
    return (await companionNames(namedFile(path))).map((name) => disk.findCompanion(name, path));
  }
  const document = await ignoringInputErrors(() => disk.open(path));
  if (!document || document.kind === "mesh") return [];
  if (document.kind === "branch") await ignoringInputErrors(() => document.readRest(new Task()));
  return [...document.meshNames].map((name) => disk.findMeshFile(name, path));
}

/** Whether a file that another names may be served. Only meshes and results may, whatever that other one says. */
export async function isServable(path: string): Promise<boolean> {
  return COMPANION_SUFFIXES.includes(suffixOf(path)) || (await readFileType(namedFile(path))) !== undefined;
}

/** The files that one file names: a field's meshes, a collection's frames, or what a problem loads. */
export async function servableCompanions(disk: Disk, path: string): Promise<string[]> {
  const named: string[] = [];
  for (const found of await candidates(disk, path)) if (found && (await isServable(found))) named.push(found);
  return named;
}
