import { valueAtFraction } from "../../core/figure/axis-scale.ts";
import type { Pixel } from "../../core/figure/shapes.ts";
import { plotOf } from "../../core/scene/annotation/figure.ts";
import { layoutOf } from "../../core/scene/annotation/layout.ts";
import { unprojectPixel } from "../../core/scene/camera.ts";
import { fromScene } from "../../core/scene/picture.ts";
import type { Picker } from "../../render/PictureCanvas.tsx";
import type { PickTarget } from "../../session/view/requests.ts";
import type { Viewport } from "../../store/navigation.ts";

/** The point of the mesh under a pixel. A plain flat picture needs no help from the graphics card. */
export function targetAt(
  { picture, camera, size }: Viewport,
  pixel: Pixel,
  picker: Picker | null,
): PickTarget | undefined {
  const { placement, view, subject } = picture;
  const plot = plotOf(picture, camera, size);
  if (plot && picture.plot) {
    const { area, x } = plot.layout;
    const abscissa = valueAtFraction(x, (pixel[0] - area.left) / area.width);
    const { origin, direction } = picture.plot;
    return { point: [origin[0] + abscissa * direction[0], origin[1] + abscissa * direction[1], 0] };
  }
  const isPlain = placement.isFlat && subject.mapDimension === 2 && !view.deformation && !view.mirror && !view.shrink;
  if (!isPlain) return picker?.(pixel);
  const [x, y] = fromScene(placement, unprojectPixel(layoutOf(picture, camera, size).projection, pixel));
  return { point: [x, y, 0] };
}
