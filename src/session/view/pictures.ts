import type { Theme } from "../../core/figure/colour-maps.ts";
import type { Drawing } from "../../core/figure/shapes.ts";
import { viewRegionFor } from "../../core/scene/annotation/layout.ts";
import { vectorDrawing } from "../../core/scene/annotation/vector-picture.ts";
import { isPlot } from "../../core/scene/options/conditions.ts";
import { Painter } from "../../core/scene/paint/painter.ts";
import { placementOf } from "../../core/scene/paint/placement.ts";
import type { Picture, ViewRegion } from "../../core/scene/picture.ts";
import { frameBytesOf } from "./frame-bytes.ts";
import { readingAt, type ShownPicture } from "./reading.ts";
import type { PaintRequest, PickTarget, PointReading, ViewRequest } from "./requests.ts";
import type { SceneInputs } from "./scene-inputs.ts";

/** In a vector drawing, a patch that is not linear is cut into triangles of this many pixels. */
const VECTOR_EDGE_PIXELS = 5;

interface PaneState {
  /** It caches geometry from one picture of the pane to the next. */
  readonly painter: Painter;
  shown?: ShownPicture;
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
    const { painter } = pane;
    const input = await this.inputs.build(request, request.probes, waitsForAllFrames);
    const picture = painter.paint(input, focusOn(request));
    pane.shown = { input, picture, painter };
    return picture;
  }

  /** Decodes and measures all that a picture will need, so that painting it is quick. It gives their size in the cache. */
  async prefetch(request: ViewRequest): Promise<number> {
    return frameBytesOf(await this.inputs.build(request, [], false));
  }

  closePane(paneName: string): void {
    this.panes.delete(paneName);
  }

  /** The picture as paths and text, or null if it is three-dimensional or has a flow's texture. */
  async vectorDrawing(request: PaintRequest, theme: Theme): Promise<Drawing | null> {
    const input = await this.inputs.build(request, request.probes, true);
    const [{ subject, view }] = input.layers;
    const isFlat = placementOf(input).isFlat && !input.layers.some((layer) => layer.view.lic);
    if (!isFlat && !isPlot(subject, view)) return null;
    const picture = new Painter().paint(input, focusOn(request), VECTOR_EDGE_PIXELS);
    return vectorDrawing(picture, request.camera, request.size, theme);
  }

  /** The values at a point of the last picture of a pane. */
  read(paneName: string, target: PickTarget): PointReading | undefined {
    const shown = this.panes.get(paneName)?.shown;
    return shown && readingAt(shown, target);
  }
}
