import type { SyntaxNode } from "@lezer/common";
import { InputError, type Span } from "../../base/errors.ts";
import { counted, formatCount, quote } from "../../base/wording.ts";
import { MAX_NESTING, syntaxMistake, TOO_DEEP } from "./mistakes.ts";
import type { Arguments, Equation, EvolveStatement, Name, Node, ProblemStatement, Statement } from "./tree.ts";
import { parser } from "./wf.grammar";

export const MAX_TEXT_LENGTH = 200_000;

const EXPRESSIONS = new Set(["Number", "String", "Name", "List", "Group", "Call", "Index", "Unary", "Binary"]);

function childNodes(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (child.name !== "Comment" && !"()[]{}".includes(child.name)) children.push(child);
  }
  return children;
}

function expressionNodes(node: SyntaxNode): SyntaxNode[] {
  return childNodes(node).filter(({ name }) => EXPRESSIONS.has(name));
}

/** Turns Lezer's tree of some text, which begins at `offset` in the file, into statements and expressions. */
class Builder {
  constructor(
    private readonly text: string,
    private readonly offset: number,
    private depth: number,
  ) {}

  parse(top: "Program" | "Formula"): SyntaxNode {
    const tree = parser.configure({ top }).parse(this.text);
    const mistake = syntaxMistake(this.text, tree);
    if (mistake) throw new InputError(mistake.message, { span: this.span(mistake.place.span as Span) });
    return tree.topNode;
  }

  formula(): Node {
    return this.expression(expressionNodes(this.parse("Formula"))[0]);
  }

  block(node: SyntaxNode): Statement[] {
    return childNodes(node).map((child) => this.nested(child, () => this.statement(child)));
  }

  private span({ from, to }: Span): Span {
    return { from: from + this.offset, to: to + this.offset };
  }

  private source({ from, to }: Span): string {
    return this.text.slice(from, to);
  }

  private fail(message: string, where: Span): never {
    throw new InputError(message, { span: this.span(where) });
  }

  private nested<Result>(node: SyntaxNode, build: () => Result): Result {
    if (++this.depth > MAX_NESTING) this.fail(TOO_DEEP, node);
    const result = build();
    this.depth--;
    return result;
  }

  private name(node: SyntaxNode): Name {
    return { kind: "name", name: this.source(node).normalize("NFC"), span: this.span(node) };
  }

  private names(node: SyntaxNode | null): Name[] {
    return node?.getChildren("Name").map((child) => this.name(child)) ?? [];
  }

  private expression(node: SyntaxNode): Node {
    return this.nested(node, (): Node => {
      const span = this.span(node);
      const children = childNodes(node);
      const part = (index: number): Node => this.expression(children[index]);
      switch (node.name) {
        case "Number":
          return { kind: "number", value: Number(this.source(node)), isWhole: /^\d+$/.test(this.source(node)), span };
        case "String":
          return { kind: "string", parts: this.stringParts(node), span };
        case "List":
          return { kind: "list", items: children.map((_, index) => part(index)), span };
        case "Group":
          return part(0);
        case "Call":
          return { kind: "call", callee: part(0), ...this.arguments(children[1]), span };
        case "Index":
          return { kind: "index", whole: part(0), index: part(1), span };
        case "Unary":
          return { kind: "unary", operator: this.source(children[0]), operand: part(1), span };
        case "Binary":
          if (children[1].name === "Comparison" && children[0].getChild("Comparison")) {
            this.fail('Comparisons do not chain. Write "a < b and b < c".', node);
          }
          return {
            kind: "binary",
            operator: this.source(children[1]).replace("**", "^"),
            left: part(0),
            right: part(2),
            span,
          };
        default:
          return this.name(node);
      }
    });
  }

  private stringParts(node: SyntaxNode): (string | Node)[] {
    const pieces = this.source(node)
      .slice(1, -1)
      .matchAll(/\\(.)|\{([^}]*)(\}?)|[^\\{]+/g);
    return [...pieces].map(({ 0: whole, 1: escaped, 2: formula, 3: closer, index }) => {
      const from = node.from + 1 + index;
      if (formula === undefined) return escaped ?? whole;
      if (!closer || formula.trim() === "") {
        this.fail('In a string, "{…}" holds a value. Write "\\{" for the bracket itself.', {
          from,
          to: from + whole.length,
        });
      }
      return new Builder(formula, this.offset + from + 1, this.depth).formula();
    });
  }

  private arguments(node: SyntaxNode | null): Arguments {
    const positional: Node[] = [];
    const named: { name: Name; value: Node }[] = [];
    for (const child of node ? childNodes(node) : []) {
      const [name, value] = childNodes(child);
      if (child.name === "Named") named.push({ name: this.name(name), value: this.expression(value) });
      else if (named.length > 0) this.fail("An argument without a name cannot follow a named one.", child);
      else positional.push(this.expression(child));
    }
    return { positional, named };
  }

