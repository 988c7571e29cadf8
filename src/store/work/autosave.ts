// Saves the work on the screen in the browser's storage as it changes.
import { hasMovedByItself, startingCamera } from "../playback/camera-clock.ts";
import { isEdited, titleOf } from "../problem.ts";
import { isWorking, type State, studio, useStudio } from "../state.ts";
import { openFileList } from "../viewer-worker.ts";
import { captureWork, titleOfWork } from "./capture.ts";
import { newKey, putThumbnail, putWork, type WorkRecord } from "./database.ts";
import { hasOtherCopy, putLocalCopy, removeLocalCopy } from "./local-copies.ts";
import { type DataLoss, dismissFailure, reportFailure, saveFiles } from "./quota.ts";
import type { Work } from "./snapshot.ts";
import { saveTabCopy, setTabWorkId, takeTabCopy } from "./tab.ts";

/** Text is written at once; the view, at most this often. */
const SAVE_INTERVAL_MILLISECONDS = 400;

export interface RecordWithFiles extends Pick<Work, "contents"> {
  readonly record: WorkRecord;
}

/** What the storage has refused, by id. It lasts as long as the tab, and is listed with the rest. */
export const unsavedWork = new Map<string, RecordWithFiles & Pick<RecordLocation, "stamps">>();

/** Where work is saved, with the stamps that this tab has read or written there. */
export interface RecordLocation {
  id: string;
  stamps: readonly string[];
  /** The `recordFingerprint` of what was last read or written there. */
  fingerprint?: string;
}

export type WorkOrigin = Pick<WorkRecord, "source" | "launch">;

let saveLocation: RecordLocation | undefined;
let origin: WorkOrigin = { source: "user" };
let writing: Promise<void> = Promise.resolve();
let isWriteWaiting = false;
let timer: ReturnType<typeof setTimeout> | undefined;
let isAutosaving = false;

export function recordFingerprint({ snapshot, fileKeys }: WorkRecord): string {
  return JSON.stringify([snapshot, fileKeys]);
}

function currentWork(id: string): RecordWithFiles {
  const state = studio();
  const { snapshot, contents } = captureWork(state, openFileList.files);
  // Every frame of an animation would be a change. A frame that is still being painted is the one to come back to.
  const moment = state.isPlaying
    ? { frame: 0, camera: startingCamera(state.camera) }
    : { frame: Math.round(state.frame) };
  const record: WorkRecord = {
    id,
    stamp: newKey(),
    title: [titleOfWork(state), ...state.setAside.map(titleOf)].join(", "),
    savedAt: Date.now(),
    isEdited: state.setAside.length + state.namedViews.length > 0 || (!!state.problem && isEdited(state.problem)),
    ...origin,
    snapshot: { ...snapshot, view: { ...snapshot.view, ...moment } },
    fileKeys: [...contents].map(([path, { key = path }]) => [path, key]),
  };
  return { record, contents };
}

async function writeRecord(target: RecordLocation, record: WorkRecord): Promise<void> {
  const known = target.stamps;
  target.stamps = [...known, record.stamp];
  target.id = await putWork(record, known);
  if (!hasOtherCopy(record.id, known)) removeLocalCopy(record.id);
  target.stamps = [record.stamp];
}

/** Like a record, the copy goes beside one that another tab has changed. It returns whether that succeeded. */
function writeLocalCopy(target: RecordLocation, record: WorkRecord): boolean {
  if (!record.isEdited) return false;
  if (hasOtherCopy(target.id, target.stamps)) target.id = newKey();
  return putLocalCopy({ kept: { ...record, id: target.id }, stamps: target.stamps });
}

