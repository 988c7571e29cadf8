import {
  addScaled,
  boxCentre,
  boxCorners,
  boxDiagonal,
  centroid,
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
import type { Pixel, Rectangle, Size } from "../figure/shapes.ts";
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

/** The corners of what is drawn. */
export function outlineOf(placement: ScenePlacement): readonly Vector[] {
  return placement.corners ?? boxCorners(placement.box);
}

function eyeDistanceOf({ box, isFlat }: ScenePlacement, hasPerspective: boolean): number {
  return hasPerspective && !isFlat ? EYE_DIAGONALS * boxDiagonal(box) : Infinity;
}

/** Of the rectangle about the scene's middle that holds it, when it is seen from the direction of a camera. */
export function seenSize(placement: ScenePlacement, camera: Camera, hasPerspective: boolean): Size {
  const { right, up, toward } = directions(placement, camera);
  const eyeDistance = eyeDistanceOf(placement, hasPerspective);
  const corners = outlineOf(placement);
  const middle = centroid(corners);
  const offsets = corners.map((corner) => subtract(corner, middle));
  const seen = (offset: Vector, direction: Vector): number =>
    dot(offset, direction) / (1 - dot(offset, toward) / eyeDistance);
  const reach = (direction: Vector): number =>
    2 * Math.max(...offsets.map((offset) => Math.abs(seen(offset, direction))), 1e-3);
  return { width: reach(right), height: reach(up) };
}

/** The pixels in a unit of the scene at which it fills an area. */
function fitOf(placement: ScenePlacement, camera: Camera, area: Size, hasPerspective: boolean): number {
  const { width, height } = seenSize(placement, camera, hasPerspective);
  return Math.max(Math.min(area.width / width, area.height / height), 1 / placement.span);
}

/** The fit is that of the opening direction, so that turning the picture does not change its size. */
export function projectionOf(
  placement: ScenePlacement,
  camera: Camera,
  area: Rectangle,
  hasPerspective: boolean,
): Projection {
  const { right, up, toward } = directions(placement, camera);
  return {
    right,
    up,
    toward,
    target: addScaled(centroid(outlineOf(placement)), camera.pan, 1),
    centre: [area.left + area.width / 2, area.top + area.height / 2],
    pixelsPerUnit: fitOf(placement, FITTED_CAMERA, area, hasPerspective) * camera.zoom,
    eyeDistance: eyeDistanceOf(placement, hasPerspective),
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

/** The magnification at the depth of the point that the pointer holds, or else at that of the scene's middle. */
function heldMagnification(projection: Projection, held: Vector | undefined): number {
  return held ? magnificationAt(projection, held) : projection.pixelsPerUnit;
}

/** The picture follows the pointer by so many pixels. */
export function panned(camera: Camera, projection: Projection, [dx, dy]: Pixel, held?: Vector): Camera {
  const { right, up } = projection;
  const magnification = heldMagnification(projection, held);
  return { ...camera, pan: addScaled(addScaled(camera.pan, right, -dx / magnification), up, dy / magnification) };
}

/** What is under `anchor` stays there. */
export function zoomed(camera: Camera, projection: Projection, factor: number, anchor: Pixel, held?: Vector): Camera {
  const zoom = clamp(camera.zoom * factor, ...ZOOM_LIMITS);
  const share = camera.zoom / zoom - 1;
  const [x, y] = projection.centre;
  return { ...panned(camera, projection, [share * (anchor[0] - x), share * (anchor[1] - y)], held), zoom };
}

export function orbited(camera: Camera, [dx, dy]: Pixel): Camera {
  return { ...camera, azimuth: (camera.azimuth - 0.4 * dx) % 360, tilt: clamp(camera.tilt + 0.4 * dy, -90, 90) };
}

/** A camera that was turned, moved so that the pivot is drawn where it was before the turn. */
export function pivoted(turned: Camera, before: Projection, after: Projection, pivot: Vector): Camera {
  const offset = subtract(before.target, pivot);
  const shrinking = magnificationAt(before, pivot) / magnificationAt(after, pivot);
  const target = embed({ origin: pivot, axes: [after.right, after.up, after.toward] }, [
    shrinking * dot(offset, before.right),
    shrinking * dot(offset, before.up),
    dot(offset, before.toward),
  ]);
  return { ...turned, pan: addScaled(turned.pan, subtract(target, after.target), 1) };
}

/**
 * The camera that looks along an axis of the scene: from the nearer side, or from the other one if it looks along it
 * already. Its zoom makes the scene fill `room`, where the opening view fills `area`.
 */
export function lookingAlong(
  placement: ScenePlacement,
  camera: Camera,
  axis: number,
  { area, room }: { area: Size; room: Size },
  hasPerspective: boolean,
): Camera {
  const nearness = directions(placement, camera).toward[axis];
  const nearer = Math.sign(Math.abs(nearness) > 1e-6 ? nearness : directions(placement, FITTED_CAMERA).toward[axis]);
  const side = Math.abs(nearness) > 1 - 1e-6 ? -nearer : nearer;
  const [x, y, z] = [0, 1, 2].map((at) => side * (placement.frame?.[at][axis] ?? Number(at === axis)));
  const degrees = (radians: number): number => (radians * 180) / Math.PI;
  const azimuth = Math.hypot(x, y) < 1e-6 ? 0 : degrees(Math.atan2(x, -y));
  const turned = { ...FITTED_CAMERA, azimuth, tilt: degrees(Math.asin(clamp(z, -1, 1))) };
  const zoom = fitOf(placement, turned, room, hasPerspective) / fitOf(placement, FITTED_CAMERA, area, hasPerspective);
  return { ...turned, zoom: clamp(zoom, ...ZOOM_LIMITS) };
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
