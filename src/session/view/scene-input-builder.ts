import { extremesOf } from "../../core/analysis/extremes.ts";
import { quantityName, quantityOf } from "../../core/analysis/quantity.ts";
import { EMPTY_RANGE, mergeRanges, type ValueRange } from "../../core/analysis/value-range.ts";
import { indices } from "../../core/base/arrays.ts";
import { InputError } from "../../core/base/errors.ts";
import type { Vector } from "../../core/base/vector.ts";
import { quote } from "../../core/base/wording.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import { lagrangeSpace } from "../../core/field/space.ts";
import { formatNumber } from "../../core/figure/ticks.ts";
import { interpolateAtNodes } from "../../core/form/assembly/interpolate.ts";
import { fieldExpression } from "../../core/form/symbolic/expression.ts";
import type { MeshPart } from "../../core/formats/document.ts";
import { isPlot } from "../../core/scene/options/conditions.ts";
import { DEFAULT_VIEW } from "../../core/scene/options.ts";
import type { DisplacementRanges, LayerInput, PartInput, SceneInput } from "../../core/scene/paint/scene-input.ts";
import type { Catalogue, CatalogueEntry } from "../catalogue.ts";
import { type BranchRanges, rangeOfParts } from "./branch-ranges.ts";
import {
  type Displacement,
  displacementOf,
  displacementOn,
  type NamedField,
  namedFieldOn,
  selectNamed,
} from "./deformation.ts";
import { type FieldSelector, frameCount } from "./field-selector.ts";
import { inLayer, type ResolvedPicture, type ResolvedView } from "./layers.ts";
import { fieldOfOption, marksOf } from "./named-fields.ts";
import { spreadFrames, timeNote } from "./timeline.ts";

/** What is kept from one picture to the next. */
export interface SceneSources {
  readonly catalogue: Catalogue;
  readonly fields: FieldSelector;
  readonly ranges: BranchRanges;
}

const topographies = new WeakMap<LagrangeField, LagrangeField>();

/** Layers that colour the same quantity in the same way have one range, and so one colour bar. */
function withSharedRanges(layers: readonly LayerInput[]): LayerInput[] {
  const keys = layers.map(({ view, parts }, at) => {
    const field = parts.find((part) => part.field)?.field;
    const { label, units, colourMap, log, perFrame, colourBy, component, min, max } = view;
    return field && !colourBy
      ? JSON.stringify([label || quantityName(field, component), units, colourMap, log, perFrame, min, max])
      : at;
  });
  return layers.map((layer, at) => {
    const ranges = layers.flatMap(({ range }, other) => (range && keys[other] === keys[at] ? [range] : []));
    return layer.range ? { ...layer, range: ranges.reduce(mergeRanges) } : layer;
  });
}

/** What tells a layer from an earlier one with another field of the same name. */
function qualifierOf(layers: readonly ResolvedView[], index: number): string | undefined {
  const nameOf = ({ field, view }: ResolvedView): string | undefined =>
    view.label || view.colourBy || (field && quantityName(field, view.component));
  const { entry, view } = layers[index];
  const namesake = layers.find((layer) => nameOf(layer) === nameOf(layers[index]));
  if (!namesake || namesake.entry !== entry) return entry.name;
  if (namesake.view.average !== view.average) return view.average ? "mean" : "this frame";
  if (namesake.view.projection !== view.projection) return view.projection || "not projected";
  const keys = view.colourBy ? (["colourBy"] as const) : (["mark", "formula", "component"] as const);
  return view.label && keys.some((key) => namesake.view[key] !== view[key]) ? `layer ${index + 1}` : undefined;
}

/** What the picture of a layer does not show about the displacement that moves it. */
function displacementNotes({ main, deflection }: Displacement, layer: ResolvedView, index: number): string[] {
  const { mesh, field, view } = layer;
  const name = main.selected.field?.name;
  const { field: moving, isInterpolated } = namedFieldOn(main, mesh, view.domain);
  const isColouredByIt = field === moving && view.component === "norm" && !view.colourBy;
  const notes = [
    moving && isInterpolated && `The displacement ${name} is interpolated from another mesh`,
    view.deformation && field?.name !== name && `Layer ${index + 1} moves by ${name}, as the whole picture does`,
    deflection && isColouredByIt && `The colours leave out ${deflection.selected.field?.name}`,
  ];
  return notes.filter((note) => typeof note === "string");
}

/** Makes what the painter takes of one resolved picture: its ranges, and the fields that its options name. */
export class SceneInputBuilder {
  private readonly notes: string[];
  private readonly entries = new Set<CatalogueEntry>();
  private isRangeComplete = true;

