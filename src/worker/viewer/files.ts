import { faultOf } from "../../core/base/errors.ts";
import { Cancelled, Task } from "../../core/base/task.ts";
import { counted } from "../../core/base/wording.ts";
import { blobSource } from "../../core/formats/bytes/source.ts";
import { baseName, type Document, MissingMesh, meshFileName } from "../../core/formats/document.ts";
import { leadingText, type Recipe, recipeIn } from "../../core/formats/problem.ts";
import type { Item, UserFile } from "../protocol.ts";
import { findMeshFile, openUserFile } from "../shelf.ts";
import { type Catalogue, type Entry, summarise } from "./catalogue.ts";

export function fileId({ path }: Pick<UserFile, "path">): string {
  return `file:${path}`;
}

function placeholder(file: UserFile, progress: number): Item {
  return {
    id: fileId(file),
    name: baseName(file.path),
    version: 0,
    progress,
    summary: "",
    marks: [],
    missing: [],
    values: [],
    isResult: false,
  };
}

function meshNamesOf({ document }: Entry): string[] {
  return document.kind === "mesh" ? [] : [...document.meshNames];
}

/** Reads the user's files into the catalogue. A file that fails leaves what was open as it was. */
export class Files {
  private readonly tasks = new Map<string, Task>();
  private readonly boundTo = new WeakMap<Entry, readonly (Document | undefined)[]>();

  constructor(private readonly catalogue: Catalogue) {}

  /** Resolves with the ids of the files that opened, as soon as each branch has its first frame. */
  async open(files: readonly UserFile[]): Promise<string[]> {
    const tasks = files.map((file) => this.begin(file));
    const opened: string[] = [];
    // Meshes go first, so that no field has to wait for one that came with it.
    const isMesh = (index: number): number => Number(/\.geo(\.gz)?$/i.test(files[index].path));
    for (const index of [...files.keys()].sort((a, b) => isMesh(b) - isMesh(a))) {
      if (await this.read(files[index], tasks[index])) opened.push(fileId(files[index]));
    }
    return opened;
  }

  cancel(id: string): void {
    this.tasks.get(id)?.cancel();
  }

  async close(id: string): Promise<void> {
    this.cancel(id);
    const wasMesh = this.catalogue.entries.get(id)?.document.kind === "mesh";
    this.catalogue.remove(id);
    if (wasMesh) await this.rebindAll();
  }

  private begin(file: UserFile): Task {
    this.cancel(fileId(file));
    const show = (progress: number): void => {
      const entry = this.catalogue.entries.get(fileId(file));
      if (entry) this.catalogue.announce(Object.assign(entry, { progress }));
      else this.catalogue.emit({ type: "item", item: placeholder(file, progress) });
    };
    const task = new Task(show);
    this.tasks.set(fileId(file), task);
    show(0);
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

  private meshNamed(name: string, referrer: string): Document | undefined {
    const meshes = [...this.catalogue.entries.values()].filter(({ document }) => document.kind === "mesh");
    const file = findMeshFile(
      meshes.flatMap((entry) => entry.file ?? []),
      name,
      referrer,
    );
    return meshes.find((entry) => entry.file && entry.file === file)?.document;
  }

  private async read(file: UserFile, task: Task): Promise<boolean> {
    const { catalogue } = this;
    try {
      await task.checkpoint(0);
      const document = await openUserFile(file, task, async (name) => this.meshNamed(name, file.path));
      const recipe = await this.recipeOf(file);
      await task.checkpoint(0);
      const entry = catalogue.add({ id: fileId(file), name: baseName(file.path), document, file, recipe, progress: 0 });
      await this.bind(entry);
      if (document.kind === "mesh") await this.rebindAll();
      if (document.kind === "branch") void this.readRest(entry, document, task);
      else this.end(file, task);
      return true;
    } catch (error) {
      if (!(error instanceof Cancelled)) catalogue.notify({ level: "error", ...faultOf(error, file.path) });
      this.end(file, task);
      return false;
    }
  }

  private async recipeOf({ blob, path }: UserFile): Promise<Recipe | undefined> {
    try {
      return recipeIn(await leadingText(blobSource(blob)));
    } catch (error) {
      this.catalogue.notify({ level: "warning", ...faultOf(error, path) });
      return undefined;
    }
  }

  private async readRest(entry: Entry, branch: Document & { kind: "branch" }, task: Task): Promise<void> {
    const file = entry.file as UserFile;
    const kept = (): string => `Its first ${counted(branch.values.length, "frame")} can be played.`;
    try {
      await branch.readRest(task);
      for (const message of branch.warnings) this.catalogue.notify({ level: "warning", file: file.path, message });
    } catch (error) {
      const fault = faultOf(error, file.path);
      if (!(error instanceof Cancelled))
        this.catalogue.notify({ level: "error", ...fault, message: `${fault.message} ${kept()}` });
      else if (this.tasks.get(entry.id) === task && this.catalogue.entries.has(entry.id)) {
        this.catalogue.notify({ level: "info", file: file.path, message: `Reading was cancelled. ${kept()}` });
      }
    }
    entry.missing = this.missingMeshes(entry);
    this.end(file, task);
  }

  private meshesOf(entry: Entry): (Document | undefined)[] {
    return meshNamesOf(entry).map((name) => this.meshNamed(name, entry.file?.path ?? ""));
  }

  private missingMeshes(entry: Entry): string[] {
    const meshes = this.meshesOf(entry);
    return meshNamesOf(entry)
      .filter((_, at) => !meshes[at])
      .map((name) => baseName(meshFileName(name)));
  }

  /** Puts a file's first field on its mesh, if that is there, to see that they fit. */
  private async bind(entry: Entry): Promise<void> {
    this.boundTo.set(entry, this.meshesOf(entry));
    entry.missing = this.missingMeshes(entry);
    try {
      entry.summary = await summarise(entry.document);
    } catch (error) {
      entry.summary = error instanceof MissingMesh ? "" : "does not fit its mesh";
      if (!(error instanceof MissingMesh))
        this.catalogue.notify({ level: "error", ...faultOf(error, entry.file?.path) });
    }
    this.catalogue.announce(entry);
  }

  /** After a mesh has come or gone: the fields whose meshes have changed. */
  private async rebindAll(): Promise<void> {
    for (const entry of [...this.catalogue.entries.values()]) {
      const meshes = this.meshesOf(entry);
      const before = this.boundTo.get(entry) ?? [];
      if (before.length === meshes.length && before.every((mesh, at) => mesh === meshes[at])) continue;
      entry.version = this.catalogue.nextVersion();
      await this.bind(entry);
    }
  }
}
