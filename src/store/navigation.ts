import { clamp } from "../core/base/vector.ts";
import type { Pixel, Size } from "../core/figure/shapes.ts";
import { plotOf } from "../core/scene/annotation/figure.ts";
import { layoutOf } from "../core/scene/annotation/layout.ts";
import { type Camera, orbited, panned, zoomed } from "../core/scene/camera.ts";
import type { Picture } from "../core/scene/picture.ts";

/** What it takes to map between a pane's pixels and the scene. */
export interface Viewport {
  readonly picture: Picture;
  readonly camera: Camera;
  readonly size: Size;
}

export function cameraAfterDrag({ picture, camera, size }: Viewport, by: Pixel, isPan: boolean): Camera {
  const plot = plotOf(picture, camera, size);
  if (plot) return { ...camera, pan: [camera.pan[0] - by[0] / (plot.layout.area.width * camera.zoom), 0, 0] };
  return isPan || picture.placement.isFlat
    ? panned(camera, layoutOf(picture, camera, size).projection, by)
    : orbited(camera, by);
}

export function cameraAfterZoom({ picture, camera, size }: Viewport, factor: number, anchor: Pixel): Camera {
  const plot = plotOf(picture, camera, size);
  if (!plot) return zoomed(camera, layoutOf(picture, camera, size).projection, factor, anchor);
  const { left, width } = plot.layout.area;
  const zoom = clamp(camera.zoom * factor, 0.5, 1e9);
  const fromMiddle = (anchor[0] - left) / width - 0.5;
  return { ...camera, zoom, pan: [camera.pan[0] + fromMiddle * (1 / camera.zoom - 1 / zoom), 0, 0] };
}
