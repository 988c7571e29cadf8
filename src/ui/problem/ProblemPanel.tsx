import "@fontsource-variable/jetbrains-mono";
import "../styles/problem.css";
import type { EditorView } from "@codemirror/view";
import { FilePlus2, Grid2x2Plus, Play, Save, Sigma, Square } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import type { SerializedError } from "../../core/base/errors.ts";
import { COMMANDS } from "../../store/commands.ts";
import { newProblem, restoreProblem, titleOf } from "../../store/problem.ts";
import { activeItem, useStudio } from "../../store/state.ts";
import { CommandButton, IconButton } from "../controls/buttons.tsx";
import { Starters } from "../panels/FilesPanel.tsx";
import { Editor } from "./Editor.tsx";
import { Mathematics } from "./Mathematics.tsx";
import { Params } from "./Params.tsx";
import { RunStatus } from "./RunStatus.tsx";

function NoProblem(): ReactNode {
  const mesh = useStudio((state) => [activeItem(state), ...state.items].find((item) => item?.kind === "mesh"));
  return (
    <div className="no-problem">
      <p>State a weak form, and see its solution as you type.</p>
      {mesh && <p className="muted">{mesh.name}</p>}
      {mesh && <Starters item={mesh} />}
      <div className="button-row">
        <button type="button" className="primary" onClick={newProblem}>
          New problem
        </button>
        <button type="button" onClick={COMMANDS.gallery.run}>
          From the gallery
        </button>
        <button type="button" onClick={COMMANDS.newMesh.run}>
          New mesh
        </button>
      </div>
    </div>
  );
}

function SetAside(): ReactNode {
  const problems = useStudio((state) => state.setAside);
  if (problems.length === 0) return null;
  return (
    <p className="set-aside muted">
      Set aside:
      {problems.map((problem) => (
        <button key={problem.id} type="button" className="link" onClick={() => restoreProblem(problem)}>
          {titleOf(problem)}
        </button>
      ))}
    </p>
  );
}

export default function ProblemPanel(): ReactNode {
  const problem = useStudio((state) => state.problem);
  const editor = useRef<EditorView>(null);
  const [hasMathematics, setMathematics] = useState(true);
  if (!problem) return <NoProblem />;
  const { run, text } = problem;
  const goTo = ({ span }: SerializedError): void => {
    if (span && span.to <= text.length)
      editor.current?.dispatch({ selection: { anchor: span.from, head: span.to }, scrollIntoView: true });
    editor.current?.focus();
  };
  return (
    <div className="problem">
      <header>
        <h2>{titleOf(problem)}</h2>
        <IconButton
          icon={Sigma}
          label="Note and typeset form"
          aria-pressed={hasMathematics}
          onClick={() => setMathematics(!hasMathematics)}
        />
        <CommandButton command={COMMANDS.newMesh} icon={Grid2x2Plus} />
        <CommandButton command={COMMANDS.newProblem} icon={FilePlus2} />
        <CommandButton command={COMMANDS.saveProblem} icon={Save} />
        {run?.status === "running" ? (
          <CommandButton command={COMMANDS.stop} icon={Square} hasText className="primary run" />
        ) : (
          <CommandButton command={COMMANDS.run} icon={Play} hasText className="primary run" />
        )}
      </header>
      <SetAside />
      {hasMathematics && <Mathematics key={problem.id} text={text} />}
      <Params problem={problem} />
      <Editor problem={problem} view={editor} />
      {run && <RunStatus run={run} isStale={run.text !== text} goTo={goTo} />}
    </div>
  );
}
