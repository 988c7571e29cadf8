import { clamp } from "../../base/vector.ts";
import { hasUnevenSteps, positionOf, valueAt } from "./parameter.ts";
import type { Playback } from "./settings.ts";

/** At normal speed a branch lasts about this long, within the limits of the frame rate. */
const SECONDS_PER_BRANCH = 6;
const FRAME_RATES = [2, 30] as const;
/** A position this near to a frame is that frame. */
const ROUNDING = 1e-7;

/** A place in a branch, which keeps its meaning when the speed changes or the branch grows. */
export interface Playhead {
  /** It goes on to `last + 1` while the last frame is shown. */
  readonly position: number;
  readonly isBackward: boolean;
}

/** When each frame of a branch is shown. Time is counted in steps, each the mean time from one frame to the next. */
export class Timeline {
  readonly first: number;
  readonly last: number;
  readonly stepsPerSecond: number;
  readonly isProportional: boolean;
  readonly blends: boolean;
  readonly bounces: boolean;
  /** In one pass, after which it repeats. */
  readonly steps: number;
  private readonly span: number;

  constructor(
    private readonly values: readonly number[],
    playback: Playback,
    speed: number,
  ) {
    this.last = clamp(playback.last ?? Infinity, 0, Math.max(values.length - 1, 0));
    this.first = Math.min(playback.first ?? 0, this.last);
    this.span = this.last - this.first;
    this.stepsPerSecond = speed * clamp((this.span + 1) / SECONDS_PER_BRANCH, ...FRAME_RATES);
    this.isProportional = playback.proportional && hasUnevenSteps(values) && values[this.first] !== values[this.last];
    this.blends = playback.blends && this.span > 0;
    this.bounces = playback.bounces && this.span > 0;
    this.steps = this.bounces ? 2 * this.span : this.span + 1;
  }

  get seconds(): number {
    return this.steps / this.stepsPerSecond;
  }

  playheadAt(step: number): Playhead {
    const isBackward = this.bounces && step >= this.span;
    return { position: this.positionAt(isBackward ? this.steps - step : step), isBackward };
  }

  /** What is drawn: a blend, or else the frame that the playhead has passed last. */
  frameOf({ position, isBackward }: Playhead): number {
    const inside = clamp(position, this.first, this.last);
    if (Math.abs(inside - Math.round(inside)) < ROUNDING) return Math.round(inside);
    if (this.blends) return inside;
    return isBackward ? Math.ceil(inside) : Math.floor(inside);
  }

  /** The playhead some time later, or nothing once the pass is over. It never skips the last frame. */
  advanced(playhead: Playhead, seconds: number): Playhead | undefined {
    const step = this.stepOf(playhead);
    const next = step + seconds * this.stepsPerSecond;
    if (step < this.span - ROUNDING) return this.playheadAt(Math.min(next, this.span));
    return next < this.steps ? this.playheadAt(next) : undefined;
  }

  private positionAt(step: number): number {
    const { values, first, last, span } = this;
    if (!this.isProportional || step <= 0 || step >= span) return first + step;
    return positionOf(values, values[first] + (step / span) * (values[last] - values[first]));
  }

  private stepOf({ position, isBackward }: Playhead): number {
    const { values, first, last, span } = this;
    const isInside = position > first && position < last;
    const forward =
      this.isProportional && isInside
        ? (span * (valueAt(values, position) - values[first])) / (values[last] - values[first])
        : position - first;
    return this.bounces && isBackward ? this.steps - forward : forward;
  }
}
