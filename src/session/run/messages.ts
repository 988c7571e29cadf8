// What goes into a run of a problem, and what comes out of it apart from its fields.
import type { SerializedError } from "../../core/base/errors.ts";
import type { Recipe } from "../../core/formats/recipe.ts";
import type { Param } from "../../core/language/host.ts";
import type { UserFile } from "../files/user-file.ts";

export interface RunRequest extends Recipe {
  /** The same for every run of one problem, so that its results replace each other. */
  readonly problem: string;
  /** The problem's own path, beside which `load` looks first. */
  readonly path: string;
  readonly files: readonly UserFile[];
}

export interface LastSolve {
  readonly unknowns: number;
  readonly entries: number;
  readonly method: string;
  readonly residual: number;
  readonly history: readonly number[];
}

/** A point of a bifurcation diagram. */
export interface DiagramPoint {
  readonly value: number;
  readonly height: number;
  readonly isTurningPoint: boolean;
}

/** A progress event: how far a run has come, and what it has produced since the previous event. */
export interface RunProgress {
  fraction: number;
  readonly params: Param[];
  readonly reports: [name: string, value: number][];
  readonly warnings: SerializedError[];
  readonly diagram: DiagramPoint[];
  lastSolve?: LastSolve;
}

export type RunOutcome =
  | {
      readonly status: "done";
      /** The id of the result to open. */
      readonly opening?: string;
      readonly seconds: number;
      /** The names of its meshes' domains, which the editor completes. */
      readonly domains: readonly string[];
    }
  | { readonly status: "failed"; readonly fault: SerializedError }
  | { readonly status: "cancelled" };

export interface RunEnd {
  readonly outcome: RunOutcome;
  /** The last progress event, which comes with the outcome to save a message. */
  readonly progress: RunProgress;
}
