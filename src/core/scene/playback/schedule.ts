import { PERIOD_SECONDS } from "../animation.ts";
import type { Camera } from "../camera.ts";
import type { CameraPath } from "./camera-path.ts";
import type { Timeline } from "./timeline.ts";

/** All that moves. */
export interface Motions {
  readonly timeline: Timeline;
  readonly path?: CameraPath;
  /** Whether a picture moves by itself. */
  readonly isAnimated: boolean;
  readonly speed: number;
  readonly loops: boolean;
}

export interface Moment {
  readonly frame: number;
  /** Absent if it does not move. */
  readonly camera?: Camera;
  readonly phase: number;
}

function timesIn(whole: number, part: number): number {
  return Math.max(Math.round(whole / part), 1);
}

/** One loop in which each motion repeats a whole number of times. The branch keeps its speed, and the others adapt. */
export class Schedule {
  readonly seconds: number;
  /** How often the branch is played, the camera goes round, and a picture that moves by itself repeats. */
  readonly passes: number;
  readonly rounds: number;
  readonly periods: number;

  constructor(readonly motions: Motions) {
    const { timeline, path, isAnimated, speed, loops } = motions;
    const roundSeconds = path ? path.seconds / speed : 0;
    const wanted = roundSeconds || (isAnimated ? PERIOD_SECONDS : 0);
    const hasFrames = timeline.last > timeline.first;
    this.passes = hasFrames && loops ? timesIn(wanted, timeline.seconds) : 1;
    this.seconds = hasFrames || wanted === 0 ? this.passes * timeline.seconds : wanted;
    this.rounds = path ? timesIn(this.seconds, roundSeconds) : 0;
    this.periods = isAnimated ? timesIn(this.seconds, PERIOD_SECONDS) : 0;
  }

  /** After `index` of `count` equal parts of the loop. Whole numbers keep rounding from repeating a frame. */
  at(index: number, count: number): Moment {
    const { timeline, path } = this.motions;
    const shareOf = (repeats: number): number => ((index * repeats) % count) / count;
    return {
      frame: timeline.frameOf(timeline.playheadAt(shareOf(this.passes) * timeline.steps)),
      camera: path?.at(shareOf(this.rounds)),
      phase: shareOf(this.periods),
    };
  }
}
