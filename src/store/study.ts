import { proxy } from "comlink";
import { create } from "zustand";
import type { SerializedError } from "../core/base/errors.ts";
import { atLevel, type Reports, type Variation } from "../core/language/study.ts";
import { BackgroundSolver } from "./background-solver.ts";
import type { ProblemState } from "./state.ts";
import { openFileList } from "./viewer-worker.ts";

export interface Study {
  /** As it was when the study began. */
  readonly problem: Pick<ProblemState, "id" | "text" | "settings">;
  readonly variation: Variation;
  /** Of the levels that are done. */
  readonly runs: readonly Reports[];
  /** How far the level in progress has come. It is absent once the study has ended. */
  readonly progress?: number;
  readonly fault?: SerializedError;
}

export const useStudy = create<{ readonly study?: Study }>(() => ({}));

let worker: BackgroundSolver | undefined;

function updateStudy(change: Partial<Study>): void {
  useStudy.setState(({ study }) => ({ study: study && { ...study, ...change } }));
}

/** The levels that are done are kept. */
export function stopStudy(): void {
  worker?.close();
  worker = undefined;
  updateStudy({ progress: undefined });
}

export async function runStudy({ id, path, text, settings }: ProblemState, variation: Variation): Promise<void> {
  stopStudy();
  const own = new BackgroundSolver();
  worker = own;
  useStudy.setState({ study: { problem: { id, text, settings }, variation, runs: [], progress: 0 } });
  const files = openFileList.files;
  const runs: Reports[] = [];
  for (const setting of variation.settings) {
    const request = { path, text, files, settings: { ...settings, [variation.parameter]: setting } };
    const onProgress = (progress: number): void => (worker === own ? updateStudy({ progress }) : undefined);
    const { result, fault } = await own.call((background) => background.reports(request, proxy(onProgress)));
    if (worker !== own) return;
    if (fault) {
      updateStudy({ fault: { ...fault, message: atLevel(fault.message, variation.parameter, setting) } });
      break;
    }
    runs.push(result);
    updateStudy({ runs: [...runs], progress: 0 });
  }
  stopStudy();
}
