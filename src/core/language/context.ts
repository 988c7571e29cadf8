import type { Span } from "../base/errors.ts";
import { BoundedCache } from "../base/memo.ts";
import type { Monitor, Phase, SolveSummary } from "../form/solve/problem.ts";
import type { Workspace } from "../form/solve/system.ts";
import { countOf, type Mesh } from "../mesh/mesh.ts";
import type { Host } from "./host.ts";
import type { Value } from "./value.ts";

const MAX_MESHES = 16;
const MAX_KEPT_CELLS = 4_000_000;
const MAX_WORKSPACES = 12;

/** What is kept from one run to the next, so that moving a slider repeats only what it changes. */
export class RunCache {
  readonly meshes = new BoundedCache<string, Mesh>(MAX_KEPT_CELLS, ({ cells }) =>
    Math.max(countOf(cells), MAX_KEPT_CELLS / MAX_MESHES),
  );
  private readonly workspaces = new BoundedCache<string, Workspace>(MAX_WORKSPACES);

  /** A workspace checks for itself what in it still applies, so any key that is usually right will do. */
  workspace(key: string): Workspace {
    return this.workspaces.getOrCreate(key, () => ({}));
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
  private readonly histories = new Map<string, { name: string; bound: Value | undefined; values: number[] }>();
  private readonly warnings = new Set<string>();
  private readonly sites = new Map<number, number>();
  private nestedSeconds = 0;

  constructor(
    readonly host: Host,
    readonly cache: RunCache,
  ) {}

  /** By the order in which solves first run, which editing the text around them does not change. */
  workspaceAt({ from }: Span): Workspace {
    if (!this.sites.has(from)) this.sites.set(from, this.sites.size);
    return this.cache.workspace(String(this.sites.get(from)));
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

  /** After its name has been given the value. */
  reported(name: string, value: number): void {
    const values = this.histories.get(name)?.values ?? [];
    values.push(value);
    this.histories.set(name, { name, bound: this.variables.get(name), values });
    this.host.report?.(name, value);
  }

  /** The report that gave a value last, with all its values so far. */
  reportOf(value: Value): { readonly name: string; readonly values: readonly number[] } | undefined {
    return [...this.histories.values()].find(({ bound }) => bound === value);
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
