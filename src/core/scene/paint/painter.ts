import type { Vector } from "../../base/vector.ts";
import { formatNumber } from "../../figure/ticks.ts";
import type { CellPoint } from "../../mesh/locate.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { pictureDots, reliefOf } from "../basis/dots.ts";
import { LevelOfDetail } from "../geometry/buffer.ts";
import { isPlot } from "../options/conditions.ts";
import type { Layer, Picture, ViewRegion } from "../picture.ts";
import { nameOfColours, oddAxesOf, scaleOf, withColourBars } from "./colours.ts";
import { placeOf } from "./labels.ts";
import { type PaintedLayer, paintLayer } from "./layer.ts";
import type { PaintedPart } from "./layer-builder.ts";
import { seedOf } from "./markers.ts";
import { PictureCache } from "./picture-cache.ts";
import { placementOf, planeOf } from "./placement.ts";
import { paintPlot } from "./plot.ts";
import type { SceneInput } from "./scene-input.ts";

/** The picture without its drawables, which is enough to lay it out. */
function emptyPicture(input: SceneInput): Picture {
  const placement = placementOf(input);
  const [{ subject, view, parts }] = input.layers;
  const layers = input.layers.map(
    (layer): Layer => ({
      subject: layer.subject,
      view: layer.view,
      quantity: nameOfColours(layer),
      scale: scaleOf(layer, placement.copies),
      range: layer.range,
      hasColourBar: false,
      legend: [],
      drawables: [],
      plane: planeOf(layer.view, layer.parts[0].mesh, parts[0].mesh),
      seed: seedOf(layer.parts[0].mesh, layer.view),
      oddAxes: oddAxesOf(layer),
    }),
  );
  const { frame, notes = [] } = input;
  return { subject, view, placement, layers: withColourBars(layers), labels: [], notes, frame };
}

function motionNotes({ view, placement }: Picture, { displacements }: SceneInput): string[] {
  const factor = formatNumber(placement.warpFactor * placement.size, 3);
  return [
    ...(displacements ? [`Deformation × ${factor}${view.deformBy && `, by ${view.deformBy}`}`] : []),
    ...(view.swing ? ["It swings; the colours are those of its peak"] : []),
  ];
}

/** Makes the pictures of one pane. Whatever a picture shares with the one before is the same object in both. */
export class Painter {
  private readonly cache = new PictureCache();
  private painted: readonly PaintedLayer[] = [];

  /** `viewRegionOf` is called once the placement is known. Patches that are not linear are cut to `longestEdge`. */
  paint(input: SceneInput, viewRegionOf: (picture: Picture) => ViewRegion, longestEdge?: number): Picture {
    const empty = emptyPicture(input);
    const painted: PaintedLayer[] = [];
    const picture = isPlot(empty.subject, empty.view)
      ? paintPlot(empty, input, this.cache)
      : this.draw(empty, input, new LevelOfDetail(empty.placement, viewRegionOf(empty)), painted, longestEdge);
    this.cache.endPicture();
    this.painted = painted;
    return picture;
  }

  /** The point of a mesh at some reference coordinates of a patch in the last picture. */
  cellPointOn(
    layer: number,
    drawable: string,
    patch: number,
    reference: Vector,
  ): (CellPoint & { mesh: Mesh }) | undefined {
    const locator = this.painted[layer]?.contents.locators.get(drawable);
    const cellPoint = locator?.locate(patch, reference);
    return locator && cellPoint && { ...cellPoint, mesh: locator.mesh };
  }

  /** Whether no threshold or hidden domain leaves a cell out of the last picture. */
  isKept(layer: number, mesh: Mesh, cell: number): boolean {
    return this.partOf(layer, mesh)?.builder.context.selection.kept?.[cell] !== 0;
  }

  /** Where a point of a mesh is in the last picture's scene, before that is revolved or copied. */
  scenePosition(layer: number, mesh: Mesh, cellPoint: CellPoint): Vector | undefined {
    const part = this.partOf(layer, mesh);
    return part && placeOf(part.builder.context, cellPoint, part.drawn).position;
  }

  private partOf(layer: number, mesh: Mesh): PaintedPart | undefined {
    return this.painted[layer]?.parts.find(({ builder }) => builder.context.mesh === mesh);
  }

  private draw(
    empty: Picture,
    input: SceneInput,
    detail: LevelOfDetail,
    painted: PaintedLayer[],
    longestEdge?: number,
  ): Picture {
    const { basisMarks } = input;
    const probed = input.layers.findIndex(({ view, subject }) => view.visible && subject.valued && !subject.ordinate);
    const namesProbes = input.layers.filter(({ subject }) => subject.valued).length > 1;
    for (const [index, layer] of input.layers.entries()) {
      const earlier = painted.filter(({ parts }) => parts.length > 0);
      const probes = index === probed ? input.probes : [];
      const setting = {
        placement: empty.placement,
        detail,
        cache: this.cache,
        longestEdge,
        probes,
        namesProbes,
        earlier,
      };
      painted.push(paintLayer(layer, empty.layers[index], setting));
    }
    const { builder, drawn } = painted[0].parts[0] ?? {};
    const dots = drawn && basisMarks && pictureDots(basisMarks, builder, drawn);
    const relief = drawn && basisMarks && reliefOf(basisMarks, builder, drawn);
    const notes = [...motionNotes(empty, input), ...painted.flatMap(({ contents }) => contents.notes), ...empty.notes];
    const hasHidden = input.layers.some(({ view }) => !view.visible || view.hidden.length > 0);
    if (hasHidden && painted.every(({ layer }) => layer.drawables.length === 0 && !layer.volume))
      notes.push("Everything is hidden");
    return {
      ...empty,
      layers: painted.map(({ layer }) => layer),
      labels: painted.flatMap(({ contents }) => contents.labels),
      dots,
      relief,
      notes: [...new Set(notes)],
    };
  }
}
