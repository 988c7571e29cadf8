import { clamp } from "../core/base/vector.ts";
import type { CameraMotion, Playback } from "../core/scene/playback/settings.ts";
import { advancedCamera, hasMovedByItself } from "./playback/camera-clock.ts";
import { awaitsFrames, FrameClock } from "./playback/frame-clock.ts";
import { frameIn, isGrowing, lastFrame, playedBranch, presentFrame } from "./playback/frames.ts";
import { hasCameraMotion, timelineOf } from "./playback/motions.ts";
import { activeItem, activePane, type State, studio, update, useStudio } from "./state.ts";

/** The camera does not leap further than this after a wait. */
const MAX_CAMERA_SECONDS = 0.5;

export const frameClock = new FrameClock();
let isTicking = false;

export function seek(frame: number): void {
  update((state) => ({ frame: clamp(Math.round(frame), 0, lastFrame(state)), isPlaying: false }));
}

/** It stays in the range that is played, once it is there. Steps that come faster than their pictures add up. */
export function step(by: number): void {
  const state = studio();
  const from = Math.min(state.isPlaying ? presentFrame(state) : state.frame, lastFrame(state));
  const range = timelineOf(state);
  const { first, last } = from >= range.first && from <= range.last ? range : { first: 0, last: lastFrame(state) };
  const count = last - first + 1;
  seek(state.loops ? first + ((from + by - first + count) % count) : clamp(from + by, first, last));
}

/** A link may ask for playing before its frames have come, and only a picture tells what else moves. */
function isLoading(state: State): boolean {
  const { picture, fault } = activePane(state);
  return activeItem(state)?.kind === undefined || (!picture && !fault);
}

function advance(state: State, seconds: number): void {
  const camera = advancedCamera(state, Math.min(seconds, MAX_CAMERA_SECONDS));
  const { first, last } = timelineOf(state);
  const movesCameraOnly = hasCameraMotion(state) && first === last && !isGrowing(state);
  const frame = movesCameraOnly ? first : frameClock.tick(state, seconds);
  if (frame === undefined) update({ isPlaying: false });
  else if (frame !== state.frame || camera !== state.camera) update({ frame, camera });
}

function tick(before: number, now: number): void {
  const state = studio();
  isTicking = state.isPlaying;
  if (!isTicking) return;
  requestAnimationFrame((next) => tick(now, next));
  if (!isLoading(state)) advance(state, (now - before) / 1000);
}

export function play(): void {
  update((state) => {
    const { first, last, bounces } = timelineOf(state);
    const isAtEnd = playedBranch(state) !== undefined && state.frame >= last && !awaitsFrames(state);
    return { isPlaying: true, frame: isAtEnd && !bounces ? first : state.frame };
  });
  if (!isTicking) requestAnimationFrame((now) => tick(now, now));
  isTicking = true;
}

/** The frame on the screen stays. A blend gives way to the nearer of its frames, which the numbers describe. */
export function pause(): void {
  update((state) => (state.isPlaying ? { isPlaying: false, frame: presentFrame(state) } : state));
}

export function setPlayback(change: Partial<Playback>): void {
  update(({ playback }) => ({ playback: { ...playback, ...change } }));
}

export function setCameraMotion(camera: CameraMotion): void {
  setPlayback({ camera });
  if (camera !== "still" && !studio().isPlaying) play();
}

/** A camera that the user sets ends the motion, and a branch plays on. A viewpoint, which sets the panes too, does not. */
function yieldCamera(state: State, before: State): void {
  const isSetByUser = state.camera !== before.camera && state.panes === before.panes && !hasMovedByItself(state.camera);
  if (!isSetByUser || !state.isPlaying || !hasCameraMotion(state)) return;
  if (playedBranch(state)) setPlayback({ camera: "still" });
  else pause();
}

/** A range belongs to its branch. Beside another one, it becomes the frames that go with it. */
function followBranch(state: State, before: State): void {
  const { first, last } = state.playback;
  const [item, earlier] = [activePane(state).item, activePane(before).item];
  if (item === earlier || earlier === undefined || state.isOpening || (first ?? last) === undefined) return;
  const isCompared = state.panes.length > 1 && playedBranch(state) && playedBranch(before);
  const matching = (frame: number | undefined): number | undefined =>
    isCompared && frame !== undefined ? frameIn({ ...before, frame }, item) : undefined;
  const ends = [matching(first), matching(last)];
  const isReversed = (ends[0] ?? 0) > (ends[1] ?? Infinity);
  setPlayback(isReversed ? { first: ends[1], last: ends[0] } : { first: ends[0], last: ends[1] });
}

export function startPlayer(): void {
  useStudio.subscribe(yieldCamera);
  useStudio.subscribe(followBranch);
}
