import type { Camera } from "../../core/scene/camera.ts";
import type { CameraMotion } from "../../core/scene/playback/settings.ts";
import type { State } from "../state.ts";
import { scheduleOf } from "./motions.ts";

/** Where on its path a camera is that has moved by itself. */
interface Progress {
  readonly motion: CameraMotion;
  readonly start: Camera;
  readonly share: number;
}

const progressOf = new WeakMap<Camera, Progress>();

export function hasMovedByItself(camera: Camera): boolean {
  return progressOf.has(camera);
}

/** The camera before it began to move by itself. */
export function startingCamera(camera: Camera): Camera {
  return progressOf.get(camera)?.start ?? camera;
}

/** The camera some time later. From one that the user has set, the motion begins anew. */
export function advancedCamera(state: State, seconds: number): Camera {
  const motion = state.playback.camera;
  const known = progressOf.get(state.camera);
  const { start, share } = known?.motion === motion ? known : { start: state.camera, share: 0 };
  const schedule = scheduleOf({ ...state, camera: start });
  const next = (share + (seconds * schedule.rounds) / schedule.seconds) % 1;
  const camera = schedule.motions.path?.at(next);
  if (camera) progressOf.set(camera, { motion, start, share: next });
  return camera ?? state.camera;
}
