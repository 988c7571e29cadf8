// What the browser's storage has no room for, and how the user is told.
import { listNames } from "../../core/base/wording.ts";
import { baseName } from "../../core/formats/paths.ts";
import { dismiss, notify } from "../notices.ts";
import { putFiles } from "./database.ts";
import type { Work } from "./snapshot.ts";

/** A copy of a larger file would cost more time and room than dropping it again. */
const LARGEST_FILE_MEGABYTES = 256;
/** Files that have been refused are not offered again with every move of the camera. */
const RETRY_MILLISECONDS = 60_000;

const CAUSES: Readonly<Record<string, string>> = {
  QuotaExceededError: "is full",
  VersionError: "belongs to a later version of Weakform",
};

const toldTooLarge = new Set<string>();
let refusal: { keys: string; error: unknown; time: number } | undefined;
let failure: { message: string; notice: number } | undefined;

const CONSEQUENCES = {
  work: "your work will not outlast this tab",
  files: "the open files will not outlast this tab",
  allButText: "only edited text and views will outlast this tab",
};

export type Loss = keyof typeof CONSEQUENCES;

/** Once, until there is something else to say. */
export function reportFailure(error: unknown, loss: Loss): void {
  const cause = CAUSES[Object(error).name] ?? "cannot be used";
  const message = `This browser's storage ${cause}, so ${CONSEQUENCES[loss]}. Share can save a project file.`;
  if (failure?.message === message) return;
  withdrawFailure();
  failure = { message, notice: notify({ level: "warning", message }) };
}

export function withdrawFailure(): void {
  if (failure) dismiss(failure.notice);
  failure = undefined;
}

function tellTooLarge(paths: readonly string[]): void {
  const untold = paths.filter((path) => !toldTooLarge.has(path));
  if (untold.length === 0) return;
  for (const path of untold) toldTooLarge.add(path);
  const names = listNames(untold.map(baseName));
  const message = `Files over ${LARGEST_FILE_MEGABYTES} MB are not kept. After a reload, drop ${names} again.`;
  notify({ level: "info", message });
}

export async function keepFiles(contents: Work["contents"]): Promise<void> {
  const files = new Map<string, Blob>();
  const tooLarge: string[] = [];
  for (const [path, { blob, key = path }] of contents) {
    if (blob.size <= LARGEST_FILE_MEGABYTES * 2 ** 20) files.set(key, blob);
    else tooLarge.push(path);
  }
  tellTooLarge(tooLarge);
  const keys = [...files.keys()].join();
  if (refusal?.keys === keys && performance.now() - refusal.time < RETRY_MILLISECONDS) throw refusal.error;
  try {
    await putFiles(files);
  } catch (error) {
    refusal = { keys, error, time: performance.now() };
    throw error;
  }
}
