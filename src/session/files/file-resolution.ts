import { InputError } from "../../core/base/errors.ts";
import type { Task } from "../../core/base/task.ts";
import { quote, suggest } from "../../core/base/wording.ts";
import { BlobStore } from "../../core/formats/bytes/blob-store.ts";
import { GrowingSource } from "../../core/formats/bytes/growing.ts";
import { blobSource, type NamedSource } from "../../core/formats/bytes/source.ts";
import { type Document, isCopyOf, MissingMesh, meshNameOf, type OpenContext } from "../../core/formats/document.ts";
import { open, openNumbered } from "../../core/formats/open.ts";
import { baseName, DATA_SUFFIXES, FileIndex, nearestNamesake, suffixOf } from "../../core/formats/paths.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import type { UserFile } from "./user-file.ts";

/** The mesh that the user has chosen for a name, else the one of that name, else its only copy, such as `a (1).geo`. */
export function findMeshFile(files: readonly UserFile[], name: string, referrer: string): UserFile | undefined {
  const chosenPath = files.find(({ path }) => path === referrer)?.chosenMeshes?.get(name);
  const chosen = files.find(({ path }) => path === chosenPath);
  // A mesh of another program may be numbered differently from the .geo file that was made from it.
  const geos = files.filter(({ path }) => suffixOf(path) === ".geo" || !DATA_SUFFIXES.includes(suffixOf(path)));
  const named = geos.filter(
    ({ path }) => meshNameOf(path).normalize() === meshNameOf(name.replace(/(\.geo(\.gz)?)?$/i, ".geo")).normalize(),
  );
  const copies = geos.filter(({ path }) => isCopyOf(path, name));
  return chosen ?? nearestNamesake(named, name, referrer) ?? (copies.length === 1 ? copies[0] : undefined);
}

/** The file that `load` means. Its suffix may be left out. */
export function findLoadedFile(files: readonly UserFile[], name: string, referrer: string): UserFile {
  const index = new FileIndex(files);
  for (const suffix of ["", ...DATA_SUFFIXES]) {
    const found = nearestNamesake(index.named(name + suffix), name, referrer);
    if (found) return found;
  }
  const names = files.map(({ path }) => baseName(path));
  throw new InputError(
    `The file ${quote(name)} is not open. Drop it on the studio.${names.length > 0 ? suggest(name, names) : ""}`,
  );
}

export function namedSource({ path, blob }: Pick<UserFile, "path" | "blob">): NamedSource {
  return { path, open: () => blobSource(blob) };
}

async function* chunksAt(url: string): AsyncIterable<Uint8Array> {
  const reader = ((await fetch(url)).body as ReadableStream<Uint8Array>).getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}

/** Opens a user's file. `findMeshDocument` looks for a mesh of some name among the open files. */
export function openUserFile(
  file: UserFile,
  task: Task,
  findMeshDocument: (name: string) => Promise<Document | undefined>,
  mayRenumber?: boolean,
): Promise<Document> {
  const findMesh = async (name: string): Promise<Mesh> => {
    const mesh = (await findMeshDocument(name))?.mesh;
    if (mesh) return mesh;
    throw new MissingMesh(name, "Drop it on the studio.");
  };
  const companions = new FileIndex((file.companions ?? []).map(namedSource));
  const context: OpenContext = {
    path: file.path,
    task,
    findMesh,
    mayRenumber,
    findFile: (name, referrer) => companions.find(name, referrer),
  };
  if (file.frames) return openNumbered(file.frames.map(namedSource), context);
  return open(file.stream ? new GrowingSource(chunksAt(file.stream), new BlobStore()) : blobSource(file.blob), context);
}
