// What ties a tab to its work across a reload.
import type { Kept } from "./database.ts";

const NOTE = "weakform.note.1";

/** The last state of the work, and the stamps that its tab knew. */
export interface Note {
  readonly kept: Kept;
  readonly stamps: readonly string[];
}

/** The entry in the tab's history has the mark, so it comes back after a crash, and not in a new visit. */
export function markedWork(): string | undefined {
  const { work } = Object(history.state);
  return typeof work === "string" ? work : undefined;
}

export function markTab(id: string | undefined): void {
  if (markedWork() !== id) history.replaceState(id === undefined ? null : { work: id }, "");
}

export function leaveNote(note: Note): void {
  try {
    sessionStorage.setItem(NOTE, JSON.stringify(note));
  } catch {
    // The work as it was last written has to do.
  }
}

/** It can be read once. */
export function takeNote(): Note | undefined {
  try {
    const note: Note | null = JSON.parse(sessionStorage.getItem(NOTE) ?? "null");
    sessionStorage.removeItem(NOTE);
    return note ?? undefined;
  } catch {
    return undefined;
  }
}
