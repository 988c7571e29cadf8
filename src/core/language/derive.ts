import type { LagrangeField } from "../field/field.ts";
import { displayField } from "../form/assembly/display.ts";
import { fieldExpression, numberExpression } from "../form/symbolic/expression.ts";
import { checkNames } from "./check.ts";
import { Context, RunCache } from "./context.ts";
import { Evaluator } from "./evaluate.ts";
import type { Host } from "./host.ts";
import { parseFormula } from "./syntax/parse.ts";
import { descendants } from "./syntax/tree.ts";
import { toExpression } from "./value.ts";

/** What a formula typed in the viewer can name. */
export interface FormulaNames {
  readonly marks: readonly string[];
  field(mark: string): Promise<LagrangeField>;
  readonly parameter?: { readonly name: string; readonly value: number };
}

/** A mark as a name of the language: `u` for a field without one, and `u0`, `u1` for the factors of a product. */
function nameOfMark(mark: string): string {
  return mark.replace(/[^\p{L}\p{N}_']/gu, "_").replace(/^(?=\d|$)/, "u");
}

/** The field that a formula gives, on the mesh of the first field. */
export async function deriveField(
  formula: string,
  { marks, field, parameter }: FormulaNames,
  host: Host,
): Promise<LagrangeField> {
  const node = parseFormula(formula);
  const context = new Context(host, new RunCache());
  if (parameter) context.variables.set(parameter.name, numberExpression(parameter.value));
  checkNames(node, new Set([...context.variables.keys(), ...marks.map(nameOfMark)]));
  const used = new Set(descendants(node).map((part) => part.kind === "name" && part.name));
  for (const mark of marks.filter((each) => used.has(nameOfMark(each)))) {
    context.variables.set(nameOfMark(mark), fieldExpression(await field(mark)));
  }
  const expression = toExpression(await new Evaluator(context).evaluate(node), "The formula");
  return displayField(formula.trim(), expression, expression.mesh ?? (await field(marks[0])).space.mesh);
}
