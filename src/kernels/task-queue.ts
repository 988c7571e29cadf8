import type { KernelFunction } from "./instance.ts";

/** A loop that is cut into tasks. Each is a call `kernel(from, to, ...numbers)`. */
export interface Job {
  /** An index into the list of kernels. */
  readonly kernel: number;
  /** A kernel that runs after the first for each task, one task at a time and in their order. */
  readonly commitKernel?: number;
  readonly count: number;
  readonly taskLength: number;
  readonly numbers: readonly number[];
}

/** The number of tasks whose results are stored. */
export const MAX_RESULTS = 128;
const MAX_NUMBERS = 16;
/** Waking a thread takes longer than most waits, so a thread first spins for about 100 µs. */
const MAX_SPINS = 50_000;

// Indices of the 32-bit words that hold the counters, each on its own cache line, and the job's description.
const UNCLAIMED = 0;
const FINISHED = 16;
const NEXT_COMMIT = 32;
const [FAILED, PAGES, KERNEL, COMMIT_KERNEL, COUNT, TASK_LENGTH, NUMBER_COUNT] = [48, 49, 50, 51, 52, 53, 54];
const WORDS = 64;

export function taskCount({ count, taskLength }: Pick<Job, "count" | "taskLength">): number {
  return Math.ceil(count / taskLength);
}

/** The lowest addresses of the heap, where one thread posts a job and every thread claims its tasks. */
export class TaskQueue {
  private readonly words: Int32Array;
  private readonly numbers: Float64Array;
  private readonly results: Float64Array;
  private pages = 0;

  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly kernels: readonly KernelFunction[],
  ) {
    this.words = new Int32Array(memory.buffer, 0, WORDS);
    this.numbers = new Float64Array(memory.buffer, 4 * WORDS, MAX_NUMBERS);
    this.results = new Float64Array(memory.buffer, 4 * WORDS + 8 * MAX_NUMBERS, MAX_RESULTS);
  }

  /** Posts a job, works on it with the other threads, and returns the sum of the tasks' results in their order. */
  run(job: Job, heapBytes: number): number {
    const { words } = this;
    const tasks = taskCount(job);
    this.pages = heapBytes / 65_536;
    words.set(
      [0, this.pages, job.kernel, job.commitKernel ?? -1, job.count, job.taskLength, job.numbers.length],
      FAILED,
    );
    words[FINISHED] = 0;
    words[NEXT_COMMIT] = 0;
    this.numbers.set(job.numbers);
    this.publish(UNCLAIMED, tasks);
    this.claimTasks();
    this.waitUntil(FINISHED, (finished) => finished === tasks);
    if (words[FAILED]) throw new Error("A kernel has failed.");
    return this.results.subarray(0, tasks).reduce((total, result) => total + result, 0);
  }

  serve(): never {
    for (;;) {
      this.waitUntil(UNCLAIMED, (unclaimed) => unclaimed > 0);
      this.claimTasks();
    }
  }

  /** A job cannot end while one of its tasks is claimed, so its description is read only after the claim. */
  private claimTasks(): void {
    const { words } = this;
    for (let left = Atomics.load(words, UNCLAIMED); left > 0; left = Atomics.load(words, UNCLAIMED)) {
      if (Atomics.compareExchange(words, UNCLAIMED, left, left - 1) !== left) continue;
      const tasks = taskCount({ count: words[COUNT], taskLength: words[TASK_LENGTH] });
      this.runTask(tasks - left);
      if (Atomics.add(words, FINISHED, 1) === tasks - 1) Atomics.notify(words, FINISHED);
    }
  }

  private runTask(task: number): void {
    const { words } = this;
    if (this.pages !== words[PAGES]) {
      // This makes the thread see how far another has grown the memory.
      this.memory.grow(0);
      this.pages = words[PAGES];
    }
    const from = task * words[TASK_LENGTH];
    const numbers = [from, Math.min(from + words[TASK_LENGTH], words[COUNT])];
    for (let index = 0; index < words[NUMBER_COUNT]; index++) numbers.push(this.numbers[index]);
    const result = this.callGuarded(words[KERNEL], numbers);
    if (task < MAX_RESULTS) this.results[task] = result;
    if (words[COMMIT_KERNEL] < 0) return;
    this.waitUntil(NEXT_COMMIT, (next) => next === task);
    this.callGuarded(words[COMMIT_KERNEL], numbers);
    this.publish(NEXT_COMMIT, task + 1);
  }

  /** A trap must not leave the other threads waiting. */
  private callGuarded(kernel: number, numbers: readonly number[]): number {
    try {
      return this.kernels[kernel](...numbers) ?? 0;
    } catch {
      this.words[FAILED] = 1;
      return 0;
    }
  }

  private publish(word: number, value: number): void {
    Atomics.store(this.words, word, value);
    Atomics.notify(this.words, word);
  }

  private waitUntil(word: number, isReady: (value: number) => boolean): void {
    for (let spin = 0; ; spin++) {
      const value = Atomics.load(this.words, word);
      if (isReady(value)) return;
      if (spin > MAX_SPINS) Atomics.wait(this.words, word, value);
    }
  }
}
