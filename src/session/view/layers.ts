// From a request to its layers: for each one an entry, a frame, a field and all of its options.
import { InputError } from "../../core/base/errors.ts";
import { BoundedCache } from "../../core/base/memo.ts";
import { quote, suggest } from "../../core/base/wording.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import { ignoringInputErrors } from "../../core/formats/companions.ts";
import { fieldOf } from "../../core/formats/document.ts";
import { flatShapeOf } from "../../core/scene/flat-shape.ts";
import {
  firstOpening,
  type LayerChoice,
  laterOpening,
  looksLikeLabels,
  openingView,
} from "../../core/scene/opening.ts";
import { isPlot } from "../../core/scene/options/conditions.ts";
import { DEFAULT_VIEW, effectiveView, OPTIONS, splitShared } from "../../core/scene/options.ts";
import { plainSubject } from "../../core/scene/subject.ts";
import type { View, ViewSubject } from "../../core/scene/view.ts";
import type { Catalogue, CatalogueEntry } from "../catalogue.ts";
import { type Displacement, displacementOf, leavesThePlane, selectNamed } from "./deformation.ts";
import { type FieldSelector, type FieldSource, type SelectedField, Unblendable } from "./field-selector.ts";
import {
  displacementsFor,
  entryNamed,
  fieldOfOption,
  marksOf,
  otherEntries,
  referenceTo,
  withSiblings,
} from "./named-fields.ts";
import type { ViewRequest } from "./requests.ts";
import { type SpacetimePicture, SpacetimePictures } from "./spacetime.ts";
import { frameAt, type Time, timeOf } from "./timeline.ts";

/** One layer with its entry looked up, its frame found, its field selected and its options completed. */
export interface ResolvedView extends SelectedField {
  readonly entry: CatalogueEntry;
  readonly frame: number;
  readonly subject: ViewSubject;
  readonly view: View;
}

export interface ResolvedPicture {
  readonly layers: readonly ResolvedView[];
  readonly time: Time;
  readonly displacement?: Displacement;
  readonly notes: readonly string[];
}

/** What a layer draws, and the options that come with that. */
interface LayerSource {
  readonly entry: CatalogueEntry;
  /** From a problem's `show`, or from the first layer. */
  readonly given: Partial<View>;
  readonly chosen: Partial<View>;
}

type SelectedLayer = LayerSource &
  LayerChoice &
  SelectedField & {
    readonly frame: number;
    readonly spacetime?: SpacetimePicture;
    /** The field whose values would be the categories. */
    readonly labelled?: LagrangeField;
  };

function hintFor({ hints, document }: CatalogueEntry, requestedMark: string | undefined): Partial<View> {
  if (document.kind === "mesh") return hints?.get("") ?? {};
  const opening =
    [...(hints?.keys() ?? [])].find((name) => document.marks.includes(name)) ??
    document.openingMark ??
    document.marks[0];
  return { ...hints?.get(requestedMark || opening), mark: opening };
}

function requestedBy({ given, chosen }: LayerSource): View {
  return { ...DEFAULT_VIEW, ...given, ...chosen };
}

/** Names a further layer in any error of its own. */
export async function inLayer<Result>(index: number, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (index === 0 || !(error instanceof InputError) || error instanceof Unblendable) throw error;
    throw new InputError(`Layer ${index + 1}: ${error.message}`, error.place);
  }
}

/** A name that is no domain may be several, with commas between them. */
function hiddenDomains({ hidden }: View, { domains }: ViewSubject): string[] {
  const known = domains.map(({ name }) => name);
  const names = hidden.flatMap((name) => (known.includes(name) ? [name] : name.split(",")));
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`-hide names ${quote(unknown)}, which is no domain of the mesh.${suggest(unknown, known)}`);
  return names;
}

/** The options that change what is drawn, and that a flat mesh in space or a further layer may seem to take. */
const NOTED_OPTIONS = ["streamlines", "elevation", "revolve", "isoLabels", "curves"] as const;

function ignoredFlagsNote(asked: Partial<View>, { subject, view }: ResolvedView, index: number): string | undefined {
  if (index === 0 && !view.faceOn) return undefined;
  const flags = NOTED_OPTIONS.filter((key) => key !== "streamlines" || subject.valued === "vector")
    .filter((key) => (asked[key] ?? view[key]) !== view[key])
    .map((key) => OPTIONS[key].flag);
  if (flags.length === 0) return undefined;
  return `${flags.join(" ")} cannot be drawn ${view.faceOn ? "on a mesh with three coordinates" : `in layer ${index + 1}`}`;
}

