// The clock of pictures that move by themselves. It is apart from the studio's state, which it would flood.
import { create } from "zustand";
import { PERIOD_SECONDS } from "../core/scene/animation.ts";
import { hasAnimatedPicture } from "./playback/motions.ts";
import { studio, useStudio } from "./state.ts";

interface AnimationState {
  /** How much of the period has passed, from 0 to 1. */
  readonly phase: number;
  readonly isPaused: boolean;
}

export const useAnimation = create<AnimationState>(() => ({
  phase: 0,
  isPaused: matchMedia("(prefers-reduced-motion: reduce)").matches,
}));

let animationFrame: number | undefined;

/** The browser asks for a frame only when it has shown the last, so a slow card gets fewer. */
function tick(start: number, now: number): void {
  animationFrame = requestAnimationFrame((next) => tick(start, next));
  useAnimation.setState({ phase: ((now - start) / 1000 / PERIOD_SECONDS) % 1 });
}

/** At rest the phase is 0, so that a mode is probed at its peak. An export has the card to itself. */
function startOrStop(): void {
  const state = studio();
  const isSeen = hasAnimatedPicture(state) && !document.hidden && !state.isBlanked && state.dialog !== "export";
  if (isSeen && !useAnimation.getState().isPaused) animationFrame ??= requestAnimationFrame((now) => tick(now, now));
  else if (animationFrame !== undefined) {
    cancelAnimationFrame(animationFrame);
    animationFrame = undefined;
    useAnimation.setState({ phase: 0 });
  }
}

export function setAnimationPaused(isPaused: boolean): void {
  useAnimation.setState({ isPaused });
  startOrStop();
}

export function toggleAnimation(): void {
  setAnimationPaused(!useAnimation.getState().isPaused);
}

export function startAnimation(): void {
  useStudio.subscribe(startOrStop);
  document.addEventListener("visibilitychange", startOrStop);
}
