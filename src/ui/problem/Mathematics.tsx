import "katex/dist/katex.min.css";
import katex from "katex";
import { type ReactNode, useDeferredValue, useMemo, useRef } from "react";
import { InputError } from "../../core/base/errors.ts";
import { noteOf } from "../../core/language/note.ts";
import { parseProgram } from "../../core/language/syntax/parse.ts";
import { typesetProblems } from "../../core/language/typeset.ts";

/** KaTeX builds elements, never markup from the text, and without `trust` it makes no links or images. */
export function Tex({ source, isDisplay = false }: { source: string; isDisplay?: boolean }): ReactNode {
  const options = { throwOnError: false, strict: false, displayMode: isDisplay, maxSize: 20 };
  return <span ref={(element) => void (element && katex.render(source, element, options))} />;
}

const INLINE = /\$\$([^$]+)\$\$|\$([^$]+)\$|`([^`]+)`|\*\*([^*]+)\*\*|\*([^*\s][^*]*)\*|[^$`*]+|./gs;

/** The Markdown of notes: mathematics, code, bold and italics. Anything else stays as it is typed. */
export function inline(text: string): ReactNode[] {
  return [...text.matchAll(INLINE)].map(({ 0: plain, 1: display, 2: tex, 3: code, 4: bold, 5: italic, index }) => {
    if (display || tex) return <Tex key={index} source={display ?? tex} isDisplay={display !== undefined} />;
    if (code) return <code key={index}>{code}</code>;
    if (bold) return <strong key={index}>{inline(bold)}</strong>;
    return italic ? <em key={index}>{inline(italic)}</em> : plain;
  });
}

function keyed<Item>(items: readonly Item[]): [string, Item][] {
  return items.map((item, index) => [`${index} ${item}`, item]);
}

interface Props {
  readonly text: string;
  /** Given while the editor shows the note's source, which is then not repeated here. */
  readonly onTypeset?: () => void;
}

/** The problem's note, and its weak forms as they would be printed. */
export function Mathematics({ text: typed, onTypeset }: Props): ReactNode {
  const text = useDeferredValue(typed);
  const lastGood = useRef<string[][]>([]);
  return useMemo(() => {
    try {
      lastGood.current = typesetProblems(parseProgram(text));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    const paragraphs = noteOf(text)?.paragraphs ?? [];
    return (
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, also by keyboard.
      <section className="mathematics" aria-label="Note" tabIndex={0}>
        {onTypeset && paragraphs.length > 0 ? (
          <button type="button" className="link" onClick={onTypeset}>
            Typeset the note
          </button>
        ) : (
          keyed(paragraphs).map(([key, paragraph]) => <p key={key}>{inline(paragraph)}</p>)
        )}
        {keyed(lastGood.current).map(([key, lines]) => (
          <figure key={key} className="weak-form" aria-label="Weak form">
            {keyed(lines).map(([lineKey, line]) => (
              <Tex key={lineKey} source={line} />
            ))}
          </figure>
        ))}
      </section>
    );
  }, [text, onTypeset]);
}
