import type { Span } from "../../base/errors.ts";

interface Located {
  readonly span: Span;
}

export interface Name extends Located {
  readonly kind: "name";
  readonly name: string;
}

export interface Arguments {
  readonly positional: readonly Node[];
  readonly named: readonly { readonly name: Name; readonly value: Node }[];
}

export type Node =
  | Name
  | (Located &
      (
        | { readonly kind: "number"; readonly value: number; readonly isWhole: boolean }
        | { readonly kind: "string"; readonly parts: readonly (string | Node)[] }
        | { readonly kind: "list"; readonly items: readonly Node[] }
        | ({ readonly kind: "call"; readonly callee: Node } & Arguments)
        | { readonly kind: "index"; readonly whole: Node; readonly index: Node }
        | { readonly kind: "unary"; readonly operator: string; readonly operand: Node }
        | { readonly kind: "binary"; readonly operator: string; readonly left: Node; readonly right: Node }
      ));

export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { kind: Kind }>;

export interface Equation extends Located {
  readonly left: Node;
  readonly right: Node;
  /** After `on`. */
  readonly domains: readonly Node[];
}

export interface ProblemStatement extends Located {
  readonly kind: "solve" | "eigen" | "continuation";
  /** The eigenvalue, or the parameter that a continuation varies. */
  readonly scalar?: Name;
  readonly unknowns: readonly { readonly name: Name; readonly space: Node }[];
  readonly tests: readonly Name[];
  readonly options: Arguments;
  readonly equations: readonly Equation[];
  /** From the keyword up to the block: where mistakes about the whole problem point. */
  readonly header: Span;
}

/** A line of `evolve`: an equation, a definition, a boundary condition, or a call alone. */
export type Line = Omit<Equation, "right"> & { readonly right?: Node };

export interface EvolveStatement extends Pick<ProblemStatement, "unknowns" | "options" | "header" | "span"> {
  readonly kind: "evolve";
  /** The name of the time. */
  readonly clock: Name;
  readonly lines: readonly Line[];
  readonly eachFrame: readonly Statement[];
  readonly eachStep: readonly Statement[];
}

export type Statement =
  | ProblemStatement
  | EvolveStatement
  | (Located &
      (
        | {
            readonly kind: "param";
            readonly name: Name;
            readonly value: Node;
            readonly range?: Node;
            readonly log: boolean;
          }
        | { readonly kind: "assign" | "report"; readonly name: Name; readonly value: Node }
        | { readonly kind: "define"; readonly name: Name; readonly parameters: readonly Name[]; readonly value: Node }
        | { readonly kind: "record"; readonly parameter: Name; readonly fields: readonly Name[] }
        | { readonly kind: "show"; readonly value: Node; readonly flags?: Node }
        | { readonly kind: "for"; readonly name: Name; readonly over: Node; readonly body: readonly Statement[] }
        | { readonly kind: "while"; readonly condition: Node; readonly body: readonly Statement[] }
        | {
            readonly kind: "if";
            readonly condition: Node;
            readonly body: readonly Statement[];
            readonly otherwise: readonly Statement[];
          }
        | { readonly kind: "break" }
      ));

export type StatementOf<Kind extends Statement["kind"]> = Statement & { kind: Kind };

function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "string":
      return node.parts.filter((part) => typeof part !== "string");
    case "list":
      return node.items;
    case "call":
      return [node.callee, ...argumentNodes(node)];
    case "index":
      return [node.whole, node.index];
    case "unary":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    default:
      return [];
  }
}

function argumentNodes({ positional, named }: Arguments): Node[] {
  return [...positional, ...named.map(({ value }) => value)];
}

export function descendants(node: Node): Node[] {
  return [node, ...childrenOf(node).flatMap(descendants)];
}

export function isProblem(statement: Statement): statement is ProblemStatement {
  return "equations" in statement;
}

/** The statements directly inside one. */
export function statementsIn(statement: Statement): readonly Statement[] {
  if (statement.kind === "evolve") return [...statement.eachStep, ...statement.eachFrame];
  if (statement.kind === "if") return [...statement.body, ...statement.otherwise];
  return "body" in statement ? statement.body : [];
}

/** The name that a line defines, if that is what it does. */
export function definedBy({ unknowns, clock }: EvolveStatement, { left, right, domains }: Line): Name | undefined {
  if (left.kind !== "name" || !right || domains.length > 0) return undefined;
  return [clock, ...unknowns.map(({ name }) => name)].some(({ name }) => name === left.name) ? undefined : left;
}

/** The statements and all those inside them, in the order of the text. */
export function allStatements(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => [statement, ...allStatements(statementsIn(statement))]);
}

/** The expressions that a statement itself evaluates. */
export function expressionsOf(statement: Statement): readonly Node[] {
  switch (statement.kind) {
    case "solve":
    case "eigen":
    case "continuation":
    case "evolve":
      return [
        ...statement.unknowns.map(({ space }) => space),
        ...argumentNodes(statement.options),
        ...(isProblem(statement) ? statement.equations : statement.lines).flatMap(({ left, right, domains }) =>
          right ? [left, right, ...domains] : [left, ...domains],
        ),
      ];
    case "param":
      return statement.range ? [statement.value, statement.range] : [statement.value];
    case "show":
      return statement.flags ? [statement.value, statement.flags] : [statement.value];
    case "record":
      return [statement.parameter, ...statement.fields];
    case "for":
      return [statement.over];
    case "while":
    case "if":
      return [statement.condition];
    case "break":
      return [];
    default:
      return [statement.value];
  }
}

/** The names to which a statement gives a value. */
export function namesBoundBy(statement: Statement): Name[] {
  if (statement.kind === "evolve") {
    const defined = statement.lines.flatMap((line) => definedBy(statement, line) ?? []);
    return [...statement.unknowns.map(({ name }) => name), statement.clock, ...defined];
  }
  if (!isProblem(statement)) return "name" in statement ? [statement.name] : [];
  return [
    ...statement.unknowns.map(({ name }) => name),
    ...statement.tests,
    ...(statement.scalar ? [statement.scalar] : []),
  ];
}

/** The text of a string that interpolates nothing. */
export function literalText(node: Node | undefined): string | undefined {
  if (node?.kind !== "string" || node.parts.some((part) => typeof part !== "string")) return undefined;
  return node.parts.join("");
}
