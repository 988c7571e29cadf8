import type { ParamValue } from "./host.ts";

/** Something to read beside a problem, then to predict, then to try. Texts are paragraphs of Markdown with TeX. */
export interface LessonStep {
  readonly title: string;
  readonly text: readonly string[];
  readonly problem: string;
  readonly question: readonly string[];
  readonly answers: readonly { readonly text: string; readonly isRight: boolean }[];
  /** The value of a param that settles the question. Several make a study. */
  readonly trial: { readonly parameter: string; readonly values: readonly ParamValue[] };
  readonly explanation: readonly string[];
}

const STEP = /^(.*?)\n(.*?)```wf\n(.*?)```\s*### Predict\n(.*?)### Try `(\w+) = (.*?)`\n(.*)$/s;
const ANSWER = /^- \[([ x])\] (.*)$/gm;

function paragraphsOf(text: string): string[] {
  return text
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.trim())
    .filter(Boolean);
}

function stepOf(section: string): LessonStep {
  const parts = STEP.exec(section);
  if (!parts) throw new Error(`its step "${section.split("\n")[0]}" lacks a problem, a prediction or a trial`);
  const [, title, text, problem, prediction, parameter, values, explanation] = parts;
  return {
    title,
    text: paragraphsOf(text),
    problem,
    question: paragraphsOf(prediction.replace(ANSWER, "")),
    answers: [...prediction.matchAll(ANSWER)].map(([, mark, answer]) => ({ text: answer, isRight: mark === "x" })),
    trial: { parameter, values: JSON.parse(`[${values}]`) },
    explanation: paragraphsOf(explanation),
  };
}

/** A lesson is a page of Markdown with a section for each step. */
export function stepsOf(markdown: string): LessonStep[] {
  const sections = markdown.replaceAll("\r", "").split(/^## /m).slice(1);
  if (sections.length === 0) throw new Error("it has no steps");
  return sections.map(stepOf);
}
