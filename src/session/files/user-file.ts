/** A file as the user gave it. Its path is its name, under any folder that was dropped with it. */
export interface IncomingFile {
  readonly path: string;
  readonly blob: Blob;
  /** Instead of the blob, for a branch that is still coming through a pipe: its address on our own server. */
  readonly stream?: string;
  /** Whether the user named or picked it by itself, rather than found in a folder or an archive. */
  readonly isExplicit?: boolean;
  /** Where it was fetched, if a link can fetch it there again. A member of an archive is named after a `#`. */
  readonly address?: string;
  /** Its name in the browser's storage. */
  readonly key?: string;
  /** The paths of the meshes that the user has chosen for the names in it. */
  chosenMeshes?: ReadonlyMap<string, string>;
}

/** A file with the other files that are needed to read it. */
export interface UserFile extends IncomingFile {
  /** Different for every file that is opened, even under the same path. */
  readonly serial: number;
  /** The files that it names, such as its pieces. */
  readonly companions?: readonly UserFile[];
  /** For a numbered series: its files. */
  readonly frames?: readonly UserFile[];
}

export function partsOf(file: UserFile): UserFile[] {
  return [...(file.frames ?? [file]), ...(file.companions ?? [])];
}

export const PROJECT_SUFFIX = ".weakform";

/** The member of a project file that describes it. */
export const PROJECT_INDEX = "weakform.json";

export function fileId({ path }: Pick<IncomingFile, "path">): string {
  return `file:${path}`;
}
