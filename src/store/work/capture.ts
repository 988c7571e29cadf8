import { seriesPlace } from "../../core/formats/paths.ts";
import { partsOf, type UserFile } from "../../worker/protocol.ts";
import { isEdited, runSeconds, titleOf } from "../problem.ts";
import { activeItem, type NamedView, type ProblemState, type State } from "../state.ts";
import { viewer } from "../viewer-worker.ts";
import { viewpointOf } from "../viewpoint.ts";
import { HEAVY_SECONDS } from "./consent.ts";
import { SNAPSHOT_VERSION, type Snapshot, type StoredFile, type StoredProblem, type Work } from "./snapshot.ts";
import { storedViewpoint } from "./stored-view.ts";

export function titleOfWork(state: State): string {
  return state.problem ? titleOf(state.problem) : ((activeItem(state) ?? state.items[0])?.name ?? "Weakform");
}

function storedProblem(problem: ProblemState): StoredProblem {
  return { path: problem.path, text: problem.text, savedText: isEdited(problem) ? problem.savedText : undefined };
}

function storedViews(
  views: readonly NamedView[],
  problem?: string,
  items?: ReadonlySet<string>,
): Snapshot["namedViews"] {
  return views.map((view) => ({ name: view.name, ...storedViewpoint(view, problem, items) }));
}

function storedFiles(opened: readonly UserFile[]): Pick<Work, "contents"> & { files: StoredFile[] } {
  const files = new Map<string, StoredFile>();
  const contents = new Map<string, UserFile>();
  for (const whole of opened) {
    for (const part of partsOf(whole)) {
      const { path, address, stream } = part;
      const meshes = part.chosenMeshes && Object.fromEntries(part.chosenMeshes);
      const isApart = (part === whole && seriesPlace(path) !== undefined) || undefined;
      files.set(path, { path, address, meshes, isApart });
      if (!stream) contents.set(path, part);
    }
  }
  return { files: [...files.values()], contents };
}

/** All of the work, with these open files. With `items`, the options of any other are left out. */
export function wholeWork(state: State, opened: readonly UserFile[], items?: ReadonlySet<string>): Work {
  const { problem, speed, loops, analysis } = state;
  const { files, contents } = storedFiles(opened);
  const seconds = runSeconds() > HEAVY_SECONDS ? Number(runSeconds().toPrecision(2)) : undefined;
  const snapshot: Snapshot = {
    version: SNAPSHOT_VERSION,
    problem: problem && { ...storedProblem(problem), seconds },
    files,
    view: storedViewpoint(viewpointOf(state), problem?.id, items),
    namedViews: storedViews(state.namedViews, problem?.id, items),
    setAside: state.setAside.map((aside) => ({
      ...storedProblem(aside),
      settings: aside.settings,
      namedViews: storedViews(aside.namedViews ?? [], aside.id),
    })),
    speed,
    loops,
    analysis,
  };
  return { snapshot, contents };
}

/** The items that the present view and the named ones show. */
function shownItems(state: State): Set<string> {
  return new Set([state, ...state.namedViews].flatMap(({ panes }) => panes.flatMap(({ item }) => item ?? [])));
}

/** What others need to see the same pictures, and nothing more: no other files, drafts or earlier text. */
export async function sharedWork(state: State): Promise<Work> {
  const items = shownItems(state);
  const panes = [state, ...state.namedViews].flatMap((view) => view.panes);
  const chosen = panes.flatMap(({ item = "", views }) => views[item] ?? []);
  const texts = [state.problem?.text ?? "", ...chosen.flatMap(({ formula = "" }) => formula)];
  const topographies = chosen.flatMap(({ topography }) => topography || []);
  const needed = await viewer.neededFiles([...items], texts, topographies);
  const problem = state.problem && { ...state.problem, savedText: state.problem.text };
  return wholeWork({ ...state, problem, setAside: [] }, needed, items);
}
