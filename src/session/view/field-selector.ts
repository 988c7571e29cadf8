import { filterField } from "../../core/analysis/field-filter.ts";
import { qualityField } from "../../core/analysis/quality.ts";
import { InputError } from "../../core/base/errors.ts";
import { finiteRangeOf } from "../../core/base/finite-range.ts";
import { BoundedCache } from "../../core/base/memo.ts";
import { Task } from "../../core/base/task.ts";
import { quote } from "../../core/base/wording.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import { MEGABYTE } from "../../core/formats/bytes/source.ts";
import { ignoringInputErrors } from "../../core/formats/companions.ts";
import { type BranchDocument, type FieldDocument, fieldOf, type MeshPart } from "../../core/formats/document.ts";
import { deriveField } from "../../core/language/derive.ts";
import { loadsOf } from "../../core/language/outline.ts";
import { addMultiple } from "../../core/linalg/dense-vector.ts";
import { lookUpDomain } from "../../core/mesh/domains.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import { submesh } from "../../core/mesh/submesh.ts";
import type { View } from "../../core/scene/view.ts";
import type { Catalogue, CatalogueEntry } from "../catalogue.ts";
import { findLoadedFile } from "../files/file-resolution.ts";
import { fileId } from "../files/user-file.ts";

export const CACHE_BYTES = 48 * MEGABYTE;
/** So many of the latest fields stay however large they are, since one picture may need them all. */
const MIN_CACHED_FIELDS = 6;
const MAX_BLENDS = 8;

interface Blend {
  readonly frame: number;
  readonly before: LagrangeField;
  readonly field: LagrangeField;
}

/** The options that decide which field is drawn, in the order in which they apply. */
export type FieldSelection = Pick<
  View,
  "mark" | "formula" | "average" | "domain" | "projection" | "quality" | "shells"
>;

export interface SelectedField {
  /** Before any restriction to a domain. */
  readonly whole: Mesh;
  readonly mesh: Mesh;
  readonly field?: LagrangeField;
  /** The shells and beams of the same file, with the same field where they have it. */
  readonly lowerParts: readonly MeshPart[];
}

export interface FieldSource {
  readonly entry: CatalogueEntry;
  readonly selection: FieldSelection;
}

/** Two frames on different meshes or spaces have no blend, nor have labels. */
export class Unblendable extends InputError {
  constructor(reason: string) {
    super(`Not blended: ${reason}`);
  }
}

export function selectionKey(
  { id, version }: CatalogueEntry,
  { mark, formula, average, domain, projection, quality, shells }: FieldSelection,
): string {
  return JSON.stringify([id, version, mark, formula, average, domain, projection, quality, shells]);
}

export function frameCount({ document }: CatalogueEntry): number {
  return document.kind === "branch" ? document.values.length : 1;
}

/** How much of `CACHE_BYTES` a field takes. */
export function cachedBytesOf({ values }: Pick<LagrangeField, "values">): number {
  return Math.min(values.byteLength + 50_000, CACHE_BYTES / MIN_CACHED_FIELDS);
}

/** A task that lets its thread answer other requests while it runs. */
export function yieldingTask(): Task {
  return new Task(() => {});
}

/** The average over a branch, by the trapezoidal rule; the plain mean if the parameter never changes. */
async function averageOver(
  values: readonly number[],
  fieldAt: (frame: number) => Promise<LagrangeField>,
): Promise<LagrangeField> {
  const { min, max } = finiteRangeOf(values);
  const gap = (at: number): number => Math.abs(values[at + 1] - values[at]) || 0;
  const weights = values.map((_, at) => (min < max ? gap(at - 1) + gap(at) : 1));
  const total = weights.reduce((a, b) => a + b, 0);
  const first = await fieldAt(0);
  const mean = new Float64Array(first.values.length);
  const task = yieldingTask();
  for (const [frame, weight] of weights.entries()) {
    const field = await fieldAt(frame);
    if (field.space !== first.space)
      throw new InputError("This branch cannot be averaged, because its mesh or space changes from frame to frame.");
    addMultiple(mean, field.values, weight / total);
    await task.checkpoint(0);
  }
  return { ...first, values: mean };
}

/** Finds the field that a view selects. Equal requests return the same object, so the caches keyed on it stay valid. */
export class FieldSelector {
  private readonly cache = new BoundedCache<string, LagrangeField>(CACHE_BYTES, cachedBytesOf);
  private readonly blends = new BoundedCache<string, Blend>(MAX_BLENDS);

  constructor(private readonly catalogue: Catalogue) {}

