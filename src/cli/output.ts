import { once } from "node:events";
import { rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { InputError } from "../core/base/errors.ts";
import type { FileSink, TextChunks } from "../core/formats/text.ts";
import { kindOf, onDisk } from "./disk.ts";

const MAX_RENAME_ATTEMPTS = 10;
const MILLISECONDS_BETWEEN_ATTEMPTS = 100;

/** Writes to standard output no faster than its reader takes it. */
export async function print(text: TextChunks): Promise<void> {
  for (const piece of text) if (!process.stdout.write(piece)) await once(process.stdout, "drain");
}

type Content = TextChunks | Uint8Array | AsyncIterable<Uint8Array>;

function partialPath(path: string): string {
  return `${path}.${process.pid}.partial`;
}

/** Windows refuses while either file is open, and a virus scanner opens each new file for a moment. */
async function moveIntoPlace(path: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await rename(partialPath(path), path);
    } catch (error) {
      const isTransient = ["EPERM", "EBUSY", "EACCES"].includes((error as NodeJS.ErrnoException).code ?? "");
      if (!isTransient || attempt === MAX_RENAME_ATTEMPTS) throw error;
      await pause(MILLISECONDS_BETWEEN_ATTEMPTS);
    }
  }
}

/** Writes files beside their places, and moves them there when `work` has succeeded. A failure leaves no half file. */
async function writeTogether<Result>(
  work: (write: (path: string, content: Content, isMore: boolean) => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const paths = new Set<string>();
  try {
    const result = await work((path, content, isMore) => {
      if (!kindOf(dirname(path)))
        throw new InputError("It cannot be written: its folder does not exist.", { file: path });
      paths.add(path);
      return onDisk(path, () => writeFile(partialPath(path), content, { flag: isMore ? "a" : "w" }));
    });
    for (const path of paths) await onDisk(path, () => moveIntoPlace(path));
    return result;
  } finally {
    for (const path of paths) await rm(partialPath(path), { force: true }).catch(() => {});
  }
}

/** Whether `u.field` and `U.field` are one file in this folder, as is usual on Windows and macOS. */
export function ignoresCase(folder: string): Promise<boolean> {
  return onDisk(folder, async () => {
    const probe = partialPath(join(folder, "case"));
    await writeFile(probe, "");
    const isFound = kindOf(partialPath(join(folder, "CASE"))) !== undefined;
    await rm(probe, { force: true });
    return isFound;
  });
}

export function replaceFile(path: string, content: Content): Promise<void> {
  return writeTogether((write) => write(path, content, false));
}

export function extendFile(path: string, text: TextChunks): Promise<void> {
  return onDisk(path, () => writeFile(path, text, { flag: "a" }));
}

/** Gives `work` a sink into a folder. Either all of its files appear, or none. */
export function writeInto<Result>(folder: string, work: (sink: FileSink) => Promise<Result>): Promise<Result> {
  return writeTogether((write) => work((name, text, isMore) => write(join(folder, name), text, isMore)));
}
