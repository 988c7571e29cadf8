import { clamp } from "../core/base/vector.ts";
import { activeItem, type State, studio, update } from "./state.ts";

/** At normal speed a branch lasts about this long, within the limits of the frame rate. */
const SECONDS_PER_BRANCH = 6;
const FRAME_RATES = [2, 30] as const;

export function frameRate(frameCount: number, speed: number): number {
  return speed * clamp(frameCount / SECONDS_PER_BRANCH, ...FRAME_RATES);
}

export function lastFrame(state: State): number {
  return Math.max((activeItem(state)?.values.length ?? 0) - 1, 0);
}

/** The frame of an item that goes with the present one: the nearest in the parameter, for another branch. */
export function frameIn(state: State, id: string | undefined): number {
  const active = activeItem(state);
  const frame = Math.min(state.frame, lastFrame(state));
  const values = state.items.find((item) => item.id === id)?.values ?? [];
  const wanted = active?.values[frame];
  if (active?.id === id || values[frame] === wanted) return frame;
  if (wanted === undefined) return 0;
  return values.reduce(
    (best, value, at) => (Math.abs(value - wanted) < Math.abs(values[best] - wanted) ? at : best),
    0,
  );
}

export function seek(frame: number): void {
  update((state) => ({ frame: clamp(frame, 0, lastFrame(state)), isPlaying: false }));
}

export function step(by: number): void {
  const state = studio();
  const last = lastFrame(state);
  const frame = Math.min(state.frame, last) + by;
  seek(state.loops ? (frame + last + 1) % (last + 1) : frame);
}

function isGrowing(state: State): boolean {
  const item = activeItem(state);
  return item?.progress !== undefined || (item?.isResult === true && state.problem?.run?.status === "running");
}

let animationFrame: number | undefined;

/** Frames are skipped when drawing cannot keep up, but never queued. */
function tick(since: number, now: number): void {
  const state = studio();
  const last = lastFrame(state);
  animationFrame = undefined;
  if (!state.isPlaying) return;
  const due = Math.floor((Math.min(now - since, 2000) / 1000) * frameRate(last + 1, state.speed));
  // A link may ask for playing before its frames have come.
  const isLoaded = activeItem(state)?.kind !== undefined;
  const advances = due > 0 && isLoaded && !state.panes.some(({ isPainting }) => isPainting);
  if (advances && state.frame < last) update({ frame: Math.min(state.frame + due, last) });
  else if (advances && !isGrowing(state)) update(state.loops && last > 0 ? { frame: 0 } : { isPlaying: false });
  const period = 1000 / frameRate(last + 1, state.speed);
  animationFrame = requestAnimationFrame((next) => tick(advances ? now - ((now - since) % period) : since, next));
}

export function play(): void {
  update((state) => ({
    isPlaying: true,
    frame: state.frame >= lastFrame(state) && !isGrowing(state) ? 0 : state.frame,
  }));
  if (animationFrame === undefined) animationFrame = requestAnimationFrame((now) => tick(now, now));
}

export function togglePlay(): void {
  if (studio().isPlaying) update({ isPlaying: false });
  else play();
}
