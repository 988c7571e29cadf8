import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import {
  delimitedIndent,
  HighlightStyle,
  indentNodeProp,
  LRLanguage,
  syntaxHighlighting,
  syntaxTree,
} from "@codemirror/language";
import type { EditorState, Extension } from "@codemirror/state";
import { type EditorView, hoverTooltip, type Tooltip } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { styleTags, tags } from "@lezer/highlight";
import { MANUAL, type ManualEntry, STRING_CHOICES } from "../../core/language/manual.ts";
import { KEYWORDS } from "../../core/language/syntax/mistakes.ts";
import { parser } from "../../core/language/syntax/wf.grammar";
import { ALL_FLAGS } from "../../core/scene/flags.ts";
import { studio } from "../../store/state.ts";

const language = LRLanguage.define({
  parser: parser.configure({
    props: [
      styleTags({
        [`${KEYWORDS.join(" ")} evolve each Scale/Name Moment/Name`]: tags.keyword,
        Comment: tags.lineComment,
        Number: tags.number,
        String: tags.string,
        "Call/Name Definition/Name": tags.function(tags.variableName),
      }),
      indentNodeProp.add({ "Block Equations Lines": delimitedIndent({ closing: "}", align: false }) }),
    ],
  }),
  languageData: {
    commentTokens: { line: "#" },
    closeBrackets: { brackets: ["(", "[", "{", '"'] },
    indentOnInput: /^\s*\}$/,
  },
});

const highlighting = HighlightStyle.define([
  { tag: tags.keyword, class: "token-keyword" },
  { tag: tags.lineComment, class: "token-comment" },
  { tag: tags.number, class: "token-number" },
  { tag: tags.string, class: "token-string" },
  { tag: tags.function(tags.variableName), class: "token-function" },
]);

const BINDING_PARENTS = new Set([
  "Param",
  "Assignment",
  "Definition",
  "Report",
  "For",
  "Unknown",
  "Eigen",
  "Continuation",
  "Evolve",
  "Line",
]);

function boundNames(state: EditorState): Set<string> {
  const names = new Set<string>();
  syntaxTree(state).iterate({
    enter: ({ name, node }) => {
      const binders =
        name === "Tests" || name === "Parameters"
          ? node.getChildren("Name")
          : BINDING_PARENTS.has(name)
            ? [node.getChild("Name")]
            : [];
      for (const binder of binders) if (binder) names.add(state.sliceDoc(binder.from, binder.to));
    },
  });
  return names;
}

/** The manual's entry for the call or problem whose brackets hold a node. */
function enclosingEntry(state: EditorState, node: SyntaxNode): ManualEntry | undefined {
  let around: SyntaxNode | null = node;
  while (around && around.name !== "Arguments") around = around.parent;
  const head = around?.parent?.firstChild;
  return head ? MANUAL.get(state.sliceDoc(head.from, head.to)) : undefined;
}

function stringChoices(context: CompletionContext, before: string): readonly string[] {
  const { problem, items } = studio();
  if (/^\s*show\b/.test(before)) return ALL_FLAGS;
  const [, argument] = /(\w+)\s*=\s*\[?$/.exec(before) ?? [];
  const callee =
    /(\w+)\([^()]*$/.exec(before)?.[1] ??
    enclosingEntry(context.state, syntaxTree(context.state).resolveInner(context.pos, -1))?.name;
  if (callee === "load") return items.filter(({ isResult }) => !isResult).map(({ name }) => name);
  return (
    STRING_CHOICES.get(argument) ??
    STRING_CHOICES.get(callee ?? "") ?? [
      ...new Set([...(problem?.domains ?? []), "boundary", "sides", "internal_sides"]),
    ]
  );
}

function complete(context: CompletionContext): CompletionResult | null {
  const { state, pos } = context;
  const line = state.doc.lineAt(pos);
  const before = line.text.slice(0, pos - line.from);
  const outsideStrings = before.replace(/"(?:[^"\\]|\\.)*"/g, (string) => " ".repeat(string.length));
  const quote = outsideStrings.indexOf('"');
  if (outsideStrings.slice(0, quote < 0 ? undefined : quote).includes("#")) return null;
  if (quote >= 0) {
    const options = stringChoices(context, before.slice(0, quote)).map((label) => ({ label, type: "text" }));
    return { from: line.from + Math.max(quote, before.lastIndexOf(" ")) + 1, options };
  }
  const word = context.matchBefore(/[\p{L}_][\p{L}\p{N}_]*/u);
  if (!word && !context.explicit) return null;
  const named = enclosingEntry(state, syntaxTree(state).resolveInner(pos, -1))?.optional ?? [];
  const own = [...boundNames(state)];
  const options: Completion[] = [
    ...own.map((label) => ({ label, type: "variable", boost: 2 })),
    ...named.map((label) => ({ label, apply: `${label} = `, type: "property", detail: "argument", boost: -1 })),
    ...[...MANUAL.values()]
      .filter(({ name }) => !own.includes(name))
      .map(({ name, kind, help }) => ({ label: name, type: kind, info: help.replaceAll("`", "") })),
  ];
  return { from: word?.from ?? pos, options };
}

function helpAt({ state }: EditorView, position: number, side: -1 | 1): Tooltip | null {
  const { name, from, to } = syntaxTree(state).resolveInner(position, side);
  const word = state.sliceDoc(from, to);
  const entry = (name === "Name" || name === word) && !boundNames(state).has(word) ? MANUAL.get(word) : undefined;
  if (!entry) return null;
  const dom = Object.assign(document.createElement("div"), { className: "help" });
  dom.append(
    Object.assign(document.createElement("code"), { textContent: entry.signature }),
    Object.assign(document.createElement("p"), { textContent: entry.help.replaceAll("`", "") }),
  );
  return { pos: from, end: to, above: true, create: () => ({ dom }) };
}

export const problemLanguage: Extension = [
  language,
  syntaxHighlighting(highlighting),
  autocompletion({ override: [complete], icons: false }),
  hoverTooltip(helpAt),
];
