import { serializeError } from "../../core/base/errors.ts";
import { Cancelled, Task } from "../../core/base/task.ts";
import { counted } from "../../core/base/wording.ts";
import { blobSource } from "../../core/formats/bytes/source.ts";
import { type BranchDocument, frameIndices } from "../../core/formats/document.ts";
import { baseName, suffixOf } from "../../core/formats/paths.ts";
import { leadingText, type Recipe, recipeIn } from "../../core/formats/recipe.ts";
import type { Catalogue, CatalogueEntry } from "../catalogue.ts";
import type { Item } from "../item.ts";
import { expandArchive } from "./archives.ts";
import { FileGroups, separateFrames } from "./file-groups.ts";
import { openUserFile } from "./file-resolution.ts";
import { MeshBindings } from "./mesh-bindings.ts";
import { fileId, type IncomingFile, partsOf, type UserFile } from "./user-file.ts";

const ANNOUNCE_INTERVAL_MILLISECONDS = 50;

function placeholder(file: UserFile, progress: number): Item {
  return {
    id: fileId(file),
    name: baseName(file.path),
    version: 0,
    progress,
    summary: "",
    marks: [],
    fields: [],
    domains: [],
    missing: [],
    values: [],
    isResult: false,
  };
}

/** Reads the user's files into the catalogue. A file that fails leaves what was open as it was. */
export class OpenFiles {
  private readonly tasks = new Map<string, Task>();
  private readonly groups = new FileGroups();
  private readonly bindings: MeshBindings;
  private readonly branchReads = new Set<Promise<void>>();

  constructor(private readonly catalogue: Catalogue) {
    this.bindings = new MeshBindings(catalogue);
  }

  /** Replaces each zip archive by its files. */
  async expandArchives(files: readonly IncomingFile[]): Promise<IncomingFile[]> {
    const all: IncomingFile[][] = [];
    for (const file of files) {
      try {
        all.push(await expandArchive(file));
      } catch (error) {
        this.catalogue.notify({ level: "error", ...serializeError(error, file.path) });
      }
    }
    return all.flat();
  }

  /** Resolves with the ids of the items that opened, as soon as each branch has its first frame. */
  async open(incoming: readonly UserFile[]): Promise<string[]> {
    return this.readAll(await this.groups.add(incoming, (path) => this.catalogue.entries.has(fileId({ path }))));
  }

  /** Resolves when every branch has all its frames. */
  async finishReading(): Promise<void> {
    await Promise.all(this.branchReads);
  }

  cancel(id: string): void {
    this.tasks.get(id)?.cancel();
  }

  async close(id: string): Promise<void> {
    const { file, document } = this.catalogue.entries.get(id) ?? {};
    this.cancel(id);
    this.catalogue.remove(id);
    if (file) this.groups.remove(file, this.catalogue.files);
    if (document?.mesh) await this.bindings.refresh();
  }

  chooseMesh(id: string, meshId: string): Promise<void> {
    return this.bindings.choose(this.catalogue.get(id), this.catalogue.get(meshId));
  }

  private async readAll(files: readonly UserFile[]): Promise<string[]> {
    const tasks = files.map((file) => this.begin(file));
    const opened: string[] = [];
    // Meshes go first, so that no field has to wait for one that came with it.
    const isMesh = (index: number): number => Number(suffixOf(files[index].path) === ".geo");
    for (const index of [...files.keys()].sort((a, b) => isMesh(b) - isMesh(a))) {
      opened.push(...(await this.read(files[index], tasks[index])));
    }
    return opened;
  }

  private begin(file: UserFile): Task {
    this.cancel(fileId(file));
    const showProgress = (progress: number): void => {
      const entry = this.catalogue.entries.get(fileId(file));
      if (entry) this.catalogue.announce(Object.assign(entry, { progress }));
      else this.catalogue.emit({ type: "item", item: placeholder(file, progress) });
    };
    const task = new Task(showProgress);
    this.tasks.set(fileId(file), task);
    showProgress(0);
    return task;
  }

