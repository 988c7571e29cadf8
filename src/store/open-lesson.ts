import { notify } from "./notices.ts";
import type { LessonName } from "./teaching.ts";

/** Lessons and the basis explorer load on demand, which can fail. */
export function reportLoadFailure(error: unknown): void {
  notify({ level: "error", message: `The lesson could not be loaded (${(error as Error).message}).` });
}

/** `step` counts from 0. With `resumes`, a problem that is open stays as it is, as after a reload. */
export function openLesson(name: LessonName, step: number, resumes: boolean): Promise<void> {
  return import("./lesson.ts").then(({ startStep }) => startStep(name, step, resumes)).catch(reportLoadFailure);
}
