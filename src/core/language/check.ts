import { InputError } from "../base/errors.ts";
import { quote } from "../base/wording.ts";
import { PREDEFINED } from "./builtins/index.ts";
import { unknownName } from "./evaluate.ts";
import {
  allStatements,
  descendants,
  expressionsOf,
  type Node,
  namesBoundBy,
  type Statement,
  statementsIn,
} from "./syntax/tree.ts";

export function checkNames(node: Node, known: ReadonlySet<string>): void {
  for (const part of descendants(node)) {
    if (part.kind === "name" && !known.has(part.name) && !PREDEFINED.has(part.name)) throw unknownName(part, known);
  }
}

function checkPlacement(statements: readonly Statement[], inLoop: boolean): void {
  for (const statement of statements) {
    const { kind, span } = statement;
    if (kind === "break" && !inLoop) throw new InputError('"break" needs a loop around it.', { span });
    if (kind === "param" && inLoop) throw new InputError("A param cannot be inside a loop.", { span });
    checkPlacement(statementsIn(statement), inLoop || kind !== "if");
  }
}

function checkDistinct(statement: Statement): void {
  const defined = statement.kind === "define" ? statement.parameters : [];
  const listed = statement.kind === "record" ? [statement.parameter, ...statement.fields] : defined;
  const names = "unknowns" in statement ? namesBoundBy(statement) : listed;
  const repeated = names.find(({ name }, index) => names.findIndex((other) => other.name === name) < index);
  if (repeated) throw new InputError(`The name ${quote(repeated.name)} is used twice here.`, { span: repeated.span });
}

/** Finds before the run starts what would otherwise stop it half way: names that nothing defines, above all. */
export function checkProgram(program: readonly Statement[]): void {
  const statements = allStatements(program);
  const bound = new Set(statements.flatMap(namesBoundBy).map(({ name }) => name));
  for (const statement of statements) {
    const parameters = statement.kind === "define" ? statement.parameters.map(({ name }) => name) : [];
    const known = parameters.length > 0 ? new Set([...bound, ...parameters]) : bound;
    for (const expression of expressionsOf(statement)) checkNames(expression, known);
    checkDistinct(statement);
  }
  checkPlacement(program, false);
}
