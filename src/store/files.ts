import { counted, listNames } from "../core/base/wording.ts";
import {
  baseName,
  COMPANION_SUFFIXES,
  DATA_SUFFIXES,
  folderOf,
  suffixOf,
  TABLE_SUFFIXES,
} from "../core/formats/paths.ts";
import { BASIS_ITEM } from "../session/basis-facts.ts";
import type { SessionEvent } from "../session/events.ts";
import { fileId, type IncomingFile, PROJECT_INDEX, PROJECT_SUFFIX } from "../session/files/user-file.ts";
import { defaultItem, type Item } from "../session/item.ts";
import { notify, reported } from "./notices.ts";
import { onResult, openProblem, rerunIfItLoads } from "./problem.ts";
import { activePane, NO_WORK, type Pane, studio, update } from "./state.ts";
import { openAsTable } from "./tables.ts";
import { show } from "./view.ts";
import { onSessionEvent, viewer } from "./viewer-worker.ts";
import { newKey } from "./work/database.ts";
import { switchToWork, whileOpening } from "./work/opening.ts";

const SUFFIXES = [...DATA_SUFFIXES, ...COMPANION_SUFFIXES, ".wf", PROJECT_SUFFIX];
let serials = 0;

const isProblemFile = ({ path }: IncomingFile): boolean => /\.wf$/i.test(path);

/** A file that was chosen by itself is always tried; one inside a folder only if its suffix is known. */
function canOpen({ path, isExplicit }: IncomingFile): boolean {
  return isExplicit || (SUFFIXES.includes(suffixOf(path)) && !/\/\.[^/]*$/.test(path));
}

/** With the files of archives in their place. */
async function expandArchives(incoming: readonly IncomingFile[]): Promise<IncomingFile[]> {
  return [...(await viewer.unpack(incoming.filter(canOpen))), ...incoming.filter((file) => !canOpen(file))];
}

/**
 * Opens the projects among some files, and gives the other files. A project is known by its index, so it may have
 * been renamed or unpacked.
 */
async function openProjects(files: readonly IncomingFile[]): Promise<IncomingFile[]> {
  const index = files.find(({ path }) => baseName(path) === PROJECT_INDEX);
  if (!index) return [...files];
  const folder = folderOf(index.path);
  const { workInProject } = await import("./work/project.ts");
  await whileOpening(async () => switchToWork(await workInProject(index, files)), folder.slice(0, -1) || index.path);
  return openProjects(files.filter(({ path }) => !path.startsWith(folder)));
}

/** The user is told of any that are passed over. */
function skipUnknownFiles(files: readonly IncomingFile[]): IncomingFile[] {
  const skipped = files.filter((file) => !canOpen(file));
  if (skipped.length > 0) {
    const names = listNames(skipped.map(({ path }) => baseName(path)));
    notify({
      level: "info",
      message: `Passed over ${counted(skipped.length, "file")} without a known suffix: ${names}.`,
    });
  }
  return files.filter(canOpen);
}

/** Notices about files that have been read again are out of date. */
function dropNotices(isStale: (file: string, key: number) => boolean): void {
  update(({ notices }) => ({ notices: notices.filter(({ file, key }) => file === undefined || !isStale(file, key)) }));
}

/** Reads meshes and results without showing them, and gives their ids. */
export function openData(files: readonly IncomingFile[]): Promise<string[]> {
  return viewer.open(files.map((file) => ({ ...file, key: file.key ?? newKey(), serial: ++serials })));
}

/**
 * It shows the file at `subject`, or the most telling. With `keepsShown` it shows another only if there is none.
 * A problem among the files starts, unless `runs` is false.
 */
