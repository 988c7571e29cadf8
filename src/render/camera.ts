import { Camera, Vector3 } from "three";
import { addScaled, boxDiagonal, normalize } from "../core/base/vector.ts";
import type { Rectangle } from "../core/figure/shapes.ts";
import type { Projection } from "../core/scene/camera.ts";
import type { Picture } from "../core/scene/picture.ts";

export interface Viewing {
  readonly picture: Picture;
  readonly projection: Projection;
  /** The pixels of the figure that the canvas shows. */
  readonly window: Rectangle;
}

/**
 * It stands at the target, and its matrix does what `projectPoint` does. `turn` swings it about the target, for one
 * eye of a stereo pair.
 */
export function cameraFor({ picture: { placement }, projection, window }: Viewing, turn: number = 0): Camera {
  const { centre, pixelsPerUnit, target, toward, right, up, eyeDistance, middleDepth } = projection;
  const depth = 2 * boxDiagonal(placement.box) + 50 / pixelsPerUnit + Math.abs(turn) * Math.hypot(...target);
  const [scaleX, scaleY] = [window.width, window.height].map((side) => (2 * pixelsPerUnit) / side);
  const shiftX = (2 * (centre[0] - window.left)) / window.width - 1;
  const shiftY = 1 - (2 * (centre[1] - window.top)) / window.height;
  const w = [-1 / eyeDistance, 1 + middleDepth / eyeDistance];
  const rows = [
    [scaleX, 0, shiftX * w[0], shiftX * w[1]],
    [0, scaleY, shiftY * w[0], shiftY * w[1]],
    [0, 0, -1 / depth, middleDepth / depth],
    [0, 0, ...w],
  ];
  const camera = new Camera();
  camera.projectionMatrix.fromArray(rows.flat()).transpose();
  camera.projectionMatrixInverse.copy(camera.projectionMatrix).invert();
  camera.up.set(...up);
  camera.lookAt(new Vector3(...normalize(addScaled(toward, right, turn))).negate());
  camera.position.set(...target);
  camera.updateMatrixWorld();
  return camera;
}
