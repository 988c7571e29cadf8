// What ties a tab to its work across a reload.
import type { WorkRecord } from "./database.ts";

const TAB_COPY_KEY = "weakform.note.1";

/** The last state of the work, and the stamps that its tab knew. It is stored, so its keys never change. */
export interface RecordCopy {
  readonly kept: WorkRecord;
  readonly stamps: readonly string[];
}

/** The id is in the tab's history entry, so it comes back after a crash, and not in a new visit. */
export function tabWorkId(): string | undefined {
  const { work } = Object(history.state);
  return typeof work === "string" ? work : undefined;
}

export function setTabWorkId(id: string | undefined): void {
  if (tabWorkId() !== id) history.replaceState(id === undefined ? null : { work: id }, "");
}

export function saveTabCopy(recordCopy: RecordCopy): void {
  try {
    sessionStorage.setItem(TAB_COPY_KEY, JSON.stringify(recordCopy));
  } catch {
    // A reload then finds the work as it was last written.
  }
}

/** Reads the copy and removes it. */
export function takeTabCopy(): RecordCopy | undefined {
  try {
    const recordCopy: RecordCopy | null = JSON.parse(sessionStorage.getItem(TAB_COPY_KEY) ?? "null");
    sessionStorage.removeItem(TAB_COPY_KEY);
    return recordCopy ?? undefined;
  } catch {
    return undefined;
  }
}
