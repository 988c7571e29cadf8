// One piece of work is on the screen at a time. Whatever takes its place is kept beside it, never over it.
import { faultOf } from "../../core/base/errors.ts";
import { notify } from "../notices.ts";
import { closeProblem } from "../problem.ts";
import { isWorking, NO_WORK, studio, update } from "../state.ts";
import { leaveTopic } from "../teaching.ts";
import { viewer } from "../viewer-worker.ts";
import { keepAs, keepNow, type RecordLocation } from "./autosave.ts";
import { runWithCare } from "./consent.ts";
import { restore } from "./restore.ts";
import type { Work } from "./snapshot.ts";

let turn: Promise<void> | undefined;

/** The first step of an opening: keeps the present work, and empties the studio. */
export async function putAway(next?: RecordLocation): Promise<void> {
  if (isWorking(studio())) {
    update({ isOpening: false });
    await keepNow();
    update({ isOpening: true });
    await closeProblem();
    await leaveTopic();
    // Meshes go last, so that no field complains of losing one.
    const items = studio().items.toSorted((a, b) => Number(a.kind === "mesh") - Number(b.kind === "mesh"));
    for (const { id } of items) await viewer.close(id);
    update({ ...NO_WORK, isPresenting: false, dialog: undefined });
  }
  keepAs(next);
}

/** Nothing is kept until an opening has ended. It reports why one failed. */
export async function whileOpening(open: () => Promise<void>, file?: string): Promise<void> {
  const { isOpening } = studio();
  try {
    update({ isOpening: true });
    await open();
  } catch (error) {
    notify({ level: "error", ...faultOf(error, file) });
  }
  update({ isOpening });
}

/** After any opening that is under way, as when a button is clicked twice. */
export function inTurn(open: () => Promise<void>): Promise<void> {
  const own = (turn ? turn.then(() => whileOpening(open)) : whileOpening(open)).then(() => {
    if (turn === own) turn = undefined;
  });
  turn = own;
  return own;
}

/** Without a place it is kept as new work. */
export async function switchTo(work: Work, place?: RecordLocation): Promise<void> {
  await putAway(place);
  await restore(work);
  await runWithCare(work.snapshot.problem?.seconds);
}

export function closeWork(): Promise<void> {
  return inTurn(putAway);
}
