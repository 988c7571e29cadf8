import { extremesOf } from "../../analysis/extremes.ts";
import { type Quantity, quantityName, quantityOf } from "../../analysis/quantity.ts";
import type { ValueRange } from "../../analysis/value-range.ts";
import type { Vector } from "../../base/vector.ts";
import { counted, formatCount } from "../../base/wording.ts";
import { CELLS, embed, embeddingOf } from "../../element/cell.ts";
import type { LagrangeField } from "../../field/field.ts";
import { formatNumber } from "../../figure/ticks.ts";
import type { CellPoint } from "../../mesh/locate.ts";
import { countOf, type Mesh, typeOf } from "../../mesh/mesh.ts";
import { type BasisMarks, pictureDots, plotDots, reliefOf } from "../basis/dots.ts";
import { colourScale } from "../colour-scale.ts";
import { LevelOfDetail } from "../geometry/buffer.ts";
import { attachmentOf, type Patches, partsOfCells } from "../geometry/patches.ts";
import { volumeOf } from "../geometry/volume.ts";
import { isPlot } from "../options/conditions.ts";
import type { Picture, Plot, ScenePlacement, ViewRegion } from "../picture.ts";
import type { View, ViewSubject } from "../view.ts";
import { addInnerEdges, addOutline, MAX_INNER_CELLS } from "./body.ts";
import { addMeshBody, addThinDomains } from "./domains.ts";
import { addFieldBody, addMarkers } from "./field-body.ts";
import { addFieldLabels, addNumbers } from "./labels.ts";
import { type DrawnField, LayerBuilder } from "./layer-builder.ts";
import { scaleOffPlateaus } from "./levels.ts";
import { addParticles } from "./particles.ts";
import { PictureCache } from "./picture-cache.ts";
import { placementOf, planeOf, warpOf } from "./placement.ts";
import { plotAlong } from "./plot.ts";

/** What to draw, with the ranges that may span a whole branch. */
export interface SceneInput {
  readonly subject: ViewSubject;
  readonly view: View;
  readonly mesh: Mesh;
  readonly field?: LagrangeField;
  readonly ground?: LagrangeField;
  /** Other fields to draw with it. On a plot, `rangeOf` covers them too. */
  readonly overlays?: readonly LagrangeField[];
  /** The range of one of the field's `componentChoices`. */
  rangeOf(component: string): ValueRange;
  readonly frame?: Picture["frame"];
  readonly probes: readonly Vector[];
  readonly basisMarks?: BasisMarks;
}

const SHRINK_FACTOR = 0.8;
/** The longest edge of a patch that the vertex shader bends. */
const BENT_EDGE_PIXELS = 14;
const MAX_VERTEX_DOTS = 400;

function isPiecewiseLinear({ space: { mesh, degree }, reduce }: Quantity, isWarp: boolean): boolean {
  const onSimplices = mesh.cells.every(({ type }) => CELLS[type].isSimplex);
  return degree === 0 || (degree === 1 && onSimplices && (isWarp || reduce === "identity"));
}

/** Makes the pictures of one pane. Whatever a picture shares with the one before is the same object in both. */
export class Painter {
  private readonly cache = new PictureCache();
  private pickable = new Map<string, Patches>();

  /** `viewRegionOf` is called once the placement is known. Patches that are not linear are cut to `longestEdge`. */
  paint(input: SceneInput, viewRegionOf: (picture: Picture) => ViewRegion, longestEdge?: number): Picture {
    const { subject, view, mesh, field, ground, frame } = input;
    const drawn = field && drawnFieldOf(field, input);
    const axes = view.deformation ? ["0", "1", "2"].slice(0, mesh.dimension) : undefined;
    const placement = placementOf(mesh, view, { drawn, ground, displacements: axes?.map(input.rangeOf) });
    const quantity = view.label || (field ? quantityName(field, view.component) : "");
    const empty: Picture = {
      subject,
      view,
      placement,
      frame,
      layers: [
        {
          subject,
          view,
          quantity,
          scale: drawn?.scale,
          hasColourBar: drawn !== undefined && view.colourMap !== "bw",
          drawables: [],
          legend: [],
          oddAxes: [],
          plane: planeOf(mesh, view),
        },
      ],
      labels: [],
      notes: [],
    };
    const picture =
      drawn && isPlot(subject, view)
        ? this.plot(empty, drawn, input)
        : this.draw(empty, input, drawn, viewRegionOf(empty), longestEdge);
    this.cache.endPicture();
    const nonFinite = drawn ? extremesOf(drawn.quantity).nonFinite : 0;
    const notes = [
      ...picture.notes,
      nonFinite > 0 && `NaN or infinite: ${counted(nonFinite, "value")}`,
      view.log && drawn && !drawn.scale.log && "No value is positive, so the range is not logarithmic",
    ];
    return { ...picture, notes: notes.filter((note) => typeof note === "string") };
  }

