// What can be told about a problem without running it.
import type { SyntaxNode } from "@lezer/common";
import { InputError } from "../base/errors.ts";
import { parseViewFlags } from "../scene/flags.ts";
import type { View } from "../scene/view.ts";
import type { Host } from "./host.ts";
import { MAX_TEXT_LENGTH, parseFormula, parseProgram } from "./syntax/parse.ts";
import { allStatements, literalText } from "./syntax/tree.ts";
import { parser } from "./syntax/wf.grammar";

/** The built-ins whose first argument, `file`, names a file. */
const LOADING_BUILTINS = ["load", "replay"];

export interface Loads {
  /** The names of the files that are written out. */
  readonly names: readonly string[];
  /** Whether a name is known only at run time, so that any file may be loaded. */
  readonly hasComputedName: boolean;
}

export interface Outline {
  readonly params: readonly string[];
  /** By the name that is shown, so that frames look right before the run reaches its `show`. */
  readonly views: ReadonlyMap<string, Partial<View>>;
}

function ignoringInputErrors<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function sourceOf(node: SyntaxNode | null, text: string): string {
  return node ? text.slice(node.from, node.to) : "";
}

/** The file that a call of a loading built-in names, unless that name is computed. */
function fileNameIn(call: SyntaxNode, text: string): string | undefined {
  const list = call.getChild("Arguments");
  const named = list?.getChildren("Named").find(({ firstChild }) => sourceOf(firstChild, text) === "file");
  let argument = named?.lastChild ?? list?.firstChild?.nextSibling;
  while (argument?.name === "Comment") argument = argument.nextSibling;
  if (argument?.name !== "String") return undefined;
  const source = sourceOf(argument, text);
  return ignoringInputErrors(() => literalText(parseFormula(source)));
}

type Top = "Program" | "Formula";

/** The file that each loading call names, if it is written out, and whether the text has a syntax error. */
function loadingCalls(text: string, top: Top): { names: (string | undefined)[]; hasError: boolean } {
  const names: (string | undefined)[] = [];
  let hasError = false;
  const tree = parser.configure({ top }).parse(text);
  tree.iterate({
    enter({ name, node, type }) {
      hasError ||= type.isError;
      const isLoad = name === "Call" && LOADING_BUILTINS.includes(sourceOf(node.firstChild, text));
      if (isLoad) names.push(fileNameIn(node, text));
    },
  });
  return { names, hasError };
}

/** The files that a problem or a formula loads. An unfinished problem has them too, so that it is shared with its mesh. */
export function loadsOf(whole: string, top: Top = "Program"): Loads {
  const text = whole.slice(0, MAX_TEXT_LENGTH);
  const { names, hasError } = loadingCalls(text, top);
  // The parser's recovery from an unclosed bracket may skip a call on a later line.
  if (hasError) names.push(...text.split("\n").flatMap((line) => loadingCalls(line, top).names));
  return { names: [...new Set(names)].flatMap((name) => name || []), hasComputedName: names.includes(undefined) };
}

/** A text with mistakes has no params or views: running it reports them. */
export function outlineOf(text: string): Outline {
  const params: string[] = [];
  const views = new Map<string, Partial<View>>();
  ignoringInputErrors(() => {
    for (const statement of allStatements(parseProgram(text))) {
      if (statement.kind === "param") params.push(statement.name.name);
      if (statement.kind === "show" && statement.value.kind === "name") {
        views.set(statement.value.name, parseViewFlags(literalText(statement.flags) ?? ""));
      }
    }
  });
  return { params, views };
}

/** The settings whose params a text still has: an edit may have removed others. */
export function settingsFor({ params }: Outline, settings: Host["settings"]): Host["settings"] {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => params.includes(name)));
}