export async function openFiles(
  incoming: readonly IncomingFile[],
  { subject, keepsShown, runs = true }: { subject?: string; keepsShown?: boolean; runs?: boolean } = {},
): Promise<void> {
  const paths = new Set(incoming.map(({ path }) => path));
  dropNotices((file) => paths.has(file) || paths.has(file.replace(/(?<=\.zip)\/.*/is, "")));
  if (!keepsShown) update({ dialog: undefined });
  const mayBeTable = incoming.length === 1 && TABLE_SUFFIXES.includes(suffixOf(incoming[0].path));
  if (mayBeTable && (await openAsTable(incoming[0]))) return;
  const lastKey = studio().notices.at(-1)?.key ?? -1;
  const waiting = studio().items.filter(({ missing }) => missing.length > 0);
  const chosen = skipUnknownFiles(await openProjects(await expandArchives(incoming)));
  const data = chosen.filter((file) => !isProblemFile(file));
  const opened = await openData(data);
  // A file that lacked another has been tried again.
  const wasRetried = (path: string): boolean =>
    opened.includes(fileId({ path })) || suffixOf(path) === ".node" || COMPANION_SUFFIXES.includes(suffixOf(path));
  dropNotices((file, key) => key <= lastKey && opened.length > 0 && wasRetried(file));

  const state = studio();
  const hasArrived = (item: Item): boolean =>
    waiting.some(
      ({ id, missing }) =>
        id === item.id &&
        (item.missing.length < missing.length || item.compatibleMeshes?.some((mesh) => opened.includes(mesh.id))),
    );
  const arrived = state.items.filter(hasArrived);
  const best =
    arrived.find(({ id }) => id === activePane(state).item) ??
    defaultItem([...state.items.filter(({ id }) => opened.includes(id)), ...arrived], subject);
  const problems = chosen.filter(isProblemFile);
  const feedsProblem = problems.length === 0 && rerunIfItLoads(data.map(({ path }) => path));
  if (best && !feedsProblem && !(keepsShown && activePane(state).item)) {
    show(best.id);
    if (problems.length === 0) update(({ sidebar }) => ({ sidebar: sidebar && "files" }));
  }
  for (const [index, { path, blob }] of problems.toReversed().entries()) {
    const recipe = reported(await viewer.readProblem(blob), path);
    if (recipe) openProblem(path, recipe, { isKept: problems.length > 1, runs: runs && index === problems.length - 1 });
  }
}

export function closeItem(id: string): void {
  void viewer.close(id);
}

/** Puts a field on another mesh than the one that it names. */
export function chooseMesh(id: string, meshId: string): void {
  dropNotices((path) => fileId({ path }) === id);
  void viewer.chooseMesh(id, meshId);
}

export function cancelReading(id: string): void {
  void viewer.cancel(id);
}

function putItem(item: Item): void {
  // The last frames of a run may arrive after its problem has been closed.
  if (item.isResult && item.id !== BASIS_ITEM && !studio().problem) {
    closeItem(item.id);
    return;
  }
  const isNew = !studio().items.some(({ id }) => id === item.id);
  const withKnownMark = (pane: Pane): Pane => {
    const { mark, ...others } = pane.views[item.id] ?? {};
    return mark && item.kind && !item.marks.includes(mark)
      ? { ...pane, views: { ...pane.views, [item.id]: others } }
      : pane;
  };
  update(({ items, panes }) => ({
    items: isNew ? [...items, item] : items.map((old) => (old.id === item.id ? item : old)),
    panes: panes.map(withKnownMark),
  }));
  if (item.isResult) onResult(item);
}

function removeItem(id: string): void {
  const items = studio().items.filter((item) => item.id !== id);
  const next = defaultItem(items.filter(({ kind }) => kind))?.id;
  const without = ({ views: { [id]: _, ...views }, ...pane }: Pane): Pane =>
    pane.item === id ? { ...pane, views, item: next, picture: undefined, fault: undefined } : { ...pane, views };
  if (activePane(studio()).item === id) show(next);
  update(({ panes, problem }) => (items.length > 0 || problem ? { items, panes: panes.map(without) } : NO_WORK));
}

function handleEvent(event: SessionEvent): void {
  if (event.type === "item") putItem(event.item);
  else if (event.type === "closed") removeItem(event.id);
  else if (event.type === "notice") notify(event.notice);
  else update(({ rangeVersion }) => ({ rangeVersion: rangeVersion + 1 }));
}

export function listenToSession(): void {
  onSessionEvent(handleEvent);
}
