// The list of open items, which follows the viewer worker's session.
import { BASIS_ITEM } from "../session/basis-facts.ts";
import type { SessionEvent } from "../session/events.ts";
import { fileId, type IncomingFile } from "../session/files/user-file.ts";
import { defaultItem, type Item } from "../session/item.ts";
import { removeLayersOfFile } from "./closed-layers.ts";
import { dismissFileNotices, notify } from "./notices.ts";
import { runMachine } from "./run/instance.ts";
import { activePane, NO_WORK, type Pane, studio, update } from "./state.ts";
import { showItem } from "./view.ts";
import { onSessionEvent, openFileList, viewer } from "./viewer-worker.ts";
import { newKey } from "./work/database.ts";

let lastSerial = 0;

/** Reads meshes and results without showing them, and returns their ids. */
export function openData(files: readonly IncomingFile[]): Promise<string[]> {
  return viewer.open(files.map((file) => ({ ...file, key: file.key ?? newKey(), serial: ++lastSerial })));
}

export function closeItem(id: string): void {
  if (id.startsWith("file:")) removeLayersOfFile(id, openFileList.files);
  void viewer.close(id);
}

/** Puts a field on another mesh than the one that it names. */
export function chooseMesh(id: string, meshId: string): void {
  dismissFileNotices((path) => fileId({ path }) === id);
  void viewer.chooseMesh(id, meshId);
}

export function cancelReading(id: string): void {
  void viewer.cancelReading(id);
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
  if (item.isResult) runMachine.send({ type: "resultPublished", id: item.id });
}

function removeItem(id: string): void {
  const items = studio().items.filter((item) => item.id !== id);
  const next = defaultItem(items.filter(({ kind }) => kind))?.id;
  const without = ({ views: { [id]: _, ...views }, ...pane }: Pane): Pane =>
    pane.item === id ? { ...pane, views, item: next, picture: undefined, fault: undefined } : { ...pane, views };
  if (activePane(studio()).item === id) showItem(next);
  update(({ panes, problem }) => (items.length > 0 || problem ? { items, panes: panes.map(without) } : NO_WORK));
}

function handleEvent(event: SessionEvent): void {
  if (event.type === "item") putItem(event.item);
  else if (event.type === "closed") removeItem(event.id);
  else if (event.type === "notice") notify(event.notice);
  else if (event.type === "rangesChanged") update(({ rangeVersion }) => ({ rangeVersion: rangeVersion + 1 }));
}

export function listenToSession(): void {
  onSessionEvent(handleEvent);
}
