import type { SerializedError } from "../../core/base/errors.ts";
import type { Document } from "../../core/formats/document.ts";
import type { Recipe } from "../../core/formats/problem.ts";
import type { View } from "../../core/scene/view.ts";
import { type Catalogue, type Entry, summarise } from "../catalogue.ts";
import { outcomeOf } from "../outcome.ts";
import { type PackedField, type PackedMesh, Unpacker } from "./packing.ts";
import { fieldsDocument, Recording } from "./recording.ts";

export interface PackedFrame {
  readonly parameter: string;
  readonly value: number;
  readonly fields: readonly PackedField[];
}

export type PackedShown = { readonly name: string; readonly view: Partial<View> } & (
  | { readonly field: PackedField }
  | { readonly mesh: PackedMesh }
  | { readonly frames: readonly PackedFrame[] }
);

/** Frames are held back this long, so that a quick run replaces the last one in a single step. */
const QUIET_MILLISECONDS = 300;
const MILLISECONDS_BETWEEN_NEWS = 100;

interface Run {
  readonly problem: string;
  readonly recipe: Recipe;
  readonly views: ReadonlyMap<string, Partial<View>>;
  readonly published: Set<string>;
  announcedAt: number;
  recording?: Recording;
}

/** Takes the results of one solver worker into the catalogue. They outlive that worker. */
export class ResultCollector {
  private readonly unpacker = new Unpacker();
  private run: Run | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly catalogue: Catalogue) {}

  begin(problem: string, recipe: Recipe, views: Run["views"]): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.unpacker.beginRun();
    if (this.run && !this.run.published.has(`${this.run.problem}:frames`)) void this.run.recording?.dispose();
    this.run = { problem, recipe, views, published: new Set(), announcedAt: performance.now() + QUIET_MILLISECONDS };
  }

  async frame({ parameter, value, fields }: PackedFrame): Promise<SerializedError | undefined> {
    const run = this.run as Run;
    const recording =
      run.recording ??
      new Recording(
        parameter,
        fields.map(({ name }) => name),
      );
    run.recording = recording;
    const { fault } = await outcomeOf(() =>
      recording.add(
        value,
        fields.map((field) => this.unpacker.field(field)),
      ),
    );
    const wait = this.opensWith(recording) ? 0 : run.announcedAt + MILLISECONDS_BETWEEN_NEWS - performance.now();
    this.timer ??= setTimeout(() => this.flush(), Math.max(wait, 0));
    return fault;
  }

  /** Publishes the frames so far, and gives the id of their branch. */
  async flush(): Promise<string | undefined> {
    const { run } = this;
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!run?.recording?.values.length) return undefined;
    run.announcedAt = performance.now();
    return this.publish("frames", run.recording, run.views);
  }

  /** Replaces all earlier results, and gives the id of the one to open. */
  async finish(shown: readonly PackedShown[], others: readonly PackedField[]): Promise<string | undefined> {
    const run = this.run as Run;
    const views = new Map(shown.map(({ name, view }) => [name, view]));
    const isRecorded = ({ name }: { name: string }): boolean => run.recording?.marks.includes(name) ?? false;
    // Every parcel is opened in order, because the first with a mesh brings it for the others.
    const documents = new Map<string, Document>();
    const fields = [];
    for (const each of shown) {
      if ("field" in each) fields.push(this.unpacker.field(each.field));
      else
        documents.set(
          each.name,
          "mesh" in each ? { kind: "mesh", mesh: this.unpacker.mesh(each.mesh) } : await this.recordingOf(each.frames),
        );
    }
    const unrecorded = [...fields, ...others.map((field) => this.unpacker.field(field))].filter(
      (field) => !isRecorded(field),
    );

    this.run = { ...run, views };
    const branchId = await this.flush();
    const fieldsId =
      unrecorded.length > 0 ? await this.publish("fields", fieldsDocument(unrecorded), views) : undefined;
    const ownIds = new Map<string, string>();
    for (const [name, document] of documents) {
      if (!isRecorded({ name }))
        ownIds.set(
          name,
          await this.publish(
            `show ${name}`,
            document,
            new Map([[document.kind === "mesh" ? "" : name, views.get(name) ?? {}]]),
            name,
          ),
        );
    }
    for (const { id, file } of [...this.catalogue.entries.values()]) {
      if (!file && !run.published.has(id)) this.drop(id);
    }
    const [first] = shown;
    return !first || isRecorded(first) ? (branchId ?? fieldsId) : (ownIds.get(first.name) ?? fieldsId);
  }

  /** Whether these frames are what the problem is to open with, and have no earlier ones to replace. */
  private opensWith({ marks }: Recording): boolean {
    const { problem, views } = this.run as Run;
    const [first] = views.keys();
    return marks.includes(first) && !this.catalogue.entries.has(`${problem}:frames`);
  }

  private async recordingOf(frames: readonly PackedFrame[]): Promise<Recording> {
    const recording = new Recording(
      frames[0].parameter,
      frames[0].fields.map(({ name }) => name),
    );
    for (const { value, fields } of frames)
      await recording.add(
        value,
        fields.map((field) => this.unpacker.field(field)),
      );
    return recording;
  }

  private drop(id: string): void {
    disposeOf(this.catalogue.entries.get(id));
    this.catalogue.remove(id);
  }

  private async publish(key: string, document: Document, hints: Entry["hints"], title?: string): Promise<string> {
    const { catalogue } = this;
    const { problem, recipe, published } = this.run as Run;
    const id = `${problem}:${key}`;
    published.add(id);
    let entry = catalogue.entries.get(id);
    if (entry?.document !== document) {
      disposeOf(entry);
      entry = catalogue.add({
        id,
        name: title ?? (document.kind === "mesh" ? key : document.marks.join(", ")),
        document,
        recipe,
      });
    }
    entry.hints = hints;
    entry.summary = await summarise(document);
    catalogue.announce(entry);
    return id;
  }
}

export function disposeOf(entry: Entry | undefined): void {
  if (entry?.document instanceof Recording) void entry.document.dispose();
}
