// Which branch is played, and which of its frames is wanted and shown. The wanted frame leads while it is painted.
import { isMonotonic, nearestFrame, positionOf, valueAt } from "../../core/scene/playback/parameter.ts";
import type { Item } from "../../session/item.ts";
import { activeItem, activePane, itemOf, type Pane, type State } from "../state.ts";

/** The pane's own item if that is a branch, and otherwise the branch that its layers follow. */
function branchOf(state: State, pane: Pane): Item | undefined {
  const own = itemOf(state, pane);
  return own?.kind === "branch" ? own : state.items.find(({ id }) => id === pane.picture?.frame?.item);
}

export function playedBranch(state: State): Item | undefined {
  return branchOf(state, activePane(state));
}

export function lastFrame(state: State): number {
  return Math.max((playedBranch(state)?.values.length ?? 0) - 1, 0);
}

/** Whether more frames may come. */
export function isGrowing(state: State): boolean {
  const item = playedBranch(state) ?? activeItem(state);
  return item?.progress !== undefined || (item?.isResult === true && state.problem?.run?.status === "running");
}

/** In another branch, the frame with the nearest parameter, or the blend with the same one. */
function matchingFrame(state: State, branch: Item | undefined, mayBlend: boolean): number {
  const played = playedBranch(state);
  if (!played || !branch) return 0;
  const wanted = Math.min(state.frame, lastFrame(state));
  const frame = mayBlend ? wanted : Math.round(wanted);
  const { values } = branch;
  const isSameAt = (index: number): boolean => values[index] === played.values[index];
  if (branch === played || (isSameAt(Math.floor(frame)) && isSameAt(Math.ceil(frame)))) return frame;
  const value = valueAt(played.values, frame);
  return mayBlend && isMonotonic(values) ? positionOf(values, value) : nearestFrame(values, value);
}

/** The whole frame of an item that goes with the wanted one. */
export function frameIn(state: State, id: string | undefined): number {
  const pane = state.panes.find(({ item }) => item === id);
  return matchingFrame(state, pane ? branchOf(state, pane) : state.items.find((item) => item.id === id), false);
}

/** What a pane is to draw. Frames are blended only while they play. */
export function wantedFrameOf(state: State, pane: Pane): number {
  const branch = branchOf(state, pane);
  // Only its first picture tells whether a further layer is a branch.
  if (!branch && !pane.picture && pane === activePane(state)) return Math.round(state.frame);
  return matchingFrame(state, branch, state.isPlaying && state.playback.blends);
}

/** The frame on the screen, or the nearer of two that are blended. */
export function shownFrame(state: State): number {
  const { picture } = activePane(state);
  return Math.round(picture?.frame?.index ?? Math.min(state.frame, lastFrame(state)));
}

/** The frame to come back to: the one on the screen, unless the wanted one has yet to arrive or cannot be drawn. */
export function presentFrame(state: State): number {
  const { picture, fault } = activePane(state);
  const isAwaited = state.frame > lastFrame(state) && isGrowing(state);
  return isAwaited || fault || !picture?.frame ? Math.round(state.frame) : shownFrame(state);
}
