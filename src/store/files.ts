// Opening whatever the user drops or picks: data, problems, tables, archives and projects.
import { counted, listNames } from "../core/base/wording.ts";
import {
  baseName,
  COMPANION_SUFFIXES,
  DATA_SUFFIXES,
  folderOf,
  suffixOf,
  TABLE_SUFFIXES,
} from "../core/formats/paths.ts";
import { fileId, type IncomingFile, PROJECT_INDEX, PROJECT_SUFFIX } from "../session/files/user-file.ts";
import { defaultItem, type Item } from "../session/item.ts";
import { openData } from "./items.ts";
import { dismissFileNotices, notify, resultOrNotify } from "./notices.ts";
import { openProblem } from "./problem.ts";
import { runMachine } from "./run/instance.ts";
import { activePane, studio, update } from "./state.ts";
import { openAsTable } from "./tables.ts";
import { showItem } from "./view.ts";
import { viewer } from "./viewer-worker.ts";
import { switchToWork, whileOpening } from "./work/opening.ts";

const SUFFIXES = [...DATA_SUFFIXES, ...COMPANION_SUFFIXES, ".wf", PROJECT_SUFFIX];

const isProblemFile = ({ path }: IncomingFile): boolean => /\.wf$/i.test(path);

/** A file that was chosen by itself is always tried; one inside a folder only if its suffix is known. */
function canOpen({ path, isExplicit }: IncomingFile): boolean {
  return isExplicit || (SUFFIXES.includes(suffixOf(path)) && !/\/\.[^/]*$/.test(path));
}

/** Replaces each archive by its files. */
async function expandArchives(incoming: readonly IncomingFile[]): Promise<IncomingFile[]> {
  return [...(await viewer.expandArchives(incoming.filter(canOpen))), ...incoming.filter((file) => !canOpen(file))];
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

/** It notifies the user of those that it skips. */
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

interface OpenOptions {
  /** The path of the file to show, instead of the `defaultItem`. */
  readonly subject?: string;
  /** Whether a picture that is on the screen stays there. */
  readonly keepsShown?: boolean;
  /** Whether a problem among the files starts. It does by default. */
  readonly runs?: boolean;
}

/** The newly opened item to show. One that was `waiting` for a mesh that has just come counts as new. */
function itemToShow(opened: readonly string[], waiting: readonly Item[], subject?: string): Item | undefined {
  const state = studio();
  const hasGainedMesh = ({ id, missing, compatibleMeshes = [] }: Item): boolean => {
    const before = waiting.find((item) => item.id === id);
    if (!before) return false;
    return missing.length < before.missing.length || compatibleMeshes.some((mesh) => opened.includes(mesh.id));
  };
  const completed = state.items.filter(hasGainedMesh);
  const shown = completed.find(({ id }) => id === activePane(state).item);
  return shown ?? defaultItem([...state.items.filter(({ id }) => opened.includes(id)), ...completed], subject);
}

/** The first one ends up in the editor, and the others are set aside. */
async function openProblemFiles(files: readonly IncomingFile[], runs: boolean): Promise<void> {
  for (const [index, { path, blob }] of files.toReversed().entries()) {
    const recipe = resultOrNotify(await viewer.readProblem(blob), path);
    if (recipe) openProblem(path, recipe, { isUnsaved: files.length > 1, runs: runs && index === files.length - 1 });
  }
}

export async function openFiles(
  incoming: readonly IncomingFile[],
  { subject, keepsShown, runs = true }: OpenOptions = {},
): Promise<void> {
  const paths = new Set(incoming.map(({ path }) => path));
  dismissFileNotices((file) => paths.has(file) || paths.has(file.replace(/(?<=\.zip)\/.*/is, "")));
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
  dismissFileNotices((file, key) => key <= lastKey && opened.length > 0 && wasRetried(file));

  const problems = chosen.filter(isProblemFile);
  const feedsProblem = problems.length === 0 && (await runMachine.rerunIfItLoads(data.map(({ path }) => path)));
  const best = itemToShow(opened, waiting, subject);
  if (best && !feedsProblem && !(keepsShown && activePane(studio()).item)) {
    showItem(best.id);
    if (problems.length === 0) update(({ sidebar }) => ({ sidebar: sidebar && "files" }));
  }
  await openProblemFiles(problems, runs);
}
