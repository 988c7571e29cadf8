import { addScaled, clamp, subtract } from "../../base/vector.ts";
import type { Camera } from "../camera.ts";

const TURN_SECONDS = 12;
const LEG_SECONDS = 3;
/** The share of each leg of a tour for which the camera rests at its view. */
const REST_SHARE = 0.2;

/** A motion that ends where it began. */
export interface CameraPath {
  /** At normal speed. */
  readonly seconds: number;
  at(share: number): Camera;
}

/** The shortest way round, with the zoom in geometric progression. */
export function cameraBetween(from: Camera, to: Camera, share: number): Camera {
  const angle = to.azimuth - from.azimuth;
  const zoom = from.zoom * (to.zoom / from.zoom) ** share;
  // The pan follows the width of the view, so that a detail stays in sight while the camera closes in on it.
  const narrowing = 1 - from.zoom / to.zoom;
  const panShare = Math.abs(narrowing) < 1e-6 ? share : (1 - from.zoom / zoom) / narrowing;
  return {
    pan: addScaled(from.pan, subtract(to.pan, from.pan), panShare),
    zoom,
    azimuth: from.azimuth + share * (angle - 360 * Math.round(angle / 360)),
    tilt: from.tilt + share * (to.tilt - from.tilt),
  };
}

export function turnFrom(start: Camera): CameraPath {
  return { seconds: TURN_SECONDS, at: (share) => ({ ...start, azimuth: (start.azimuth + 360 * share) % 360 }) };
}

/** From each camera to the next, and from the last to the first. It leaves and reaches each one gently. */
export function tourOf(cameras: readonly Camera[]): CameraPath {
  const at = (share: number): Camera => {
    const legs = share * cameras.length;
    const leg = Math.floor(legs);
    const moved = clamp((legs - leg - REST_SHARE) / (1 - REST_SHARE), 0, 1);
    const [from, to] = [leg, leg + 1].map((index) => cameras[index % cameras.length]);
    return cameraBetween(from, to, moved * moved * (3 - 2 * moved));
  };
  return { seconds: LEG_SECONDS * cameras.length, at };
}