  /** A frame that is not whole gives a linear blend of the two around it. */
  async select(entry: CatalogueEntry, selection: FieldSelection, frame: number): Promise<SelectedField> {
    const { document } = entry;
    const { domain, quality, shells } = selection;
    const lowerMeshes = (shells && (await document.lowerParts?.(Math.floor(frame), undefined))) || [];
    const parts: MeshPart[] = [];
    if (document.kind === "mesh") parts.push({ mesh: document.mesh }, ...lowerMeshes);
    else {
      const main = await this.fieldOnPart(entry, document, selection, frame, 0);
      parts.push({ mesh: main.space.mesh, field: main });
      for (const [index, { mesh }] of lowerMeshes.entries()) {
        const field = await ignoringInputErrors(() => this.fieldOnPart(entry, document, selection, frame, index + 1));
        parts.push({ mesh, field });
      }
    }
    const filtered = ({ mesh: whole, field: base }: MeshPart): MeshPart => {
      const field = base && filterField(base, selection);
      const mesh = field?.space.mesh ?? (domain ? submesh(whole, domain) : whole);
      return { mesh, field: document.kind === "mesh" && quality && mesh.mapDimension > 1 ? qualityField(mesh) : field };
    };
    const owners = domain ? parts.filter(({ mesh }) => lookUpDomain(mesh, domain)) : parts;
    // Without an owner, the main mesh says which domains it has.
    const [first, ...lowerParts] = (owners.length > 0 ? owners : [parts[0]])
      .slice(0, domain === "boundary" ? 1 : undefined)
      .map(filtered);
    return { whole: parts[0].mesh, ...first, lowerParts };
  }

  /** The open file that a formula or a flag names. */
  entryNamed(name: string, referrer: CatalogueEntry): CatalogueEntry {
    return this.catalogue.get(fileId(findLoadedFile(this.catalogue.files, name, referrer.file?.path ?? "")));
  }

  private async cached(key: readonly unknown[], build: () => Promise<LagrangeField>): Promise<LagrangeField> {
    const text = JSON.stringify(key);
    const field = this.cache.get(text) ?? (await build());
    return this.cache.getOrCreate(text, () => field);
  }

  /** Part 0 is the main mesh, and the others are its `lowerParts`. */
  private async fieldOnPart(
    entry: CatalogueEntry,
    document: FieldDocument | BranchDocument,
    selection: FieldSelection,
    frame: number,
    part: number,
  ): Promise<LagrangeField> {
    const at = (index: number): Promise<LagrangeField> => this.fieldAt(entry, document, selection, index, part);
    const key = [selectionKey(entry, { ...selection, domain: "", projection: "" }), part];
    if (selection.average && document.kind === "branch") {
      const values = [...document.values];
      return this.cached([key, "average", values.length], () => averageOver(values, at));
    }
    if (Number.isInteger(frame)) return at(frame);
    const [before, after] = [await at(Math.floor(frame)), await at(Math.ceil(frame))];
    if (before.space !== after.space) throw new Unblendable("the mesh changes from frame to frame");
    // Only the last blend of each field is kept, so that blends do not push frames out of the cache.
    const known = this.blends.get(String(key));
    if (known?.frame === frame && known.before === before) return known.field;
    const values = before.values.map((value, dof) => value + (frame % 1) * (after.values[dof] - value));
    return this.blends.set(String(key), { frame, before, field: { ...before, values } }).field;
  }

  private fieldAt(
    entry: CatalogueEntry,
    document: FieldDocument | BranchDocument,
    { mark, formula }: FieldSelection,
    frame: number,
    part: number,
  ): Promise<LagrangeField> {
    const stored = (name: string): Promise<LagrangeField> =>
      this.cached([entry.id, entry.version, frame, part, name], async () => {
        const field =
          part === 0
            ? await fieldOf(document, frame, name)
            : (await document.lowerParts?.(frame, name))?.[part - 1].field;
        if (!field) throw new InputError(`${quote(name)} has no values on these cells.`);
        return { ...field, name: field.name || entry.name.replace(/\.m?field(\.gz)?$/i, "") };
      });
    if (formula.trim() === "") return stored(mark || document.openingMark || document.marks[0]);
    const parameter =
      document.kind === "branch" ? { name: document.parameter, value: document.values[frame] } : undefined;
    const load = async (name: string): Promise<CatalogueEntry["document"]> => this.entryNamed(name, entry).document;
    const host = { task: new Task(), settings: {}, load, frame: parameter && frame };
    const { names, hasComputedName } = loadsOf(formula, "Formula");
    const usesOtherFiles = names.length > 0 || hasComputedName;
    const versions = usesOtherFiles
      ? [...this.catalogue.entries.values()].map(({ version }) => version)
      : entry.version;
    return this.cached([entry.id, versions, frame, part, "=", formula], () =>
      deriveField(formula, { marks: document.marks, field: stored, parameter }, host),
    );
  }
}