  /** With `waitsForAllFrames`, ranges cover the whole of a branch. Otherwise the picture says if they do not yet. */
  constructor(
    private readonly sources: SceneSources,
    private readonly resolved: ResolvedPicture,
    private readonly waitsForAllFrames: boolean,
  ) {
    this.notes = [...resolved.notes];
  }

  async build(probes: readonly Vector[]): Promise<SceneInput> {
    const { layers: resolved, time, displacement } = this.resolved;
    const layers: LayerInput[] = [];
    for (const [index, layer] of resolved.entries())
      layers.push(await inLayer(index, () => this.layerInput(layer, index)));
    const displacements = displacement && (await this.reachOfAll(displacement));
    const [{ entry, mesh }] = resolved;
    const notes = [
      ...this.notes,
      ...[...this.entries].flatMap((each) => timeNote(each, time) ?? []),
      ...(this.isRangeComplete ? [] : ["The range does not cover all frames yet"]),
    ];
    const basisMarks = mesh === entry.basisMarks?.basis.mesh ? entry.basisMarks : undefined;
    return { layers: withSharedRanges(layers), displacements, frame: time, probes, basisMarks, notes };
  }

  /** Over all frames, unless `isOfOneFrame`. */
  private async rangeOf(
    { entry, selection, selected }: NamedField,
    component: string,
    isOfOneFrame: boolean,
  ): Promise<ValueRange> {
    this.entries.add(entry);
    const own = rangeOfParts(selected, component);
    if (isOfOneFrame || selection.average || entry.document.kind !== "branch") return own;
    const { range, isRangeComplete } = await this.sources.ranges.over(
      entry,
      selection,
      component,
      this.waitsForAllFrames,
    );
    this.isRangeComplete &&= isRangeComplete;
    return mergeRanges(range, own);
  }

  private async reachOfAll(displacement: Displacement): Promise<DisplacementRanges> {
    let reach = await this.displacementRanges(displacement);
    for (const layer of this.resolved.layers) {
      const own = await this.displacementFor(layer);
      if (!own || own === displacement) continue;
      const { components, largest } = await this.displacementRanges(own);
      const merged = indices(Math.max(components.length, reach.components.length)).map((axis) =>
        mergeRanges(components[axis] ?? EMPTY_RANGE, reach.components[axis] ?? EMPTY_RANGE),
      );
      reach = { components: merged, largest: Math.max(largest, reach.largest) };
    }
    return reach;
  }

  private async displacementRanges({ main, deflection }: Displacement): Promise<DisplacementRanges> {
    const { perFrame } = this.resolved.layers[0].view;
    const { selected } = main;
    const isScalar = selected.field?.space.valued === "scalar";
    const dimension = Math.max(
      ...[selected, ...selected.lowerParts].map(({ mesh, field }) => (field ? mesh.dimension : 0)),
    );
    const components: ValueRange[] = [];
    for (const axis of indices(dimension)) {
      components.push(isScalar ? { ...EMPTY_RANGE, min: 0, max: 0 } : await this.rangeOf(main, String(axis), perFrame));
    }
    const upwards = isScalar ? main : deflection;
    const lift = upwards && (await this.rangeOf(upwards, "norm", perFrame));
    if (lift) components[2] = mergeRanges(lift, components[2] ?? EMPTY_RANGE);
    const along = isScalar ? 0 : (await this.rangeOf(main, "norm", perFrame)).max;
    return { components, largest: Math.max(along, lift?.max ?? 0, -(lift?.min ?? 0)) };
  }

  private async layerInput(layer: ResolvedView, index: number): Promise<LayerInput> {
    const { entry, subject, view } = layer;
    const { catalogue, fields } = this.sources;
    const colourSource = view.colourBy ? fieldOfOption(catalogue, entry, view, "colourBy") : undefined;
    const colours = colourSource && (await selectNamed(fields, colourSource, this.resolved.time));
    const parts = await this.partsOf(layer, index, colours);
    const own = { entry, selection: view, selected: layer };
    if (!layer.field) {
      this.entries.add(entry);
      return { subject, view, parts };
    }
    const isOfOneFrame = view.perFrame || subject.ordinate !== undefined;
    const overlays = await this.overlaysOf(layer);
    const curves = view.curves > 1 ? await this.curvesOf(layer) : undefined;
    let range = await this.rangeOf(own, view.component, isOfOneFrame && !curves);
    for (const overlay of isPlot(subject, view) ? overlays : []) {
      range = mergeRanges(range, await this.rangeOf(overlay, view.component, isOfOneFrame));
    }
    const hasMarkers = view.velocity || view.streamlines || view.glyphs;
    return {
      subject,
      view,
      parts,
      range,
      curves,
      qualifier: qualifierOf(this.resolved.layers, index),
      magnitudes: hasMarkers ? await this.rangeOf(own, "norm", isOfOneFrame) : undefined,
      colourRange: colours && (await this.rangeOf(colours, "norm", isOfOneFrame)),
      overlays: overlays.map(({ selected }) => selected.field as LagrangeField),
    };
  }

