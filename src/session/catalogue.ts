import { InputError } from "../core/base/errors.ts";
import type { LagrangeField } from "../core/field/field.ts";
import { type Document, fieldOf } from "../core/formats/document.ts";
import { domainSize } from "../core/formats/domain-size.ts";
import type { Recipe } from "../core/formats/recipe.ts";
import { namedDomains } from "../core/mesh/domains.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import type { BasisMarks } from "../core/scene/basis/dots.ts";
import { summaryOf } from "../core/scene/subject.ts";
import type { View } from "../core/scene/view.ts";
import type { Notice, SessionEvent } from "./events.ts";
import type { UserFile } from "./files/user-file.ts";
import type { Item } from "./item.ts";

/** An open file or result, with its data. Its `Item` is the description without them. */
export interface CatalogueEntry {
  readonly id: string;
  readonly name: string;
  readonly document: Document;
  readonly file?: UserFile;
  readonly recipe?: Recipe;
  /** The opening view that a problem's `show` asks for, by mark. The first mark listed opens first. */
  hints?: ReadonlyMap<string, Partial<View>>;
  readonly basisMarks?: BasisMarks;
  version: number;
  progress?: number;
  summary: string;
  missing: string[];
  compatibleMeshes?: Item["compatibleMeshes"];
}

const knownDomains = new WeakMap<Document, Item["domains"]>();

/** Of the domains with one name, such as a skin's on the solid and on its shells, the largest stands for all. */
async function listDomains(document: Document, mesh: Mesh): Promise<Item["domains"]> {
  const parts = (await document.lowerParts?.(0, undefined)) ?? [];
  const byName = new Map<string, Item["domains"][number]>();
  for (const domain of [mesh, ...parts.map((part) => part.mesh)].flatMap(namedDomains)) {
    const { name, dimension } = domain;
    const size = domainSize(domain);
    const known = byName.get(name);
    if (!known || (dimension - known.dimension || size - known.size) > 0) byName.set(name, { name, dimension, size });
  }
  return [...byName.values()];
}

async function firstContent(document: Document): Promise<{ mesh: Mesh; field?: LagrangeField }> {
  if (document.kind === "mesh") return document;
  const field = await fieldOf(document, 0, document.openingMark ?? document.marks[0]);
  return { mesh: field.space.mesh, field };
}

/** Finds a document's mesh, whose domains are announced with it from then on, and describes it in a few words. */
export async function summarise(document: Document): Promise<string> {
  try {
    const { mesh, field } = await firstContent(document);
    knownDomains.set(document, await listDomains(document, mesh));
    return summaryOf(mesh, field);
  } catch (error) {
    knownDomains.delete(document);
    throw error;
  }
}

/** Everything that is open. It emits an event for each change. */
export class Catalogue {
  readonly entries = new Map<string, CatalogueEntry>();
  private versions = 0;

  constructor(readonly emit: (event: SessionEvent) => void) {}

  get(id: string): CatalogueEntry {
    const entry = this.entries.get(id);
    if (!entry) throw new InputError("This is no longer open.");
    return entry;
  }

  add(parts: Omit<CatalogueEntry, "version" | "summary" | "missing">): CatalogueEntry {
    const entry = { ...parts, version: this.nextVersion(), summary: "", missing: [] };
    this.entries.delete(entry.id);
    this.entries.set(entry.id, entry);
    if (entry.file) this.emit({ type: "fileOpened", file: entry.file });
    return entry;
  }

  /** In the order in which they were opened. */
  get files(): UserFile[] {
    return [...this.entries.values()].flatMap(({ file }) => file ?? []);
  }

  nextVersion(): number {
    return ++this.versions;
  }

  remove(id: string): void {
    this.entries.delete(id);
    this.emit({ type: "closed", id });
  }

  /** Emits the entry's present description, unless it has been closed or replaced. */
  announce(entry: CatalogueEntry): void {
    if (this.entries.get(entry.id) !== entry) return;
    const { id, name, document, version, progress, summary, missing, compatibleMeshes, recipe, file } = entry;
    const item: Item = {
      id,
      name,
      kind: document.kind,
      version,
      progress,
      summary,
      missing,
      compatibleMeshes,
      recipe,
      isResult: !file,
      marks: document.kind === "mesh" ? [] : document.marks,
      fields:
        document.kind === "mesh" ? [] : document.marks.map((mark) => ({ mark, valued: document.valuedOf?.(mark) })),
      domains: knownDomains.get(document) ?? [],
      parameter: document.kind === "branch" ? document.parameter : undefined,
      values: document.kind === "branch" ? document.values : [],
    };
    this.emit({ type: "item", item });
  }

  notify(notice: Notice): void {
    this.emit({ type: "notice", notice });
  }
}
