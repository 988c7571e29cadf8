import {
  addScaled,
  boxCentre,
  boxCorners,
  boxDiagonal,
  clamp,
  cross,
  dot,
  length,
  ORIGIN,
  subtract,
  type Vector,
  vectorOf,
} from "../base/vector.ts";
import { embed } from "../element/cell.ts";
import type { Pixel, Rectangle } from "../figure/shapes.ts";
import type { ScenePlacement, ViewRegion } from "./picture.ts";

/** A camera, relative to the view that fits the scene, so that it suits any scene and window. */
export interface Camera {
  /** From the middle of the scene to the point looked at, in the scene. */
  readonly pan: Vector;
  readonly zoom: number;
  /** In degrees: about the z axis from the -y direction, and above the horizon. */
  readonly azimuth: number;
  readonly tilt: number;
}

export const FITTED_CAMERA: Camera = { pan: ORIGIN, zoom: 1, azimuth: 38, tilt: 26 };
const MAX_WARPED_REFINEMENT = 4;
/** In perspective: the distance of the eye, in diagonals of the scene. It stays, and zooming narrows the view. */
const EYE_DIAGONALS = 1.8;
export const ZOOM_LIMITS = [0.05, 1e7] as const;

/** From the scene to the pixels of a pane. */
export interface Projection {
  readonly right: Vector;
  readonly up: Vector;
  /** Towards the viewer. */
  readonly toward: Vector;
  readonly target: Vector;
  /** Where the target is drawn. */
  readonly centre: Pixel;
  /** At the depth of the scene's middle. */
  readonly pixelsPerUnit: number;
  /** From the eye to the depth of the scene's middle: Infinity without perspective. */
  readonly eyeDistance: number;
  /** How much nearer the scene's middle is than the target. */
  readonly middleDepth: number;
}

function directions(
  { isFlat, frame }: ScenePlacement,
  { azimuth, tilt }: Camera,
): Pick<Projection, "right" | "up" | "toward"> {
  const [around, above] = (isFlat ? [0, 90] : [azimuth, tilt]).map((degrees) => (degrees * Math.PI) / 180);
  const inFrame = (vector: Vector): Vector => (frame ? embed({ origin: ORIGIN, axes: frame }, vector) : vector);
  const right = inFrame([Math.cos(around), Math.sin(around), 0]);
  const level = isFlat ? 0 : Math.cos(above);
  const toward = inFrame([Math.sin(around) * level, -Math.cos(around) * level, Math.sin(above)]);
  return { right, up: cross(toward, right), toward };
}

/** The fit is that of the opening direction, so that turning the picture does not change its size. */
export function projectionOf(
  placement: ScenePlacement,
  camera: Camera,
  area: Rectangle,
  hasPerspective: boolean,
): Projection {
  const { box } = placement;
  const opening = directions(placement, FITTED_CAMERA);
  const eyeDistance = hasPerspective ? EYE_DIAGONALS * boxDiagonal(box) : Infinity;
  const offsets = boxCorners(box).map((corner) => subtract(corner, boxCentre(box)));
  const seen = (offset: Vector, direction: Vector): number =>
    dot(offset, direction) / (1 - dot(offset, opening.toward) / eyeDistance);
  const reach = (direction: Vector): number =>
    2 * Math.max(...offsets.map((offset) => Math.abs(seen(offset, direction))), 1e-3);
  const fit = Math.min(area.width / reach(opening.right), area.height / reach(opening.up));
  const { right, up, toward } = directions(placement, camera);
  return {
    right,
    up,
    toward,
    target: addScaled(boxCentre(box), camera.pan, 1),
    centre: [area.left + area.width / 2, area.top + area.height / 2],
    pixelsPerUnit: Math.max(fit, 1 / placement.span) * camera.zoom,
    eyeDistance,
    middleDepth: -dot(camera.pan, toward),
  };
}

/** Pixels in a unit of the scene at the depth of a point. */
export function magnificationAt(projection: Projection, point: Vector): number {
  const { target, toward, middleDepth, eyeDistance, pixelsPerUnit } = projection;
  return pixelsPerUnit / (1 - (dot(subtract(point, target), toward) - middleDepth) / eyeDistance);
}

export function projectPoint(projection: Projection, point: Vector): Pixel {
  const { right, up, target, centre } = projection;
  const offset = subtract(point, target);
  const magnification = magnificationAt(projection, point);
  return [centre[0] + magnification * dot(offset, right), centre[1] - magnification * dot(offset, up)];
}

/** The point under a pixel, in the plane of the target. Perspective is ignored. */
export function unprojectPixel({ right, up, target, centre, pixelsPerUnit }: Projection, [x, y]: Pixel): Vector {
  return addScaled(addScaled(target, right, (x - centre[0]) / pixelsPerUnit), up, (centre[1] - y) / pixelsPerUnit);
}

/** The picture follows the pointer by so many pixels. */
export function panned(camera: Camera, { right, up, pixelsPerUnit }: Projection, [dx, dy]: Pixel): Camera {
  return { ...camera, pan: addScaled(addScaled(camera.pan, right, -dx / pixelsPerUnit), up, dy / pixelsPerUnit) };
}

/** What is under `anchor` stays there. */
export function zoomed(camera: Camera, projection: Projection, factor: number, anchor: Pixel): Camera {
  const zoom = clamp(camera.zoom * factor, ...ZOOM_LIMITS);
  const toAnchor = subtract(unprojectPixel(projection, anchor), projection.target);
  return { ...camera, zoom, pan: addScaled(camera.pan, toAnchor, 1 - camera.zoom / zoom) };
}

export function orbited(camera: Camera, [dx, dy]: Pixel): Camera {
  return { ...camera, azimuth: (camera.azimuth - 0.4 * dx) % 360, tilt: clamp(camera.tilt + 0.4 * dy, -90, 90) };
}

/** Rounded, so that small moves of the camera ask for no new geometry. */
export function viewRegionOf(
  placement: ScenePlacement,
  projection: Projection,
  zoom: number,
  pane: { width: number; height: number },
): ViewRegion {
  const halfOctave = (size: number): number => 2 ** (Math.round(2 * Math.log2(size)) / 2);
  const isCopied = placement.revolution || (placement.copies.length > 1 && placement.mirrorAxis === undefined);
  if (placement.warpFactor !== 0 || isCopied || projection.eyeDistance < Infinity) {
    // Heights, displacements, copies and perspective move things off their line of sight, so all of the mesh is refined alike. The
    // error falls as the square of an edge, and the fit is left out so that their scale rebuilds nothing.
    const fitted = halfOctave(placement.span / Math.hypot(pane.width, pane.height));
    return { pixel: halfOctave(fitted / clamp(Math.sqrt(zoom), 1, MAX_WARPED_REFINEMENT)), coarsePixel: fitted };
  }
  const pixel = halfOctave(1 / projection.pixelsPerUnit);
  const coarsePixel = Math.max(halfOctave(zoom / projection.pixelsPerUnit), pixel);
  const radius = 0.9 * pixel * 128 * Math.ceil(Math.hypot(pane.width, pane.height) / 128);
  const fromMiddle = length(subtract(projection.target, boxCentre(placement.box)));
  if (radius >= boxDiagonal(placement.box) / 2 + fromMiddle || zoom < 1.2) return { pixel, coarsePixel };
  const snap = (vector: Vector, step: number): Vector => vectorOf(vector.map((part) => step * Math.round(part / step)));
  return {
    pixel,
    coarsePixel,
    window: { centre: snap(projection.target, radius / 8), direction: snap(projection.toward, radius / 8), radius },
  };
}
