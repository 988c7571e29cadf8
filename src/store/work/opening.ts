// One piece of work is on the screen at a time. The one that replaces it is saved under another id.
import { serializeError } from "../../core/base/errors.ts";
import { notify } from "../notices.ts";
import { closeProblem, runUnlessExpensive } from "../problem.ts";
import { isWorking, NO_WORK, studio, update } from "../state.ts";
import { leaveTopic } from "../teaching.ts";
import { viewer } from "../viewer-worker.ts";
import { type RecordLocation, saveNow, setSaveLocation } from "./autosave.ts";
import { restore } from "./restore.ts";
import type { Work } from "./snapshot.ts";

let lastOpening: Promise<void> | undefined;

/** The first step of an opening: saves the present work, and empties the studio. */
export async function saveAndClear(next?: RecordLocation): Promise<void> {
  if (isWorking(studio())) {
    update({ isOpening: false });
    await saveNow();
    update({ isOpening: true });
    await closeProblem();
    await leaveTopic();
    // Meshes go last, so that no field complains of losing one.
    const items = studio().items.toSorted((a, b) => Number(a.kind === "mesh") - Number(b.kind === "mesh"));
    for (const { id } of items) await viewer.close(id);
    update({ ...NO_WORK, isPresenting: false, dialog: undefined });
  }
  setSaveLocation(next);
}

/** Suspends autosave while `open` runs, and reports its failure. */
export async function whileOpening(open: () => Promise<void>, file?: string): Promise<void> {
  const { isOpening } = studio();
  try {
    update({ isOpening: true });
    await open();
  } catch (error) {
    notify({ level: "error", ...serializeError(error, file) });
  }
  update({ isOpening });
}

/** Waits for any opening that is under way, as when a button is clicked twice. */
export function enqueueOpening(open: () => Promise<void>): Promise<void> {
  const own = (lastOpening ? lastOpening.then(() => whileOpening(open)) : whileOpening(open)).then(() => {
    if (lastOpening === own) lastOpening = undefined;
  });
  lastOpening = own;
  return own;
}

/** Without a location it is saved as new work. */
export async function switchToWork(work: Work, saveLocation?: RecordLocation): Promise<void> {
  await saveAndClear(saveLocation);
  await restore(work);
  await runUnlessExpensive(work.snapshot.problem?.seconds);
}

export function closeWork(): Promise<void> {
  return enqueueOpening(saveAndClear);
}
