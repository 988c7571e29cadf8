import { InputError } from "../../core/base/errors.ts";
import { DEFAULT_PLAYBACK, type Playback, SPEED_LIMITS } from "../../core/scene/playback/settings.ts";
import { isVideo, type Launch } from "../../session/launch.ts";
import type { Flag, ParsedArguments } from "../command.ts";
import { takeNumbers } from "./flags.ts";

function takeFrames(rest: string[]): string[] {
  const ends = takeNumbers(2)(rest);
  const [first, last] = ends.map(Number);
  if ([first, last].every(Number.isSafeInteger) && first >= 0 && first <= last) return ends;
  throw new InputError("-frames needs two whole numbers from 0 up, the first frame and then the last.");
}

export const PLAYBACK_FLAGS: readonly Flag[] = [
  { name: "-proportional", help: "play in proportion to the parameter, for uneven steps" },
  { name: "-blend", help: "blend between frames" },
  { name: "-frames", value: "FIRST LAST", take: takeFrames, help: "play only these frames, counted from 0" },
  { name: "-bounce", help: "play back and forth" },
  { name: "-turn", help: "turn the camera about a picture in 3D" },
  { name: "-speed", value: "S", help: "play S times as fast" },
];

function speedOf(parsed: ParsedArguments): number | undefined {
  const speed = parsed.number("-speed");
  if (speed === undefined || (speed >= SPEED_LIMITS[0] && speed <= SPEED_LIMITS[1])) return speed;
  throw new InputError(`-speed needs a number from ${SPEED_LIMITS.join(" to ")}.`);
}

/** Any of these flags starts the player. */
export function playbackFromFlags(parsed: ParsedArguments): Pick<Launch, "playback" | "speed" | "plays"> {
  const given = parsed.lastOf(PLAYBACK_FLAGS.map(({ name }) => name));
  if (given === undefined) return {};
  const format = parsed.text("-image-format");
  if (format !== undefined && !isVideo(format))
    throw new InputError(`${given} needs the window or a video, but ${format} is a still image. Use gif, mp4 or webm.`);
  const [first, last] = parsed.text("-frames")?.split(" ").map(Number) ?? [];
  const playback: Playback = {
    proportional: parsed.has("-proportional"),
    blends: parsed.has("-blend"),
    first,
    last,
    bounces: parsed.has("-bounce"),
    camera: parsed.has("-turn") ? "turn" : DEFAULT_PLAYBACK.camera,
  };
  return { playback, speed: speedOf(parsed), plays: true };
}
