import type { Camera } from "../core/scene/camera.ts";
import { cameraBetween } from "../core/scene/playback/camera-path.ts";
import { cameraAlong } from "./navigation.ts";
import { activePane, type State, studio } from "./state.ts";
import { setCamera } from "./view.ts";

const TURN_MILLISECONDS = 280;
const LETTERS = ["x", "y", "z"];

/** The turn that is under way: where it ends, and the camera that it set last. */
let turn: { readonly to: Camera; latest: Camera } | undefined;

/** It gives way to anything else that moves the camera. */
function turnTo(to: Camera): void {
  const from = studio().camera;
  const own = { to, latest: from };
  const start = performance.now();
  const advance = (): void => {
    if (turn !== own || studio().camera !== own.latest) return;
    const time = (performance.now() - start) / TURN_MILLISECONDS;
    own.latest = time < 1 ? cameraBetween(from, to, time * time * (3 - 2 * time)) : to;
    setCamera(own.latest);
    if (time < 1) requestAnimationFrame(advance);
  };
  turn = own;
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) setCamera(to);
  else requestAnimationFrame(advance);
}

/** Of the scene. A second call looks from the other side, even before the first turn has ended. */
export function lookAlong(axis: number): void {
  const state = studio();
  const { picture, size } = activePane(state);
  const camera = turn?.latest === state.camera ? turn.to : state.camera;
  if (picture && size) turnTo(cameraAlong({ picture, camera, size }, axis));
}

/** The axis with a letter as its name. The letters that name none stand for the other axes, in order. */
function axisOfLetter(letter: string, names: readonly string[]): number {
  if (names.includes(letter)) return names.indexOf(letter);
  const unnamed = [0, 1, 2].filter((axis) => !LETTERS.some((each) => names.indexOf(each) === axis));
  return unnamed[LETTERS.filter((each) => !names.includes(each)).indexOf(letter)];
}

function canTurn(state: State): boolean {
  const { picture } = activePane(state);
  return picture !== undefined && !picture.placement.isFlat && !picture.plot;
}

function lookAlongLetter(letter: string): void {
  lookAlong(axisOfLetter(letter, activePane(studio()).picture?.placement.axisNames ?? []));
}

export const AXIS_VIEWS = {
  alongX: { label: "Look along x", key: "x", isEnabled: canTurn, run: (): void => lookAlongLetter("x") },
  alongY: { label: "Look along y", key: "y", isEnabled: canTurn, run: (): void => lookAlongLetter("y") },
  alongZ: { label: "Look along z", key: "z", isEnabled: canTurn, run: (): void => lookAlongLetter("z") },
};
