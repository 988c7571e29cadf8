import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/wording.ts";
import type { Schedule } from "./schedule.ts";

/** Ten minutes of smooth motion. A video is kept in memory until it is whole. */
export const MAX_VIDEO_FRAMES = 18_000;
const SMOOTH_RATE = 30;
/** A GIF's delays are hundredths of a second, and browsers slow down any below two of them. */
const GIF_RATES = { smooth: 25, highest: 50 };

export interface VideoPlan {
  readonly count: number;
  readonly framesPerSecond: number;
  /** Whether it samples the loop at a fixed rate, rather than taking each frame of the branch once. */
  readonly isSampled: boolean;
}

export function planVideo({ motions, seconds }: Schedule, isGif: boolean): VideoPlan {
  const { timeline, path, isAnimated } = motions;
  if (timeline.isProportional || timeline.blends || path || isAnimated) {
    const framesPerSecond = isGif ? GIF_RATES.smooth : SMOOTH_RATE;
    return { count: Math.max(Math.round(seconds * framesPerSecond), 2), framesPerSecond, isSampled: true };
  }
  const rate = Math.max(Math.round(timeline.stepsPerSecond), 1);
  return { count: timeline.steps, framesPerSecond: isGif ? Math.min(rate, GIF_RATES.highest) : rate, isSampled: false };
}

export function lengthError({ count, isSampled }: VideoPlan): InputError | undefined {
  if (count <= MAX_VIDEO_FRAMES) return undefined;
  const remedy = isSampled ? "Choose a range of frames, or a higher speed." : "Choose a range of frames.";
  return new InputError(
    `This video would have ${formatCount(count)} frames, and the limit is ${formatCount(MAX_VIDEO_FRAMES)}. ${remedy}`,
  );
}

/** How many frames of the branch pass between two frames of the video, and so are neither shown nor blended. */
function countSkipped(schedule: Schedule, { count }: VideoPlan): number {
  const { first, last } = schedule.motions.timeline;
  const shown = new Set<number>();
  for (let index = 0; index < count; index++) {
    const { frame } = schedule.at(index, count);
    shown.add(Math.floor(frame)).add(Math.ceil(frame));
  }
  return last - first + 1 - shown.size;
}

function times(count: number): string {
  return ["once", "twice"][count - 1] ?? `${formatCount(count)} times`;
}

function describeFrames(schedule: Schedule, plan: VideoPlan, frameCount: number): string[] {
  const { first, last, isProportional, blends, bounces } = schedule.motions.timeline;
  if (frameCount < 2) return [];
  if (first === last) return [`Frame ${first + 1} of the branch.`];
  const skipped = countSkipped(schedule, plan);
  const whole = skipped > 0 ? "The whole branch" : "Every frame";
  const manner = [
    last - first + 1 < frameCount ? `Frames ${first + 1} to ${last + 1}` : whole,
    isProportional && "in proportion to the parameter",
    blends && "blended",
    bounces && "back and forth",
    schedule.passes > 1 && times(schedule.passes),
  ];
  const sentence = `${manner.filter(Boolean).join(", ")}.`;
  if (skipped === 0) return [sentence];
  const frames = skipped === 1 ? "1 frame passes" : `${formatCount(skipped)} frames pass`;
  return [sentence, `At this speed ${frames} too quickly to be shown.`];
}

/** What a video of a branch with so many frames will show, in a few sentences. */
export function describeVideo(schedule: Schedule, plan: VideoPlan, frameCount: number): string {
  const { rounds, periods } = schedule;
  const { count, framesPerSecond } = plan;
  const seconds = Number((count / framesPerSecond).toPrecision(3));
  return [
    ...describeFrames(schedule, plan, frameCount),
    rounds > 0 && `The camera goes round ${times(rounds)}.`,
    periods > 0 && `The picture goes through its period ${times(periods)}.`,
    `It lasts ${seconds} s, at ${framesPerSecond} ${framesPerSecond === 1 ? "frame" : "frames"} a second.`,
  ]
    .filter(Boolean)
    .join(" ");
}
