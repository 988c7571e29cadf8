import { InputError } from "../base/errors.ts";
import { listNames, quote, suggest } from "../base/wording.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { ByteSource, NamedSource } from "./bytes/source.ts";
import { zipMembers } from "./bytes/zip.ts";
import { type FileGroup, groupFiles } from "./companions.ts";
import { type Document, meshFileName, meshOf, type OpenContext } from "./document.ts";
import { CONTENTS } from "./format.ts";
import { baseName, COMPANION_SUFFIXES, DATA_SUFFIXES, FileIndex, suffixOf, usualContent } from "./paths.ts";
import { openNumbered, readFile } from "./read-file.ts";

function isData({ path }: Pick<NamedSource, "path">): boolean {
  return [...DATA_SUFFIXES, ...COMPANION_SUFFIXES].includes(suffixOf(path));
}

/** A series goes before fields, fields before a mesh, and a mesh before a stray companion file. */
function rankOf({ path, files }: FileGroup<NamedSource>): number {
  const content = files.length > 1 ? "series" : usualContent(path);
  return content ? CONTENTS.indexOf(content) : -1;
}

function open(file: ByteSource, context: OpenContext): Promise<Document> {
  return readFile(file, context, openArchive);
}

/** Opens one file of a zip archive, by default that of the highest rank, with the other files that it needs. */
export async function openArchive(file: ByteSource, outer: OpenContext, wanted?: string): Promise<Document> {
  if (/\.zip\//i.test(outer.path)) throw new InputError("An archive inside an archive is not opened. Unpack it first.");
  const root = /\.zip$/i.test(outer.path) ? outer.path : `${outer.path}.zip`;
  const files = await zipMembers(file, root);
  const index = new FileIndex(files);
  const meshes = new Map<NamedSource, Promise<Mesh>>();
  const contextOf = (path: string): OpenContext => ({
    ...outer,
    path,
    findFile: (name, referrer) => index.find(name, referrer),
    findMesh(name: string): Promise<Mesh> {
      const member = index.find(meshFileName(name), path);
      if (!member) return outer.findMesh(name);
      const read = async (): Promise<Mesh> => meshOf(await open(member.open(), contextOf(member.path)), member.path);
      if (!meshes.has(member)) meshes.set(member, read());
      return meshes.get(member) as Promise<Mesh>;
    },
  });

  if (wanted !== undefined) {
    const member = index.find(wanted, `${root}/`);
    if (member) return open(member.open(), contextOf(member.path));
    throw new InputError(
      `The zip archive has no file ${quote(wanted)}.${suggest(
        wanted,
        files.map(({ path }) => path.slice(root.length + 1)),
      )}`,
    );
  }
  const [main, ...others] = (await groupFiles(files.filter(isData))).sort((a, b) => rankOf(b) - rankOf(a));
  if (!main)
    throw new InputError(
      `The zip archive holds no mesh or result, only ${listNames(files.map(({ path }) => baseName(path)))}.`,
    );
  const context = contextOf(main.path);
  const document = await (main.files.length > 1
    ? openNumbered(main.files, context)
    : open(main.files[0].open(), context));
  const isItsMesh = ({ path }: FileGroup<NamedSource>): boolean =>
    rankOf(main) >= CONTENTS.indexOf("fields") && suffixOf(path) === ".geo";
  const rest = others.filter((group) => !isItsMesh(group)).map(({ path }) => path.slice(root.length + 1));
  if (rest.length === 0) return document;
  const warning = `${baseName(main.path)} is opened. The archive also holds ${listNames(rest)}: name one as ${baseName(root)}/${rest[0]}.`;
  return Object.assign(document, { warnings: [warning, ...(document.warnings ?? [])] });
}
