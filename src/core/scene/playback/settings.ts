export const SPEED_LIMITS = [0.01, 100] as const;

export const CAMERA_MOTIONS = ["still", "turn", "tour"] as const;
/** A turn is about the vertical, and a tour leads through the cameras of the named views. */
export type CameraMotion = (typeof CAMERA_MOTIONS)[number];

/** How the player and videos play. It is stored with the work, so its keys never change. */
export interface Playback {
  /** Whether time passes in proportion to the parameter, rather than equally for each frame. */
  readonly proportional: boolean;
  readonly blends: boolean;
  /** The first and the last frame to play, from 0. Either may be ahead of a branch that is still growing. */
  readonly first?: number;
  readonly last?: number;
  /** Whether it plays back and forth. */
  readonly bounces: boolean;
  readonly camera: CameraMotion;
}

export const DEFAULT_PLAYBACK: Playback = { proportional: false, blends: false, bounces: false, camera: "still" };
