import { EMPTY_RANGE, mergeRanges, type ValueRange } from "../../core/analysis/value-range.ts";
import { indices } from "../../core/base/arrays.ts";
import { InputError } from "../../core/base/errors.ts";
import { BoundedCache } from "../../core/base/memo.ts";
import { clamp, type Vector } from "../../core/base/vector.ts";
import { quote } from "../../core/base/wording.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import { lagrangeSpace } from "../../core/field/space.ts";
import { interpolateAtNodes } from "../../core/form/assembly/interpolate.ts";
import { fieldExpression } from "../../core/form/symbolic/expression.ts";
import { fieldOf } from "../../core/formats/document.ts";
import { isPlot } from "../../core/scene/options/conditions.ts";
import { DEFAULT_VIEW, effectiveView } from "../../core/scene/options.ts";
import type { SceneInput } from "../../core/scene/paint/painter.ts";
import { openingView, shapeOfSubject } from "../../core/scene/subject.ts";
import type { View, ViewSubject } from "../../core/scene/view.ts";
import type { Catalogue, CatalogueEntry } from "../catalogue.ts";
import { BranchRanges, rangeOfField } from "./branch-ranges.ts";
import { FieldSelector, frameCount, type SelectedField } from "./field-selector.ts";
import type { ViewRequest } from "./requests.ts";

/** A `ViewRequest` with its entry looked up, its frame clamped, its options completed and its field selected. */
export interface ResolvedView extends SelectedField {
  readonly entry: CatalogueEntry;
  readonly frame: number;
  readonly subject: ViewSubject;
  readonly view: View;
}

function hintFor({ hints, document }: CatalogueEntry, requestedMark: string | undefined): Partial<View> {
  if (document.kind === "mesh") return hints?.get("") ?? {};
  const opening =
    [...(hints?.keys() ?? [])].find((name) => document.marks.includes(name)) ??
    document.openingMark ??
    document.marks[0];
  return { ...hints?.get(requestedMark || opening), mark: opening };
}

/** Turns a request into what the painter takes: `resolve` selects the field, and `build` adds ranges and overlays. */
export class SceneInputs {
  readonly fields: FieldSelector;
  private readonly ranges: BranchRanges;
  /** Kept so that the opening view does not change from frame to frame, or from run to run. */
  private readonly openingViews = new BoundedCache<string, Partial<View>>(256);
  private readonly topographies = new WeakMap<LagrangeField, LagrangeField>();

  constructor(private readonly catalogue: Catalogue) {
    this.fields = new FieldSelector(catalogue);
    this.ranges = new BranchRanges(catalogue, this.fields);
  }

  async resolve(viewRequest: ViewRequest): Promise<ResolvedView> {
    const entry = this.catalogue.get(viewRequest.item);
    const { document } = entry;
    const frame = clamp(viewRequest.frame, 0, frameCount(entry) - 1);
    const hint = hintFor(entry, viewRequest.view.mark);
    const requested = { ...DEFAULT_VIEW, ...hint, ...viewRequest.view };
    const selected = await this.fields.select(entry, requested, frame);
    const { whole, mesh, field } = selected;
    const openingKey = JSON.stringify([
      entry.id,
      entry.file?.serial,
      requested.mark,
      requested.formula,
      mesh.mapDimension,
      field?.space.valued,
    ]);
    const opening = this.openingViews.getOrCreate(openingKey, () =>
      openingView(
        mesh,
        document.kind === "mesh" ? undefined : field,
        document.kind === "field" && entry.file !== undefined,
      ),
    );
    const unprojected = requested.projection
      ? await this.fields.select(entry, { ...requested, projection: "" }, frame)
      : selected;
    const marks = document.kind === "mesh" ? [] : document.marks;
    const files = [...this.catalogue.entries.values()].filter(
      (other) => other !== entry && other.file && other.document.kind === "field",
    );
    const subject: ViewSubject = {
      ...shapeOfSubject(mesh, field),
      isContinuous: unprojected.field?.space.continuous ?? true,
      isMesh: document.kind === "mesh",
      isBranch: document.kind === "branch",
      marks,
      hasParticles: requested.overlay !== "" || (await this.hasParticles(entry)),
      domains: whole.domains.map(({ name, dimension }) => ({ name, dimension })),
      terrains: [...marks.filter((mark) => mark !== requested.mark), ...files.map(({ name }) => name)],
      opening: { ...opening, ...(hint.deformation || hint.streamlines ? { velocity: false } : {}), ...hint },
    };
    return { ...selected, entry, frame, subject, view: effectiveView(subject, viewRequest.view) };
  }

