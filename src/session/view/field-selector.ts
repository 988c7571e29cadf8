import { filterField } from "../../core/analysis/field-filter.ts";
import { qualityField } from "../../core/analysis/quality.ts";
import { InputError } from "../../core/base/errors.ts";
import { finiteRangeOf } from "../../core/base/finite-range.ts";
import { BoundedCache } from "../../core/base/memo.ts";
import { Task } from "../../core/base/task.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import { MEGABYTE } from "../../core/formats/bytes/source.ts";
import { type BranchDocument, type FieldDocument, fieldOf } from "../../core/formats/document.ts";
import { deriveField } from "../../core/language/derive.ts";
import { loadsOf } from "../../core/language/outline.ts";
import { addMultiple } from "../../core/linalg/dense-vector.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import { submesh } from "../../core/mesh/submesh.ts";
import type { View } from "../../core/scene/view.ts";
import type { Catalogue, CatalogueEntry } from "../catalogue.ts";
import { findLoadedFile } from "../files/file-resolution.ts";
import { fileId } from "../files/user-file.ts";

const CACHE_BYTES = 48 * MEGABYTE;

/** The options that decide which field is drawn, in the order in which they apply. */
export type FieldSelection = Pick<View, "mark" | "formula" | "average" | "domain" | "projection" | "quality">;

export interface SelectedField {
  /** Before any restriction to a domain. */
  readonly whole: Mesh;
  readonly mesh: Mesh;
  readonly field?: LagrangeField;
}

export function selectionKey(
  { id, version }: CatalogueEntry,
  { mark, formula, average, domain, projection, quality }: FieldSelection,
): string {
  return JSON.stringify([id, version, mark, formula, average, domain, projection, quality]);
}

export function frameCount({ document }: CatalogueEntry): number {
  return document.kind === "branch" ? document.values.length : 1;
}

/** A task that lets its thread answer other requests while it runs. */
export function yieldingTask(): Task {
  return new Task(() => {});
}

/** Finds the field that a view selects. Equal requests return the same object, so the caches keyed on it stay valid. */
export class FieldSelector {
  private readonly cache = new BoundedCache<string, LagrangeField>(
    CACHE_BYTES,
    ({ values }) => values.byteLength + 50_000,
  );

  constructor(private readonly catalogue: Catalogue) {}

  async select(entry: CatalogueEntry, selection: FieldSelection, frame: number): Promise<SelectedField> {
    const { document } = entry;
    const { domain, quality, average } = selection;
    if (document.kind === "mesh") {
      const mesh = domain ? submesh(document.mesh, domain) : document.mesh;
      return { whole: document.mesh, mesh, field: quality && mesh.mapDimension > 1 ? qualityField(mesh) : undefined };
    }
    const base =
      average && document.kind === "branch"
        ? await this.averaged(entry, document, selection)
        : await this.fieldAt(entry, document, selection, frame);
    const field = filterField(base, selection);
    return { whole: base.space.mesh, mesh: field.space.mesh, field };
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

  private fieldAt(
    entry: CatalogueEntry,
    document: FieldDocument | BranchDocument,
    { mark, formula }: FieldSelection,
    frame: number,
  ): Promise<LagrangeField> {
    const stored = (name: string): Promise<LagrangeField> =>
      this.cached([entry.id, entry.version, frame, name], async () => {
        const field = await fieldOf(document, frame, name);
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
    return this.cached([entry.id, versions, frame, "=", formula], () =>
      deriveField(formula, { marks: document.marks, field: stored, parameter }, host),
    );
  }

  /** The average over a branch, by the trapezoidal rule; the plain mean if the parameter never changes. */
  private averaged(entry: CatalogueEntry, branch: BranchDocument, selection: FieldSelection): Promise<LagrangeField> {
    const values = [...branch.values];
    return this.cached(
      [entry.id, entry.version, "average", values.length, selection.mark, selection.formula],
      async () => {
        const { min, max } = finiteRangeOf(values);
        const gap = (at: number): number => Math.abs(values[at + 1] - values[at]) || 0;
        const weights = values.map((_, at) => (min < max ? gap(at - 1) + gap(at) : 1));
        const total = weights.reduce((a, b) => a + b, 0);
        const first = await this.fieldAt(entry, branch, selection, 0);
        const mean = new Float64Array(first.values.length);
        const task = yieldingTask();
        for (const [frame, weight] of weights.entries()) {
          const field = await this.fieldAt(entry, branch, selection, frame);
          if (field.space !== first.space)
            throw new InputError(
              "This branch cannot be averaged, because its mesh or space changes from frame to frame.",
            );
          addMultiple(mean, field.values, weight / total);
          await task.checkpoint(0);
        }
        return { ...first, values: mean };
      },
    );
  }
}
