import { expose, transfer } from "comlink";
import type { Chart } from "../../core/figure/chart.ts";
import type { Theme } from "../../core/figure/colour-maps.ts";
import type { Drawing } from "../../core/figure/shapes.ts";
import { blobSource } from "../../core/formats/bytes/source.ts";
import { readIfTable } from "../../core/formats/convergence-table.ts";
import { type Recipe, readProblem } from "../../core/formats/recipe.ts";
import type { DataFormat } from "../../core/formats/write.ts";
import type { StarterKind } from "../../core/language/starters.ts";
import type { BasisChoice } from "../../core/scene/basis/choice.ts";
import type { ResultSequence } from "../../core/verify/convergence.ts";
import type { BasisFacts } from "../../session/basis-facts.ts";
import { type FileUses, loadsAnyOf, referencedNames } from "../../session/files/dependencies.ts";
import type { IncomingFile, UserFile } from "../../session/files/user-file.ts";
import { type Outcome, outcomeOf } from "../../session/outcome.ts";
import type { ResultCollector } from "../../session/results/result-collector.ts";
import { estimateCost } from "../../session/run/cost-estimate.ts";
import type { Session } from "../../session/session.ts";
import type {
  ChartRequest,
  PaintRequest,
  PickTarget,
  PointReading,
  Statistics,
  ViewRequest,
} from "../../session/view/requests.ts";
import type { SavedData } from "../../session/view/save.ts";
import { type PictureDelta, PictureSender } from "../picture-transfer.ts";
import { Prefetcher } from "./prefetcher.ts";

/**
 * What the page can call in the viewer worker. It adds only what crossing threads needs: errors become `Outcome`s,
 * pictures become deltas, and results arrive through a port.
 */
export class ViewerApi {
  private readonly senders = new Map<string, PictureSender>();
  private readonly prefetcher = new Prefetcher((request) => this.session.pictures.prefetch(request));
  private collector: ResultCollector | undefined;

  // Functions of the model that need no session. They run here to keep the readers and the parser off the page.
  readonly referencedNames = referencedNames;
  readonly loadsAnyOf = loadsAnyOf;
  readonly estimateCost = estimateCost;

  constructor(private readonly session: Session) {}

  expandArchives(files: readonly IncomingFile[]): Promise<IncomingFile[]> {
    return this.session.files.expandArchives(files);
  }

  open(files: readonly UserFile[]): Promise<string[]> {
    return this.session.files.open(files);
  }

  finishReading(): Promise<void> {
    return this.session.files.finishReading();
  }

  cancelReading(id: string): void {
    this.session.files.cancel(id);
  }

  chooseMesh(id: string, meshId: string): Promise<void> {
    return this.session.files.chooseMesh(id, meshId);
  }

  close(id: string): Promise<void> {
    return this.session.close(id);
  }

  neededFiles(uses: FileUses): UserFile[] {
    return this.session.neededFiles(uses);
  }

  readProblem(file: Blob): Promise<Outcome<Recipe>> {
    return outcomeOf(() => readProblem(blobSource(file)));
  }

  readTable(file: Blob): Promise<Outcome<ResultSequence | undefined>> {
    return outcomeOf(() => readIfTable(blobSource(file)));
  }

  /** Takes the results of a new solver worker, which come straight through this port. */
  receiveResults(port: MessagePort): void {
    this.collector = this.session.createResultCollector();
    expose(this.collector, port);
  }

  /** After a run has been stopped: publishes the frames that it had sent. */
  async publishFrames(): Promise<void> {
    await this.collector?.publishFrames();
  }

  serializeResults(problem: string): Promise<Outcome<Blob>> {
    return outcomeOf(() => this.session.serializeResults(problem));
  }

  deserializeResults(problem: string, bytes: ArrayBuffer): Promise<void> {
    return this.session.deserializeResults(problem, bytes);
  }

  async paint(paneName: string, request: PaintRequest, waitsForAllFrames: boolean): Promise<Outcome<PictureDelta>> {
    await this.prefetcher.makeWayFor(request);
    const sender = this.senders.get(paneName) ?? new PictureSender();
    this.senders.set(paneName, sender);
    const { result, fault } = await outcomeOf(async () =>
      sender.pack(await this.session.pictures.paint(paneName, request, waitsForAllFrames)),
    );
    return result ? transfer({ result: result.delta }, result.buffers) : { fault };
  }

  /** Decodes the frames that will be painted next, in order. Each has a request for each pane. */
  prefetch(frames: readonly (readonly ViewRequest[])[], blends: boolean): Promise<void> {
    return this.prefetcher.prefetch(frames, blends);
  }

  closePane(paneName: string): void {
    this.senders.delete(paneName);
    this.session.pictures.closePane(paneName);
  }

  vectorDrawing(request: PaintRequest, theme: Theme): Promise<Outcome<Drawing | null>> {
    return outcomeOf(() => this.session.pictures.vectorDrawing(request, theme));
  }

  read(paneName: string, target: PickTarget): PointReading | undefined {
    return this.session.pictures.read(paneName, target);
  }

  showBasis(choice: BasisChoice, near?: PointReading): Promise<Outcome<BasisFacts>> {
    return outcomeOf(() => this.session.basisExplorer.show(choice, near));
  }

  statistics(request: ViewRequest): Promise<Outcome<Statistics>> {
    return outcomeOf(() => this.session.statistics(request));
  }

  chart(request: ViewRequest, chartRequest: ChartRequest): Promise<Outcome<Chart>> {
    return outcomeOf(() => this.session.chart(request, chartRequest));
  }

  save(request: ViewRequest, format: DataFormat): Promise<Outcome<SavedData>> {
    return outcomeOf(() => this.session.save(request, format));
  }

  starterProblem(id: string, kind: StarterKind): Promise<Outcome<string>> {
    return outcomeOf(() => this.session.starterProblem(id, kind));
  }
}
