import { ArrowLeft, ArrowRight, Check, FlaskConical, X } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import type { LessonStep } from "../../core/language/lesson.ts";
import { recordProgress, stepKey, tryStep, useLesson } from "../../store/lesson.ts";
import { openTopic } from "../../store/open-topic.ts";
import { update, useStudio } from "../../store/state.ts";
import { LESSONS, type LessonName, leaveTopic } from "../../store/teaching.ts";
import { inline } from "../problem/Mathematics.tsx";
import { Params } from "../problem/Params.tsx";
import { RunStatus } from "../problem/RunStatus.tsx";

const NAMES = Object.keys(LESSONS) as LessonName[];

/** A line may break after a formula, so the punctuation that follows one is moved inside it. */
function withPunctuationInside(paragraph: string): string {
  return paragraph.replace(/\$\$[^$]+\$\$|\$([^$]+)\$([.,;:?]?)/g, (all, tex, stop) =>
    stop ? `$${tex}\\text{${stop}}$` : all,
  );
}

function Prose({ paragraphs }: { paragraphs: readonly string[] }): ReactNode {
  return paragraphs.map((paragraph) => <p key={paragraph}>{inline(withPunctuationInside(paragraph))}</p>);
}

function Prediction({ id, step, isLive }: { id: string; step: LessonStep; isLive: boolean }): ReactNode {
  const { answer, isTried } = useLesson(({ progress }) => progress[id]) ?? {};
  const outcome = useRef<HTMLDivElement>(null);
  const { question, answers, trial, explanation } = step;
  const verdict = answer === undefined ? "What happened" : answers[answer].isRight ? "As you predicted" : "Not quite";
  const tryIt = (): void => {
    tryStep(id, step);
    requestAnimationFrame(() => outcome.current?.scrollIntoView({ block: "nearest" }));
  };
  return (
    <>
      <fieldset className="prediction">
        <legend>Predict</legend>
        <Prose paragraphs={question} />
        {answers.map(({ text, isRight }, index) => (
          <label key={text} className={isTried && isRight ? "right" : undefined}>
            <input
              type="radio"
              name={id}
              aria-label={text.replaceAll("$", "")}
              checked={answer === index}
              disabled={isTried}
              onChange={() => recordProgress(id, { answer: index })}
            />
            <span>{inline(text)}</span>
            {isTried && isRight && <Check role="img" aria-label="Right" aria-hidden={false} />}
            {isTried && !isRight && answer === index && <X role="img" aria-label="Wrong" aria-hidden={false} />}
          </label>
        ))}
        <button type="button" className={isTried ? undefined : "primary"} disabled={!isLive} onClick={tryIt}>
          <FlaskConical />{" "}
          {`${trial.values.length > 1 ? "Study" : "Try"} ${trial.parameter} = ${trial.values.join(", ")}`}
        </button>
      </fieldset>
      <div ref={outcome} className="outcome" aria-live="polite">
        {isTried && <h4>{verdict}</h4>}
        {isTried && <Prose paragraphs={explanation} />}
      </div>
    </>
  );
}

function Navigation({ name, index, count }: { name: LessonName; index: number; count: number }): ReactNode {
  const following = NAMES[NAMES.indexOf(name) + 1];
  const isLast = index === count - 1;
  const goToNext = (): unknown => {
    if (!isLast) return openTopic(name, { step: index + 1 });
    return following ? openTopic(following) : leaveTopic();
  };
  const lastLabel = following ? "Next lesson" : "Finish";
  return (
    <nav aria-label="Steps">
      <button type="button" disabled={index === 0} onClick={() => void openTopic(name, { step: index - 1 })}>
        <ArrowLeft /> Back
      </button>
      <button type="button" className="link" onClick={() => update({ sidebar: "problem" })}>
        Edit the problem
      </button>
      <button type="button" onClick={goToNext}>
        {isLast ? lastLabel : "Next"} <ArrowRight />
      </button>
    </nav>
  );
}

export function LessonPanel({ name, index }: { name: LessonName; index: number }): ReactNode {
  const steps = useLesson((state) => state.steps[name]);
  const own = useLesson((state) => state.problem);
  const problem = useStudio((state) => (state.problem?.id === own ? state.problem : undefined));
  const heading = useRef<HTMLHeadingElement>(null);
  const id = stepKey(name, index);
  // biome-ignore lint/correctness/useExhaustiveDependencies: each new step is read from its top.
  useEffect(() => {
    if (!document.activeElement?.matches('[role="tab"]')) heading.current?.focus();
  }, [id]);
  if (!steps) return null;
  const step = steps[index];
  return (
    <div className="lesson" key={id}>
      <article>
        <h3 ref={heading} tabIndex={-1}>
          <small>{`Step ${index + 1} of ${steps.length}`}</small> {step.title}
        </h3>
        <Prose paragraphs={step.text} />
        <Prediction id={id} step={step} isLive={problem !== undefined} />
        <Navigation name={name} index={index} count={steps.length} />
      </article>
      <section className="live" aria-label="The live problem">
        {problem && <Params problem={problem} />}
        {problem?.run && (
          <RunStatus
            run={problem.run}
            isStale={problem.run.text !== problem.text}
            goTo={() => update({ sidebar: "problem" })}
          />
        )}
        {!problem && (
          <button type="button" className="primary" onClick={() => void openTopic(name, { step: index })}>
            Run this step's problem again
          </button>
        )}
      </section>
    </div>
  );
}
