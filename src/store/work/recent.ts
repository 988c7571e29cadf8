import { InputError } from "../../core/base/errors.ts";
import { type KeptWork, type Place, unstored } from "./keeper.ts";
import { allWorks, contentsOf, type Kept, removeWork, workOf } from "./library.ts";
import { inTurn, switchTo } from "./session.ts";
import { checkedSnapshot, type Work } from "./snapshot.ts";
import { takeNote } from "./tab.ts";

/** Kept work, ready to be opened. */
export interface Recalled extends KeptWork, Work {
  readonly place: Place;
}

/** A storage that cannot be read is reported when there is something to write. */
function orElse<Result>(reading: Promise<Result>, fallback: Result): Promise<Result> {
  return reading.catch(() => fallback);
}

export async function recentWork(): Promise<Kept[]> {
  const inTab = [...unstored.values()].map(({ kept }) => kept);
  const stored = (await orElse(allWorks(), [])).filter(({ id }) => !unstored.has(id));
  return [...inTab.toReversed(), ...stored];
}

export async function forgetWork(id: string): Promise<void> {
  unstored.delete(id);
  await orElse(removeWork(id), undefined);
}

export async function recall(id: string): Promise<Recalled | undefined> {
  const note = takeNote(id);
  const inTab = unstored.get(id);
  const kept = inTab?.kept ?? note?.kept ?? (await orElse(workOf(id), undefined));
  if (!kept) return undefined;
  const contents = inTab?.contents ?? (await orElse(contentsOf(kept), new Map()));
  const snapshot = checkedSnapshot(kept.snapshot, "The work kept in this browser");
  return { kept, snapshot, contents, place: { id, stamps: note?.stamps ?? [kept.stamp] } };
}

export function openRecent(id: string): Promise<void> {
  return inTurn(async () => {
    const work = await recall(id);
    if (!work) throw new InputError("This work has been removed in another tab.");
    await switchTo(work, work.place);
  });
}
