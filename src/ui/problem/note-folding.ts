// The panel typesets the problem's opening comment, so the editor folds it to one line until the user goes into it.
import { type EditorState, StateEffect, StateField, type Transaction } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { noteEnd, noteOf } from "../../core/language/note.ts";

const foldEffect = StateEffect.define();

class FoldedNote extends WidgetType {
  override toDOM(view: EditorView): HTMLElement {
    const element = document.createElement("span");
    element.className = "folded-note";
    element.textContent = "# Edit the note…";
    element.addEventListener("click", () => {
      view.dispatch({ selection: { anchor: view.state.doc.line(1).to } });
      view.focus();
    });
    return element;
  }
}

const FOLDED = Decoration.replace({ widget: new FoldedNote() });

/** Where the code begins, if a note with more than a title comes before it. */
export function codeStart(text: string): number {
  const end = noteEnd(text);
  return noteOf(text)?.paragraphs.length && text[end - 1] === "\n" ? end : 0;
}

function foldsOf({ doc }: EditorState): DecorationSet {
  const start = codeStart(doc.toString());
  return start > 0 ? Decoration.set(FOLDED.range(0, start - 1)) : Decoration.none;
}

function updateFolds(folds: DecorationSet, { effects, changes, newSelection, state }: Transaction): DecorationSet {
  if (effects.some((effect) => effect.is(foldEffect))) return foldsOf(state);
  if (folds.size === 0) return folds;
  const { to } = folds.iter();
  const isEntered = changes.touchesRange(0, to) || newSelection.main.head <= to;
  return isEntered ? Decoration.none : folds;
}

export const noteFolding = StateField.define<DecorationSet>({
  create: foldsOf,
  update: updateFolds,
  provide: (field) => EditorView.decorations.from(field),
});

export function isNoteFolded(state: EditorState): boolean {
  return state.field(noteFolding).size > 0;
}

export function foldNote(view: EditorView): void {
  const start = codeStart(view.state.doc.toString());
  const selection = view.state.selection.main.head < start ? { anchor: start } : undefined;
  view.dispatch({ effects: foldEffect.of(null), selection });
}
