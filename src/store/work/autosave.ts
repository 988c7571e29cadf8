// Keeps the work on the screen in the browser's storage as it changes.
import type { UserFile } from "../../worker/protocol.ts";
import { isEdited, titleOf } from "../problem.ts";
import { isWorking, type State, studio, useStudio } from "../state.ts";
import { viewer } from "../viewer-worker.ts";
import { titleOfWork, wholeWork } from "./capture.ts";
import { type Kept, newKey, putThumbnail, putWork } from "./database.ts";
import { hasOtherCopy, putLocalCopy, removeLocalCopy } from "./local-copies.ts";
import { keepFiles, type Loss, reportFailure, withdrawFailure } from "./quota.ts";
import type { Work } from "./snapshot.ts";
import { leaveNote, markTab, takeNote } from "./tab.ts";

/** Text is written at once; the view, at most this often. */
const PAUSE_MILLISECONDS = 400;

export interface KeptWork extends Pick<Work, "contents"> {
  readonly kept: Kept;
}

/** What the storage has refused, by id. It lasts as long as the tab, and is listed with the rest. */
export const unstored = new Map<string, KeptWork & Pick<RecordLocation, "stamps">>();

/** Where work is kept, with the stamps that this tab has read or written there. */
export interface RecordLocation {
  id: string;
  stamps: readonly string[];
  /** The `substanceOf` what was last read or offered there, with its files. */
  substance?: string;
}

export type WorkOrigin = Pick<Kept, "source" | "launch">;

let place: RecordLocation | undefined;
let opened: { signature: string; files: readonly UserFile[] } = { signature: "", files: [] };
let origin: WorkOrigin = { source: "user" };
let writing: Promise<void> = Promise.resolve();
let isWriteWaiting = false;
let timer: ReturnType<typeof setTimeout> | undefined;
let isKeeping = false;

function signatureOf({ items }: State): string {
  return JSON.stringify(items.flatMap(({ id, version, isResult }) => (isResult ? [] : [id, version])));
}

export function substanceOf({ snapshot, fileKeys }: Kept): string {
  return JSON.stringify([snapshot, fileKeys]);
}

function presentWork(id: string): KeptWork {
  const state = studio();
  // Every frame of an animation would be a change.
  const { snapshot, contents } = wholeWork(state.isPlaying ? { ...state, frame: 0 } : state, opened.files);
  const kept: Kept = {
    id,
    stamp: newKey(),
    title: [titleOfWork(state), ...state.setAside.map(titleOf)].join(", "),
    savedAt: Date.now(),
    isEdited: state.setAside.length + state.namedViews.length > 0 || (!!state.problem && isEdited(state.problem)),
    ...origin,
    snapshot,
    fileKeys: [...contents].map(([path, { key = path }]) => [path, key]),
  };
  return { kept, contents };
}

async function writeRecord(own: RecordLocation, kept: Kept): Promise<void> {
  const known = own.stamps;
  own.stamps = [...known, kept.stamp];
  own.id = await putWork(kept, known);
  if (!hasOtherCopy(kept.id, known)) removeLocalCopy(kept.id);
  own.stamps = [kept.stamp];
}

/** Like a record, the copy goes beside one that another tab has changed. It says whether the work is safe. */
function writeLocalCopy(own: RecordLocation, kept: Kept): boolean {
  if (!kept.isEdited) return false;
  if (hasOtherCopy(own.id, own.stamps)) own.id = newKey();
  return putLocalCopy({ kept: { ...kept, id: own.id }, stamps: own.stamps });
}

