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
import { Catalogue } from "../../session/catalogue.ts";
import { heaviness } from "../../session/cost-estimate.ts";
import { politeTask } from "../../session/fields.ts";
import { Files } from "../../session/files.ts";
import { Charts, readingAt, statisticsOf } from "../../session/inspect.ts";
import { namedBy, neededFiles } from "../../session/needs.ts";
import { disposeOf, Results } from "../../session/results.ts";
import { saveData } from "../../session/save.ts";
import { type ResolvedView, SceneInputs } from "../../session/scene-inputs.ts";
import { freeze, thaw } from "../../session/serialize.ts";
import { outcomeOf } from "../outcome.ts";
import { type PictureDelta, PictureSender } from "../picture-transfer.ts";
import type {
  BasisFacts,
  ChartRequest,
  ChartResult,
  GivenFile,
  Outcome,
  PaintRequest,
  Reading,
  Statistics,
  Target,
  UserFile,
  ViewerEvent,
  ViewRequest,
} from "../protocol.ts";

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
  private readonly files = new Files(this.catalogue);
  private readonly motifs = new SceneInputs(this.catalogue);
  private readonly charts = new Charts(this.motifs.fields);
  private readonly explorer = new BasisExplorer(this.catalogue, this.motifs);
  private readonly panes = new Map<string, Pane>();
  private charting: Task | undefined;
  private results: Results | undefined;

  constructor(private readonly emit: (event: ViewerEvent) => void) {}

  unpack(files: readonly GivenFile[]): Promise<GivenFile[]> {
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

  namedBy(file: GivenFile): Promise<string[][]> {
    return namedBy(file);
  }

  heaviness(text: string, settings: readonly Recipe["settings"][]): string | undefined {
    return heaviness(text, settings);
  }

  freeze(problem: string): Promise<Outcome<Blob>> {
    return outcomeOf(() => freeze(this.catalogue, problem));
  }

  thaw(problem: string, frozen: ArrayBuffer): Promise<void> {
    return thaw(this.catalogue, problem, frozen);
  }

  readProblem(file: Blob): Promise<Outcome<Recipe>> {
    return outcomeOf(() => readProblem(blobSource(file)));
  }

  readTable(file: Blob): Promise<Outcome<Sequence | undefined>> {
    return outcomeOf(() => readIfTable(blobSource(file)));
  }

  /** Where a new solver worker sends its results. */
  receiveResults(port: MessagePort): void {
    this.results = new Results(this.catalogue);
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
      const settled = await this.motifs.settle(request);
      const { motif, isWhole } = await this.motifs.motif(settled, request.probes, isFinal);
      const picture = pane.painter.paint(motif, focusOn(request));
      pane.shown = settled;
      return pane.shipper.pack(
        isWhole ? picture : { ...picture, notes: [...picture.notes, "The range does not cover all frames yet"] },
      );
    });
    return result ? transfer({ result: result.shipment }, result.buffers) : { fault };
  }

  forgetPane(name: string): void {
    this.panes.delete(name);
  }

  /** It gives null for a picture in three dimensions, which paths cannot draw. */
  vectorDrawing(request: PaintRequest, theme: Theme): Promise<Outcome<Drawing | null>> {
    return outcomeOf(async () => {
      const { motif } = await this.motifs.motif(await this.motifs.settle(request), request.probes, true);
      if (motif.mesh.dimension === 3 || motif.view.elevation) return null;
      const picture = new Painter().paint(motif, focusOn(request), VECTOR_EDGE_PIXELS);
      return vectorDrawing(picture, request.camera, request.size, theme);
    });
  }

  /** In the picture that a pane showed last. */
  read(name: string, target: Target): Reading | undefined {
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

  statistics(sight: ViewRequest): Promise<Outcome<Statistics>> {
    return outcomeOf(async () => statisticsOf(await this.motifs.settle(sight)));
  }

  /** A newer request cancels one that is still measuring frames. */
  chart(sight: ViewRequest, request: ChartRequest): Promise<ChartResult> {
    this.charting?.cancel();
    const task = politeTask();
    this.charting = task;
    return outcomeOf(async () => this.charts.chart(await this.motifs.settle(sight), request, task));
  }

  save(sight: ViewRequest, format: DataFormat): Promise<Outcome<{ file: File; warnings: string[] }>> {
    return outcomeOf(async () => saveData(await this.motifs.settle(sight), this.motifs.fields, format));
  }

  /** A first problem for the mesh in a file. */
  starter(id: string, kind: StarterKind): Promise<Outcome<string>> {
    return outcomeOf(async () => {
      const { entry, whole } = await this.motifs.settle({ item: id, frame: 0, view: {} });
      return starterProblem(kind, whole, entry.file?.path ?? entry.name);
    });
  }
}