  /** A layer of another file that has a mark of the displacement's name moves by its own. */
  private async displacementFor({ entry, view }: ResolvedView): Promise<Displacement | undefined> {
    const { displacement, time } = this.resolved;
    if (!displacement || entry === displacement.main.entry || !marksOf(entry).includes(view.deformBy))
      return displacement;
    return displacementOf(this.sources.fields, { ...displacement.main, entry }, time);
  }

  private async partsOf(layer: ResolvedView, index: number, colours: NamedField | undefined): Promise<PartInput[]> {
    const { view, lowerParts } = layer;
    const displacement = await this.displacementFor(layer);
    if (displacement) this.notes.push(...displacementNotes(displacement, layer, index));
    const ground = view.topography ? await this.topographyOf(layer) : undefined;
    // A file that has values only on its shells or beams gives the main mesh NaN.
    const isBlank = (field: LagrangeField): boolean =>
      extremesOf(quantityOf(field, "norm")).nonFinite > 0 && field.values.every(Number.isNaN);
    const hasLowerValues = lowerParts.some(({ field }) => field);
    const main = {
      mesh: layer.mesh,
      field: hasLowerValues && layer.field && isBlank(layer.field) ? undefined : layer.field,
    };
    return [main, ...lowerParts].map(({ mesh, field }: MeshPart, at): PartInput => {
      const moved = displacement && displacementOn(displacement, mesh, view.domain);
      if (displacement && !moved)
        this.notes.push(`Layer ${index + 1} has cells that the displacement does not cover, which stay at rest`);
      const coloured = colours && namedFieldOn(colours, mesh, view.domain);
      if (at === 0 && coloured && !coloured.field) {
        throw new InputError(`-color-by names ${quote(view.colourBy)}, whose mesh does not cover this one.`);
      }
      if (coloured?.isInterpolated && coloured.field)
        this.notes.push(`${view.colourBy} is interpolated from another mesh`);
      return { mesh, field, colours: coloured?.field, displacement: moved, ground: at === 0 ? ground : undefined };
    });
  }

  private async curvesOf({ entry, view, frame: present }: ResolvedView): Promise<LayerInput["curves"]> {
    const { document } = entry;
    if (document.kind !== "branch") return undefined;
    const curves = [];
    const spread = spreadFrames(frameCount(entry), view.curves);
    for (const frame of new Set([...spread, present])) {
      const { field } = await this.sources.fields.select(entry, view, frame);
      curves.push({
        field: field as LagrangeField,
        label: `${document.parameter} = ${formatNumber(document.values[frame], 4)}`,
        isSpread: spread.includes(frame),
      });
    }
    return curves;
  }

  private async overlaysOf({ entry, view, mesh }: ResolvedView): Promise<NamedField[]> {
    const marks = view.overlay.split(",").filter((mark) => mark !== "" && (mark !== view.mark || view.formula !== ""));
    const overlays = [];
    for (const mark of marks) {
      const within = (domain: string): Promise<NamedField> =>
        selectNamed(this.sources.fields, { entry, selection: { ...DEFAULT_VIEW, mark, domain } }, this.resolved.time);
      let overlay = await within("");
      const isLarger = (): boolean => overlay.selected.mesh.mapDimension > mesh.mapDimension && mesh.mapDimension > 0;
      if (isLarger()) overlay = await within(view.domain);
      if (overlay.selected.mesh.dimension !== mesh.dimension || isLarger()) {
        throw new InputError(`The overlay ${quote(mark)} does not have the dimension of what is drawn.`);
      }
      if (overlay.selected.mesh.mapDimension > 0 || !view.cut) overlays.push(overlay);
    }
    return overlays;
  }

  private async topographyOf({ entry, frame, view, mesh, subject }: ResolvedView): Promise<LagrangeField> {
    const { fields } = this.sources;
    const { topography } = view;
    const { field } = subject.marks.includes(topography)
      ? await fields.select(entry, { ...DEFAULT_VIEW, mark: topography }, frame)
      : await fields.select(fields.entryNamed(topography, entry), DEFAULT_VIEW, 0);
    if (field?.space.valued !== "scalar")
      throw new InputError(`The topography ${quote(topography)} is not a scalar field.`);
    if (field.space.mesh === mesh) return field;
    const known = topographies.get(field);
    const moved =
      known?.space.mesh === mesh ? known : interpolateAtNodes(lagrangeSpace(mesh, field.space), fieldExpression(field));
    topographies.set(field, moved);
    return moved;
  }
}
