import { serializeError } from "../../core/base/errors.ts";
import { baseName, type Document, isCopyOf, MissingMesh, meshFileName } from "../../core/formats/document.ts";
import { type Catalogue, type CatalogueEntry, summarise } from "../catalogue.ts";
import { findMeshFile } from "./file-resolution.ts";
import type { UserFile } from "./user-file.ts";

function meshNamesOf({ document }: CatalogueEntry): string[] {
  return document.kind === "mesh" ? [] : [...document.meshNames];
}

/** Puts the open fields on the open meshes that they name, and offers other meshes where that fails. */
export class MeshBindings {
  private readonly boundTo = new WeakMap<CatalogueEntry, readonly (CatalogueEntry | undefined)[]>();
  private readonly mismatched = new WeakSet<CatalogueEntry>();

  constructor(private readonly catalogue: Catalogue) {}

  meshNamed(name: string, referrer: UserFile): CatalogueEntry | undefined {
    const meshEntries = this.meshEntries();
    const files = meshEntries.map((entry) => entry.file as UserFile);
    const file = findMeshFile([referrer, ...files], name, referrer.path);
    return meshEntries.find((entry) => entry.file === file);
  }

  /** The user's choice of a mesh for the name that a file is waiting for. */
  async choose(entry: CatalogueEntry, mesh: CatalogueEntry): Promise<void> {
    const name = this.unresolvedName(entry);
    if (name === undefined || !entry.file || !mesh.file) return;
    entry.file.chosenMeshes = new Map([...(entry.file.chosenMeshes ?? []), [name, mesh.file.path]]);
    this.catalogue.emit({ type: "meshChosen", file: entry.file });
    await this.refresh();
  }

  /** Builds a file's first field on its mesh, if that is open, to check that they match. */
  async bind(entry: CatalogueEntry): Promise<void> {
    const meshes = this.meshesOf(entry);
    this.boundTo.set(entry, meshes);
    this.mismatched.delete(entry);
    try {
      entry.summary = await summarise(entry.document);
      this.reportCopies(entry, meshes);
    } catch (error) {
      entry.summary = error instanceof MissingMesh ? "" : "does not fit its mesh";
      if (!(error instanceof MissingMesh)) {
        this.mismatched.add(entry);
        this.catalogue.notify({ level: "error", ...serializeError(error, entry.file?.path) });
      }
    }
    this.announce(entry);
  }

  /** After a mesh has been opened or closed: binds again the fields whose meshes have changed. */
  async refresh(): Promise<void> {
    for (const entry of [...this.catalogue.entries.values()].filter(({ file }) => file)) {
      const meshes = this.meshesOf(entry);
      const before = this.boundTo.get(entry) ?? [];
      if (before.length !== meshes.length || before.some((mesh, at) => mesh !== meshes[at])) {
        entry.version = this.catalogue.nextVersion();
        await this.bind(entry);
      } else if (this.unresolvedName(entry) !== undefined) this.announce(entry);
    }
  }

  /** Announces an entry, with the meshes that it lacks and the open ones that are compatible with its values. */
  announce(entry: CatalogueEntry): void {
    const { document } = entry;
    const meshes = this.meshesOf(entry);
    entry.missing = meshNamesOf(entry).flatMap((name, at) => (meshes[at] ? [] : [baseName(meshFileName(name))]));
    const name = this.unresolvedName(entry);
    const fits = ({ mesh }: Document): boolean =>
      name !== undefined && mesh !== undefined && document.kind !== "mesh" && document.fits?.(name, mesh) === true;
    entry.compatibleMeshes = this.meshEntries().flatMap(({ id, name: label, document: other }) =>
      fits(other) ? [{ id, name: label }] : [],
    );
    this.catalogue.announce(entry);
  }

  private meshEntries(): CatalogueEntry[] {
    return [...this.catalogue.entries.values()].filter(({ file, document }) => file && document.mesh);
  }

  private meshesOf(entry: CatalogueEntry): (CatalogueEntry | undefined)[] {
    return meshNamesOf(entry).map((name) => entry.file && this.meshNamed(name, entry.file));
  }

  /** The first mesh name for which no mesh is open, or the first of all if the values do not match their mesh. */
  private unresolvedName(entry: CatalogueEntry): string | undefined {
    const meshes = this.meshesOf(entry);
    return meshNamesOf(entry).find((_, at) => this.mismatched.has(entry) || !meshes[at]);
  }

  private reportCopies(entry: CatalogueEntry, meshes: readonly (CatalogueEntry | undefined)[]): void {
    for (const [at, name] of meshNamesOf(entry).entries()) {
      const path = meshes[at]?.file?.path;
      if (path === undefined || !isCopyOf(path, name) || entry.file?.chosenMeshes?.has(name)) continue;
      const message = `${meshFileName(name)} is not open, so ${baseName(path)} is taken for it.`;
      this.catalogue.notify({ level: "info", file: entry.file?.path, message });
    }
  }
}
