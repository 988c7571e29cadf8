import { InputError } from "../core/base/errors.ts";
import type { Task } from "../core/base/task.ts";
import { quote, suggest } from "../core/base/wording.ts";
import { blobSource } from "../core/formats/bytes/source.ts";
import { baseName, DATA_SUFFIXES, type Document, MissingMesh, meshNameOf } from "../core/formats/document.ts";
import { open } from "../core/formats/open.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import type { UserFile } from "./protocol.ts";

function folderOf(path: string): string {
  return path.slice(0, path.length - baseName(path).length);
}

/** The path that `name` leads to from the folder of `referrer`. */
function resolved(name: string, referrer: string): string {
  const parts: string[] = [];
  for (const part of (folderOf(referrer) + name).split("/")) {
    if (part === "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** Of the files with the right name, the one in the right folder, or else the latest. */
function nearest(candidates: readonly UserFile[], name: string, referrer: string): UserFile | undefined {
  const folder = folderOf(resolved(name, referrer));
  return candidates.findLast(({ path }) => folderOf(path) === folder) ?? candidates.at(-1);
}

export function findMeshFile(files: readonly UserFile[], name: string, referrer: string): UserFile | undefined {
  const isNamed = ({ path }: UserFile): boolean => meshNameOf(path).normalize() === meshNameOf(name).normalize();
  return nearest(files.filter(isNamed), name, referrer);
}

/** The file that `load` means. Its suffix may be left out. */
export function findLoadedFile(files: readonly UserFile[], name: string, referrer: string): UserFile {
  for (const suffix of ["", ...DATA_SUFFIXES]) {
    const wanted = (baseName(name) + suffix).replace(/\.gz$/i, "").toLowerCase();
    const found = nearest(
      files.filter(({ path }) => baseName(path).replace(/\.gz$/i, "").toLowerCase() === wanted),
      name,
      referrer,
    );
    if (found) return found;
  }
  const choices =
    files.length > 0
      ? suggest(
          name,
          files.map(({ path }) => baseName(path)),
        )
      : "";
  throw new InputError(`The file ${quote(name)} is not open. Drop it on the studio.${choices}`);
}

/** Opens a user's file. `meshIn` gives the mesh of that name among the open files, if there is one. */
export function openUserFile(
  file: UserFile,
  task: Task,
  meshIn: (name: string) => Promise<Document | undefined>,
): Promise<Document> {
  const findMesh = async (name: string): Promise<Mesh> => {
    const document = await meshIn(name);
    if (document?.kind === "mesh") return document.mesh;
    throw new MissingMesh(name, "Drop it on the studio.");
  };
  return open(blobSource(file.blob), { path: file.path, task, findMesh });
}
