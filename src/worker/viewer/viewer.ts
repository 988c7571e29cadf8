import { expose, transfer } from "comlink";
import type { Task } from "../../core/base/task.ts";
import type { Theme } from "../../core/figure/colour-maps.ts";
import type { Drawing } from "../../core/figure/shapes.ts";
import { blobSource } from "../../core/formats/bytes/source.ts";
import { type Recipe, readProblem } from "../../core/formats/problem.ts";
import { readIfTable } from "../../core/formats/table.ts";
import type { DataFormat } from "../../core/formats/write.ts";
import { type StarterKind, starterProblem } from "../../core/language/starters.ts";
import { locate, locateInside } from "../../core/mesh/locate.ts";
import { focusFor } from "../../core/scene/annotation/layout.ts";
import { vectorDrawing } from "../../core/scene/annotation/vector-picture.ts";
import type { BasisChoice } from "../../core/scene/basis/choice.ts";
import { Painter } from "../../core/scene/paint/painter.ts";
import type { Focus, Picture } from "../../core/scene/picture.ts";
import type { Sequence } from "../../core/verify/convergence.ts";
import { BasisExplorer } from "../../session/basis.ts";
import type { BasisFacts } from "../../session/basis-facts.ts";
import { Catalogue } from "../../session/catalogue.ts";
import type { SessionEvent } from "../../session/events.ts";
import { neededFiles, referencedNames } from "../../session/files/dependencies.ts";
import { OpenFiles } from "../../session/files/open-files.ts";
import type { IncomingFile, UserFile } from "../../session/files/user-file.ts";
import { type Outcome, outcomeOf } from "../../session/outcome.ts";
import { disposeOf, ResultCollector } from "../../session/results/results.ts";
import { deserializeResults, serializeResults } from "../../session/results/serialize.ts";
import { estimateCost } from "../../session/run/cost-estimate.ts";
import { Charts } from "../../session/view/charts.ts";
import { yieldingTask } from "../../session/view/field-selector.ts";
import { readingAt } from "../../session/view/reading.ts";
import type {
  ChartRequest,
  PaintRequest,
  PickTarget,
  Reading,
  Statistics,
  ViewRequest,
} from "../../session/view/requests.ts";
import { saveData } from "../../session/view/save.ts";
import { type ResolvedView, SceneInputs } from "../../session/view/scene-inputs.ts";
import { statisticsOf } from "../../session/view/statistics.ts";
import { type PictureDelta, PictureSender } from "../picture-transfer.ts";
import type { ChartResult } from "../protocol.ts";

/** In a vector drawing, a patch that is not linear is cut into triangles of this many pixels. */
const VECTOR_EDGE_PIXELS = 5;

interface Pane {
  readonly painter: Painter;
  readonly shipper: PictureSender;
  shown?: ResolvedView;
}

function focusOn({ camera, size, ratio = 1 }: PaintRequest): (picture: Picture) => Focus {
  return (picture: Picture): Focus => ({ ...focusFor(picture, camera, size), sharpness: ratio });
}

/** The worker that holds the open files and results, and turns them into pictures and numbers. */
export class Viewer {
  private readonly catalogue = new Catalogue((event) => this.emit(event));
  private readonly files = new OpenFiles(this.catalogue);
  private readonly motifs = new SceneInputs(this.catalogue);
  private readonly charts = new Charts(this.motifs.fields);
  private readonly explorer = new BasisExplorer(this.catalogue, this.motifs);
  private readonly panes = new Map<string, Pane>();
  private charting: Task | undefined;
  private results: ResultCollector | undefined;

  constructor(private readonly emit: (event: SessionEvent) => void) {}

  unpack(files: readonly IncomingFile[]): Promise<IncomingFile[]> {
    return this.files.unpack(files);
  }

  open(files: readonly UserFile[]): Promise<string[]> {
    return this.files.open(files);
  }

  finishReading(): Promise<void> {
    return this.files.finishReading();
  }

  chooseMesh(id: string, meshId: string): Promise<void> {
    return this.files.chooseMesh(id, meshId);
  }

  cancel(id: string): void {
    this.files.cancel(id);
  }

  close(id: string): Promise<void> {
    disposeOf(this.catalogue.entries.get(id));
    return this.files.close(id);
  }

  /** The open files that a problem may load. */
  openFiles(): UserFile[] {
    return [...this.catalogue.entries.values()].flatMap(({ file }) => file ?? []);
  }

  neededFiles(items: readonly string[], texts: readonly string[], names: readonly string[]): UserFile[] {
    return neededFiles(this.catalogue, items, texts, names);
  }

