import "@fontsource-variable/jetbrains-mono";
import "../styles/problem.css";
import type { EditorView } from "@codemirror/view";
import { FilePlus2, Grid2x2Plus, Play, Save, Sigma, Square } from "lucide-react";
import { type CSSProperties, type ReactNode, useCallback, useRef, useState } from "react";
import { create } from "zustand";
import type { SerializedError } from "../../core/base/errors.ts";
import { COMMANDS } from "../../store/commands.ts";
import { newProblem, restoreProblem, titleOf } from "../../store/problem.ts";
import { activeItem, type ProblemState, useStudio } from "../../store/state.ts";
import { CommandButton, IconButton } from "../controls/buttons.tsx";
import { useSize } from "../controls/hooks.ts";
import { Starters } from "../panels/FilesPanel.tsx";
import { Editor, useIsNoteFolded } from "./Editor.tsx";
import { Mathematics } from "./Mathematics.tsx";
import { foldNote } from "./note-folding.ts";
import { Params } from "./Params.tsx";
import { hasRoomForNote, wantedEditorHeight } from "./panel-heights.ts";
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

/** Whether the user has opened the note or folded it. It outlives the tab being hidden. */
const useNoteChoice = create<{ wantsNote?: boolean }>(() => ({}));

function OpenProblem({ problem }: { problem: ProblemState }): ReactNode {
  const { run, text } = problem;
  const panel = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const size = useSize(panel);
  // The layout goes by the text as it was opened, so that typing does not move it.
  const [openedText] = useState(text);
  const { wantsNote } = useNoteChoice();
  const hasNote = wantsNote ?? (size !== undefined && hasRoomForNote(openedText, size));
  const editorHeight = size && !wantsNote ? wantedEditorHeight(openedText, size.width) : 0;
  const isSourceFolded = useIsNoteFolded();
  const foldSource = useCallback(() => void (editor.current && foldNote(editor.current)), []);
  const toggleNote = (): void => {
    useNoteChoice.setState({ wantsNote: !hasNote });
    if (!hasNote) foldSource();
  };
  const goTo = ({ span }: SerializedError): void => {
    if (span && span.to <= text.length)
      editor.current?.dispatch({ selection: { anchor: span.from, head: span.to }, scrollIntoView: true });
    editor.current?.focus();
  };
  return (
    <div ref={panel} className="problem" style={{ "--editor-height": `${editorHeight}px` } as CSSProperties}>
      <header>
        <h2>{titleOf(problem)}</h2>
        <IconButton
          icon={Sigma}
          label="Note"
          title="Note and typeset form"
          hasText
          aria-pressed={hasNote}
          onClick={toggleNote}
        />
        <span className="wide-only">
          <CommandButton command={COMMANDS.newMesh} icon={Grid2x2Plus} />
          <CommandButton command={COMMANDS.newProblem} icon={FilePlus2} />
        </span>
        <CommandButton command={COMMANDS.saveProblem} icon={Save} />
        {run?.status === "running" ? (
          <CommandButton command={COMMANDS.stop} icon={Square} hasText className="primary run" />
        ) : (
          <CommandButton command={COMMANDS.run} icon={Play} hasText className="primary run" />
        )}
      </header>
      <SetAside />
      {hasNote && <Mathematics text={text} onTypeset={isSourceFolded ? undefined : foldSource} />}
      <Params problem={problem} />
      <Editor problem={problem} view={editor} />
      {run && <RunStatus run={run} isStale={run.text !== text} goTo={goTo} />}
    </div>
  );
}

export default function ProblemPanel(): ReactNode {
  const problem = useStudio((state) => state.problem);
  return problem ? <OpenProblem key={problem.id} problem={problem} /> : <NoProblem />;
}
