import { hasMovedByItself } from "./playback/camera-clock.ts";
import { isResultOf } from "./problem.ts";
import {
  activeItem,
  activePane,
  type Pane,
  type State,
  studio,
  type UndoStep,
  update,
  useStudio,
  type Viewpoint,
  viewOptionsOf,
} from "./state.ts";
import { applyViewpoint, viewpointOf } from "./viewpoint.ts";

const MAX_STEPS = 200;
/** Changes of the same thing that follow each other within this time are one step, as in a drag. */
const GESTURE_MILLISECONDS = 600;

let lastChange = { what: "", time: 0 };
/** The problem whose first result has been shown. Undo does not go back beyond that. */
let solvedProblem: string | undefined;
let isRestoring = false;
/** One action may change the state several times in a row. */
let isInStep = false;

function differ(before: unknown, after: unknown): boolean {
  return before !== after && JSON.stringify(before) !== JSON.stringify(after);
}

function changedKeys(before: object, after: object): string[] {
  if (before === after) return [];
  const [old, fresh] = [before, after].map((values) => new Map(Object.entries(values)));
  return [...new Set([...old.keys(), ...fresh.keys()])].filter((key) => differ(old.get(key), fresh.get(key)));
}

/** The options that change as a picture arrives have followed the problem, and are no step of the user's. */
function changedOptions(before: Pane, after: Pane): string[] {
  const hasArrived = before.isPainting && !after.isPainting;
  return hasArrived ? [] : changedKeys(viewOptionsOf(before), viewOptionsOf(after));
}

/** The names of what has changed. The frame and the camera's own motion are left out, or playing would fill the history. */
function changesBetween(before: State, after: State): string[] {
  const shown = ({ panes }: State): string => panes.map(({ item }) => item).join("\n");
  if (shown(before) !== shown(after)) return ["shown"];
  return [
    ...(differ(before.camera, after.camera) && !(after.isPlaying && hasMovedByItself(after.camera)) ? ["camera"] : []),
    ...(["probes", "line"] as const).filter((key) => differ(before[key], after[key])),
    ...(before.namedViews === after.namedViews ? [] : ["named views"]),
    ...after.panes.flatMap((pane, index) => changedOptions(before.panes[index], pane)),
    ...changedKeys(before.problem?.settings ?? {}, after.problem?.settings ?? {}).map((name) => `param ${name}`),
  ];
}

function stepOf(state: State): UndoStep {
  return { ...viewpointOf(state), namedViews: state.namedViews };
}

function record(state: State, before: State): void {
  const isFirstResult = state.problem?.id !== solvedProblem && isResultOf(state.problem, activePane(state).item);
  if (isFirstResult) solvedProblem = state.problem?.id;
  if (isRestoring || state.isOpening) return;
  if (isFirstResult || state.problem?.id !== before.problem?.id) {
    update({ past: [], future: [] });
    return;
  }
  const what = changesBetween(before, state).join();
  if (what === "") return;
  const isSameGesture = what === lastChange.what && performance.now() - lastChange.time < GESTURE_MILLISECONDS;
  lastChange = { what, time: performance.now() };
  const left = stepOf(before);
  if (isSameGesture || isInStep || !isReachable(state, left)) return;
  isInStep = true;
  queueMicrotask(() => {
    isInStep = false;
  });
  update({ past: [...state.past, left].slice(-MAX_STEPS), future: [] });
}

function isReachable({ items, problem }: State, { panes }: Viewpoint): boolean {
  return panes.every(({ item }) =>
    items.some(({ id }) => id === item && (id.startsWith("file:") || isResultOf(problem, id))),
  );
}

export function canStepHistory(state: State, to: "past" | "future"): boolean {
  return state[to].some((viewpoint) => isReachable(state, viewpoint));
}

/** Undoes or redoes one step. Steps that show something which has since been closed are skipped. */
export function stepHistory(to: "past" | "future"): void {
  const state = studio();
  const steps = state[to].filter((viewpoint) => isReachable(state, viewpoint));
  const target = steps.pop();
  if (!target) return;
  const opposite = to === "past" ? "future" : "past";
  const keepsTime = target.panes[target.activePane].item === activeItem(state)?.id;
  isRestoring = true;
  update({ [to]: steps, [opposite]: [...state[opposite], stepOf(state)], namedViews: target.namedViews });
  applyViewpoint(keepsTime ? { ...target, frame: state.frame, isPlaying: state.isPlaying } : target);
  isRestoring = false;
  lastChange = { what: "", time: 0 };
}

export function startRecordingHistory(): void {
  useStudio.subscribe(record);
}
