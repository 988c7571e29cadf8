import type { SerializedError } from "../../core/base/errors.ts";
import type { Param } from "../../core/language/host.ts";
import type { DiagramPoint, LastSolve, RunProgress } from "../../session/run/messages.ts";
import type { ProblemState, RunState } from "../state.ts";

/** One run: what it started from, and all that its progress events have reported. */
export class RunLog {
  readonly params: Param[] = [];
  private readonly reports = new Map<string, number[]>();
  private readonly warnings: SerializedError[] = [];
  private readonly diagram: DiagramPoint[] = [];
  private fraction = 0;
  private lastSolve: LastSolve | undefined;

  /** `problem` is as it was at the start, so its `run` is the previous one. */
  constructor(
    readonly problem: ProblemState,
    readonly startedAt: number,
  ) {}

  add({ fraction, params, reports, warnings, diagram, lastSolve }: RunProgress): void {
    this.fraction = fraction;
    this.lastSolve = lastSolve ?? this.lastSolve;
    // Loops, because a spread of a long list would overflow the stack.
    for (const param of params) this.params.push(param);
    for (const warning of warnings) this.warnings.push(warning);
    for (const point of diagram) this.diagram.push(point);
    for (const [name, value] of reports) {
      const history = this.reports.get(name) ?? [];
      history.push(value);
      this.reports.set(name, history);
    }
  }

  /** The params so far, followed by those of `known` that the run has not reached, so that no slider disappears. */
  paramsWith(known: readonly Param[]): Param[] {
    return [...this.params, ...known.filter(({ name }) => !this.params.some((param) => param.name === name))];
  }

  /** An immutable copy, for the store. */
  toState(status: RunState["status"]): RunState {
    return {
      status,
      text: this.problem.text,
      progress: this.fraction,
      reports: Object.fromEntries([...this.reports].map(([name, values]) => [name, [...values]])),
      warnings: [...this.warnings],
      diagram: [...this.diagram],
      lastSolve: this.lastSolve,
    };
  }

  /** The same for a run that has ended early. If it has reported nothing, the previous run's reports stay. */
  toUnfinishedState(status: "failed" | "stopped", fault?: SerializedError): RunState {
    const state = { ...this.toState(status), fault };
    return this.reports.size > 0 ? state : { ...state, reports: this.problem.run?.reports ?? {} };
  }
}