export class LayerResolver {
  /** Kept so that the opening view does not change from frame to frame, or from run to run. */
  private readonly openingViews = new BoundedCache<string, Partial<View>>(256);
  private readonly spacetimes: SpacetimePictures;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly fields: FieldSelector,
  ) {
    this.spacetimes = new SpacetimePictures(fields);
  }

  async resolve({ item, frame, view }: ViewRequest): Promise<ResolvedPicture> {
    const entry = this.catalogue.get(item);
    const first = { entry, given: hintFor(entry, view.mark), chosen: view };
    const asked = requestedBy(first);
    const sources: LayerSource[] = [first];
    for (const chosen of asked.layers)
      sources.push(await inLayer(sources.length, () => this.laterSource(chosen, first)));
    const moving = asked.deformBy ? fieldOfOption(this.catalogue, entry, asked, "deformBy") : undefined;
    const entries = [...sources, ...(moving ? [moving] : [])].map((source) => source.entry);
    const time = timeOf(entries, frame);

    const selected: SelectedLayer[] = [];
    for (const source of sources)
      selected.push(await inLayer(selected.length, () => this.select(source, time, selected[0])));
    const displacement = await this.displacementOf(selected, moving, time);
    const layers: ResolvedView[] = [];
    for (const index of selected.keys())
      layers.push(await inLayer(index, () => this.complete(selected, layers, displacement)));
    const isMoved = layers[0].view.deformBy !== "" || layers.some((layer) => layer.view.deformation);
    const notes = [
      ...selected.flatMap(({ spacetime }) => spacetime?.note ?? []),
      ...layers.flatMap((layer, index) => ignoredFlagsNote(selected[index].asked, layer, index) ?? []),
    ];
    return { layers, time, displacement: isMoved ? displacement : undefined, notes };
  }

  /** A further layer that names no field has that of the first. */
  private laterSource(chosen: Partial<View>, first: LayerSource): LayerSource {
    const { catalogue } = this;
    const named = chosen.file ? entryNamed(catalogue, chosen.file, first.entry) : first.entry;
    const entry = withSiblings(catalogue, named).find((each) => marksOf(each).includes(chosen.mark ?? "")) ?? named;
    const { mark, formula, component, projection, average, hidden, shells, odd } = requestedBy(first);
    const isSameField = entry === first.entry && chosen.formula === undefined && (chosen.mark ?? mark) === mark;
    if (isSameField && !(chosen.mark && formula))
      return { entry, chosen, given: { mark, formula, component, projection, average, hidden, shells, odd } };
    const byFile = chosen.file && marksOf(entry).includes(chosen.file) && !entry.file ? chosen.file : undefined;
    const own = byFile ?? (marksOf(entry).includes(mark) ? mark : hintFor(entry, undefined).mark);
    return {
      entry,
      chosen,
      given: { ...(own !== undefined && { mark: own }), ...(entry === first.entry && { average, hidden, shells }) },
    };
  }

  /** The field of `-deform-by`, or else the vector of a layer with `-deformation`. */
  private async displacementOf(
    layers: readonly SelectedLayer[],
    named: FieldSource | undefined,
    time: Time,
  ): Promise<Displacement | undefined> {
    if (layers[0].spacetime || (layers[0].field && layers[0].mesh.dimension === 1)) return undefined;
    const isElevated = layers.some(({ asked, mesh }) => asked.elevation && mesh.dimension === 2);
    const own = layers.find(({ asked, field }) => asked.deformation && !isElevated && field?.space.valued === "vector");
    const source =
      named ??
      (own && {
        entry: own.entry,
        selection: { ...requestedBy(own), domain: layers.length > 1 ? "" : requestedBy(own).domain },
      });
    return source && displacementOf(this.fields, source, time);
  }

  private async select(source: LayerSource, time: Time, first: SelectedLayer | undefined): Promise<SelectedLayer> {
    const { entry, given, chosen } = source;
    const { document } = entry;
    const requested = requestedBy(source);
    const frame = frameAt(entry, time);
    let selected = await this.fields.select(entry, requested, frame);
    const isOnLine = document.kind === "branch" && selected.mesh.dimension === 1 && selected.mesh.mapDimension === 1;
    if (first?.spacetime && !isOnLine)
      throw new InputError("Only a branch on a line can go over a picture of space and time.");
    const spacetime =
      isOnLine && (first ? first.spacetime : requested.spacetime && !requested.average)
        ? await this.spacetimes.of({ entry, selection: requested }, first?.spacetime?.ordinate)
        : undefined;
    if (spacetime) selected = { ...selected, mesh: spacetime.field.space.mesh, field: spacetime.field, lowerParts: [] };
    const { mesh, field } = selected;
    const key = [
      entry.id,
      entry.file?.serial,
      requested.mark,
      requested.formula,
      mesh.mapDimension,
      field?.space.valued,
    ];
    const alone = this.openingViews.getOrCreate(JSON.stringify(key), () =>
      openingView(
        mesh,
        document.kind === "mesh" ? undefined : field,
        document.kind === "field" && entry.file !== undefined,
      ),
    );
    const colours = spacetime ? undefined : await this.coloursOf(source, time);
    // An isosurface and a volume have no cells to label, and the mean of labels is none.
    const labelled = colours && (requested.iso || requested.volume) ? undefined : (colours ?? field);
    const isLabelled = colours ? labelled !== undefined && looksLikeLabels(colours) : alone.categories;
    const categories = isLabelled === true && !requested.average;
    const asked = { ...given, ...chosen };
    return { ...source, ...selected, frame, spacetime, labelled, alone: { ...alone, categories }, asked };
  }

  /** The field of `-color-by`. A name that is wrong is reported if the option applies. */
  private async coloursOf(source: LayerSource, time: Time): Promise<LagrangeField | undefined> {
    const view = requestedBy(source);
    if (view.colourBy === "") return undefined;
    const { catalogue, fields } = this;
    const named = await ignoringInputErrors(async () =>
      selectNamed(fields, fieldOfOption(catalogue, source.entry, view, "colourBy"), time),
    );
    return named?.selected.field;
  }

  /** The layer that follows the `earlier` ones. */
  private async complete(
    all: readonly SelectedLayer[],
    earlier: readonly ResolvedView[],
    displacement: Displacement | undefined,
  ): Promise<ResolvedView> {
    const layer = all[earlier.length];
    const { entry, frame, whole, mesh, field, lowerParts, given, chosen } = layer;
    const [first] = earlier;
    const meshes = all.flatMap((each) => [each, ...each.lowerParts].map((part) => part.mesh));
    const shape = flatShapeOf(meshes);
    const isFlatInSpace = shape !== undefined && (shape.axes.length === 2 || all.every((each) => each.field));
    const opening = first
      ? { ...laterOpening(all, earlier), ...splitShared(first.view).shared }
      : firstOpening(all, isFlatInSpace);
    const own = await this.subjectOf(layer);
    // Stored work may turn shells off where there are none, which the flag bar then need not show.
    const shells = own.hasLowerParts ? {} : { shells: false };
    const subject: ViewSubject = {
      ...own,
      isFirstLayer: !first,
      mayBePlot: !first || isPlot(first.subject, first.view),
      isSceneSpatial:
        meshes.some(({ dimension }) => dimension === 3) || (displacement !== undefined && leavesThePlane(displacement)),
      isFlatInSpace,
      opening: {
        ...opening,
        ...shells,
        ...(given.deformation || given.streamlines ? { velocity: false } : {}),
        ...given,
      },
    };
    const view = effectiveView(subject, chosen);
    if (view.categories && !Number.isInteger(frame)) throw new Unblendable("categories have no values in between");
    return {
      entry,
      frame,
      whole,
      mesh,
      field,
      lowerParts,
      subject,
      view: { ...view, hidden: hiddenDomains(view, subject) },
    };
  }

  private async subjectOf(layer: SelectedLayer): Promise<ViewSubject> {
    const { catalogue } = this;
    const { entry, frame, whole, mesh, field, spacetime } = layer;
    const requested = requestedBy(layer);
    const unprojected = requested.projection
      ? await this.fields.select(entry, { ...requested, projection: "" }, frame)
      : layer;
    const marks = marksOf(entry);
    const others = otherEntries(catalogue, entry);
    const fieldFiles = others.filter(({ file, document }) => file && document.kind === "field");
    const parts = (await entry.document.lowerParts?.(Math.floor(frame), undefined)) ?? [];
    const domains = [whole, ...parts.map((part) => part.mesh)].flatMap((each) =>
      each.domains.map(({ name, dimension }) => ({ name, dimension, isRegion: dimension === each.mapDimension })),
    );
    return {
      ...plainSubject(mesh, field),
      ...(spacetime && { ordinate: spacetime.ordinate, coordinates: `${whole.abscissa?.[0] ?? "x"}y` }),
      isContinuous: spacetime !== undefined || (unprojected.field?.space.continuous ?? true),
      ...(requested.colourBy && { hasLabels: plainSubject(mesh, layer.labelled).hasLabels }),
      item: entry.id,
      isMesh: entry.document.kind === "mesh",
      isBranch: entry.document.kind === "branch",
      marks,
      hasLowerParts: parts.length > 0,
      hasParticles: requested.overlay !== "" || (await this.hasParticles(entry)),
      domains: [...new Map(domains.map((domain) => [domain.name, domain])).values()],
      terrains: [...marks.filter((mark) => mark !== requested.mark), ...fieldFiles.map(({ name }) => name)],
      displacements: displacementsFor(catalogue, entry),
      files: [entry, ...others].map((each) => referenceTo(catalogue, each)),
    };
  }

  /** Only results are searched, since their fields need no decoding. For a file, `-overlay` must name the particles. */
  private async hasParticles({ document, file }: CatalogueEntry): Promise<boolean> {
    if (file || document.kind === "mesh") return false;
    const fields = await Promise.all(document.marks.map((mark) => fieldOf(document, 0, mark)));
    return fields.some(({ space }) => space.mesh.mapDimension === 0);
  }
}
