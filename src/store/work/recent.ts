import { InputError } from "../../core/base/errors.ts";
import { type KeptWork, keepOrigin, type RecordLocation, substanceOf, unstored } from "./autosave.ts";
import { allWorks, contentsOf, type Kept, newestFirst, removeWork, workOf } from "./database.ts";
import { localCopies, localCopy, removeLocalCopy } from "./local-copies.ts";
import { inTurn, switchTo } from "./session.ts";
import { checkedSnapshot, type Work } from "./snapshot.ts";
import { takeNote } from "./tab.ts";

/** Kept work, ready to be opened. */
export interface Recalled extends KeptWork, Work {
  readonly place: RecordLocation;
}

/** A storage that cannot be read is reported when there is something to write. */
function orElse<Result>(reading: Promise<Result>, fallback: Result): Promise<Result> {
  return reading.catch(() => fallback);
}

export async function recentWork(): Promise<Kept[]> {
  const inTab = [...unstored.values()].map(({ kept }) => kept);
  const copies = localCopies().map(({ kept }) => kept);
  const records = (await orElse(allWorks(), [])).filter(({ id }) => !copies.some((copy) => copy.id === id));
  const stored = newestFirst([...copies, ...records]).filter(({ id }) => !unstored.has(id));
  return [...inTab.toReversed(), ...stored];
}

export async function forgetWork(id: string): Promise<void> {
  unstored.delete(id);
  removeLocalCopy(id);
  await orElse(removeWork(id), undefined);
}

export async function recall(id: string): Promise<Recalled | undefined> {
  const note = [takeNote()].find((left) => left?.kept.id === id) ?? localCopy(id);
  const inTab = unstored.get(id);
  const stored = await orElse(workOf(id), undefined);
  const kept = inTab?.kept ?? note?.kept ?? stored;
  if (!kept) return undefined;
  const snapshot = checkedSnapshot(kept.snapshot, "The work kept in this browser");
  const contents = inTab?.contents ?? (await orElse(contentsOf(kept), undefined));
  // Work whose files cannot be read now is left as it is.
  const stamps = contents ? (inTab?.stamps ?? note?.stamps ?? [kept.stamp]) : [];
  const substance = stored && !inTab ? substanceOf(stored) : undefined;
  return { kept, snapshot, contents: contents ?? new Map(), place: { id, stamps, substance } };
}

export async function resume(work: Recalled): Promise<void> {
  await switchTo(work, work.place);
  keepOrigin(work.kept);
}

export function openRecent(id: string): Promise<void> {
  return inTurn(async () => {
    const work = await recall(id);
    if (!work) throw new InputError("This work has been removed in another tab.");
    await resume(work);
  });
}
