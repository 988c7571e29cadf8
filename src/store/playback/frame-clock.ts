import type { Playhead, Timeline } from "../../core/scene/playback/timeline.ts";
import type { State } from "../state.ts";
import { isGrowing, lastFrame } from "./frames.ts";
import { timelineOf } from "./motions.ts";

/** After a longer wait, as in a hidden tab, playing goes on as if only this much time had passed. */
const MAX_WAIT_SECONDS = 2;
const MAX_FRAMES_AHEAD = 4;
/** The next picture is expected this much sooner than the last one came, so that its frame is due by then. */
const EXPECTED_SHARE = 0.8;

/** Whether the frames to play may not all have come. */
export function awaitsFrames(state: State): boolean {
  return isGrowing(state) && (state.playback.last ?? Infinity) > lastFrame(state);
}

/** The playhead some time later, or nothing at the end. It waits at the last frame of a branch that grows. */
function nextPlayhead(state: State, timeline: Timeline, playhead: Playhead, seconds: number): Playhead | undefined {
  const next = timeline.advanced(playhead, seconds);
  const hasReachedEnd = !playhead.isBackward && (!next || next.isBackward);
  if (hasReachedEnd && awaitsFrames(state)) return { position: timeline.last, isBackward: false };
  return next ?? (state.loops && timeline.steps > 1 ? timeline.playheadAt(0) : undefined);
}

/** Follows a branch in real time. Frames are skipped when drawing cannot keep up, but never queued. */
export class FrameClock {
  private playhead: Playhead = { position: 0, isBackward: false };
  /** The last that it gave. Any other in the state has been set from outside. */
  private frame: number | undefined;
  private unusedSeconds = 0;
  private secondsOnFrame = 0;
  private secondsPerPicture = 0;
  private ahead: readonly number[] = [];

  /** The frame that is due some time later, or nothing at the end. */
  tick(state: State, seconds: number): number | undefined {
    const timeline = timelineOf(state);
    if (state.frame > timeline.last && awaitsFrames(state)) return state.frame;
    if (state.frame < timeline.first || state.frame > timeline.last) return timeline.first;
    if (state.frame !== this.frame) this.startAt(state.frame, timeline);
    this.unusedSeconds += seconds;
    this.secondsOnFrame += seconds;
    if (state.panes.some(({ isPainting }) => isPainting)) return state.frame;

    const next = nextPlayhead(state, timeline, this.playhead, Math.min(this.unusedSeconds, MAX_WAIT_SECONDS));
    this.unusedSeconds = 0;
    if (!next) return this.endOf(timeline);
    this.playhead = next;
    this.frame = this.readyFrame(state.frame, timeline);
    if (this.frame !== state.frame) [this.secondsPerPicture, this.secondsOnFrame] = [this.secondsOnFrame, 0];
    return this.frame;
  }

  /** The whole frames that the next pictures are expected to need, in order. */
  planAhead(state: State): readonly number[] {
    const timeline = timelineOf(state);
    const present = [Math.floor(state.frame), Math.ceil(state.frame)];
    const stride = Math.max(EXPECTED_SHARE * this.secondsPerPicture, 1 / timeline.stepsPerSecond);
    const frames = new Set<number>();
    let playhead: Playhead | undefined = this.playhead;
    for (let count = 0; count < MAX_FRAMES_AHEAD && state.frame === this.frame; count++) {
      playhead = nextPlayhead(state, timeline, playhead, stride);
      if (!playhead) break;
      const frame = timeline.frameOf(playhead);
      const pair = [Math.floor(frame), Math.ceil(frame)];
      for (const whole of playhead.isBackward ? pair.reverse() : pair) frames.add(whole);
    }
    this.ahead = [...frames].filter((frame) => !present.includes(frame)).slice(0, MAX_FRAMES_AHEAD);
    return this.ahead;
  }

  private startAt(frame: number, { first }: Timeline): void {
    this.playhead = { position: frame, isBackward: this.playhead.isBackward && frame > first };
    this.frame = frame;
    this.unusedSeconds = 0;
    this.secondsOnFrame = 0;
    this.secondsPerPicture = 0;
    this.ahead = [];
  }

  /** The frame at which it ends is shown first, if it has been skipped. */
  private endOf({ first, last, bounces }: Timeline): number | undefined {
    const end = bounces ? first : last;
    this.playhead = { position: end, isBackward: bounces };
    this.frame = this.frame === end ? undefined : end;
    return this.frame;
  }

  /** Where frames are skipped anyway, the one that has been prefetched stands in for a later one that has not. */
  private readyFrame(present: number, timeline: Timeline): number {
    const due = timeline.frameOf(this.playhead);
    const [ready] = this.ahead;
    const isEnd = due === timeline.first || due === timeline.last;
    if (timeline.blends || isEnd || this.ahead.includes(due)) return due;
    const isOnTheWay = (ready - present) * (due - ready) > 0;
    return isOnTheWay && Math.abs(due - ready) <= Math.abs(ready - present) ? ready : due;
  }
}
