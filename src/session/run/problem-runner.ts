import { InputError, type SerializedError, serializeError } from "../../core/base/errors.ts";
import { Cancelled, Task } from "../../core/base/task.ts";
import { RunCache } from "../../core/language/context.ts";
import type { Host } from "../../core/language/host.ts";
import { outlineOf, settingsFor } from "../../core/language/outline.ts";
import { run } from "../../core/language/run.ts";
import { withLine } from "../../core/language/syntax/parse.ts";
import type { Sparsity } from "../../core/linalg/sparse.ts";
import { Packer } from "../results/packing.ts";
import type { ResultCollector } from "../results/result-collector.ts";
import { FileLoader } from "./loader.ts";
import type { RunEnd, RunOutcome, RunProgress, RunRequest } from "./messages.ts";

/** When more frames than this have not been acknowledged by the sink, the run waits. */
const MAX_FRAMES_IN_FLIGHT = 8;

/**
 * A `ResultCollector`, usually on another thread. It must copy its arguments at once, as `postMessage` does, because
 * the run may write to their arrays again.
 */
export type ResultSink = Pick<ResultCollector, "begin" | "addFrame" | "publishFrames" | "finish">;

function emptyProgress(fraction: number): RunProgress {
  return { fraction, params: [], reports: [], warnings: [], diagram: [] };
}

/** Runs problems, one at a time. Meshes, kernels and factorisations are cached from one run to the next. */
export class ProblemRunner {
  private readonly cache = new RunCache();
  private readonly loader = new FileLoader();
  private readonly packer = new Packer();
  private task: Task | undefined;
  /** What the next progress event will hold. */
  private pending = emptyProgress(0);
  private sparsity: Sparsity | undefined;

  /** No run starts computing before `ready` has resolved. */
  constructor(
    private readonly sink: ResultSink,
    private readonly onProgress: (progress: RunProgress) => void,
    private readonly ready: Promise<void> = Promise.resolve(),
  ) {}

  /** Of the last matrix that was solved with. */
  get lastSparsity(): Sparsity | undefined {
    return this.sparsity;
  }

  /** It takes effect at the run's next checkpoint. */
  cancel(): void {
    this.task?.cancel();
  }

  async run(request: RunRequest): Promise<RunEnd> {
    const { problem, text, files } = request;
    const outline = outlineOf(text);
    const settings = settingsFor(outline, request.settings);
    const task = new Task((fraction) => {
      this.pending.fraction = fraction;
      this.emitProgress();
    });
    this.task = task;
    this.pending = emptyProgress(0);
    this.loader.setFiles(files);
    this.packer.beginRun();
    this.sink.begin(problem, { text, settings }, outline.views);
    await this.ready;
    const outcome = await this.execute(text, this.createHost({ ...request, settings }, task));
    return { outcome, progress: { ...this.pending, fraction: 1 } };
  }

  private async execute(text: string, host: Host): Promise<RunOutcome> {
    try {
      const result = await run(text, host, this.cache);
      const shown = result.shown.map((each) => this.packer.shown(each));
      const others = result.others().map((field) => this.packer.field(field));
      const opening = await this.sink.finish(shown, others);
      return { status: "done", opening, seconds: result.seconds.total, domains: result.domains };
    } catch (error) {
      if (error instanceof Cancelled) return { status: "cancelled" };
      await this.sink.publishFrames();
      return { status: "failed", fault: serializeError(error) };
    }
  }

  private emitProgress(): void {
    const progress = this.pending;
    this.pending = emptyProgress(progress.fraction);
    this.onProgress(progress);
  }

  private createHost({ settings, path, text }: RunRequest, task: Task): Host {
    const inFlight: Promise<SerializedError | undefined>[] = [];
    return {
      task,
      settings,
      load: (name) => this.loader.load(name, path),
      param: (param) => this.pending.params.push(param),
      report: (name, value) => this.pending.reports.push([name, value]),
      warn: (message, span) =>
        this.pending.warnings.push(serializeError(withLine(new InputError(message, { span }), text))),
      solved: ({ sparsity, ...summary }) => {
        this.sparsity = sparsity;
        this.pending.lastSolve = summary;
      },
      record: async (frame) => {
        if (frame.diagram) this.pending.diagram.push({ value: frame.value, ...frame.diagram });
        // A frame outlives a run that is killed, and so must the reports before it.
        this.emitProgress();
        inFlight.push(this.sink.addFrame(this.packer.frame(frame)));
        const fault = inFlight.length > MAX_FRAMES_IN_FLIGHT ? await inFlight.shift() : undefined;
        if (fault) throw new InputError(fault.message);
      },
    };
  }
}
