import { counted } from "../core/base/wording.ts";
import { DATA_SUFFIXES } from "../core/formats/document.ts";
import type { Item, UserFile, ViewerEvent } from "../worker/protocol.ts";
import { notify, reported } from "./notices.ts";
import { onResult, openProblem, rerunIfItLoads } from "./problem.ts";
import { activePane, type Pane, studio, update } from "./state.ts";
import { show } from "./view.ts";
import { onViewerEvent, viewer } from "./viewer-worker.ts";

export interface GivenFile extends Omit<UserFile, "serial"> {
  /** Whether it was chosen by itself, rather than found in a folder. */
  readonly isChosen: boolean;
}

export const SUFFIXES = [...DATA_SUFFIXES, ".wf"];
let serials = 0;

const isProblemFile = ({ path }: GivenFile): boolean => /\.wf$/i.test(path);

/** A file that was chosen by itself is always tried; one inside a folder only if its suffix is known. */
function isWorthOpening({ path, isChosen }: GivenFile): boolean {
  const name = path.toLowerCase().replace(/\.gz$/, "");
  return isChosen || (SUFFIXES.some((suffix) => name.endsWith(suffix)) && !/\/\.[^/]*$/.test(name));
}

/** A branch before a field before a mesh, and one that can be drawn before one that waits. */
function mostTelling(items: readonly Item[]): Item | undefined {
  const rank = ({ kind, summary }: Item): number =>
    ["mesh", "field", "branch"].indexOf(kind ?? "mesh") + (summary ? 3 : 0);
  return items.toSorted((a, b) => rank(b) - rank(a))[0];
}

export async function openFiles(given: readonly GivenFile[]): Promise<void> {
  const chosen = given.filter(isWorthOpening);
  if (chosen.length < given.length) {
    notify({
      level: "info",
      message: `Passed over ${counted(given.length - chosen.length, "file")} in the folder: only ${SUFFIXES.join(", ")} are opened.`,
    });
  }
  const paths = new Set(chosen.map(({ path }) => path));
  update(({ notices }) => ({ notices: notices.filter(({ file }) => !paths.has(file ?? "")), dialog: undefined }));
  const waiting = studio().items.filter(({ missing }) => missing.length > 0);
  const data = chosen.filter((file) => !isProblemFile(file));
  const opened = await viewer.open(data.map(({ path, blob }) => ({ path, blob, serial: ++serials })));

  const state = studio();
  const hasArrived = (item: Item): boolean =>
    waiting.some(({ id, missing }) => id === item.id && item.missing.length < missing.length);
  const arrived = state.items.filter(hasArrived);
  const best =
    arrived.find(({ id }) => id === activePane(state).item) ??
    mostTelling([...state.items.filter(({ id }) => opened.includes(id)), ...arrived]);
  const problems = chosen.filter(isProblemFile);
  const feedsProblem = problems.length === 0 && rerunIfItLoads(data.map(({ path }) => path));
  if (best && !feedsProblem) {
    show(best.id);
    if (problems.length === 0) update(({ sidebar }) => ({ sidebar: sidebar && "files" }));
  }
  for (const [index, { path, blob }] of problems.toReversed().entries()) {
    const recipe = reported(await viewer.readProblem(blob), path);
    if (recipe) openProblem(path, recipe, { isKept: problems.length > 1, runs: index === problems.length - 1 });
  }
}

export function closeItem(id: string): void {
  void viewer.close(id);
}

export function cancelReading(id: string): void {
  void viewer.cancel(id);
}

function putItem(item: Item): void {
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
  const next = mostTelling(items.filter(({ kind }) => kind))?.id;
  const without = ({ views: { [id]: _, ...views }, ...pane }: Pane): Pane =>
    pane.item === id ? { ...pane, views, item: next, picture: undefined, fault: undefined } : { ...pane, views };
  if (activePane(studio()).item === id) show(next);
  update(({ panes }) => ({ items, panes: panes.map(without) }));
}

function hear(event: ViewerEvent): void {
  if (event.type === "item") putItem(event.item);
  else if (event.type === "closed") removeItem(event.id);
  else if (event.type === "notice") notify(event.notice);
  else update(({ rangeVersion }) => ({ rangeVersion: rangeVersion + 1 }));
}

export function startListening(): void {
  onViewerEvent(hear);
}
