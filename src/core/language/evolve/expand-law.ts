import type { Span } from "../../base/errors.ts";
import { parameterName } from "../builtins/builtin.ts";
import { Context } from "../context.ts";
import { Evaluator } from "../evaluate.ts";
import { parseProgram } from "../syntax/parse.ts";
import type { Value } from "../value.ts";
import type { PredefinedLaw } from "./predefined-laws.ts";

/** A copy of a syntax tree that points at one place in the user's text. */
function withAllSpans<Tree>(span: Span, tree: Tree): Tree {
  return JSON.parse(JSON.stringify(tree), (key, value) => (key === "span" ? span : value));
}

/** Evaluates the definitions of a predefined law in a scope of their own, and returns all their values. */
export async function expandLaw(
  { parameters, text }: Pick<PredefinedLaw, "text"> & { parameters: readonly string[] },
  given: ReadonlyMap<string, Value>,
  { host, cache: session }: Context,
  span: Span,
): Promise<ReadonlyMap<string, Value>> {
  const evaluator = new Evaluator(new Context(host, session));
  const { variables } = evaluator.context;
  for (const [name, value] of given) variables.set(name, value);
  const defaults = parameters.filter((parameter) => parameter.includes("=") && !given.has(parameterName(parameter)));
  for (const statement of withAllSpans(span, parseProgram([...defaults, text].join("\n")))) {
    if (statement.kind === "assign") variables.set(statement.name.name, await evaluator.evaluate(statement.value));
  }
  return variables;
}
