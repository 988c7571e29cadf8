import { readdirSync } from "node:fs";
import { basename, join, relative, resolve, sep } from "node:path";
import { InputError } from "../core/base/errors.ts";
import { Task } from "../core/base/task.ts";
import { plainBytes } from "../core/formats/bytes/decode.ts";
import { DATA_SUFFIXES } from "../core/formats/document.ts";
import { HEAD_BYTES } from "../core/formats/open.ts";
import { readProblem } from "../core/formats/problem.ts";
import { type Format, recognise } from "../core/formats/recognise.ts";
import { outlineOf } from "../core/language/outline.ts";
import { type Disk, fileSource, kindOf } from "./disk.ts";
import type { ServedFile } from "./server.ts";

const SUFFIXES = [...DATA_SUFFIXES, ".wf"];

/** A mistake in a file is the studio's to report, when it opens that file. */
async function unlessBroken<Result>(read: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function formatOf(path: string): Promise<Format | undefined> {
  return unlessBroken(async () => recognise(await (await plainBytes(fileSource(path))).read(0, HEAD_BYTES)));
}

/** The files that one file names: a field's meshes, or what a problem loads. */
async function namedBy(disk: Disk, path: string): Promise<(string | undefined)[]> {
  if (/\.wf$/i.test(path)) {
    const recipe = await unlessBroken(async () => readProblem(fileSource(path)));
    return outlineOf(recipe?.text ?? "").loads.map((name) => disk.find(name, ["", ...DATA_SUFFIXES], path));
  }
  const document = (await formatOf(path)) === "geo" ? undefined : await unlessBroken(() => disk.open(path));
  if (!document || document.kind === "mesh") return [];
  if (document.kind === "branch") await unlessBroken(() => document.readRest(new Task()));
  return [...document.meshNames].map((name) => disk.findMeshFile(name, path));
}

function filesIn(disk: Disk, operand: string): string[] {
  if (kindOf(operand) !== "folder") return [disk.findOperand(operand, SUFFIXES)];
  const isKnown = (name: string): boolean =>
    SUFFIXES.some((suffix) => name.toLowerCase().replace(/\.gz$/, "").endsWith(suffix));
  const files = readdirSync(operand)
    .filter(isKnown)
    .map((name) => join(operand, name))
    .filter((path) => kindOf(path) === "file");
  if (files.length === 0) throw new InputError(`This folder has no ${SUFFIXES.join(", ")} files.`, { file: operand });
  return files;
}

/** The files on the command line, and those that they name. A file cannot name one that is not a mesh or field. */
export async function filesToServe(disk: Disk, operands: readonly string[]): Promise<ServedFile[]> {
  const locations = new Set(operands.flatMap((operand) => filesIn(disk, operand)).map((path) => resolve(path)));
  for (const location of locations) {
    for (const named of await namedBy(disk, location)) {
      if (named && (await formatOf(named))) locations.add(resolve(named));
    }
  }
  const names = [...locations].map((location) => basename(location));
  const areDistinct = new Set(names).size === names.length;
  return [...locations].map((location) => ({
    location,
    path: areDistinct ? basename(location) : relative(".", location).replaceAll(sep, "/"),
  }));
}