  /** The point of the mesh at some reference coordinates of a patch in the last picture. */
  cellPointOn(layer: string, patch: number, reference: Vector): CellPoint | undefined {
    const patches = this.pickable.get(layer);
    if (!patches || !(patch in patches.cells)) return undefined;
    const { cell, part } = attachmentOf(patches, patch);
    return { cell, reference: embed(embeddingOf(typeOf(patches.mesh.cells, cell), part), reference) };
  }

  private plot(
    empty: Picture,
    { field, quantity: own }: DrawnField,
    { overlays = [], basisMarks }: SceneInput,
  ): Picture {
    const [{ plane, view, quantity: label }] = empty.layers;
    const plotOf = (each: LagrangeField, name: string): Plot => {
      const quantity = quantityOf(each, view.component);
      const key = ["plot", quantity, JSON.stringify(plane), name];
      return this.cache.getOrBuild(key, () => plotAlong(quantity, plane, name));
    };
    const others = overlays.map((each) => plotOf(each, quantityName(each, view.component)).curve);
    const name = others.length > 0 ? quantityName(field, view.component) : label;
    return { ...empty, plot: { ...plotOf(field, name), others }, dots: basisMarks && plotDots(basisMarks, own) };
  }

  private newBuilder(
    { mesh, view: wanted, field, ground }: SceneInput,
    placement: ScenePlacement,
    drawn: DrawnField | undefined,
    region: ViewRegion,
    longestEdge?: number,
  ): LayerBuilder {
    const isTooFine = wanted.shrink && mesh.mapDimension === 3 && countOf(mesh.cells) > MAX_INNER_CELLS;
    const view = isTooFine ? { ...wanted, shrink: false } : wanted;
    const moving = view.deformation ? field : ground;
    const warp = moving && warpOf(moving);
    const isBent =
      (warp && !isPiecewiseLinear(warp, true)) ||
      ((view.elevation || longestEdge) && drawn && !isPiecewiseLinear(drawn.quantity, false));
    const refinement = {
      longestEdge: isBent ? (longestEdge ?? BENT_EDGE_PIXELS) : undefined,
      pieces: view.subdivide ?? undefined,
      shrink: view.shrink ? SHRINK_FACTOR : undefined,
    };
    const detail = new LevelOfDetail(placement, region);
    const builder = new LayerBuilder({
      mesh,
      view,
      placement,
      plane: planeOf(mesh, view),
      detail,
      warp,
      refinement,
      cache: this.cache,
    });
    if (isTooFine) builder.notes.push(`A solid is shrunk only up to ${formatCount(MAX_INNER_CELLS)} cells`);
    if (view.deformation) builder.notes.push(`Deformation × ${formatNumber(placement.warpFactor * placement.size, 3)}`);
    return builder;
  }

  private draw(
    empty: Picture,
    input: SceneInput,
    wanted: DrawnField | undefined,
    region: ViewRegion,
    longestEdge?: number,
  ): Picture {
    const { mesh, view, placement } = { ...input, ...empty };
    const builder = this.newBuilder(input, placement, wanted, region, longestEdge);
    const drawn = wanted && { ...wanted, scale: scaleOffPlateaus(builder, wanted) };
    if (view.deformation) addOutline(builder);
    if (drawn) addFieldBody(builder, drawn);
    else addMeshBody(builder);
    if (view.full) addInnerEdges(builder);
    if (!view.deformation) addOutline(builder);
    if (!drawn && mesh.mapDimension === 1 && countOf(mesh.cells) <= MAX_VERTEX_DOTS) {
      for (const ends of this.cache.getOrBuild(["ends", mesh], () => partsOfCells(mesh, 0)))
        builder.add("vertices", ends, { colour: "ink", width: 5.5 });
    }
    if (drawn) {
      addMarkers(builder, drawn);
      addParticles(builder, input.overlays ?? []);
      addFieldLabels(builder, drawn, input.probes);
    } else if (view.showLabels) addThinDomains(builder);
    addNumbers(builder, drawn);
    const volume =
      view.volume && drawn
        ? this.cache.getOrBuild(["volume", drawn.quantity], () => volumeOf(drawn.quantity, placement))
        : undefined;
    const dots = drawn && input.basisMarks && pictureDots(input.basisMarks, builder, drawn);
    const relief = drawn && input.basisMarks && reliefOf(input.basisMarks, builder, drawn);
    this.pickable = builder.patches;
    const { drawables: layers, legend, labels, notes } = builder;
    if (layers.some(({ geometry }) => geometry.isCoarse)) notes.push("Too many cells to draw their bends exactly");
    return {
      ...empty,
      layers: [{ ...empty.layers[0], scale: drawn?.scale, drawables: layers, volume, legend }],
      labels,
      dots,
      relief,
      notes,
    };
  }
}

function drawnFieldOf(field: LagrangeField, { view, rangeOf }: SceneInput): DrawnField {
  const range = rangeOf(view.component);
  const needsMagnitudes = view.velocity || view.streamlines || view.glyphs || view.deformation;
  return {
    field,
    quantity: quantityOf(field, view.component),
    scale: colourScale(range, view),
    magnitudes: needsMagnitudes ? rangeOf("norm") : range,
  };
}
