import type { SerializedError } from "../../core/base/errors.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import type { Document } from "../../core/formats/document.ts";
import type { Recipe } from "../../core/formats/recipe.ts";
import type { View } from "../../core/scene/view.ts";
import { type Catalogue, summarise } from "../catalogue.ts";
import { framesId, resultId } from "../item.ts";
import { outcomeOf } from "../outcome.ts";
import { type PackedField, type PackedFrame, type PackedShown, Unpacker } from "./packing.ts";
import { disposeRecording, fieldsDocument, type OpenFrameStorage, Recording } from "./recording.ts";

/** The first frames are held back this long, so that a quick run replaces the previous one in a single step. */
const INITIAL_DELAY_MILLISECONDS = 300;
const PUBLISH_INTERVAL_MILLISECONDS = 100;

/** The view options of a problem's `show` statements, by the name that is shown. */
type ShownViews = ReadonlyMap<string, Partial<View>>;

interface CollectedRun {
  readonly problem: string;
  readonly recipe: Recipe;
  /** The ids of the items that it has published. */
  readonly published: Set<string>;
  views: ShownViews;
  nextPublishAt: number;
  recording?: Recording;
}

/** Takes the results of one `ProblemRunner` into the catalogue, where they outlive that runner. */
export class ResultCollector {
  private readonly unpacker = new Unpacker();
  private run: CollectedRun | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly openStorage?: OpenFrameStorage,
  ) {}

  begin(problem: string, recipe: Recipe, views: ShownViews): void {
    this.cancelTimer();
    this.unpacker.beginRun();
    const previous = this.run;
    if (previous && !previous.published.has(framesId(previous.problem))) disposeRecording(previous.recording);
    const nextPublishAt = performance.now() + INITIAL_DELAY_MILLISECONDS + PUBLISH_INTERVAL_MILLISECONDS;
    this.run = { problem, recipe, views, published: new Set(), nextPublishAt };
  }

  /** Returns an error if there is no room for the frame. */
  async addFrame(frame: PackedFrame): Promise<SerializedError | undefined> {
    const run = this.run as CollectedRun;
    const recording = run.recording ?? this.createRecording(frame);
    run.recording = recording;
    const { fault } = await outcomeOf(() => recording.add(frame.value, this.unpackFields(frame.fields)));
    const delay = this.isFirstPicture(recording) ? 0 : run.nextPublishAt - performance.now();
    this.timer ??= setTimeout(() => this.publishFrames(), Math.max(delay, 0));
    return fault;
  }

  /** Publishes the frames so far, and returns the id of their branch. */
  async publishFrames(): Promise<string | undefined> {
    const { run } = this;
    this.cancelTimer();
    if (!run?.recording?.values.length) return undefined;
    run.nextPublishAt = performance.now() + PUBLISH_INTERVAL_MILLISECONDS;
    return this.publish(framesId(run.problem), run.recording.marks.join(", "), run.recording, run.views);
  }

  /** Replaces all earlier results by the shown ones and the other solutions. Returns the id of the one to open. */
  async finish(shown: readonly PackedShown[], others: readonly PackedField[]): Promise<string | undefined> {
    const run = this.run as CollectedRun;
    const isRecorded = (name: string): boolean => run.recording?.marks.includes(name) ?? false;
    const { fields, documents } = await this.unpackShown(shown);
    const unrecorded = [...fields, ...this.unpackFields(others)].filter(({ name }) => !isRecorded(name));
    run.views = new Map(shown.map(({ name, view }) => [name, view]));

    const branchId = await this.publishFrames();
    const fieldsId = unrecorded.length > 0 ? await this.publishFields(unrecorded) : undefined;
    const documentIds = new Map<string, string>();
    for (const [name, document] of documents) {
      if (!isRecorded(name)) documentIds.set(name, await this.publishShown(name, document));
    }
    this.removeResultsExcept(run.published);

    const [first] = shown;
    if (!first || isRecorded(first.name)) return branchId ?? fieldsId;
    return documentIds.get(first.name) ?? fieldsId;
  }

  private cancelTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** Whether the problem opens with these frames, and has no earlier ones on the screen. */
  private isFirstPicture({ marks }: Recording): boolean {
    const { problem, views } = this.run as CollectedRun;
    const [firstShown] = views.keys();
    return marks.includes(firstShown) && !this.catalogue.entries.has(framesId(problem));
  }

  private createRecording({ parameter, fields }: PackedFrame): Recording {
    const marks = fields.map(({ name }) => name);
    return new Recording(parameter, marks, { openStorage: this.openStorage });
  }

  private unpackFields(fields: readonly PackedField[]): LagrangeField[] {
    return fields.map((field) => this.unpacker.field(field));
  }

  /** In order, because only the first one on a mesh carries that mesh. Meshes and branches become documents. */
  private async unpackShown(
    shown: readonly PackedShown[],
  ): Promise<{ fields: LagrangeField[]; documents: Map<string, Document> }> {
    const fields: LagrangeField[] = [];
    const documents = new Map<string, Document>();
    for (const each of shown) {
      if ("field" in each) fields.push(this.unpacker.field(each.field));
      else if ("mesh" in each) documents.set(each.name, { kind: "mesh", mesh: this.unpacker.mesh(each.mesh) });
      else documents.set(each.name, await this.unpackBranch(each.frames));
    }
    return { fields, documents };
  }

  private async unpackBranch(frames: readonly PackedFrame[]): Promise<Recording> {
    const recording = this.createRecording(frames[0]);
    for (const { value, fields } of frames) await recording.add(value, this.unpackFields(fields));
    return recording;
  }

  private publishFields(fields: readonly LagrangeField[]): Promise<string> {
    const { problem, views } = this.run as CollectedRun;
    const document = fieldsDocument(fields);
    return this.publish(resultId(problem, "fields"), document.marks.join(", "), document, views);
  }

  /** A mesh or a branch that is shown is an item of its own. */
  private publishShown(name: string, document: Document): Promise<string> {
    const { problem, views } = this.run as CollectedRun;
    const mark = document.kind === "mesh" ? "" : name;
    return this.publish(resultId(problem, `show ${name}`), name, document, new Map([[mark, views.get(name) ?? {}]]));
  }

  private async publish(id: string, name: string, document: Document, hints: ShownViews): Promise<string> {
    const { catalogue } = this;
    const { recipe, published } = this.run as CollectedRun;
    published.add(id);
    let entry = catalogue.entries.get(id);
    if (entry?.document !== document) {
      disposeRecording(entry?.document);
      entry = catalogue.add({ id, name, document, recipe });
    }
    entry.hints = hints;
    entry.summary = await summarise(document);
    catalogue.announce(entry);
    return id;
  }

  private removeResultsExcept(ids: ReadonlySet<string>): void {
    for (const { id, file, document } of [...this.catalogue.entries.values()]) {
      if (file || ids.has(id)) continue;
      disposeRecording(document);
      this.catalogue.remove(id);
    }
  }
}
