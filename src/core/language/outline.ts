import { InputError } from "../base/errors.ts";
import { parseViewFlags } from "../scene/flags.ts";
import type { View } from "../scene/view.ts";
import type { Host } from "./host.ts";
import { parseProgram } from "./syntax/parse.ts";
import { allStatements, descendants, expressionsOf, literalText } from "./syntax/tree.ts";

/** What can be told about a problem without running it. */
export interface Outline {
  /** The files that it loads by a plain name. */
  readonly loads: readonly string[];
  readonly params: readonly string[];
  /** By the name that is shown, so that frames look right before the run reaches its `show`. */
  readonly views: ReadonlyMap<string, Partial<View>>;
}

/** A text with mistakes has an empty outline: running it reports them. */
export function outlineOf(text: string): Outline {
  const outline = { loads: [] as string[], params: [] as string[], views: new Map<string, Partial<View>>() };
  try {
    for (const statement of allStatements(parseProgram(text))) {
      for (const node of expressionsOf(statement).flatMap(descendants)) {
        const isLoad = node.kind === "call" && node.callee.kind === "name" && /^(load|replay)$/.test(node.callee.name);
        const name = isLoad ? literalText(node.positional[0]) : undefined;
        if (name) outline.loads.push(name);
      }
      if (statement.kind === "param") outline.params.push(statement.name.name);
      if (statement.kind === "show" && statement.value.kind === "name") {
        outline.views.set(statement.value.name, parseViewFlags(literalText(statement.flags) ?? ""));
      }
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return outline;
}

/** The settings whose params a text still has: an edit may have removed others. */
export function settingsFor({ params }: Outline, settings: Host["settings"]): Host["settings"] {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => params.includes(name)));
}
