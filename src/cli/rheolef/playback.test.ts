import { expect, test } from "vitest";
import { parseArguments } from "../command.ts";
import { PLAYBACK_FLAGS, playbackFromFlags } from "./playback.ts";

const command = { synopsis: "", flags: [...PLAYBACK_FLAGS, { name: "-image-format", value: "FORMAT" }] };
const launchOf = (words) => playbackFromFlags(parseArguments(command, words.split(" ")));

test("the flags set the player and start it", () => {
  expect(launchOf("u")).toEqual({});
  expect(launchOf("-frames 2 5 u -blend -bounce -proportional -turn -speed 0.5")).toEqual({
    playback: { first: 2, last: 5, blends: true, bounces: true, proportional: true, camera: "turn" },
    speed: 0.5,
    plays: true,
  });
});

test.each([
  ["-frames 2 u", "-frames needs two whole numbers"],
  ["-frames 5 2", "-frames needs two whole numbers"],
  ["-frames -1 2", "-frames needs two whole numbers"],
  ["-frames 0 1.5", "-frames needs two whole numbers"],
  ["-speed 0", "-speed needs a number from 0.01 to 100"],
  ["-turn -image-format png", "-turn needs the window or a video"],
])("%s is refused", (words, message) => {
  expect(() => launchOf(words)).toThrow(message);
});
