import { wrap } from "comlink";
import type { Sparsity } from "../../core/linalg/sparse.ts";
import { existingHeap } from "../../kernels/heap.ts";
import { BackgroundRuns } from "../../session/run/background-runs.ts";
import type { RunEnd, RunProgress, RunRequest } from "../../session/run/messages.ts";
import { ProblemRunner, type ResultSink } from "../../session/run/problem-runner.ts";
import { startThreads } from "./threads.ts";

/** A heap is oversized when it is larger than this, and more than `MAX_HEAP_RATIO` times what is in use. */
const MAX_IDLE_HEAP_BYTES = 2 ** 29;
const MAX_HEAP_RATIO = 4;

export interface SolverReply extends RunEnd {
  /** A heap never shrinks, so after a large problem only a new worker gives its memory back. */
  readonly isHeapOversized: boolean;
}

function isHeapOversized(): boolean {
  const heap = existingHeap();
  return heap !== undefined && heap.buffer.byteLength > Math.max(MAX_IDLE_HEAP_BYTES, MAX_HEAP_RATIO * heap.usedBytes);
}

/** What the page can call in a solver worker. The worker may be terminated at any time: its results live elsewhere. */
export class SolverApi {
  readonly background = new BackgroundRuns();
  private readonly threadsReady = startThreads();
  private runner!: ProblemRunner;

  constructor(private readonly emit: (progress: RunProgress) => void) {}

  /** The port leads to a `ResultCollector` in the viewer worker. It must be connected before the first run. */
  connect(port: MessagePort): void {
    this.runner = new ProblemRunner(wrap<ResultSink>(port), this.emit, this.threadsReady);
  }

  async run(request: RunRequest): Promise<SolverReply> {
    const end = await this.runner.run(request);
    return { ...end, isHeapOversized: isHeapOversized() };
  }

  cancel(): void {
    this.runner.cancel();
  }

  lastSparsity(): Sparsity | undefined {
    return this.runner.lastSparsity;
  }
}
