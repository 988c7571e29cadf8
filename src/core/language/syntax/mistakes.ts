import type { SyntaxNode, Tree } from "@lezer/common";
import { InputError } from "../../base/errors.ts";
import { didYouMean, quote } from "../../base/wording.ts";

export const KEYWORDS =
  "param report record show for in while break if else solve eigen continuation on and or not".split(" ");

export const MAX_NESTING = 250;
export const TOO_DEEP = `This is nested more than ${MAX_NESTING} deep. Name some of its parts first.`;

const TOKEN =
  /#.*|"(?:[^\n"\\]|\\.)*"?|\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|[\p{L}\p{M}\p{N}_']+|\.\.|\*\*|[<>=!]=|&&|\|\||\S/gu;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

/** Habits from other languages and from typeset text. */
const FOREIGN_TOKENS: Record<string, string> = {
  ";": "A statement ends with its line: remove the semicolon.",
  "&&": 'Write "and".',
  "||": 'Write "or".',
  "!": 'Write "not".',
  "−": "This is a typographic minus sign. Type - instead.",
  "·": "Write * for a product, or dot(a, b).",
  "×": "Write * for a product, or cross(a, b).",
  "∇": "Write grad(u).",
  "∫": "Write integrate(…).",
  "'": "A string takes double quotes.",
  "“": 'A string takes straight quotes: "…".',
};

/** How each construct is written, by its name in the grammar. */
const FORMS: Record<string, string> = {
  Param: "param n = 8 in 2..64",
  Report: "report name = value",
  Record: "record t: u, p",
  Show: 'show u "-elevation"',
  For: "for i in 1..10 { … }",
  While: "while condition { … }",
  If: "if a == b { … } else { … }",
  Solve: "solve u in V for v { … }",
  Eigen: "eigen lambda, u in V for v (count = 6) { … }",
  Continuation: "continuation lambda, u in V for v (step = 0.1) { … }",
  Evolve: "evolve u in V for t (until = 1) { … }",
  Each: "each frame { … }",
  Equation: 'integrate(…) = integrate(…), or u = 0 on "boundary"',
  Definition: "f(a, b) = value",
};

interface Token {
  readonly text: string;
  readonly from: number;
  readonly to: number;
}

function tokensOf(text: string): Token[] {
  const all = [...text.matchAll(TOKEN)].map(({ 0: token, index }) => ({
    text: token,
    from: index,
    to: index + token.length,
  }));
  return all.filter((token) => !token.text.startsWith("#"));
}

function fail(message: string, { from, to }: Token): InputError {
  return new InputError(message, { span: { from, to } });
}

function bracketMistake(tokens: readonly Token[]): InputError | undefined {
  const open: Token[] = [];
  const unclosed = (token: Token): InputError =>
    fail(`This ${quote(token.text)} is never closed: a ${quote(CLOSERS[token.text])} is missing.`, token);
  for (const token of tokens) {
    if (/^"(?:[^"\\]|\\.)*\\?$/.test(token.text)) return fail("This string's closing quote is missing.", token);
    if (Object.hasOwn(CLOSERS, token.text)) open.push(token);
    if (open.length > MAX_NESTING) return fail(TOO_DEEP, token);
    if (!")]}".includes(token.text)) continue;
    if (!open.some(({ text }) => CLOSERS[text] === token.text)) {
      return fail(`Unexpected ${quote(token.text)}: its opening bracket is missing.`, token);
    }
    const opener = open.pop() as Token;
    if (CLOSERS[opener.text] !== token.text) return unclosed(opener);
  }
  return open.length > 0 ? unclosed(open[open.length - 1]) : undefined;
}

function firstError(tree: Tree): SyntaxNode | undefined {
  const cursor = tree.cursor();
  do {
    if (cursor.type.isError) return cursor.node;
  } while (cursor.next());
  return undefined;
}

function formAround(node: SyntaxNode): string {
  for (
    let parent = node.parent;
    parent && !["Block", "Equations", "Lines"].includes(parent.name);
    parent = parent.parent
  ) {
    if (Object.hasOwn(FORMS, parent.name)) return ` The form is: ${FORMS[parent.name]}`;
  }
  return "";
}

const isValue = ({ text }: Token): boolean => /^[\p{L}\p{N}_"]/u.test(text) && !KEYWORDS.includes(text);

/** The first syntax error, explained from the tokens around it. */
export function syntaxMistake(text: string, tree: Tree): InputError | undefined {
  const error = firstError(tree);
  if (!error) return undefined;
  const tokens = tokensOf(text);
  const found = tokens.find(({ to }) => to > error.from);
  const before = tokens.findLast(({ to }) => to <= error.from);
  const foreign = found && FOREIGN_TOKENS[found.text[0] === "'" ? "'" : found.text];
  if (found && typeof foreign === "string") return fail(`Unexpected ${quote(found.text)}. ${foreign}`, found);
  const unbalanced = bracketMistake(tokens);
  if (unbalanced) return unbalanced;

  const startsLine = (token: Token): boolean =>
    text.slice(text.lastIndexOf("\n", token.from) + 1, token.from).trim() === "";
  const next = found && !(before && startsLine(found)) ? found : undefined;
  const seen = next ? `, but found ${quote(next.text)}` : "";
  if (before && /^([-+*/^,=<>([]|\*\*|\.\.|[<>=!]=|and|or|not|in|on)$/.test(before.text)) {
    const reserved = next && KEYWORDS.includes(next.text) ? " That word is reserved." : "";
    return fail(`Expected a value after ${quote(before.text)}${seen}.${reserved}`, next ?? before);
  }
  if (before && isValue(before) && startsLine(before) && !["Equation", "Line"].includes(error.parent?.name ?? "")) {
    return fail(
      `Expected "=" after ${quote(before.text)}${seen}.${didYouMean(before.text, [...KEYWORDS, "evolve"])}`,
      before,
    );
  }
  const endsValue = before && (isValue(before) || ")]".includes(before.text));
  if (next && (endsValue || /^\d/.test(next.text)) && isValue(next)) {
    return fail(`Expected an operator at ${quote(next.text)}. A product needs its "*".${formAround(error)}`, next);
  }
  if (found && !next && /^[+\-*/=]$/.test(found.text)) {
    return fail(
      `Unexpected ${quote(found.text)}. To continue a line, put the operator at the end of the line before.`,
      found,
    );
  }
  const culprit = next ?? (error.from === error.to ? before : found) ?? found ?? { text: "", from: 0, to: 0 };
  const what = culprit === before ? "Something is missing after" : "Unexpected";
  return fail(`${what} ${quote(culprit.text)}.${formAround(error)}`, culprit);
}