  /** `isRangeComplete` says whether the ranges cover every frame yet. With `waitsForAllFrames` they do. */
  async build(
    resolved: ResolvedView,
    probes: readonly Vector[],
    waitsForAllFrames: boolean,
  ): Promise<{ input: SceneInput; isRangeComplete: boolean }> {
    const { entry, frame, subject, view, mesh, field } = resolved;
    const { document } = entry;
    const spansBranch = document.kind === "branch" && !view.perFrame && !view.average;
    const usesMagnitudes = view.velocity || view.streamlines || view.glyphs || view.deformation;
    const axes = view.deformation ? indices(mesh.dimension).map(String) : [];
    const ranges = new Map<string, ValueRange>();
    const overlays = await this.overlaysOf(resolved);
    const ranged = [{ field: field as LagrangeField, selection: view }, ...(isPlot(subject, view) ? overlays : [])];
    let isRangeComplete = true;
    for (const component of field ? new Set([view.component, ...(usesMagnitudes ? ["norm"] : []), ...axes]) : []) {
      for (const { field: each, selection } of ranged) {
        const own = mergeRanges(ranges.get(component) ?? EMPTY_RANGE, rangeOfField(each, component));
        const branch = spansBranch ? await this.ranges.over(entry, selection, component, waitsForAllFrames) : undefined;
        ranges.set(component, branch ? mergeRanges(branch.range, own) : own);
        isRangeComplete &&= branch?.isRangeComplete ?? true;
      }
    }
    const input: SceneInput = {
      subject,
      view,
      mesh,
      field,
      probes,
      basisMarks: mesh === entry.basisMarks?.basis.mesh ? entry.basisMarks : undefined,
      ground: view.topography ? await this.topographyOf(resolved) : undefined,
      overlays: overlays.map((overlay) => overlay.field),
      rangeOf: (component) => ranges.get(component) as ValueRange,
      frame:
        document.kind === "branch"
          ? { index: frame, parameter: document.parameter, value: document.values[frame] }
          : undefined,
    };
    return { input, isRangeComplete };
  }

  /** Only results are searched, since their fields need no decoding. For a file, `-overlay` must name the particles. */
  private async hasParticles({ document, file }: CatalogueEntry): Promise<boolean> {
    if (file || document.kind === "mesh") return false;
    const fields = await Promise.all(document.marks.map((mark) => fieldOf(document, 0, mark)));
    return fields.some(({ space }) => space.mesh.mapDimension === 0);
  }

  private async overlaysOf({
    entry,
    frame,
    view,
    mesh,
  }: ResolvedView): Promise<{ field: LagrangeField; selection: View }[]> {
    const marks = view.overlay.split(",").filter((mark) => mark !== "" && (mark !== view.mark || view.formula !== ""));
    const overlays = [];
    for (const mark of marks) {
      const selection = { ...DEFAULT_VIEW, mark };
      const field = (await this.fields.select(entry, selection, frame)).field as LagrangeField;
      if (field.space.mesh.dimension !== mesh.dimension) {
        throw new InputError(`The overlay ${quote(mark)} does not have the dimension of what is drawn.`);
      }
      if (field.space.mesh.mapDimension > 0 || !view.cut) overlays.push({ field, selection });
    }
    return overlays;
  }

  private async topographyOf({ entry, frame, view, mesh, subject }: ResolvedView): Promise<LagrangeField> {
    const { topography } = view;
    const { field } = subject.marks.includes(topography)
      ? await this.fields.select(entry, { ...DEFAULT_VIEW, mark: topography }, frame)
      : await this.fields.select(this.fields.entryNamed(topography, entry), DEFAULT_VIEW, 0);
    if (field?.space.valued !== "scalar")
      throw new InputError(`The topography ${quote(topography)} is not a scalar field.`);
    if (field.space.mesh === mesh) return field;
    const known = this.topographies.get(field);
    const moved =
      known?.space.mesh === mesh ? known : interpolateAtNodes(lagrangeSpace(mesh, field.space), fieldExpression(field));
    this.topographies.set(field, moved);
    return moved;
  }
}
