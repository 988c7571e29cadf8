import { extremesOf, type Range } from "../../analysis/extremes.ts";
import { type CellPoint, type Quantity, quantityName, quantityOf } from "../../analysis/quantity.ts";
import type { Vector } from "../../base/vector.ts";
import { counted, formatCount } from "../../base/wording.ts";
import { CELLS, embed, embeddingOf } from "../../element/cell.ts";
import type { Field } from "../../field/field.ts";
import { formatNumber } from "../../figure/ticks.ts";
import { countOf, type Mesh, typeOf } from "../../mesh/mesh.ts";
import { type BasisMarks, pictureDots, plotDots, reliefOf } from "../basis/dots.ts";
import { colourScale } from "../colour-scale.ts";
import { Detail } from "../geometry/buffer.ts";
import { attachmentOf, type Patches, partsOfCells } from "../geometry/patches.ts";
import { volumeOf } from "../geometry/volume.ts";
import { isPlot } from "../options.ts";
import type { Focus, Picture, Plot, Stage } from "../picture.ts";
import type { Subject, View } from "../view.ts";
import { addInnerEdges, addOutline, MAX_INNER_CELLS } from "./body.ts";
import { Canvas, type Painted, PictureCache } from "./canvas.ts";
import { addMeshBody, addThinDomains } from "./domains.ts";
import { addFieldBody, addMarkers } from "./field-layers.ts";
import { addFieldLabels, addNumbers } from "./labels.ts";
import { scaleOffPlateaus } from "./levels.ts";
import { addParticles } from "./particles.ts";
import { plotAlong } from "./plot.ts";
import { stageOf, warpOf } from "./stage.ts";

/** What to draw, with the ranges that may span a whole branch. */
export interface SceneInput {
  readonly subject: Subject;
  readonly view: View;
  readonly mesh: Mesh;
  readonly field?: Field;
  readonly ground?: Field;
  /** Other fields to draw with it. On a plot, `rangeOf` covers them too. */
  readonly overlays?: readonly Field[];
  /** The range of one of the field's `componentChoices`. */
  rangeOf(component: string): Range;
  readonly frame?: Picture["frame"];
  readonly probes: readonly Vector[];
  readonly basisMarks?: BasisMarks;
}

const SHRUNKEN = 0.8;
/** The longest edge of a patch that the vertex shader bends. */
const BENT_EDGE_PIXELS = 14;
const MAX_VERTEX_DOTS = 400;

function isPiecewiseLinear({ space: { mesh, degree }, reduce }: Quantity, isWarp: boolean): boolean {
  const onSimplices = mesh.cells.every(({ type }) => CELLS[type].isSimplex);
  return degree === 0 || (degree === 1 && onSimplices && (isWarp || reduce === "identity"));
}

/** Makes the pictures of one pane. Whatever a picture shares with the one before is the same object in both. */
export class Painter {
  private readonly keeper = new PictureCache();
  private pickable = new Map<string, Patches>();

  /** `focusOn` is asked once the stage is known. With `longestEdge`, every patch that is not linear is cut that fine. */
  paint(motif: SceneInput, focusOn: (picture: Picture) => Focus, longestEdge?: number): Picture {
    const { subject, view, mesh, field, ground, frame } = motif;
    const painted = field && paintedOf(field, motif);
    const axes = view.deformation ? ["0", "1", "2"].slice(0, mesh.dimension) : undefined;
    const stage = stageOf(mesh, view, { painted, ground, displacements: axes?.map(motif.rangeOf) });
    const quantity = view.label || (field ? quantityName(field, view.component) : "");
    const bare: Picture = {
      subject,
      view,
      stage,
      frame,
      quantity,
      scale: painted?.scale,
      layers: [],
      legend: [],
      labels: [],
      notes: [],
    };
    const picture =
      painted && isPlot(subject, view)
        ? this.plot(bare, painted, motif)
        : this.draw(bare, motif, painted, focusOn(bare), longestEdge);
    this.keeper.endPicture();
    const nonFinite = painted ? extremesOf(painted.quantity).nonFinite : 0;
    const notes = [
      ...picture.notes,
      nonFinite > 0 && `NaN or infinite: ${counted(nonFinite, "value")}`,
      view.log && painted && !painted.scale.log && "No value is positive, so the range is not logarithmic",
    ];
    return { ...picture, notes: notes.filter((note) => typeof note === "string") };
  }

  /** The point of the mesh at some reference coordinates of a patch in the last picture. */
  spotOn(layer: string, patch: number, reference: Vector): CellPoint | undefined {
    const patches = this.pickable.get(layer);
    if (!patches || !(patch in patches.cells)) return undefined;
    const { cell, part } = attachmentOf(patches, patch);
    return { cell, reference: embed(embeddingOf(typeOf(patches.mesh.cells, cell), part), reference) };
  }