  private equation(node: SyntaxNode): Equation {
    const [left, right] = expressionNodes(node).map((child) => this.expression(child));
    const listed = node.getChild("Domains");
    const domains = listed ? expressionNodes(listed).map((child) => this.expression(child)) : [];
    return { left, right, domains, span: this.span(node) };
  }

  private unknowns(node: SyntaxNode): ProblemStatement["unknowns"] {
    return node.getChildren("Unknown").map((unknown) => {
      const [name, space] = expressionNodes(unknown);
      return { name: this.name(name), space: this.expression(space) };
    });
  }

  private evolve(node: SyntaxNode): EvolveStatement {
    const block = node.getChild("Lines") as SyntaxNode;
    const each = { frame: [] as Statement[], step: [] as Statement[] };
    for (const child of block.getChildren("Each")) {
      const word = child.getChild("Moment") as SyntaxNode;
      const moment = this.source(word);
      if (moment !== "frame" && moment !== "step") {
        this.fail(`Expected "frame" or "step" after "each", but found ${quote(moment)}.`, word);
      }
      each[moment].push(...this.block(child.getChild("Block") as SyntaxNode));
    }
    return {
      kind: "evolve",
      unknowns: this.unknowns(node),
      clock: this.names(node)[0],
      options: this.arguments(node.getChild("Arguments")),
      lines: block.getChildren("Line").map((child) => this.equation(child)),
      eachFrame: each.frame,
      eachStep: each.step,
      header: this.span({ from: node.from, to: (block.prevSibling as SyntaxNode).to }),
      span: this.span(node),
    };
  }

  private problem(node: SyntaxNode): ProblemStatement {
    const unknowns = this.unknowns(node);
    const tests = this.names(node.getChild("Tests"));
    const block = node.getChild("Equations") as SyntaxNode;
    const header = { from: node.from, to: (block.prevSibling as SyntaxNode).to };
    if (tests.length !== unknowns.length) {
      this.fail(
        `There must be a test function for each unknown: found ${tests.length} for ${counted(unknowns.length, "unknown")}.`,
        header,
      );
    }
    return {
      kind: node.name.toLowerCase() as ProblemStatement["kind"],
      scalar: this.names(node)[0],
      unknowns,
      tests,
      options: this.arguments(node.getChild("Arguments")),
      equations: block.getChildren("Equation").map((child) => this.equation(child)),
      header: this.span(header),
      span: this.span(node),
    };
  }

  private isLogarithmic(node: SyntaxNode | null): boolean {
    if (node && this.source(node) !== "log")
      this.fail(`Expected "log" or a new line, but found ${quote(this.source(node))}.`, node);
    return node !== null;
  }

  private statement(node: SyntaxNode): Statement {
    const span = this.span(node);
    const [first, second, third] = expressionNodes(node).map((child) => this.expression(child));
    const name = first as Name;
    const [body, otherwise] = node.getChildren("Block").map((block) => this.block(block));
    switch (node.name) {
      case "Param":
        return {
          kind: "param",
          name,
          value: second,
          range: third,
          log: this.isLogarithmic(node.getChild("Scale")),
          span,
        };
      case "Assignment":
        return { kind: "assign", name, value: second, span };
      case "Report":
        return { kind: "report", name, value: second, span };
      case "Definition":
        return { kind: "define", name, parameters: this.names(node.getChild("Parameters")), value: second, span };
      case "Record":
        return { kind: "record", parameter: name, fields: this.names(node).slice(1), span };
      case "Show": {
        const flags = node.getChild("Flags")?.firstChild;
        return { kind: "show", value: first, flags: flags ? this.expression(flags) : undefined, span };
      }
      case "For":
        return { kind: "for", name, over: second, body, span };
      case "While":
        return { kind: "while", condition: first, body, span };
      case "If": {
        const chained = node.getChildren("If").map((next) => this.nested(next, () => this.statement(next)));
        return { kind: "if", condition: first, body, otherwise: otherwise ?? chained, span };
      }
      case "Break":
        return { kind: "break", span };
      case "Evolve":
        return this.evolve(node);
      default:
        return this.problem(node);
    }
  }
}

function builderFor(text: string): Builder {
  if (text.length > MAX_TEXT_LENGTH) {
    throw new InputError(`The text is too long: the limit is ${formatCount(MAX_TEXT_LENGTH)} characters.`, {
      span: { from: 0, to: 0 },
    });
  }
  return new Builder(text, 0, 0);
}

export function parseProgram(text: string): Statement[] {
  const builder = builderFor(text);
  return builder.block(builder.parse("Program"));
}

export function parseFormula(text: string): Node {
  return builderFor(text).formula();
}

/** Adds the line and column to a mistake that has a span in `text`, unless it is in another file. */
export function withLine(error: unknown, text: string): unknown {
  if (!(error instanceof InputError) || !error.place.span || error.place.file !== undefined) return error;
  const before = text.slice(0, error.place.span.from).split("\n");
  Object.assign(error.place, { line: before.length, column: [...before[before.length - 1]].length + 1 });
  return error;
}
