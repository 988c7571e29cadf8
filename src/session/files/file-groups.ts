import type { NamedSource } from "../../core/formats/bytes/source.ts";
import { companionNames, type FileGroup, groupFiles } from "../../core/formats/companions.ts";
import { namedSource } from "./file-resolution.ts";
import { partsOf, type UserFile } from "./user-file.ts";

type KnownFile = NamedSource & { readonly file: UserFile; readonly names: readonly string[] };

function userFileOf({ path, files, companions }: FileGroup<KnownFile>): UserFile {
  const own = files.map(({ file }) => file);
  const others = companions.map(({ file }) => file);
  const serial = [...own, ...others].reduce((latest, file) => Math.max(latest, file.serial), 0);
  // Groups may share their newest file, so a fraction made from the main file's serial tells them apart.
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

/** Groups files that are read as one, such as the pieces of a mesh or a numbered series. They may come in any order. */
export class FileGroups {
  private readonly files = new Map<string, KnownFile>();

  /** Returns the groups that these files belong to, each as one file with its companions. They must be read again. */
  async add(given: readonly UserFile[], isOpen: (path: string) => boolean): Promise<UserFile[]> {
    for (const file of given) {
      const source = namedSource(file);
      this.files.set(file.path, { ...source, file, names: await companionNames(source) });
    }
    const paths = new Set(given.map(({ path }) => path));
    const isNew = ({ path }: Pick<UserFile, "path">): boolean => paths.has(path);
    const bundles = (await groupFiles([...this.files.values()], async ({ names }) => names)).map(userFileOf);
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
