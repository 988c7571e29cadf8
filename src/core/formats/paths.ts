import type { UsualContent } from "./format.ts";
import { FORMATS, type FormatName } from "./format-table.ts";

const ROWS = Object.values(FORMATS);

/** The suffixes of the files that hold data, in the order in which they are tried; `.gz` may follow. */
export const DATA_SUFFIXES = [...new Set(ROWS.flatMap(({ suffixes }) => Object.keys(suffixes)))];

/** Of the files that mean nothing without another. */
export const COMPANION_SUFFIXES = [...new Set(ROWS.flatMap(({ companionSuffixes = [] }) => companionSuffixes))];

/** Those that a web host is asked for when a name has none, the plain ones first. */
export const PROBED_SUFFIXES = ROWS.flatMap(({ probedSuffixes = [] }) => probedSuffixes).sort(
  (a, b) => Number(a.endsWith(".gz")) - Number(b.endsWith(".gz")),
);

/** Of the tables of results whose convergence is studied. */
export const TABLE_SUFFIXES = [".csv", ".tsv", ".txt", ".dat"];

/** Rheolef's fields rely on the numbering of the `.geo` file that they name, whatever format that is in. */
export function mayRenumber(path: string): boolean {
  return suffixOf(path) !== ".geo";
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** With its last slash. */
export function folderOf(path: string): string {
  return path.slice(0, path.length - baseName(path).length);
}

/** In lower case, and without `.gz`. */
export function suffixOf(path: string): string {
  return /\.\w+$/.exec(path.toLowerCase().replace(/\.gz$/, ""))?.[0] ?? "";
}

/** What a file usually holds, going by its suffix. */
export function usualContent(path: string): UsualContent | undefined {
  const suffix = suffixOf(path);
  return ROWS.find(({ suffixes }) => suffix in suffixes)?.suffixes[suffix];
}

/** The format of a file that may be one frame of a numbered series, going by its suffix. */
export function seriesFormatOf(path: string): FormatName | undefined {
  const suffix = suffixOf(path);
  const names = Object.keys(FORMATS) as FormatName[];
  return names.find((name) => FORMATS[name].hasNumberedSeries && FORMATS[name].suffixes[suffix] === "dataset");
}

/** Without `.gz`, and without a suffix that we know. */
export function stemOf(path: string): string {
  const plain = path.replace(/\.gz$/i, "");
  const suffix = suffixOf(plain);
  return DATA_SUFFIXES.includes(suffix) ? plain.slice(0, -suffix.length) : plain;
}

/** The path that `name` leads to from the folder of `referrer`. */
function resolvePath(name: string, referrer: string): string {
  const parts: string[] = [];
  for (const part of (folderOf(referrer) + name).split(/[/\\]/)) {
    if (part === "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

interface Located {
  readonly path: string;
}

/** Of the files with the right name, the one in the right folder, or else the latest. */
export function nearestNamesake<File extends Located>(
  files: readonly File[],
  name: string,
  referrer: string,
): File | undefined {
  const folder = folderOf(resolvePath(name, referrer));
  return files.findLast(({ path }) => folderOf(resolvePath(path, "")) === folder) ?? files.at(-1);
}

/** Finds files by name among some that have no disk behind them: those of an archive, or the dropped ones. */
export class FileIndex<File extends Located> {
  private readonly byName = new Map<string, File[]>();

  constructor(files: Iterable<File>) {
    for (const file of files) {
      const namesakes = this.byName.get(FileIndex.key(file.path));
      if (namesakes) namesakes.push(file);
      else this.byName.set(FileIndex.key(file.path), [file]);
    }
  }

  private static key(path: string): string {
    return baseName(path).replace(/\.gz$/i, "").normalize().toLowerCase();
  }

  named(name: string): readonly File[] {
    return this.byName.get(FileIndex.key(name)) ?? [];
  }

  /** Dropped files lose their folders, so one in another folder is accepted if no other file has its name. */
  find(name: string, referrer: string): File | undefined {
    const namesakes = this.named(name);
    const found = nearestNamesake(namesakes, name, referrer);
    const isInPlace = found && folderOf(resolvePath(found.path, "")) === folderOf(resolvePath(name, referrer));
    return isInPlace || namesakes.length === 1 ? found : undefined;
  }
}

/** The last number in the name of a file that may be a frame, and its path with a star for that number. */
export function seriesNumberOf(path: string): { pattern: string; number: number } | undefined {
  const [, before, digits, after] = /^(.*\D|)(\d+)(\D*)$/s.exec(stemOf(baseName(path))) ?? [];
  if (digits === undefined || !seriesFormatOf(path)) return undefined;
  return { pattern: `${folderOf(path)}${before}*${after}${suffixOf(path)}`, number: Number(digits) };
}

/** The files whose names differ only in a number, sorted by that number and grouped by their pattern. */
export function numberedSeries<File extends Located>(files: readonly File[]): Map<string, File[]> {
  const numbered = files.flatMap((file) => {
    const place = seriesNumberOf(file.path);
    return place ? [{ file, ...place }] : [];
  });
  const series = new Map<string, File[]>();
  for (const { file, pattern } of numbered.sort((a, b) => a.number - b.number)) {
    if (series.has(pattern)) series.get(pattern)?.push(file);
    else series.set(pattern, [file]);
  }
  return new Map([...series].filter(([, members]) => members.length > 1));
}

/** The name of the file that has another suffix in place of this one's. */
export function siblingName(path: string, suffix: string): string {
  return baseName(path).replace(/(\.[a-z]\w*)?(\.gz)?$/i, "") + suffix;
}
