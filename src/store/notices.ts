import type { Notice } from "../session/events.ts";
import type { Outcome } from "../session/outcome.ts";
import { update } from "./state.ts";

const MAX_NOTICES = 50;
const INFO_MILLISECONDS = 6000;
let count = 0;

export function dismiss(key: number): void {
  update(({ notices }) => ({ notices: notices.filter((notice) => notice.key !== key) }));
}

/** Dismisses the notices about files that `isStale` picks, such as files that have been read again. */
export function dismissFileNotices(isStale: (file: string, key: number) => boolean): void {
  update(({ notices }) => ({ notices: notices.filter(({ file, key }) => file === undefined || !isStale(file, key)) }));
}

/** Errors and warnings stay until they are dismissed, by the key that this returns. */
export function notify(notice: Notice): number {
  const key = count++;
  const isOther = ({ file, message }: Notice): boolean => file !== notice.file || message !== notice.message;
  update(({ notices }) => ({ notices: [...notices.filter(isOther), { ...notice, key }].slice(-MAX_NOTICES) }));
  if (notice.level === "info") setTimeout(() => dismiss(key), INFO_MILLISECONDS);
  return key;
}

/** The result, or else nothing and a notice that says why. */
export function resultOrNotify<Result>({ result, fault }: Outcome<Result>, file?: string): Result | undefined {
  if (fault) notify({ level: "error", ...fault, file: fault.file ?? file });
  return result;
}