  private plot(bare: Picture, { field, quantity: own }: Painted, { overlays = [], basisMarks }: SceneInput): Picture {
    const { stage, view } = bare;
    const plotOf = (each: Field, name: string): Plot => {
      const quantity = quantityOf(each, view.component);
      const key = ["plot", quantity, JSON.stringify(stage.plane), name];
      return this.keeper.keep(key, () => plotAlong(quantity, stage.plane, name));
    };
    const others = overlays.map((each) => plotOf(each, quantityName(each, view.component)).curve);
    const name = others.length > 0 ? quantityName(field, view.component) : bare.quantity;
    return { ...bare, plot: { ...plotOf(field, name), others }, dots: basisMarks && plotDots(basisMarks, own) };
  }

  private newCanvas(
    { mesh, view: wanted, field, ground }: SceneInput,
    stage: Stage,
    painted: Painted | undefined,
    focus: Focus,
    longestEdge?: number,
  ): Canvas {
    const isTooFine = wanted.shrink && mesh.mapDimension === 3 && countOf(mesh.cells) > MAX_INNER_CELLS;
    const view = isTooFine ? { ...wanted, shrink: false } : wanted;
    const moving = view.deformation ? field : ground;
    const warp = moving && warpOf(moving);
    const isBent =
      (warp && !isPiecewiseLinear(warp, true)) ||
      ((view.elevation || longestEdge) && painted && !isPiecewiseLinear(painted.quantity, false));
    const refinement = {
      longestEdge: isBent ? (longestEdge ?? BENT_EDGE_PIXELS) : undefined,
      pieces: view.subdivide ?? undefined,
      shrink: view.shrink ? SHRUNKEN : undefined,
    };
    const detail = new Detail(stage, focus);
    const canvas = new Canvas({ mesh, view, stage, detail, warp, refinement, keeper: this.keeper });
    if (isTooFine) canvas.notes.push(`A solid is shrunk only up to ${formatCount(MAX_INNER_CELLS)} cells`);
    if (view.deformation) canvas.notes.push(`Deformation × ${formatNumber(stage.warpFactor * stage.size, 3)}`);
    return canvas;
  }

  private draw(
    bare: Picture,
    motif: SceneInput,
    wanted: Painted | undefined,
    focus: Focus,
    longestEdge?: number,
  ): Picture {
    const { mesh, view, stage } = { ...motif, ...bare };
    const canvas = this.newCanvas(motif, stage, wanted, focus, longestEdge);
    const painted = wanted && { ...wanted, scale: scaleOffPlateaus(canvas, wanted) };
    if (view.deformation) addOutline(canvas);
    if (painted) addFieldBody(canvas, painted);
    else addMeshBody(canvas);
    if (view.full) addInnerEdges(canvas);
    if (!view.deformation) addOutline(canvas);
    if (!painted && mesh.mapDimension === 1 && countOf(mesh.cells) <= MAX_VERTEX_DOTS) {
      for (const ends of this.keeper.keep(["ends", mesh], () => partsOfCells(mesh, 0)))
        canvas.add("vertices", ends, { colour: "ink", width: 5.5 });
    }
    if (painted) {
      addMarkers(canvas, painted);
      addParticles(canvas, motif.overlays ?? []);
      addFieldLabels(canvas, painted, motif.probes);
    } else if (view.showLabels) addThinDomains(canvas);
    addNumbers(canvas, painted);
    const volume =
      view.volume && painted
        ? this.keeper.keep(["volume", painted.quantity], () => volumeOf(painted.quantity, stage))
        : undefined;
    const dots = painted && motif.basisMarks && pictureDots(motif.basisMarks, canvas, painted);
    const relief = painted && motif.basisMarks && reliefOf(motif.basisMarks, canvas, painted);
    this.pickable = canvas.patches;
    const { layers, legend, labels, notes } = canvas;
    if (layers.some(({ geometry }) => geometry.isCoarse)) notes.push("Too many cells to draw their bends exactly");
    return { ...bare, scale: painted?.scale, layers, volume, legend, labels, dots, relief, notes };
  }
}

function paintedOf(field: Field, { view, rangeOf }: SceneInput): Painted {
  const range = rangeOf(view.component);
  const needsMagnitudes = view.velocity || view.streamlines || view.glyphs || view.deformation;
  return {
    field,
    quantity: quantityOf(field, view.component),
    scale: colourScale(range, view),
    magnitudes: needsMagnitudes ? rangeOf("norm") : range,
  };
}
