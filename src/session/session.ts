import type { Task } from "../core/base/task.ts";
import type { Chart } from "../core/figure/chart.ts";
import type { DataFormat } from "../core/formats/write.ts";
import { type StarterKind, starterProblem } from "../core/language/starters.ts";
import { BasisExplorer } from "./basis.ts";
import { Catalogue } from "./catalogue.ts";
import type { SessionEvent } from "./events.ts";
import { type FileUses, neededFiles } from "./files/dependencies.ts";
import { OpenFiles } from "./files/open-files.ts";
import type { UserFile } from "./files/user-file.ts";
import { disposeRecording, type OpenFrameStorage } from "./results/recording.ts";
import { ResultCollector } from "./results/result-collector.ts";
import { deserializeResults, serializeResults } from "./results/serialize.ts";
import { Charts } from "./view/charts.ts";
import { yieldingTask } from "./view/field-selector.ts";
import { Pictures } from "./view/pictures.ts";
import type { ChartRequest, Statistics, ViewRequest } from "./view/requests.ts";
import { type SavedData, saveData } from "./view/save.ts";
import { SceneInputs } from "./view/scene-inputs.ts";
import { statisticsOf } from "./view/statistics.ts";

/**
 * The application's model: the open files, the results of runs, and the pictures and numbers that are made from them.
 * It knows nothing of threads. The studio hosts one in a worker, and the command in its own process.
 */
export class Session {
  readonly files: OpenFiles;
  readonly pictures: Pictures;
  readonly basisExplorer: BasisExplorer;
  private readonly catalogue: Catalogue;
  private readonly inputs: SceneInputs;
  private readonly charts: Charts;
  private chartTask: Task | undefined;

  /** Without `openFrameStorage`, all the frames of a run stay in memory. */
  constructor(
    emit: (event: SessionEvent) => void,
    private readonly openFrameStorage?: OpenFrameStorage,
  ) {
    this.catalogue = new Catalogue(emit);
    this.files = new OpenFiles(this.catalogue);
    this.inputs = new SceneInputs(this.catalogue);
    this.pictures = new Pictures(this.inputs);
    this.charts = new Charts(this.inputs.fields);
    this.basisExplorer = new BasisExplorer(this.catalogue, this.inputs);
  }

  /** Closes a file or a result. */
  close(id: string): Promise<void> {
    disposeRecording(this.catalogue.entries.get(id)?.document);
    return this.files.close(id);
  }

  /** The open files without which some pictures could not be made again. */
  neededFiles(uses: FileUses): UserFile[] {
    return neededFiles(this.catalogue, uses);
  }

  /** Each `ProblemRunner` needs a collector of its own. */
  createResultCollector(): ResultCollector {
    return new ResultCollector(this.catalogue, this.openFrameStorage);
  }

  serializeResults(problem: string): Promise<Blob> {
    return serializeResults(this.catalogue, problem);
  }

  deserializeResults(problem: string, bytes: ArrayBuffer): Promise<void> {
    return deserializeResults(this.catalogue, problem, bytes);
  }

  async statistics(request: ViewRequest): Promise<Statistics> {
    return statisticsOf(await this.inputs.resolve(request));
  }

  /** A newer request cancels one that is still going through the frames. */
  async chart(request: ViewRequest, chartRequest: ChartRequest): Promise<Chart> {
    this.chartTask?.cancel();
    const task = yieldingTask();
    this.chartTask = task;
    return this.charts.chart(await this.inputs.resolve(request), chartRequest, task);
  }

  async save(request: ViewRequest, format: DataFormat): Promise<SavedData> {
    return saveData(await this.inputs.resolve(request), this.inputs.fields, format);
  }

  /** The text of a first problem on the mesh of an item. */
  async starterProblem(id: string, kind: StarterKind): Promise<string> {
    const { entry, whole } = await this.inputs.resolve({ item: id, frame: 0, view: {} });
    return starterProblem(kind, whole, entry.file?.path ?? entry.name);
  }
}
