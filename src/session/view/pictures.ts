import type { Theme } from "../../core/figure/colour-maps.ts";
import type { Drawing } from "../../core/figure/shapes.ts";
import { locate, locateInside } from "../../core/mesh/locate.ts";
import { viewRegionFor } from "../../core/scene/annotation/layout.ts";
import { vectorDrawing } from "../../core/scene/annotation/vector-picture.ts";
import { Painter } from "../../core/scene/paint/painter.ts";
import type { Picture, ViewRegion } from "../../core/scene/picture.ts";
import { readingAt } from "./reading.ts";
import type { PaintRequest, PickTarget, PointReading, ViewRequest } from "./requests.ts";
import type { ResolvedView, SceneInputs } from "./scene-inputs.ts";

/** In a vector drawing, a patch that is not linear is cut into triangles of this many pixels. */
const VECTOR_EDGE_PIXELS = 5;

interface PaneState {
  /** It caches geometry from one picture of the pane to the next. */
  readonly painter: Painter;
  shown?: ResolvedView;
}

function focusOn({ camera, size, ratio = 1 }: PaintRequest): (picture: Picture) => ViewRegion {
  return (picture: Picture): ViewRegion => ({ ...viewRegionFor(picture, camera, size), sharpness: ratio });
}

/** Paints the pictures of named panes, and reads values off them. */
export class Pictures {
  private readonly panes = new Map<string, PaneState>();

  constructor(private readonly inputs: SceneInputs) {}

  /** With `waitsForAllFrames` the colour scale covers the whole branch, as an export needs. */
  async paint(paneName: string, request: PaintRequest, waitsForAllFrames: boolean): Promise<Picture> {
    const pane = this.panes.get(paneName) ?? { painter: new Painter() };
    this.panes.set(paneName, pane);
    const resolved = await this.inputs.resolve(request);
    const { input, isRangeComplete } = await this.inputs.build(resolved, request.probes, waitsForAllFrames);
    const picture = pane.painter.paint(input, focusOn(request));
    pane.shown = resolved;
    if (isRangeComplete) return picture;
    return { ...picture, notes: [...picture.notes, "The range does not cover all frames yet"] };
  }

  /** Decodes and measures all that a picture will need, so that painting it is quick. */
  async prefetch(request: ViewRequest): Promise<void> {
    await this.inputs.build(await this.inputs.resolve(request), [], false);
  }

  closePane(paneName: string): void {
    this.panes.delete(paneName);
  }

  /** The picture as paths and text, or null if it is three-dimensional. */
  async vectorDrawing(request: PaintRequest, theme: Theme): Promise<Drawing | null> {
    const { input } = await this.inputs.build(await this.inputs.resolve(request), request.probes, true);
    if (input.mesh.dimension === 3 || input.view.elevation) return null;
    const picture = new Painter().paint(input, focusOn(request), VECTOR_EDGE_PIXELS);
    return vectorDrawing(picture, request.camera, request.size, theme);
  }

  /** The values at a point of the last picture of a pane. */
  read(paneName: string, target: PickTarget): PointReading | undefined {
    const { shown, painter } = this.panes.get(paneName) ?? {};
    if (!shown) return undefined;
    const find = shown.mesh.mapDimension === shown.mesh.dimension ? locateInside : locate;
    const cellPoint =
      "point" in target
        ? find(shown.mesh, target.point)
        : painter?.cellPointOn(target.layer, target.patch, target.reference);
    return cellPoint && readingAt(shown, cellPoint);
  }
}
