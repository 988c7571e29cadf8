import { InputError } from "../../core/base/errors.ts";
import {
  type RecordLocation,
  type RecordWithFiles,
  recordFingerprint,
  setWorkOrigin,
  unsavedWork,
} from "./autosave.ts";
import { allWorks, contentsOf, newestFirst, removeWork, type WorkRecord, workOf } from "./database.ts";
import { localCopies, localCopy, removeLocalCopy } from "./local-copies.ts";
import { enqueueOpening, switchToWork } from "./opening.ts";
import { checkedSnapshot, type Work } from "./snapshot.ts";
import { takeTabCopy } from "./tab.ts";

/** Saved work, ready to be opened. */
export interface LoadedWork extends RecordWithFiles, Work {
  readonly saveLocation: RecordLocation;
}

/** A storage that cannot be read is reported when there is something to write. */
function orElse<Result>(reading: Promise<Result>, fallback: Result): Promise<Result> {
  return reading.catch(() => fallback);
}

export async function recentWork(): Promise<WorkRecord[]> {
  const inTab = [...unsavedWork.values()].map(({ record }) => record);
  const copies = localCopies().map(({ kept }) => kept);
  const records = (await orElse(allWorks(), [])).filter(({ id }) => !copies.some((copy) => copy.id === id));
  const stored = newestFirst([...copies, ...records]).filter(({ id }) => !unsavedWork.has(id));
  return [...inTab.toReversed(), ...stored];
}

export async function deleteWork(id: string): Promise<void> {
  unsavedWork.delete(id);
  removeLocalCopy(id);
  await orElse(removeWork(id), undefined);
}

export async function loadWork(id: string): Promise<LoadedWork | undefined> {
  const recordCopy = [takeTabCopy()].find((copy) => copy?.kept.id === id) ?? localCopy(id);
  const inTab = unsavedWork.get(id);
  const stored = await orElse(workOf(id), undefined);
  const record = inTab?.record ?? recordCopy?.kept ?? stored;
  if (!record) return undefined;
  const snapshot = checkedSnapshot(record.snapshot, "The work kept in this browser");
  const contents = inTab?.contents ?? (await orElse(contentsOf(record), undefined));
  // Work whose files cannot be read now is left as it is.
  const stamps = contents ? (inTab?.stamps ?? recordCopy?.stamps ?? [record.stamp]) : [];
  const fingerprint = stored && !inTab ? recordFingerprint(stored) : undefined;
  return { record, snapshot, contents: contents ?? new Map(), saveLocation: { id, stamps, fingerprint } };
}

export async function resume(work: LoadedWork): Promise<void> {
  await switchToWork(work, work.saveLocation);
  setWorkOrigin(work.record);
}

export function openRecent(id: string): Promise<void> {
  return enqueueOpening(async () => {
    const work = await loadWork(id);
    if (!work) throw new InputError("This work has been removed in another tab.");
    await resume(work);
  });
}
