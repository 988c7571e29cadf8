import { seriesNumberOf } from "../../core/formats/paths.ts";
import { DEFAULT_PLAYBACK } from "../../core/scene/playback/settings.ts";
import { partsOf, type UserFile } from "../../session/files/user-file.ts";
import { isEdited, titleOf } from "../problem.ts";
import { runMachine } from "../run/instance.ts";
import { MAX_UNASKED_SECONDS } from "../run/limits.ts";
import { activeItem, type NamedView, type ProblemState, type State } from "../state.ts";
import { viewer } from "../viewer-worker.ts";
import { viewpointOf } from "../viewpoint.ts";
import {
  DEFAULTS_REVISION,
  SNAPSHOT_VERSION,
  type Snapshot,
  type StoredFile,
  type StoredProblem,
  type Work,
} from "./snapshot.ts";
import { serializeViewpoint } from "./stored-view.ts";

export function titleOfWork(state: State): string {
  return state.problem ? titleOf(state.problem) : ((activeItem(state) ?? state.items[0])?.name ?? "Weakform");
}

function serializeProblem(problem: ProblemState): StoredProblem {
  return { path: problem.path, text: problem.text, savedText: isEdited(problem) ? problem.savedText : undefined };
}

function serializeViews(
  views: readonly NamedView[],
  problem?: string,
  items?: ReadonlySet<string>,
): Snapshot["namedViews"] {
  return views.map((view) => ({ name: view.name, ...serializeViewpoint(view, problem, items) }));
}

function serializeFiles(opened: readonly UserFile[]): Pick<Work, "contents"> & { files: StoredFile[] } {
  const files = new Map<string, StoredFile>();
  const contents = new Map<string, UserFile>();
  for (const whole of opened) {
    for (const part of partsOf(whole)) {
      const { path, address, stream } = part;
      const meshes = part.chosenMeshes && Object.fromEntries(part.chosenMeshes);
      const isApart = (part === whole && seriesNumberOf(path) !== undefined) || undefined;
      files.set(path, { path, address, meshes, isApart });
      if (!stream) contents.set(path, part);
    }
  }
  return { files: [...files.values()], contents };
}

/** All of the work, with these open files. With `items`, the options of any other are left out. */
export function captureWork(state: State, opened: readonly UserFile[], items?: ReadonlySet<string>): Work {
  const { problem, speed, loops, playback, analysis } = state;
  const { files, contents } = serializeFiles(opened);
  const seconds = runMachine.seconds > MAX_UNASKED_SECONDS ? Number(runMachine.seconds.toPrecision(2)) : undefined;
  const snapshot: Snapshot = {
    version: SNAPSHOT_VERSION,
    defaults: DEFAULTS_REVISION,
    problem: problem && { ...serializeProblem(problem), seconds },
    files,
    view: serializeViewpoint(viewpointOf(state), problem?.id, items),
    namedViews: serializeViews(state.namedViews, problem?.id, items),
    setAside: state.setAside.map((aside) => ({
      ...serializeProblem(aside),
      settings: aside.settings,
      namedViews: serializeViews(aside.namedViews ?? [], aside.id),
    })),
    speed,
    loops,
    playback: playback === DEFAULT_PLAYBACK ? undefined : playback,
    analysis,
  };
  return { snapshot, contents };
}

/** The items that the present view and the named ones show. */
function shownItems(state: State): Set<string> {
  return new Set([state, ...state.namedViews].flatMap(({ panes }) => panes.flatMap(({ item }) => item ?? [])));
}

/** What others need to see the same pictures, and nothing more: no other files, drafts or earlier text. */
export async function captureSharedWork(state: State): Promise<Work> {
  const items = shownItems(state);
  const panes = [state, ...state.namedViews].flatMap((view) => view.panes);
  const views = panes.flatMap(({ item = "", views: byItem }) => byItem[item] ?? []);
  const needed = await viewer.neededFiles({ items: [...items], problemText: state.problem?.text ?? "", views });
  const problem = state.problem && { ...state.problem, savedText: state.problem.text };
  return captureWork({ ...state, problem, setAside: [] }, needed, items);
}
