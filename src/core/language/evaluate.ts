import { atSpan, InputError, type Span } from "../base/errors.ts";
import { didYouMean, quote } from "../base/wording.ts";
import { evaluateAt } from "../form/assembly/pointwise.ts";
import { numberExpression } from "../form/symbolic/expression.ts";
import { radialAxis } from "../mesh/mesh.ts";
import { type Builtin, bindArguments, type NamedValue } from "./builtins/builtin.ts";
import { BUILTINS, PREDEFINED } from "./builtins/index.ts";
import type { Context } from "./context.ts";
import { binaryOperation, indexOperation, unaryOperation } from "./operators.ts";
import type { Arguments, Name, Node, NodeOf } from "./syntax/tree.ts";
import { describe, fromNumbersOn, isExpression, toExpression, toNumber, toText, type Value } from "./value.ts";

const MAX_CALL_DEPTH = 100;
const MAX_STRING_LENGTH = 10_000;

export function unknownName({ name, span }: Name, known: Iterable<string>): InputError {
  return new InputError(`Unknown name ${quote(name)}.${didYouMean(name, [...known, ...PREDEFINED.keys()])}`, { span });
}

/** Evaluates expressions, inside a call of a function if it has `locals`. */
export class Evaluator {
  constructor(
    readonly context: Context,
    private readonly locals: ReadonlyMap<string, Value> = new Map(),
    private readonly depth: number = 0,
  ) {}

  async evaluate(node: Node): Promise<Value> {
    try {
      return await this.evaluateHere(node);
    } catch (error) {
      throw atSpan(error, node.span);
    }
  }

  /** Evaluates a node and converts its value, so that a mistake in either points at it. */
  async convert<Result>(node: Node, conversion: (value: Value) => Result): Promise<Result> {
    const value = await this.evaluate(node);
    try {
      return conversion(value);
    } catch (error) {
      throw atSpan(error, node.span);
    }
  }

  async evaluateAll(nodes: readonly Node[]): Promise<Value[]> {
    const values: Value[] = [];
    for (const node of nodes) values.push(await this.evaluate(node));
    return values;
  }

  async evaluateNamed({ named }: Arguments): Promise<NamedValue[]> {
    const values = await this.evaluateAll(named.map(({ value }) => value));
    return named.map(({ name: { name, span } }, index) => ({ name, span, value: values[index] }));
  }

  private async evaluateHere(node: Node): Promise<Value> {
    switch (node.kind) {
      case "number":
        return numberExpression(node.value, true);
      case "name":
        return this.lookUp(node);
      case "string":
        return this.interpolateString(node);
      case "list":
        return { kind: "list", items: await this.evaluateAll(node.items) };
      case "index":
        return indexOperation(await this.evaluate(node.whole), await this.evaluate(node.index), node.span);
      case "unary":
        return unaryOperation(node.operator, await this.evaluate(node.operand), node.span);
      case "binary":
        return this.binary(node);
      case "call":
        return this.call(node);
    }
  }

  private lookUp(node: Name): Value {
    const { variables } = this.context;
    const value = this.locals.get(node.name) ?? variables.get(node.name) ?? PREDEFINED.get(node.name);
    if (value) return value;
    throw new InputError(`${quote(node.name)} has no value at this point. Give it one on an earlier line.`);
  }

  private async interpolateString({ parts }: NodeOf<"string">): Promise<Value> {
    let text = "";
    for (const part of parts) text += typeof part === "string" ? part : await this.convert(part, toText);
    if (text.length > MAX_STRING_LENGTH)
      throw new InputError(`This string is longer than the limit of ${MAX_STRING_LENGTH} characters.`);
    return { kind: "string", text };
  }

  private async binary({ operator, left, right }: NodeOf<"binary">): Promise<Value> {
    const first = await this.evaluate(left);
    const isDecided = first.kind === "number" && operator === (first.value === 0 ? "and" : "or");
    if (isDecided) return numberExpression(Number(operator === "or"));
    return binaryOperation(operator, first, await this.evaluate(right), [left.span, right.span]);
  }

  private async call(node: NodeOf<"call">): Promise<Value> {
    const callee = await this.evaluate(node.callee);
    const [first, ...others] = node.positional;
    const operands = first ? [await this.evaluate(first)] : [];
    // With a plain condition only one branch is evaluated, so that a function can call itself.
    if (callee === PREDEFINED.get("if") && others.length === 2 && operands[0].kind === "number") {
      return this.evaluate(others[operands[0].value === 0 ? 1 : 0]);
    }
    operands.push(...(await this.evaluateAll(others)));
    return this.invoke(callee, operands, await this.evaluateNamed(node), node.span);
  }

  private async invoke(
    callee: Value,
    operands: readonly Value[],
    named: readonly NamedValue[],
    span: Span,
  ): Promise<Value> {
    const { context } = this;
    if (callee.kind === "builtin") {
      const invoke = (inner: Value, values: readonly Value[]): Promise<Value> => this.invoke(inner, values, [], span);
      const builtin = BUILTINS.get(callee.name) as Builtin;
      return builtin.call(bindArguments(builtin, operands, named), { context, span, invoke });
    }
    if (callee.kind === "function") {
      if (this.depth >= MAX_CALL_DEPTH)
        throw new InputError(`${callee.name}() calls itself more than ${MAX_CALL_DEPTH} deep.`);
      await context.pause();
      const locals = new Map(Object.entries(bindArguments(callee, operands, named)));
      return new Evaluator(context, locals, this.depth + 1).evaluate(callee.body);
    }
    const expression = isExpression(callee) || callee.kind === "list" ? toExpression(callee, "This") : undefined;
    if (
      !expression?.varies ||
      named.length > 0 ||
      operands.length === 0 ||
      operands.some(({ kind }) => kind !== "number")
    ) {
      const advice = expression?.varies ? " A value at a point needs plain numbers." : "";
      throw new InputError(
        `This calls ${describe(callee)}, which is not a function.${advice} A product needs its "*".`,
      );
    }
    const point = operands.map((operand) => toNumber(operand, "A coordinate"));
    const axis = expression.mesh ? radialAxis(expression.mesh) : expression.radialAxis;
    return fromNumbersOn(axis, evaluateAt(expression, point));
  }
}
