import type { SerializedError } from "../../core/base/errors.ts";
import type { Recipe } from "../../core/formats/problem.ts";
import type { Param } from "../../core/language/host.ts";
import type { UserFile } from "../files/user-file.ts";

export interface RunRequest extends Recipe {
  /** The same for every run of one problem, so that its results replace each other. */
  readonly problem: string;
  /** Where `load` looks first. */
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

/** What has happened in a run since the last news. */
export interface RunProgress {
  progress: number;
  readonly params: Param[];
  readonly reports: [string, number][];
  readonly warnings: SerializedError[];
  readonly diagram: { readonly value: number; readonly height: number; readonly isTurningPoint: boolean }[];
  lastSolve?: LastSolve;
}