async function saveWork(): Promise<void> {
  const { problem, items, isOpening, embedding } = studio();
  // The basis explorer by itself is not worth saving.
  if (isOpening || (!problem && items.every(({ isResult }) => isResult))) return;
  const target: RecordLocation = saveLocation ?? { id: newKey(), stamps: [] };
  const { record, contents } = currentWork(target.id);
  const fingerprint = recordFingerprint(record);
  // An embedded studio that is only looked at leaves no trace.
  if (fingerprint === target.fingerprint || (embedding && !saveLocation && !record.isEdited)) return;
  saveLocation = target;
  // Copying a file would slow its reading, so that waits for a later write.
  const isReading = items.some(({ progress }) => progress !== undefined);
  target.fingerprint = isReading ? undefined : fingerprint;

  const earlierId = target.id;
  let loss: DataLoss = "work";
  try {
    await writeRecord(target, record);
    if (target === saveLocation) setTabWorkId(target.id);
    if (isReading) return;
    loss = "files";
    await saveFiles(contents);
    unsavedWork.delete(earlierId);
    dismissFailure();
  } catch (error) {
    if (loss === "work" && writeLocalCopy(target, record)) loss = "allButText";
    if (target === saveLocation) setTabWorkId(target.id);
    unsavedWork.delete(earlierId);
    unsavedWork.set(target.id, { record: { ...record, id: target.id }, contents, stamps: target.stamps });
    reportFailure(error, loss);
  }
}

/** Resolves when the work as it is now has been written, or has failed to be. */
export function saveNow(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  if (!isAutosaving || isWriteWaiting) return writing;
  isWriteWaiting = true;
  writing = writing.then(async () => {
    isWriteWaiting = false;
    await saveWork();
    // A reload prefers the tab's copy, so it must not be older than the record.
    if (document.hidden) saveCopyForReload();
  });
  return writing;
}

/** The next work on the screen is saved over this earlier record, or else as a new one. */
export function setSaveLocation(earlier: RecordLocation | undefined): void {
  saveLocation = earlier && { ...earlier };
  origin = { source: "user" };
  if (isAutosaving) setTabWorkId(earlier?.id);
}

export function setWorkOrigin({ source, launch }: WorkOrigin): void {
  origin = { source, launch };
}

export async function saveThumbnail(image: Blob): Promise<void> {
  const target = saveLocation;
  await writing;
  // The list of recent work does without one.
  if (target && target === saveLocation) await putThumbnail(target.id, image).catch(() => {});
}

const SAVED_KEYS = [
  ...["items", "problem", "setAside", "namedViews", "panes", "activePane", "camera", "probes", "line"],
  ...["frame", "isPlaying", "speed", "loops", "playback", "analysis", "isOpening"],
] as (keyof State)[];

function onChange(state: State, before: State): void {
  const isSame = (key: keyof State): boolean =>
    state[key] === before[key] || (key === "camera" && state.isPlaying && hasMovedByItself(state.camera));
  if (state.isOpening || SAVED_KEYS.every(isSame)) return;
  if (!isWorking(state)) {
    if (isWorking(before)) setSaveLocation(undefined);
  } else if (state.problem?.text !== before.problem?.text || before.isOpening || !isWorking(before)) void saveNow();
  else timer ??= setTimeout(saveNow, SAVE_INTERVAL_MILLISECONDS);
}

/** A write that begins as the page unloads may never end, so the last state also goes to `sessionStorage`. */
function saveCopyForReload(): void {
  if (!isWorking(studio()) || studio().isOpening || !saveLocation) return;
  saveTabCopy({ kept: currentWork(saveLocation.id).record, stamps: saveLocation.stamps });
}

/** A phone discards a tab in the background with no further event, so being hidden counts as leaving. */
function onVisibilityChange(): void {
  if (!document.hidden) {
    // The page goes on, so the tab's copy would become stale.
    takeTabCopy();
    return;
  }
  saveCopyForReload();
  // What has failed to be written gets a last try.
  if (saveLocation && unsavedWork.has(saveLocation.id)) saveLocation.fingerprint = undefined;
  void saveNow();
}

/** Nothing depends on this warning, since iOS never shows it. */
function warnBeforeUnload(event: BeforeUnloadEvent): void {
  if ([...unsavedWork.values()].some(({ record }) => record.isEdited)) event.preventDefault();
}

export function startAutosave(): void {
  isAutosaving = true;
  useStudio.subscribe(onChange);
  addEventListener("pagehide", saveCopyForReload);
  // A page that comes back from the browser's cache goes on, so the tab's copy would become stale.
  addEventListener("pageshow", ({ persisted }) => persisted && takeTabCopy());
  addEventListener("beforeunload", warnBeforeUnload);
  document.addEventListener("visibilitychange", onVisibilityChange);
}
