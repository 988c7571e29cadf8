// The further layers that draw a file go when it is closed.
import { DATA_SUFFIXES, FileIndex, nearestNamesake } from "../core/formats/paths.ts";
import type { View } from "../core/scene/view.ts";
import { fileId, type UserFile } from "../session/files/user-file.ts";
import { withLaterLayers } from "./layers.ts";
import { type Pane, studio, type UndoStep, update } from "./state.ts";

/** The id of the file that a layer of the item `referrer` means by a name. A result's name or mark comes first. */
function fileNamed(name: string, referrer: string, files: readonly UserFile[]): string | undefined {
  const results = studio().items.filter(({ isResult }) => isResult);
  if (results.some((result) => result.name === name || result.marks.includes(name))) return undefined;
  const referrerPath = files.find((file) => fileId(file) === referrer)?.path ?? "";
  // As in `findLoadedFile`, whose module would bring every reader into the page.
  const index = new FileIndex(files);
  const matches = ["", ...DATA_SUFFIXES].map((suffix) =>
    nearestNamesake(index.named(name + suffix), name, referrerPath),
  );
  const found = matches.find(Boolean);
  return found && fileId(found);
}

/** `files` are the open ones, with that of `id` still among them. */
export function removeLayersOfFile(id: string, files: readonly UserFile[]): void {
  const inView = (view: Partial<View>, item: string): Partial<View> => {
    const { layers = [] } = view;
    const kept = layers.filter(({ file }) => !file || fileNamed(file, item, files) !== id);
    return kept.length === layers.length ? view : withLaterLayers(view, kept);
  };
  const inPane = <Shown extends Pick<Pane, "views">>(pane: Shown): Shown => {
    const views = Object.entries(pane.views).map(([item, view]) => [item, inView(view, item)]);
    return { ...pane, views: Object.fromEntries(views) };
  };
  const inStep = (step: UndoStep): UndoStep => ({ ...step, panes: step.panes.map(inPane) });
  const { panes, past, future } = studio();
  update({ panes: panes.map(inPane) });
  // Undo cannot open the file again, so no step may bring its layers back.
  update({ past: past.map(inStep), future: future.map(inStep) });
}
