// Everything outside the run machine that it depends on. Its tests replace all of it.
import type { Recipe } from "../../core/formats/recipe.ts";
import type { Sparsity } from "../../core/linalg/sparse.ts";
import type { UserFile } from "../../session/files/user-file.ts";
import type { RunProgress, RunRequest } from "../../session/run/messages.ts";
import type { SolverReply } from "../../worker/solver/solver-api.ts";
import type { ProblemState } from "../state.ts";
import type { Clock } from "./timers.ts";

export type SolverEvent =
  /** The worker's code has loaded, which on a slow network takes longer than most runs. */
  | { readonly type: "solverReady" }
  | { readonly type: "progress"; readonly progress: RunProgress }
  | { readonly type: "runEnded"; readonly reply: SolverReply }
  | { readonly type: "solverCrashed" };

/** A solver worker. It takes one run at a time, and answers with `SolverEvent`s. */
export interface SolverPort {
  run(request: RunRequest): void;
  cancel(): void;
  terminate(): void;
  lastSparsity(): Promise<Sparsity | undefined>;
}

/** The viewer worker. */
interface ViewerPort {
  /** From the page's copy of the list, so that a run starts without a round trip. */
  openFiles(): readonly UserFile[];
  publishFrames(): Promise<void>;
  estimateCost(text: string, allSettings: readonly Recipe["settings"][]): Promise<string | undefined>;
  loadsAnyOf(text: string, paths: readonly string[]): Promise<boolean>;
}

/** The page's state. */
export interface PagePort {
  problem(): ProblemState | undefined;
  updateProblem(change: Partial<ProblemState>): void;
  /** The id of the item in the active pane, if that item exists. */
  shownItem(): string | undefined;
  show(id: string): void;
  play(): void;
  showDiagram(): void;
}

export interface RunPorts {
  readonly clock: Clock;
  readonly viewer: ViewerPort;
  readonly page: PagePort;
  startSolver(onEvent: (event: SolverEvent) => void): SolverPort;
}