  referencedNames(file: IncomingFile): Promise<string[][]> {
    return referencedNames(file);
  }

  estimateCost(text: string, settings: readonly Recipe["settings"][]): string | undefined {
    return estimateCost(text, settings);
  }

  serializeResults(problem: string): Promise<Outcome<Blob>> {
    return outcomeOf(() => serializeResults(this.catalogue, problem));
  }

  deserializeResults(problem: string, frozen: ArrayBuffer): Promise<void> {
    return deserializeResults(this.catalogue, problem, frozen);
  }

  readProblem(file: Blob): Promise<Outcome<Recipe>> {
    return outcomeOf(() => readProblem(blobSource(file)));
  }

  readTable(file: Blob): Promise<Outcome<Sequence | undefined>> {
    return outcomeOf(() => readIfTable(blobSource(file)));
  }

  /** Where a new solver worker sends its results. */
  receiveResults(port: MessagePort): void {
    this.results = new ResultCollector(this.catalogue);
    expose(this.results, port);
  }

  /** After a solver was stopped: publishes the frames that it had sent. */
  async keepFrames(): Promise<string | undefined> {
    return this.results?.flush();
  }

  /** With `isFinal` it waits for the range of the whole branch, as an export must. */
  async paint(name: string, request: PaintRequest, isFinal: boolean): Promise<Outcome<PictureDelta>> {
    const pane = this.panes.get(name) ?? { painter: new Painter(), shipper: new PictureSender() };
    this.panes.set(name, pane);
    const { result, fault } = await outcomeOf(async () => {
      const resolved = await this.motifs.resolve(request);
      const { motif, isRangeComplete } = await this.motifs.motif(resolved, request.probes, isFinal);
      const picture = pane.painter.paint(motif, focusOn(request));
      pane.shown = resolved;
      return pane.shipper.pack(
        isRangeComplete
          ? picture
          : { ...picture, notes: [...picture.notes, "The range does not cover all frames yet"] },
      );
    });
    return result ? transfer({ result: result.delta }, result.buffers) : { fault };
  }

  forgetPane(name: string): void {
    this.panes.delete(name);
  }

  /** It gives null for a picture in three dimensions, which paths cannot draw. */
  vectorDrawing(request: PaintRequest, theme: Theme): Promise<Outcome<Drawing | null>> {
    return outcomeOf(async () => {
      const { motif } = await this.motifs.motif(await this.motifs.resolve(request), request.probes, true);
      if (motif.mesh.dimension === 3 || motif.view.elevation) return null;
      const picture = new Painter().paint(motif, focusOn(request), VECTOR_EDGE_PIXELS);
      return vectorDrawing(picture, request.camera, request.size, theme);
    });
  }

  /** In the picture that a pane showed last. */
  read(name: string, target: PickTarget): Reading | undefined {
    const { shown, painter } = this.panes.get(name) ?? {};
    if (!shown) return undefined;
    const find = shown.mesh.mapDimension === shown.mesh.dimension ? locateInside : locate;
    const spot =
      "point" in target
        ? find(shown.mesh, target.point)
        : painter?.spotOn(target.layer, target.patch, target.reference);
    return spot && readingAt(shown, spot);
  }

  showBasis(choice: BasisChoice, near?: Reading): Promise<Outcome<BasisFacts>> {
    return outcomeOf(() => this.explorer.show(choice, near));
  }

  statistics(viewRequest: ViewRequest): Promise<Outcome<Statistics>> {
    return outcomeOf(async () => statisticsOf(await this.motifs.resolve(viewRequest)));
  }

  /** A newer request cancels one that is still measuring frames. */
  chart(viewRequest: ViewRequest, request: ChartRequest): Promise<ChartResult> {
    this.charting?.cancel();
    const task = yieldingTask();
    this.charting = task;
    return outcomeOf(async () => this.charts.chart(await this.motifs.resolve(viewRequest), request, task));
  }

  save(viewRequest: ViewRequest, format: DataFormat): Promise<Outcome<{ file: File; warnings: string[] }>> {
    return outcomeOf(async () => saveData(await this.motifs.resolve(viewRequest), this.motifs.fields, format));
  }

  /** A first problem for the mesh in a file. */
  starter(id: string, kind: StarterKind): Promise<Outcome<string>> {
    return outcomeOf(async () => {
      const { entry, whole } = await this.motifs.resolve({ item: id, frame: 0, view: {} });
      return starterProblem(kind, whole, entry.file?.path ?? entry.name);
    });
  }
}
