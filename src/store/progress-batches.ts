import type { RunProgress } from "../session/run/messages.ts";

const MILLISECONDS_BETWEEN_NEWS = 200;

/** The solver tells its news at once, as it may be killed at any time. The page takes them in batches. */
export class ProgressBatches {
  private readonly waiting: RunProgress[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly hear: (news: RunProgress) => void) {}

  add(news: RunProgress): void {
    this.waiting.push(news);
    this.timer ??= setTimeout(() => this.deliver(), MILLISECONDS_BETWEEN_NEWS);
  }

  deliver(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const all = this.waiting.splice(0);
    if (all.length === 0) return;
    this.hear({
      progress: all[all.length - 1].progress,
      params: all.flatMap(({ params }) => params),
      reports: all.flatMap(({ reports }) => reports),
      warnings: all.flatMap(({ warnings }) => warnings),
      diagram: all.flatMap(({ diagram }) => diagram),
      lastSolve: all.findLast(({ lastSolve }) => lastSolve)?.lastSolve,
    });
  }
}
