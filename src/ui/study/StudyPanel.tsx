import { Play, Square } from "lucide-react";
import { type FormEvent, type ReactNode, useState } from "react";
import { serializeError } from "../../core/base/errors.ts";
import { baseName } from "../../core/formats/paths.ts";
import { parseLevels, sequencesOf, usualLevels, usualParam } from "../../core/language/study.ts";
import { checkSettings } from "../../core/verify/convergence.ts";
import { guessResolutionKind, type ResolutionKind } from "../../core/verify/resolution.ts";
import type { ProblemState } from "../../store/state.ts";
import { runStudy, type Study, stopStudy, useStudy } from "../../store/study.ts";
import { IconButton } from "../controls/buttons.tsx";
import { choicesOf, Menu } from "../controls/inputs.tsx";
import { VERBATIM } from "../controls/keyboard.ts";
import { MeaningMenu, StudyResults } from "./StudyResults.tsx";

interface Draft {
  readonly parameter: string;
  readonly levels: string;
  /** It is guessed until it is chosen. */
  readonly meaning?: ResolutionKind;
  readonly errorMessage?: string;
}

function meaningOf({ parameter, levels, meaning }: Draft): ResolutionKind {
  return (
    meaning ??
    guessResolutionKind(
      parameter,
      levels
        .split(/[,;\s]+/)
        .filter(Boolean)
        .map(Number),
    )
  );
}

function Progress({ study: { variation, runs, progress } }: { study: Study }): ReactNode {
  if (progress === undefined) return null;
  const { parameter, settings } = variation;
  return (
    <span className="option muted">
      <progress aria-label="Progress of the study" value={(runs.length + progress) / settings.length} />
      {parameter} = {settings[Math.min(runs.length, settings.length - 1)]}
    </span>
  );
}

function Results({ study, problem }: { study: Study | undefined; problem: ProblemState }): ReactNode {
  const sequences = study && study.runs.length > 1 ? sequencesOf(study.variation, study.runs) : [];
  if (sequences.length > 0) return <StudyResults title={baseName(problem.path)} sequences={sequences} />;
  const hasNoReport = study?.runs.some((reports) => Object.keys(reports).length === 0);
  return (
    <p className="chart muted">
      {hasNoReport
        ? 'There is nothing to study. Add a line such as "report energy = …".'
        : "The problem is solved at each level, and every report gets its order, its limit and an estimate of its error."}
    </p>
  );
}

function isOutOfDate({ problem: then, variation }: Study, now: ProblemState): boolean {
  const others = ({ settings }: Pick<ProblemState, "settings">): string =>
    JSON.stringify({ ...settings, [variation.parameter]: undefined });
  return then.text !== now.text || others(then) !== others(now);
}

export default function StudyPanel({ problem }: { problem: ProblemState }): ReactNode {
  const study = useStudy((state) => (state.study?.problem.id === problem.id ? state.study : undefined));
  const params = problem.params.filter(({ value }) => typeof value === "number");
  const draftFor = (name: string | undefined): Draft => {
    const param = params.find((each) => each.name === name) ?? usualParam(params);
    return { parameter: param.name, levels: usualLevels(param).join(", ") };
  };
  const [draft, setDraft] = useState<Draft>(() =>
    study ? { ...study.variation, levels: study.variation.settings.join(", ") } : draftFor(undefined),
  );
  const start = (event: FormEvent): void => {
    event.preventDefault();
    try {
      const variation = { parameter: draft.parameter, settings: parseLevels(draft.levels), meaning: meaningOf(draft) };
      checkSettings(variation);
      void runStudy(problem, variation);
    } catch (error) {
      setDraft({ ...draft, errorMessage: serializeError(error).message });
    }
  };
  const errorMessage = draft.errorMessage ?? study?.fault?.message;
  return (
    <div className="study">
      <form className="study-bar" onSubmit={start}>
        <span className="option">
          Vary
          <Menu
            label="Param to vary"
            value={draft.parameter}
            choices={choicesOf(params.map(({ name }) => name))}
            onChange={(name) => setDraft(draftFor(name))}
          />
        </span>
        <label className="option levels">
          over
          <input
            aria-label="Levels"
            value={draft.levels}
            {...VERBATIM}
            onChange={({ target }) => setDraft({ ...draft, levels: target.value, errorMessage: undefined })}
          />
        </label>
        <span className="option meaning">
          as
          <MeaningMenu
            parameter={draft.parameter}
            value={meaningOf(draft)}
            onChange={(meaning) => setDraft({ ...draft, meaning, errorMessage: undefined })}
          />
        </span>
        {study?.progress === undefined ? (
          <IconButton key="run" icon={Play} label="Run the study" hasText type="submit" className="primary" />
        ) : (
          <IconButton key="cancel" icon={Square} label="Cancel" hasText className="primary" onClick={stopStudy} />
        )}
        {study && <Progress study={study} />}
        {errorMessage && (
          <p className="error-message" role="alert">
            {errorMessage}
          </p>
        )}
        {study && !errorMessage && isOutOfDate(study, problem) && (
          <p className="muted">The problem has changed since this study.</p>
        )}
      </form>
      <Results study={study} problem={problem} />
    </div>
  );
}
