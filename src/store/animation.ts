// The clock of pictures that move by themselves. It is apart from the studio's state, which it would flood.
import { create } from "zustand";

interface AnimationState {
  /** How much of the period has passed, from 0 to 1. */
  readonly phase: number;
}

export const useAnimation = create<AnimationState>(() => ({ phase: 0 }));