  private end(file: UserFile, task: Task): void {
    const id = fileId(file);
    if (this.tasks.get(id) !== task) return;
    this.tasks.delete(id);
    const entry = this.catalogue.entries.get(id);
    if (entry) this.catalogue.announce(Object.assign(entry, { progress: undefined }));
    else this.catalogue.remove(id);
  }

  private async read(file: UserFile, task: Task): Promise<string[]> {
    const { catalogue, bindings } = this;
    const id = fileId(file);
    try {
      await task.checkpoint(0);
      file.chosenMeshes = catalogue.entries.get(id)?.file?.chosenMeshes ?? file.chosenMeshes;
      const document = await openUserFile(file, task, async (name) => bindings.meshNamed(name, file)?.document);
      // Numbered files without values are meshes of their own.
      if (file.frames && document.kind === "mesh") {
        this.end(file, task);
        return await this.readAll(separateFrames(file));
      }
      const recipe = await this.recipeOf(file);
      await task.checkpoint(0);
      const entry = catalogue.add({ id, name: baseName(file.path), document, file, recipe, progress: 0 });
      await bindings.bind(entry);
      this.closeSeparateParts(file);
      if (document.mesh) await bindings.refresh();
      if (document.kind === "branch") this.branchReads.add(this.readRest(entry, document, task));
      else {
        this.reportWarnings(entry);
        this.end(file, task);
      }
      return [id];
    } catch (error) {
      if (!(error instanceof Cancelled)) catalogue.notify({ level: "error", ...serializeError(error, file.path) });
      this.end(file, task);
      return [];
    }
  }

  /** Closes the parts of a file that had been opened by themselves before it came. */
  private closeSeparateParts(file: UserFile): void {
    const paths = new Set(partsOf(file).map(({ path }) => path));
    for (const { id, file: other } of [...this.catalogue.entries.values()]) {
      const isPart = other && other !== file && (other.frames ?? [other]).every(({ path }) => paths.has(path));
      if (isPart && !this.tasks.has(id)) this.catalogue.remove(id);
    }
  }

  private reportWarnings({ document, file }: CatalogueEntry): void {
    for (const message of document.warnings ?? []) {
      const level = message === document.lowerPartsWarning ? "info" : "warning";
      this.catalogue.notify({ level, file: file?.path, message });
    }
  }

  private async recipeOf({ blob, path }: UserFile): Promise<Recipe | undefined> {
    try {
      return recipeIn(await leadingText(blobSource(blob)));
    } catch (error) {
      this.catalogue.notify({ level: "warning", ...serializeError(error, path) });
      return undefined;
    }
  }

  /** A pipe may pause after any frame, so announcements are throttled in a way that never skips the last one. */
  private async followFrames(entry: CatalogueEntry, branch: BranchDocument, task: Task): Promise<void> {
    let isScheduled = false;
    for await (const _ of frameIndices(branch, task)) {
      if (isScheduled) continue;
      isScheduled = true;
      setTimeout(() => {
        isScheduled = false;
        this.bindings.announce(entry);
      }, ANNOUNCE_INTERVAL_MILLISECONDS);
    }
  }

  private async readRest(entry: CatalogueEntry, branch: BranchDocument, task: Task): Promise<void> {
    const file = entry.file as UserFile;
    const playableFrames = (): string => `Its first ${counted(branch.values.length, "frame")} can be played.`;
    try {
      await (file.stream ? this.followFrames(entry, branch, task) : branch.readRest(task));
      this.reportWarnings(entry);
    } catch (error) {
      const fault = serializeError(error, file.path);
      if (!(error instanceof Cancelled))
        this.catalogue.notify({ level: "error", ...fault, message: `${fault.message} ${playableFrames()}` });
      else if (this.tasks.get(entry.id) === task && this.catalogue.entries.has(entry.id)) {
        this.catalogue.notify({
          level: "info",
          file: file.path,
          message: `Reading was cancelled. ${playableFrames()}`,
        });
      }
    }
    this.bindings.announce(entry);
    this.end(file, task);
  }
}
