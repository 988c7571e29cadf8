import { InputError } from "../base/errors.ts";
import { listNames, quote, suggest } from "../base/wording.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { ByteSource, NamedSource } from "./bytes/source.ts";
import { zipMembers } from "./bytes/zip.ts";
import { type Document, meshFileName, meshOf, type OpenContext } from "./document.ts";
import { open, openNumbered } from "./open.ts";
import { baseName, COMPANION_SUFFIXES, DATA_SUFFIXES, FileIndex, suffixOf } from "./paths.ts";
import { type Bundle, bundlesOf } from "./references.ts";

function isData({ path }: Pick<NamedSource, "path">): boolean {
  return [...DATA_SUFFIXES, ...COMPANION_SUFFIXES].includes(suffixOf(path));
}

/** A branch goes before a field, and a field before a mesh. */
function rankOf({ path, files }: Bundle<NamedSource>): number {
  const suffix = suffixOf(path);
  if (files.length > 1 || [".branch", ".pvd", ".series"].includes(suffix)) return 3;
  if (COMPANION_SUFFIXES.includes(suffix)) return -1;
  return suffix.endsWith("field") ? 2 : Number(suffix.includes("vt"));
}

/** Opens one file of a zip archive, by default the most telling, with the meshes and other files that it needs from there. */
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
  const [main, ...others] = (await bundlesOf(files.filter(isData))).sort((a, b) => rankOf(b) - rankOf(a));
  if (!main)
    throw new InputError(
      `The zip archive holds no mesh or result, only ${listNames(files.map(({ path }) => baseName(path)))}.`,
    );
  const context = contextOf(main.path);
  const document = await (main.files.length > 1
    ? openNumbered(main.files, context)
    : open(main.files[0].open(), context));
  const isItsMesh = ({ path }: Bundle<NamedSource>): boolean => rankOf(main) > 1 && suffixOf(path) === ".geo";
  const rest = others.filter((bundle) => !isItsMesh(bundle)).map(({ path }) => path.slice(root.length + 1));
  if (rest.length === 0) return document;
  const warning = `${baseName(main.path)} is opened. The archive also holds ${listNames(rest)}: name one as ${baseName(root)}/${rest[0]}.`;
  return Object.assign(document, { warnings: [warning, ...(document.warnings ?? [])] });
}
