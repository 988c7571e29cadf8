import { InputError } from "../core/base/errors.ts";
import { quote, suggest } from "../core/base/wording.ts";
import { openLesson, reportLoadFailure } from "./open-lesson.ts";
import { LESSONS, type Topic } from "./teaching.ts";

interface TopicOptions {
  /** Of a lesson, from 0. */
  readonly step?: number;
  /** Whether the step's problem stays as it is if it is open, as after a reload. */
  readonly resumes?: boolean;
  /** Whether the explorer opens on the mesh that is shown, rather than on a reference cell. */
  readonly isOnMesh?: boolean;
}

export function openTopic(topic: Topic, { step = 0, resumes = false, isOnMesh }: TopicOptions = {}): Promise<void> {
  if (topic !== "basis") return openLesson(topic, step, resumes);
  return import("./basis.ts").then(({ startExplorer }) => startExplorer(isOnMesh)).catch(reportLoadFailure);
}

/** Opens what `?lesson=NAME&step=N` names, if anything. */
export async function openLinkedTopic(query: URLSearchParams): Promise<void> {
  const name = query.get("lesson");
  if (name === null) return;
  const names = [...Object.keys(LESSONS), "basis"];
  if (!names.includes(name)) throw new InputError(`There is no lesson ${quote(name)}.${suggest(name, names)}`);
  await openTopic(name as Topic, { step: Math.floor(Number(query.get("step")) || 1) - 1, resumes: true });
}
