import { createReadStream, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../core/base/errors.ts";
import type { ByteSource } from "../core/formats/bytes/source.ts";
import { type Document, inFile } from "../core/formats/document.ts";
import { open, openNumbered } from "../core/formats/open.ts";
import { DATA_SUFFIXES, numberedSeries, seriesNumberOf, stemOf } from "../core/formats/paths.ts";
import { type Disk, fileSource, kindOf, namedFile, namesInFolder } from "./disk.ts";

const STANDARD_INPUT = "standard input";

/** What a command reads: a file, the files of a numbered series, or a pipe. */
export interface Input {
  /** For messages. */
  readonly path: string;
  /** Without folder and suffix: what files that are made from it are named after. */
  readonly stem: string;
  /** On disk. A pipe has none. */
  readonly files: readonly string[];
  readonly piped?: ByteSource;
  /** For a file in an archive: its path from the archive's name on. */
  readonly member?: string;
  open(): Promise<Document>;
}

function seriesInput(disk: Disk, files: readonly string[]): Input {
  const path = seriesNumberOf(files[0])?.pattern ?? files[0];
  const stem = stemOf(basename(path)).replace(/[-_.]?\*/, "") || "output";
  return { path, stem, files, open: () => openNumbered(files.map(namedFile), disk.contextOf(path)) };
}

/** The files of a series that is written with a star for its numbers. */
export function filesOfPattern(pattern: string): string[] | undefined {
  if (!pattern.includes("*") || kindOf(dirname(pattern)) !== "folder") return undefined;
  const files = readdirSync(dirname(pattern)).map((name) => ({ path: join(dirname(pattern), name) }));
  return numberedSeries(files)
    .get(join(pattern))
    ?.map(({ path }) => path);
}

/** The files whose names fit a pattern with stars. The shells of Windows leave that to the program. */
export function filesMatching(pattern: string): string[] | undefined {
  if (!basename(pattern).includes("*") || kindOf(pattern)) return undefined;
  const literals = basename(pattern)
    .split("*")
    .map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, "\\$&"));
  const expression = new RegExp(`^(?!\\.)${literals.join(".*")}$`, "i");
  const files = namesInFolder(dirname(pattern))
    .filter((name) => expression.test(name))
    .map((name) => join(dirname(pattern), name))
    .filter((path) => kindOf(path) === "file");
  return files.length > 0 ? files.sort() : undefined;
}

async function pipedInput(disk: Disk, path: string, pipe: AsyncIterable<Uint8Array>): Promise<Input> {
  const piped = await inFile(path, async () => (await import("./spool.ts")).spooled(pipe));
  return { path, stem: "output", files: [], piped, open: () => open(piped, disk.contextOf(path)) };
}

/** One file of a zip archive is named as if that were a folder. */
function memberInput(disk: Disk, operand: string): Input | undefined {
  const [, archive, member] = /^(.*?\.zip)[/\\](.+)$/is.exec(operand) ?? [];
  if (!archive || kindOf(archive) !== "file") return undefined;
  const read = async (): Promise<Document> =>
    (await import("../core/formats/archive.ts")).openArchive(fileSource(archive), disk.contextOf(archive), member);
  return {
    path: operand,
    stem: stemOf(basename(member)),
    files: [archive],
    member: `${basename(archive)}/${member}`,
    open: () => inFile(archive, read),
  };
}

/** Where the suffix is left out, `preferredSuffixes` ones are tried before the others. */
export async function findInput(
  disk: Disk,
  operands: readonly string[],
  preferredSuffixes: readonly string[] = [],
): Promise<Input> {
  const [operand] = operands;
  if (operands.length > 1) {
    const files = operands.map((each) => ({ path: disk.findOperand(each, DATA_SUFFIXES) }));
    const [series] = numberedSeries(files).values();
    if (series?.length !== files.length)
      throw new InputError("Give one file, or the numbered VTK files of one series.");
    return seriesInput(
      disk,
      series.map(({ path }) => path),
    );
  }
  if (operand === "-") return pipedInput(disk, STANDARD_INPUT, process.stdin);
  if (kindOf(operand) === "pipe") return pipedInput(disk, operand, createReadStream(operand));
  const series = kindOf(operand) ? undefined : filesOfPattern(operand);
  if (series) return seriesInput(disk, series);
  const member = memberInput(disk, operand);
  if (member) return member;
  // As in Rheolef, `geo square` means square.geo even beside a program called square.
  const path = disk.find(operand, preferredSuffixes) ?? disk.findOperand(operand, DATA_SUFFIXES);
  return { path, stem: stemOf(basename(path)), files: [path], open: () => disk.open(path) };
}