async function write(): Promise<void> {
  const signature = signatureOf(studio());
  if (signature !== opened.signature && isWorking(studio())) opened = { signature, files: await viewer.openFiles() };
  const { problem, items, isOpening, embedding } = studio();
  // The basis explorer by itself is no work.
  if (isOpening || (!problem && items.every(({ isResult }) => isResult))) return;
  const own: RecordLocation = place ?? { id: newKey(), stamps: [] };
  const { kept, contents } = presentWork(own.id);
  const substance = substanceOf(kept);
  // An embedded studio that is only looked at leaves no trace.
  if (substance === own.substance || (embedding && !place && !kept.isEdited)) return;
  place = own;
  // Copying a file would slow its reading, so that waits for a later write.
  const isReading = items.some(({ progress }) => progress !== undefined);
  own.substance = isReading ? undefined : substance;

  const earlierId = own.id;
  let loss: Loss = "work";
  try {
    await writeRecord(own, kept);
    if (own === place) markTab(own.id);
    if (isReading) return;
    loss = "files";
    await keepFiles(contents);
    unstored.delete(earlierId);
    withdrawFailure();
  } catch (error) {
    if (loss === "work" && writeLocalCopy(own, kept)) loss = "allButText";
    if (own === place) markTab(own.id);
    unstored.delete(earlierId);
    unstored.set(own.id, { kept: { ...kept, id: own.id }, contents, stamps: own.stamps });
    reportFailure(error, loss);
  }
}

/** Resolves when the work as it is now has been written, or has failed to be. */
export function keepNow(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  if (!isKeeping || isWriteWaiting) return writing;
  isWriteWaiting = true;
  writing = writing.then(async () => {
    isWriteWaiting = false;
    await write();
    // A reload prefers the note, so it must not be older than the record.
    if (document.hidden) onLeaving();
  });
  return writing;
}

/** The next work on the screen goes on from one that is kept, or else is kept as a new one. */
export function keepAs(earlier: RecordLocation | undefined): void {
  place = earlier && { ...earlier };
  origin = { source: "user" };
  if (isKeeping) markTab(earlier?.id);
}

export function keepOrigin({ source, launch }: WorkOrigin): void {
  origin = { source, launch };
}

export async function keepThumbnail(image: Blob): Promise<void> {
  const own = place;
  await writing;
  // The list of recent work does without one.
  if (own && own === place) await putThumbnail(own.id, image).catch(() => {});
}

const WATCHED = [
  ...["items", "problem", "setAside", "namedViews", "panes", "activePane", "camera", "probes", "line"],
  ...["frame", "isPlaying", "speed", "loops", "analysis", "isOpening"],
] as (keyof State)[];

function onChange(state: State, before: State): void {
  if (state.isOpening || WATCHED.every((key) => state[key] === before[key])) return;
  if (!isWorking(state)) {
    if (isWorking(before)) keepAs(undefined);
  } else if (state.problem?.text !== before.problem?.text || before.isOpening || !isWorking(before)) void keepNow();
  else timer ??= setTimeout(keepNow, PAUSE_MILLISECONDS);
}

/** A write that begins as the page goes may never end, so the last state is also left where a reload finds it. */
function onLeaving(): void {
  if (!isWorking(studio()) || studio().isOpening || !place) return;
  leaveNote({ kept: presentWork(place.id).kept, stamps: place.stamps });
}

/** A phone discards a tab in the background with no further event, so being hidden counts as leaving. */
function onVisibilityChange(): void {
  if (!document.hidden) {
    // The page goes on, and its note would fall behind.
    takeNote();
    return;
  }
  onLeaving();
  // What has failed to be written gets a last try.
  if (place && unstored.has(place.id)) place.substance = undefined;
  void keepNow();
}

/** Where the browser allows it. Nothing depends on this, as iOS never asks. */
function guardUnstored(event: BeforeUnloadEvent): void {
  if ([...unstored.values()].some(({ kept }) => kept.isEdited)) event.preventDefault();
}

export function startKeeping(): void {
  isKeeping = true;
  useStudio.subscribe(onChange);
  addEventListener("pagehide", onLeaving);
  // A page that comes back from the browser's cache goes on, and its note would fall behind.
  addEventListener("pageshow", ({ persisted }) => persisted && takeNote());
  addEventListener("beforeunload", guardUnstored);
  document.addEventListener("visibilitychange", onVisibilityChange);
}
