import type { Span } from "../base/errors.ts";
import { BoundedCache } from "../base/memo.ts";
import type { Monitor, Phase, SolveSummary } from "../form/solve/problem.ts";
import type { Workspace } from "../form/solve/system.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Host } from "./host.ts";
import type { Value } from "./value.ts";

const MOST_MESHES = 6;
const MOST_WORKSPACES = 12;

/** What is kept from one run to the next, so that moving a slider repeats only what it changes. */
export class Session {
  readonly meshes = new BoundedCache<string, Mesh>(MOST_MESHES);
  private readonly workspaces = new BoundedCache<string, Workspace>(MOST_WORKSPACES);

  /** A workspace checks for itself what in it still applies, so any key that is usually right will do. */
  workspace(key: string): Workspace {
    return this.workspaces.obtain(key, () => ({}));
  }
}

/** The state of one run. */
export class Context implements Monitor {
  readonly variables = new Map<string, Value>();
  readonly seconds: Record<Phase, number> = { mesh: 0, assemble: 0, solve: 0 };
  /** The statement that is running. */
  span: Span | undefined;
  /** How far the outermost loop has come. */
  progress = 0;
  private readonly warnings = new Set<string>();
  private readonly sites = new Map<number, number>();
  private nestedSeconds = 0;

  constructor(
    readonly host: Host,
    readonly session: Session,
  ) {}

  /** By the order in which solves first run, which editing the text around them does not change. */
  workspaceAt({ from }: Span): Workspace {
    if (!this.sites.has(from)) this.sites.set(from, this.sites.size);
    return this.session.workspace(String(this.sites.get(from)));
  }

  /** Work that is timed inside other work counts only once. */
  time<Result>(phase: Phase, work: () => Result): Result {
    const start = performance.now();
    const outside = this.nestedSeconds;
    this.nestedSeconds = 0;
    try {
      return work();
    } finally {
      const elapsed = (performance.now() - start) / 1000;
      this.seconds[phase] += elapsed - this.nestedSeconds;
      this.nestedSeconds = outside + elapsed;
    }
  }

  /** Once for each statement, however often it runs. */
  warn(message: string): void {
    const key = `${this.span?.from} ${message.slice(0, 20)}`;
    if (!this.warnings.has(key)) this.host.warn?.(message, this.span);
    this.warnings.add(key);
  }

  solved(summary: SolveSummary): void {
    this.host.solved?.(summary);
  }

  pause(): Promise<void> {
    return this.host.task.checkpoint(this.progress);
  }
}
