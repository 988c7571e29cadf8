import { addScaled } from "../../core/base/vector.ts";
import { valueAtFraction } from "../../core/figure/axis-scale.ts";
import type { Pixel } from "../../core/figure/shapes.ts";
import { plotOf } from "../../core/scene/annotation/figure.ts";
import { layoutOf } from "../../core/scene/annotation/layout.ts";
import { unprojectPixel } from "../../core/scene/camera.ts";
import { type Drawable, fromScene, type Picture } from "../../core/scene/picture.ts";
import type { Picker } from "../../render/PictureCanvas.tsx";
import type { PickTarget } from "../../session/view/requests.ts";
import type { Viewport } from "../../store/navigation.ts";

/** Whether a picture has only areas of the plane, each where its mesh is. */
function isPlain({ placement, layers }: Picture): boolean {
  const isArea = ({ geometry, warp, style }: Drawable): boolean => !style.pickable || (!geometry.others && !warp);
  const areInPlace = layers.every(({ view, drawables }) => !view.shrink && drawables.every(isArea));
  return placement.isFlat && !placement.frame && placement.copies.length === 1 && areInPlace;
}

/** The point of the mesh under a pixel. A plain flat picture needs no help from the graphics card. */
export function targetAt(
  { picture, camera, size }: Viewport,
  pixel: Pixel,
  picker: Picker | null,
): PickTarget | undefined {
  const { placement } = picture;
  const plot = plotOf(picture, camera, size);
  if (plot && picture.plot) {
    const { area, x } = plot.layout;
    const abscissa = valueAtFraction(x, (pixel[0] - area.left) / area.width);
    const { origin, direction } = picture.plot;
    return { point: addScaled(origin, direction, abscissa) };
  }
  if (!isPlain(picture)) return picker?.(pixel);
  const [x, y] = fromScene(placement, unprojectPixel(layoutOf(picture, camera, size).projection, pixel));
  return { point: [x, y, 0] };
}
