import { InputError } from "../../core/base/errors.ts";
import { blobSource, MEGABYTE, type NamedSource } from "../../core/formats/bytes/source.ts";
import { zipMembers } from "../../core/formats/bytes/zip.ts";
import { inFile } from "../../core/formats/document.ts";
import { formatOf } from "../../core/formats/recognise.ts";
import { type Bundle, bundlesOf, namesIn } from "../../core/formats/references.ts";
import { namedSource } from "./file-resolution.ts";
import { type IncomingFile, partsOf, type UserFile } from "./user-file.ts";

const PIECE_BYTES = 16 * MEGABYTE;

async function blobOf({ open }: NamedSource): Promise<Blob> {
  const source = open();
  const pieces: Blob[] = [];
  for (let offset = 0, length = PIECE_BYTES; length === PIECE_BYTES; offset += length) {
    const bytes = await source.read(offset, PIECE_BYTES);
    pieces.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
    length = bytes.length;
  }
  if (source.damage) throw new InputError(source.damage);
  return new Blob(pieces);
}

/** The files in a zip archive, as if it were a folder. Any other file is given back as it is. */
export function expandArchive(file: IncomingFile): Promise<IncomingFile[]> {
  return inFile(file.path, async (): Promise<IncomingFile[]> => {
    const source = blobSource(file.blob);
    if (formatOf(await source.read(0, 4)) !== "zip") return [file];
    const files: IncomingFile[] = [];
    for (const member of await zipMembers(source, file.path)) {
      const blob = await inFile(member.path, () => blobOf(member));
      const address = file.address && `${file.address}#${encodeURIComponent(member.path.slice(file.path.length + 1))}`;
      files.push({ path: member.path, blob, address, isExplicit: false });
    }
    return files;
  });
}

type KnownFile = NamedSource & { readonly file: UserFile; readonly names: readonly string[] };

function userFileOf({ path, files, companions }: Bundle<KnownFile>): UserFile {
  const own = files.map(({ file }) => file);
  const others = companions.map(({ file }) => file);
  const serial = [...own, ...others].reduce((latest, file) => Math.max(latest, file.serial), 0);
  // Bundles may share their newest file, so that of the main one tells them apart.
  return {
    ...own[0],
    path,
    serial: serial + 1 / (own[0].serial + 2),
    companions: others,
    frames: own.length > 1 ? own : undefined,
  };
}

/** The frames of a series as files of their own. */
export function separateFrames({ frames = [], companions }: UserFile): UserFile[] {
  return frames.map((frame) => ({ ...frame, companions }));
}

/** Every file that has been given, so that those that belong together may come in any order. */
export class FileGroups {
  private readonly files = new Map<string, KnownFile>();

  /** Gives what has to be read again because of these files: each thing as one file, with its companions. */
  async add(given: readonly UserFile[], isOpen: (path: string) => boolean): Promise<UserFile[]> {
    for (const file of given) {
      const source = namedSource(file);
      this.files.set(file.path, { ...source, file, names: await namesIn(source) });
    }
    const paths = new Set(given.map(({ path }) => path));
    const isNew = ({ path }: Pick<UserFile, "path">): boolean => paths.has(path);
    const bundles = (await bundlesOf([...this.files.values()], async ({ names }) => names)).map(userFileOf);
    return bundles.flatMap((file) => {
      if (!partsOf(file).some(isNew)) return [];
      // Files that come one at a time are there to be compared, not played.
      const staysSeparate = file.frames && !isOpen(file.path) && file.frames.filter(isNew).length < 2;
      return staysSeparate ? separateFrames(file).filter((frame) => isNew(frame) || isOpen(frame.path)) : [file];
    });
  }

  /** Forgets the parts of a file that none of the `others` needs. */
  remove(file: UserFile, others: readonly UserFile[]): void {
    const needed = new Set(others.flatMap(partsOf).map(({ path }) => path));
    for (const { path } of partsOf(file)) if (!needed.has(path)) this.files.delete(path);
  }
}
