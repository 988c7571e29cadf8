// Edited work that IndexedDB has refused goes to localStorage, without its files. iOS closes a tab without asking.
import type { RecordCopy } from "./tab.ts";

const PREFIX = "weakform.work.1.";

export function localCopy(id: string): RecordCopy | undefined {
  try {
    const recordCopy: RecordCopy | null = JSON.parse(localStorage.getItem(PREFIX + id) ?? "null");
    return recordCopy?.kept.id === id ? recordCopy : undefined;
  } catch {
    return undefined;
  }
}

export function localCopies(): RecordCopy[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.flatMap((key) => localCopy(key.slice(PREFIX.length)) ?? []);
  } catch {
    return [];
  }
}

/** Whether the copy of this id was written by another tab, after the `known` stamps. */
export function hasOtherCopy(id: string, known: readonly string[]): boolean {
  const existing = localCopy(id);
  return existing !== undefined && !known.includes(existing.kept.stamp);
}

/** It returns whether the copy was stored. */
export function putLocalCopy(recordCopy: RecordCopy): boolean {
  try {
    localStorage.setItem(PREFIX + recordCopy.kept.id, JSON.stringify(recordCopy));
    return true;
  } catch {
    return false;
  }
}

export function removeLocalCopy(id: string): void {
  if (localCopy(id)) localStorage.removeItem(PREFIX + id);
}
