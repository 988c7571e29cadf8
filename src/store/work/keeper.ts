// Keeps the work on the screen in the browser's storage as it changes.
import { listNames } from "../../core/base/wording.ts";
import { baseName } from "../../core/formats/paths.ts";
import type { UserFile } from "../../worker/protocol.ts";
import { dismiss, notify } from "../notices.ts";
import { isEdited, titleOf } from "../problem.ts";
import { isWorking, type State, studio, useStudio } from "../state.ts";
import { viewer } from "../viewer-worker.ts";
import { titleOfWork, wholeWork } from "./capture.ts";
import { type Kept, newKey, putFiles, putThumbnail, putWork } from "./library.ts";
import type { Work } from "./snapshot.ts";
import { leaveNote, markTab, takeNote } from "./tab.ts";

/** Text is written at once; the view, at most this often. */
const PAUSE_MILLISECONDS = 400;
/** A copy of a larger file would cost more time and room than dropping it again. */
const LARGEST_FILE_MEGABYTES = 256;

export interface KeptWork extends Pick<Work, "contents"> {
  readonly kept: Kept;
}

/** What the storage has refused, by id. It lasts as long as the tab, and is listed with the rest. */
export const unstored = new Map<string, KeptWork & Pick<Place, "stamps">>();

/** Where work is kept, with the stamps that this tab has read or written there. */
export interface Place {
  id: string;
  stamps: readonly string[];
  /** The `substanceOf` what is there, if its files are there too. */
  substance?: string;
}

export type Origin = Pick<Kept, "source" | "launch">;

let place: Place | undefined;
let opened: { signature: string; files: readonly UserFile[] } = { signature: "", files: [] };
let origin: Origin = { source: "user" };
let writing: Promise<void> = Promise.resolve();
let isWriteWaiting = false;
let timer: ReturnType<typeof setTimeout> | undefined;
let failure: { message: string; notice: number } | undefined;
let isKeeping = false;
const toldTooLarge = new Set<string>();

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

function reportFailure(error: unknown, what: string): void {
  const { name } = Object(error);
  const cause =
    { QuotaExceededError: "is full", VersionError: "belongs to a later version of Weakform" }[String(name)] ??
    "cannot be used";
  const message = `This browser's storage ${cause}, so ${what} will not outlast this tab. Share can save a project file.`;
  if (failure?.message !== message) failure = { message, notice: notify({ level: "warning", message }) };
}

function storableFiles(contents: Work["contents"]): Map<string, Blob> {
  const files = new Map<string, Blob>();
  const tooLarge: string[] = [];
  for (const [path, { blob, key = path }] of contents) {
    if (blob.size <= LARGEST_FILE_MEGABYTES * 2 ** 20) files.set(key, blob);
    else if (!toldTooLarge.has(path)) tooLarge.push(path);
  }
  for (const path of tooLarge) toldTooLarge.add(path);
  if (tooLarge.length > 0) {
    const names = listNames(tooLarge.map(baseName));
    const message = `Files over ${LARGEST_FILE_MEGABYTES} MB are not kept. After a reload, drop ${names} again.`;
    notify({ level: "info", message });
  }
  return files;
}

async function write(): Promise<void> {
  const signature = signatureOf(studio());
  if (signature !== opened.signature && isWorking(studio())) opened = { signature, files: await viewer.openFiles() };
  if (!isWorking(studio()) || studio().isOpening) return;
  // The basis explorer by itself is no work.
  if (!studio().problem && studio().items.every(({ isResult }) => isResult)) return;
  const own: Place = place ?? { id: newKey(), stamps: [] };
  const work = presentWork(own.id);
  const substance = substanceOf(work.kept);
  // A frame that is only looked at leaves no trace.
  if (substance === own.substance || (studio().embedding && !place && !work.kept.isEdited)) return;
  place = own;
  own.substance = undefined;
  let what = "your work";
  try {
    unstored.delete(own.id);
    const known = own.stamps;
    own.stamps = [...known, work.kept.stamp];
    own.id = await putWork(work.kept, known);
    own.stamps = [work.kept.stamp];
    markTab(own.id);
    // Copying a file would slow its reading.
    if (studio().items.some(({ progress }) => progress !== undefined)) return;
    what = "the open files";
    await putFiles(storableFiles(work.contents));
    own.substance = substance;
    if (failure) dismiss(failure.notice);
    failure = undefined;
  } catch (error) {
    markTab(own.id);
    unstored.set(own.id, { ...work, kept: { ...work.kept, id: own.id }, stamps: own.stamps });
    reportFailure(error, what);
  }
}

/** Resolves when the work as it is now has been written, or has failed to be. */
export function keepNow(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  if (!isKeeping || isWriteWaiting) return writing;
  isWriteWaiting = true;
  writing = writing.then(() => {
    isWriteWaiting = false;
    return write();
  });
  return writing;
}

/** The next work on the screen goes on from one that is kept, or else is kept as a new one. */
export function keepAs(earlier: Place | undefined): void {
  place = earlier && { ...earlier };
  origin = { source: "user" };
  if (isKeeping) markTab(earlier?.id);
}

export function keepOrigin({ source, launch }: Origin): void {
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
  document.addEventListener("visibilitychange", () => document.hidden && keepNow());
}
