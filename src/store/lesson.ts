import { create } from "zustand";
import { clamp } from "../core/base/vector.ts";
import { type LessonStep, stepsOf } from "../core/language/lesson.ts";
import { guessResolutionKind } from "../core/verify/resolution.ts";
import { play, seek } from "./player.ts";
import { openProblem, setSettings } from "./problem.ts";
import { activeItem, studio, update } from "./state.ts";
import { runStudy } from "./study.ts";
import { enterTopic, type LessonName } from "./teaching.ts";

interface Progress {
  readonly answer?: number;
  readonly isTried?: boolean;
}

interface LessonState {
  readonly steps: Partial<Record<LessonName, readonly LessonStep[]>>;
  /** The id of the problem that the present step has opened. */
  readonly problem?: string;
  /** By `stepKey`. */
  readonly progress: Readonly<Record<string, Progress>>;
}

export const useLesson = create<LessonState>(() => ({ steps: {}, progress: {} }));

export function stepKey(name: LessonName, index: number): string {
  return `${name}-${index + 1}`;
}

async function fetchSteps(name: LessonName): Promise<LessonStep[]> {
  const response = await fetch(`lessons/${name}.md`);
  if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
  return stepsOf(await response.text());
}

export async function startStep(name: LessonName, wanted: number, resumes: boolean = false): Promise<void> {
  const steps = useLesson.getState().steps[name] ?? (await fetchSteps(name));
  const index = clamp(wanted, 0, steps.length - 1);
  const path = `${stepKey(name, index)}.wf`;
  if (!resumes || !studio().problem) openProblem(path, { text: steps[index].problem, settings: {} });
  const { problem } = studio();
  const own = problem?.path === path ? problem.id : undefined;
  useLesson.setState((state) => ({ steps: { ...state.steps, [name]: steps }, problem: own }));
  enterTopic(name, index);
}

export function recordProgress(key: string, change: Progress): void {
  useLesson.setState(({ progress }) => ({ progress: { ...progress, [key]: { ...progress[key], ...change } } }));
}

/** Every other param goes back to its written value, which is what the explanation speaks of. */
export function tryStep(key: string, { trial: { parameter, values } }: LessonStep): void {
  const isStudy = values.length > 1;
  setSettings(isStudy ? {} : { [parameter]: values[0] });
  const { problem } = studio();
  if (isStudy && problem) {
    const settings = values.map(Number);
    void runStudy(problem, { parameter, settings, meaning: guessResolutionKind(parameter, settings) });
    update({ analysis: "study" });
  }
  if (activeItem(studio())?.kind === "branch") {
    seek(0);
    play();
  }
  recordProgress(key, { isTried: true });
}
