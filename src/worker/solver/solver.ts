import { type Remote, wrap } from "comlink";
import { faultOf, InputError } from "../../core/base/errors.ts";
import { Cancelled, Task } from "../../core/base/task.ts";
import { RunCache } from "../../core/language/context.ts";
import type { Frame, Host, Shown } from "../../core/language/host.ts";
import { outlineOf, settingsFor } from "../../core/language/outline.ts";
import { type RunResult, run } from "../../core/language/run.ts";
import { withLine } from "../../core/language/syntax/parse.ts";
import { existingHeap } from "../../kernels/heap.ts";
import type { Outcome } from "../../session/outcome.ts";
import { Packer } from "../../session/results/packing.ts";
import type { PackedFrame, PackedShown, ResultCollector } from "../../session/results/results.ts";
import { BackgroundRuns } from "../../session/run/background-runs.ts";
import { FileLoader } from "../../session/run/loader.ts";
import type { RunProgress, RunRequest } from "../../session/run/messages.ts";
import type { Sparsity } from "../protocol.ts";
import { startThreads } from "./threads.ts";

/** So many frames may be on their way to the viewer before the run waits for it. */
const FRAMES_IN_FLIGHT = 8;

const BLOATED_BYTES = 2 ** 29;

export interface RunEnd {
  /** The item to open. */
  readonly opening?: string;
  readonly seconds?: RunResult["seconds"];
  readonly domains: readonly string[];
}

function noNews(): RunProgress {
  return { progress: 0, params: [], reports: [], warnings: [], diagram: [] };
}

/** The worker that runs problems. It can be killed at any time: its results live in the viewer's worker. */
export class Solver {
  readonly errands = new BackgroundRuns();
  private readonly session = new RunCache();
  private readonly loader = new FileLoader();
  private readonly packer = new Packer();
  private readonly threadsReady = startThreads();
  private results!: Remote<ResultCollector>;
  private task: Task | undefined;
  private lastSparsity: Sparsity | undefined;

  connect(port: MessagePort): void {
    this.results = wrap<ResultCollector>(port);
  }

  cancel(): void {
    this.task?.cancel();
  }

  /** A cancelled run ends with no `seconds`. */
  async run(request: RunRequest, tell: (news: RunProgress) => void): Promise<Outcome<RunEnd>> {
    const { text, problem } = request;
    const outline = outlineOf(text);
    const settings = settingsFor(outline, request.settings);
    let news = noNews();
    let progress = 0;
    const flush = async (): Promise<void> => {
      const sent = { ...news, progress };
      news = noNews();
      await tell(sent);
    };
    const task = new Task((fraction) => {
      progress = fraction;
      void flush();
    });
    this.task = task;
    this.loader.setFiles(request.files);
    this.packer.beginRun();
    void this.results.begin(problem, { text, settings }, outline.views);
    await this.threadsReady;
    try {
      const result = await run(
        text,
        this.hostFor({ ...request, settings }, task, () => news, flush),
        this.session,
      );
      const shown = result.shown.map((each) => this.packShown(each));
      const opening = await this.results.finish(
        shown,
        result.others().map((field) => this.packer.field(field)),
      );
      return { result: { opening, seconds: result.seconds, domains: result.domains } };
    } catch (error) {
      if (error instanceof Cancelled) return { result: { domains: [] } };
      await this.results.flush();
      return { fault: faultOf(error) };
    } finally {
      progress = 1;
      await flush();
    }
  }

  /** A heap never shrinks, so after a large problem only a new worker gives its memory back. */
  isBloated(): boolean {
    const heap = existingHeap();
    return heap !== undefined && heap.buffer.byteLength > Math.max(BLOATED_BYTES, 4 * heap.usedBytes);
  }

  /** Of the last matrix that was solved with. */
  sparsity(): Sparsity | undefined {
    return this.lastSparsity;
  }

  private hostFor(
    { settings, path, text }: RunRequest,
    task: Task,
    news: () => RunProgress,
    flush: () => Promise<void>,
  ): Host {
    const inFlight: ReturnType<Remote<ResultCollector>["frame"]>[] = [];
    return {
      task,
      settings,
      load: (name) => this.loader.load(name, path),
      param: (param) => news().params.push(param),
      report: (name, value) => news().reports.push([name, value]),
      warn: (message, span) => news().warnings.push(faultOf(withLine(new InputError(message, { span }), text))),
      solved: ({ sparsity, ...summary }) => {
        this.lastSparsity = sparsity;
        news().lastSolve = summary;
      },
      record: async (frame) => {
        if (frame.diagram) news().diagram.push({ value: frame.value, ...frame.diagram });
        // A frame outlives a run that is killed, and so must the reports before it.
        void flush();
        inFlight.push(this.results.frame(this.packFrame(frame)));
        const fault = inFlight.length > FRAMES_IN_FLIGHT ? await inFlight.shift() : undefined;
        if (fault) throw new InputError(fault.message);
      },
    };
  }

  private packFrame({ parameter, value, fields }: Frame): PackedFrame {
    return { parameter, value, fields: fields.map((field) => this.packer.field(field)) };
  }

  private packShown({ name, view, subject }: Shown): PackedShown {
    if ("values" in subject) return { name, view, field: this.packer.field(subject) };
    if ("cells" in subject) return { name, view, mesh: this.packer.mesh(subject) };
    return { name, view, frames: subject.frames.map((frame) => this.packFrame(frame)) };
  }
}
