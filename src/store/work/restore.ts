import { listNames } from "../../core/base/wording.ts";
import { baseName } from "../../core/formats/paths.ts";
import { DEFAULT_PLAYBACK } from "../../core/scene/playback/settings.ts";
import { fileId, type IncomingFile } from "../../session/files/user-file.ts";
import { defaultItem } from "../../session/item.ts";
import { openData } from "../items.ts";
import { createNamedView } from "../named-views.ts";
import { notify } from "../notices.ts";
import { adoptProblem, isResultOf, newProblemId } from "../problem.ts";
import { fetchAgain } from "../remote.ts";
import { ANALYSES, activeItem, activePane, type NamedView, type ProblemState, studio, update } from "../state.ts";
import { showItem } from "../view.ts";
import { applyViewpoint } from "../viewpoint.ts";
import { withPresentDefaults } from "./first-defaults.ts";
import type { Snapshot, StoredProblem, Work } from "./snapshot.ts";
import { deserializeViewpoint } from "./stored-view.ts";

function deserializeProblem(
  { path, text, savedText = text }: StoredProblem,
  settings: ProblemState["settings"],
): ProblemState {
  return { id: newProblemId(), path, text, savedText, settings, params: [], domains: [] };
}

function deserializeViews(
  views: Snapshot["namedViews"],
  problem: string | undefined,
  refused: Set<string>,
): NamedView[] {
  return views.map((view) => createNamedView(view.name, deserializeViewpoint(view, problem, refused)));
}

async function openStoredFiles({ snapshot, contents }: Work): Promise<void> {
  const isOpen = (path: string): boolean => studio().items.some(({ id }) => id === fileId({ path }));
  const wanted = snapshot.files.filter(({ path }) => !isOpen(path));
  const absent = wanted.filter(({ path }) => !contents.has(path));
  const fetched = await fetchAgain(absent.flatMap(({ address }) => address ?? []));
  const together: IncomingFile[] = [];
  const apart: IncomingFile[][] = [];
  for (const { path, address, meshes, isApart } of wanted) {
    const { blob, key } = contents.get(path) ?? fetched.get(address) ?? {};
    if (!blob) continue;
    const file = { path, blob, key, address, chosenMeshes: meshes && new Map(Object.entries(meshes)) };
    if (isApart) apart.push([file]);
    else together.push(file);
  }
  for (const files of [together, ...apart]) await openData(files);
  const lost = absent.filter(({ address }) => address === undefined).map(({ path }) => baseName(path));
  if (lost.length > 0) {
    const [are, them] = lost.length > 1 ? ["are", "them"] : ["is", "it"];
    notify({
      level: "warning",
      message: `${listNames(lost)} ${are} not stored with this. Drop ${them} on the studio.`,
    });
  }
}

/** Puts stored work on the screen. Its problem is left to be run. */
export async function restore(work: Work): Promise<void> {
  const snapshot = withPresentDefaults(work.snapshot);
  const refused = new Set<string>();
  const problem = snapshot.problem && deserializeProblem(snapshot.problem, snapshot.view.settings);
  if (problem) adoptProblem(problem, snapshot.problem?.seconds ?? 0);
  const setAside = snapshot.setAside.map((stored) => {
    const aside = deserializeProblem(stored, stored.settings);
    return { ...aside, namedViews: deserializeViews(stored.namedViews, aside.id, refused) };
  });
  update(({ sidebar }) => ({
    setAside,
    namedViews: deserializeViews(snapshot.namedViews, problem?.id, refused),
    speed: snapshot.speed,
    loops: snapshot.loops,
    playback: snapshot.playback ?? DEFAULT_PLAYBACK,
    analysis: ANALYSES.find((name) => name === snapshot.analysis),
    sidebar: sidebar && (problem ? "problem" : "files"),
  }));
  applyViewpoint(deserializeViewpoint(snapshot.view, problem?.id, refused));
  if (refused.size > 0) {
    notify({ level: "warning", message: `This studio cannot use the stored options ${listNames([...refused])}.` });
  }

  await openStoredFiles(work);
  const state = studio();
  const fallback = defaultItem(state.items.filter(({ kind }) => kind));
  if (fallback && !activeItem(state) && !isResultOf(problem, activePane(state).item)) showItem(fallback.id);
}
