import { atSpan } from "../../base/errors.ts";
import type { Evaluator } from "../evaluate.ts";
import { definedBy, type EvolveStatement, type Line } from "../syntax/tree.ts";
import type { Value } from "../value.ts";

/** The value that an unknown's name had before the statement, and the space or mesh that it is `in`. */
export interface EvolvedVariable {
  readonly name: string;
  readonly initial: Value;
  readonly container: Value;
}

/** Evaluates the definitions of a block with some names bound, and returns their values. Other lines go to `read`. */
export async function readLines(
  statement: EvolveStatement,
  evaluator: Evaluator,
  bindings: readonly (readonly [string, Value])[],
  read: (line: Line) => Promise<void>,
): Promise<Map<string, Value>> {
  const { variables } = evaluator.context;
  const outside = new Map(variables);
  const definitions = new Map<string, Value>();
  for (const [name, value] of bindings) variables.set(name, value);
  for (const line of statement.lines) {
    const name = definedBy(statement, line)?.name;
    if (name !== undefined && line.right) {
      const value = await evaluator.evaluate(line.right);
      variables.set(name, value);
      definitions.set(name, value);
    } else await read(line).catch((error: unknown) => Promise.reject(atSpan(error, line.span)));
  }
  variables.clear();
  for (const [name, value] of outside) variables.set(name, value);
  return definitions;
}
