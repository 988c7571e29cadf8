import { InputError } from "../core/base/errors.ts";
import { type Document, fieldOf } from "../core/formats/document.ts";
import type { Recipe } from "../core/formats/recipe.ts";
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

export async function summarise(document: Document): Promise<string> {
  if (document.kind === "mesh") return summaryOf(document.mesh);
  const field = await fieldOf(document, 0, document.openingMark ?? document.marks[0]);
  return summaryOf(field.space.mesh, field);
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
      parameter: document.kind === "branch" ? document.parameter : undefined,
      values: document.kind === "branch" ? document.values : [],
    };
    this.emit({ type: "item", item });
  }

  notify(notice: Notice): void {
    this.emit({ type: "notice", notice });
  }
}
