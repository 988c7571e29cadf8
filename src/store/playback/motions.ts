// What moves in a state, for the player and for videos alike.
import { isAnimated } from "../../core/scene/animation.ts";
import { type CameraPath, tourOf, turnFrom } from "../../core/scene/playback/camera-path.ts";
import { Schedule } from "../../core/scene/playback/schedule.ts";
import type { CameraMotion } from "../../core/scene/playback/settings.ts";
import { Timeline } from "../../core/scene/playback/timeline.ts";
import { activePane, type State } from "../state.ts";
import { playedBranch } from "./frames.ts";

export function hasAnimatedPicture({ panes }: State): boolean {
  return panes.some(({ picture }) => picture !== undefined && isAnimated(picture));
}

export function allowsCameraMotion(state: State, motion: CameraMotion): boolean {
  if (motion === "turn")
    return state.panes.some(({ picture }) => picture && !picture.plot && !picture.placement.isFlat);
  if (motion === "tour") return state.namedViews.length > 1 && activePane(state).picture !== undefined;
  return true;
}

/** The chosen motion, if the picture allows it. */
export function cameraMotionOf(state: State): CameraMotion {
  return allowsCameraMotion(state, state.playback.camera) ? state.playback.camera : "still";
}

export function hasCameraMotion(state: State): boolean {
  return cameraMotionOf(state) !== "still";
}

function pathOf(state: State): CameraPath | undefined {
  const motion = cameraMotionOf(state);
  if (motion === "still") return undefined;
  return motion === "turn" ? turnFrom(state.camera) : tourOf(state.namedViews.map(({ camera }) => camera));
}

export function timelineOf(state: State): Timeline {
  return new Timeline(playedBranch(state)?.values ?? [], state.playback, state.speed);
}

export function scheduleOf(state: State): Schedule {
  const { speed, loops } = state;
  const isAnimated = hasAnimatedPicture(state);
  return new Schedule({ timeline: timelineOf(state), path: pathOf(state), isAnimated, speed, loops });
}
