import { clamp, type Vector } from "../core/base/vector.ts";
import type { Pixel, Size } from "../core/figure/shapes.ts";
import { plotOf } from "../core/scene/annotation/figure.ts";
import { hasAxes, layoutOf } from "../core/scene/annotation/layout.ts";
import { type Camera, lookingAlong, orbited, panned, pivoted, zoomed } from "../core/scene/camera.ts";
import type { Picture } from "../core/scene/picture.ts";

/** In font sizes: how much lower than the area a view along an axis is. Half of that keeps it off the triad. */
const TRIAD_CLEARANCE = 6.5;

/** What it takes to map between a pane's pixels and the scene. */
export interface Viewport {
  readonly picture: Picture;
  readonly camera: Camera;
  readonly size: Size;
}

/** `held` is the point of the scene under the pointer. A pan takes it along, and a turn is about it. */
export function cameraAfterDrag({ picture, camera, size }: Viewport, by: Pixel, isPan: boolean, held?: Vector): Camera {
  const plot = plotOf(picture, camera, size);
  if (plot) return { ...camera, pan: [camera.pan[0] - by[0] / (plot.layout.area.width * camera.zoom), 0, 0] };
  const { projection } = layoutOf(picture, camera, size);
  if (isPan || picture.placement.isFlat) return panned(camera, projection, by, held);
  const turned = orbited(camera, by);
  return held ? pivoted(turned, projection, layoutOf(picture, turned, size).projection, held) : turned;
}

export function cameraAfterZoom(
  { picture, camera, size }: Viewport,
  factor: number,
  anchor: Pixel,
  held?: Vector,
): Camera {
  const plot = plotOf(picture, camera, size);
  if (!plot) return zoomed(camera, layoutOf(picture, camera, size).projection, factor, anchor, held);
  const { left, width } = plot.layout.area;
  const zoom = clamp(camera.zoom * factor, 0.5, 1e9);
  const fromMiddle = (anchor[0] - left) / width - 0.5;
  return { ...camera, zoom, pan: [camera.pan[0] + fromMiddle * (1 / camera.zoom - 1 / zoom), 0, 0] };
}

/** Along an axis of the scene, which then fills the pane but for the corner of the triad. */
export function cameraAlong({ picture, camera, size }: Viewport, axis: number): Camera {
  const { area, fontSize } = layoutOf(picture, camera, size);
  const height = Math.max(area.height - (hasAxes(picture) ? TRIAD_CLEARANCE * fontSize : 0), area.height / 2);
  const room = { width: area.width, height };
  return lookingAlong(picture.placement, camera, axis, { area, room }, picture.view.perspective);
}
