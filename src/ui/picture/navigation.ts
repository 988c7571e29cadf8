import { clamp } from "../../core/base/vector.ts";
import { type Camera, orbited, type Pixel, panned, unproject, zoomed } from "../../core/scene/camera.ts";
import { valueAtFraction } from "../../core/scene/colour-scale.ts";
import { plotOf } from "../../core/scene/drawing/figure.ts";
import { layoutOf, type Size } from "../../core/scene/drawing/layout.ts";
import { fromScene, type Picture } from "../../core/scene/picture.ts";
import type { Picker } from "../../render/PictureCanvas.tsx";
import type { Target } from "../../worker/protocol.ts";

/** A pane as the pointer meets it. */
export interface Viewport {
  readonly picture: Picture;
  readonly camera: Camera;
  readonly size: Size;
}

export function dragged({ picture, camera, size }: Viewport, by: Pixel, isPan: boolean): Camera {
  const plot = plotOf(picture, camera, size);
  if (plot) return { ...camera, pan: [camera.pan[0] - by[0] / (plot.layout.area.width * camera.zoom), 0, 0] };
  return isPan || picture.stage.isFlat
    ? panned(camera, layoutOf(picture, camera, size).projection, by)
    : orbited(camera, by);
}

export function magnified({ picture, camera, size }: Viewport, factor: number, anchor: Pixel): Camera {
  const plot = plotOf(picture, camera, size);
  if (!plot) return zoomed(camera, layoutOf(picture, camera, size).projection, factor, anchor);
  const { left, width } = plot.layout.area;
  const zoom = clamp(camera.zoom * factor, 0.5, 1e9);
  const fromMiddle = (anchor[0] - left) / width - 0.5;
  return { ...camera, zoom, pan: [camera.pan[0] + fromMiddle * (1 / camera.zoom - 1 / zoom), 0, 0] };
}

/** The point of the mesh under a pixel. A plain flat picture needs no help from the graphics card. */
export function targetAt({ picture, camera, size }: Viewport, pixel: Pixel, picker: Picker | null): Target | undefined {
  const { stage, view, subject } = picture;
  const plot = plotOf(picture, camera, size);
  if (plot && picture.plot) {
    const { area, x } = plot.layout;
    const abscissa = valueAtFraction(x, (pixel[0] - area.left) / area.width);
    const { origin, direction } = picture.plot;
    return { point: [origin[0] + abscissa * direction[0], origin[1] + abscissa * direction[1], 0] };
  }
  const isPlain = stage.isFlat && subject.mapDimension === 2 && !view.deformation && !view.mirror && !view.shrink;
  if (!isPlain) return picker?.(pixel);
  const [x, y] = fromScene(stage, unproject(layoutOf(picture, camera, size).projection, pixel));
  return { point: [x, y, 0] };
}
