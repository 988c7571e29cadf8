// Edited work that IndexedDB has refused goes to localStorage, without its files. iOS closes a tab without asking.
import type { Note } from "./tab.ts";

const PREFIX = "weakform.work.1.";

export function localCopy(id: string): Note | undefined {
  try {
    const note: Note | null = JSON.parse(localStorage.getItem(PREFIX + id) ?? "null");
    return note?.kept.id === id ? note : undefined;
  } catch {
    return undefined;
  }
}

export function localCopies(): Note[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.flatMap((key) => localCopy(key.slice(PREFIX.length)) ?? []);
  } catch {
    return [];
  }
}

/** Whether the copy of this id was written by a tab that this one has not heard from. */
export function hasOtherCopy(id: string, known: readonly string[]): boolean {
  const there = localCopy(id);
  return there !== undefined && !known.includes(there.kept.stamp);
}

/** It says whether the copy was taken. */
export function putLocalCopy(note: Note): boolean {
  try {
    localStorage.setItem(PREFIX + note.kept.id, JSON.stringify(note));
    return true;
  } catch {
    return false;
  }
}

export function removeLocalCopy(id: string): void {
  if (localCopy(id)) localStorage.removeItem(PREFIX + id);
}
