// Saving files within the browser's quota, and the notices for what cannot be saved.
import { listNames } from "../../core/base/wording.ts";
import { baseName } from "../../core/formats/paths.ts";
import { dismiss, notify } from "../notices.ts";
import { putFiles } from "./database.ts";
import type { Work } from "./snapshot.ts";

/** A copy of a larger file would cost more time and space than dropping it again. */
const MAX_FILE_MEGABYTES = 256;
/** Files that have been refused are not tried again with every move of the camera. */
const RETRY_MILLISECONDS = 60_000;

const CAUSES: Readonly<Record<string, string>> = {
  QuotaExceededError: "is full",
  VersionError: "belongs to a later version of Weakform",
};

const reportedTooLarge = new Set<string>();
let lastRefusal: { keys: string; error: unknown; time: number } | undefined;
let failure: { message: string; notice: number } | undefined;

const CONSEQUENCES = {
  work: "your work will not outlast this tab",
  files: "the open files will not outlast this tab",
  allButText: "only edited text and views will outlast this tab",
};

export type DataLoss = keyof typeof CONSEQUENCES;

/** The same failure is reported only once. */
export function reportFailure(error: unknown, loss: DataLoss): void {
  const cause = CAUSES[Object(error).name] ?? "cannot be used";
  const message = `This browser's storage ${cause}, so ${CONSEQUENCES[loss]}. Share can save a project file.`;
  if (failure?.message === message) return;
  dismissFailure();
  failure = { message, notice: notify({ level: "warning", message }) };
}

export function dismissFailure(): void {
  if (failure) dismiss(failure.notice);
  failure = undefined;
}

function reportTooLarge(paths: readonly string[]): void {
  const unreported = paths.filter((path) => !reportedTooLarge.has(path));
  if (unreported.length === 0) return;
  for (const path of unreported) reportedTooLarge.add(path);
  const names = listNames(unreported.map(baseName));
  const message = `Files over ${MAX_FILE_MEGABYTES} MB are not kept. After a reload, drop ${names} again.`;
  notify({ level: "info", message });
}

export async function saveFiles(contents: Work["contents"]): Promise<void> {
  const files = new Map<string, Blob>();
  const tooLarge: string[] = [];
  for (const [path, { blob, key = path }] of contents) {
    if (blob.size <= MAX_FILE_MEGABYTES * 2 ** 20) files.set(key, blob);
    else tooLarge.push(path);
  }
  reportTooLarge(tooLarge);
  const keys = [...files.keys()].join();
  if (lastRefusal?.keys === keys && performance.now() - lastRefusal.time < RETRY_MILLISECONDS) throw lastRefusal.error;
  try {
    await putFiles(files);
  } catch (error) {
    lastRefusal = { keys, error, time: performance.now() };
    throw error;
  }
}
