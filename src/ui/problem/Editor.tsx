import { acceptCompletion, closeBrackets, closeBracketsKeymap, completionKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, Text } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers, tooltips } from "@codemirror/view";
import { type ReactNode, type RefObject, useEffect, useRef } from "react";
import { create } from "zustand";
import type { SerializedError } from "../../core/base/errors.ts";
import { setText } from "../../store/problem.ts";
import { type ProblemState, studio } from "../../store/state.ts";
import { problemLanguage } from "./language-support.ts";
import { codeStart, isNoteFolded, noteFolding } from "./note-folding.ts";

/** The last problem's text, selection and undo history, which outlive the tab being hidden. */
let lastEditor: { id: string; state: EditorState } | undefined;

/** Whether the editor has the note folded, rather than show its source. */
export const useIsNoteFolded = create<boolean>(() => true);

function newState(text: string): EditorState {
  const doc = Text.of(text.split(/\r\n?|\n/));
  // Ctrl+Enter is left to the studio, which runs the problem.
  const editing = defaultKeymap.filter(({ key }) => key !== "Mod-Enter");
  return EditorState.create({
    doc,
    selection: { anchor: codeStart(doc.toString()) },
    extensions: [
      lineNumbers(),
      highlightActiveLine(),
      history(),
      bracketMatching(),
      closeBrackets(),
      indentOnInput(),
      problemLanguage,
      noteFolding,
      tooltips({ parent: document.body }),
      keymap.of([
        { key: "Tab", run: acceptCompletion },
        ...closeBracketsKeymap,
        ...completionKeymap,
        ...editing,
        ...historyKeymap,
      ]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Problem text", tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && setText(state.doc.toString())),
      EditorView.updateListener.of(({ state }) => useIsNoteFolded.setState(isNoteFolded(state))),
    ],
  });
}

function diagnosticOf(
  { span, message }: SerializedError,
  severity: Diagnostic["severity"],
  length: number,
): Diagnostic[] {
  return span ? [{ from: Math.min(span.from, length), to: Math.min(span.to, length), message, severity }] : [];
}

/** Applies a text that was changed elsewhere, as one edit that can be undone. */
function syncText(editor: EditorView, wanted: string): void {
  const [old, text] = [editor.state.doc.toString(), editor.state.toText(wanted).toString()];
  if (old === text) return;
  let from = 0;
  while (old[from] === text[from]) from++;
  let tail = 0;
  while (tail < Math.min(old.length, text.length) - from && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  const changes = { from, to: old.length - tail, insert: text.slice(from, text.length - tail) };
  editor.dispatch({ changes, selection: { anchor: from }, scrollIntoView: true });
}

export function Editor({
  problem: { id, text, run },
  view,
}: {
  problem: ProblemState;
  view: RefObject<EditorView | null>;
}): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const state = lastEditor?.id === id ? lastEditor.state : newState(studio().problem?.text ?? "");
    const editor = new EditorView({ state, parent: parent.current as HTMLElement });
    useIsNoteFolded.setState(isNoteFolded(state));
    view.current = editor;
    return () => {
      lastEditor = { id, state: editor.state };
      editor.destroy();
    };
  }, [id, view]);

  useEffect(() => {
    // A render may lag behind the typing.
    if (view.current && text === studio().problem?.text) syncText(view.current, text);
  }, [view, text]);

  // While the text is ahead of the last run, CodeMirror moves the old underlines along with it.
  const isCurrent = run?.text === text && run.status !== "running";
  const { fault, warnings } = run ?? {};
  useEffect(() => {
    const editor = view.current;
    if (!editor || !isCurrent) return;
    const { length } = editor.state.doc;
    const diagnostics = [
      ...(fault ? diagnosticOf(fault, "error", length) : []),
      ...(warnings ?? []).flatMap((warning) => diagnosticOf(warning, "warning", length)),
    ];
    editor.dispatch(setDiagnostics(editor.state, diagnostics));
  }, [view, isCurrent, fault, warnings]);

  return <div ref={parent} className="editor" />;
}
