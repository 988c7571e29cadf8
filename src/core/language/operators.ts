import { InputError, type Span } from "../base/errors.ts";
import { quote } from "../base/wording.ts";
import type { Scalar } from "../compiler/graph.ts";
import { OPERATIONS } from "../compiler/operations.ts";
import { ADD, DIVIDE, INDEX, MULTIPLY, NEGATE, POWER, SUBTRACT, scalarOperator } from "../form/symbolic/algebra.ts";
import { EIGENVALUE } from "../form/symbolic/calculus.ts";
import type { Scope } from "../form/symbolic/expression.ts";
import { apply, type Expression, numberExpression, type Operator } from "../form/symbolic/expression.ts";
import { findDomain } from "../mesh/domains.ts";
import { describe, isExpression, operate, toInteger, toKind, toNumber, type Value, type ValueOf } from "./value.ts";

type Form = ValueOf<"form">;

const isFalse = ({ graph }: Scope, a: Scalar): Scalar => graph.apply("equal", a, graph.zero);
const truth = (scope: Scope, a: Scalar): Scalar => isFalse(scope, isFalse(scope, a));

const NOT = scalarOperator('"not"', (scope, [a]) => isFalse(scope, a));

const LOGIC: Record<string, (scope: Scope, operands: Scalar[]) => Scalar> = {
  "<": ({ graph }, [a, b]) => graph.apply("less", a, b),
  ">": ({ graph }, [a, b]) => graph.apply("less", b, a),
  "<=": ({ graph }, [a, b]) => graph.apply("lessOrEqual", a, b),
  ">=": ({ graph }, [a, b]) => graph.apply("lessOrEqual", b, a),
  "==": ({ graph }, [a, b]) => graph.apply("equal", a, b),
  "!=": (scope, [a, b]) => isFalse(scope, scope.graph.apply("equal", a, b)),
  and: (scope, [a, b]) => scope.graph.apply("select", a, truth(scope, b), scope.graph.zero),
  or: (scope, [a, b]) => scope.graph.apply("select", a, scope.graph.one, truth(scope, b)),
};

const BINARY: Record<string, Operator> = {
  "+": ADD,
  "-": SUBTRACT,
  "*": MULTIPLY,
  "/": DIVIDE,
  "^": POWER,
  ...Object.fromEntries(Object.entries(LOGIC).map(([symbol, lower]) => [symbol, scalarOperator(quote(symbol), lower)])),
};

/** Plain numbers skip the symbolic machinery. */
const ARITHMETIC: Record<string, ((a: number, b: number) => number) | undefined> = {
  "+": OPERATIONS.add,
  "-": OPERATIONS.subtract,
  "*": OPERATIONS.multiply,
  "/": OPERATIONS.divide,
  "^": OPERATIONS.pow,
};

function isUniform(expression: Expression): boolean {
  if (expression.kind !== "apply") return expression.kind === "number";
  const { operator, operands } = expression;
  return (operator === EIGENVALUE || !operator.varies) && operands.every(isUniform);
}

function mapIntegrands({ integrals }: Form, change: (integrand: Expression) => Expression): Form {
  return {
    kind: "form",
    integrals: integrals.map((integral) => ({ ...integral, integrand: change(integral.integrand) })),
  };
}

export function negateForm(form: Form): Form {
  return mapIntegrands(form, (integrand) => apply(NEGATE, [integrand]));
}

/** A side of an equation, or a term of one. Only an integral with a test function, or 0, is allowed. */
export function toForm(value: Value, span: Span): Form {
  if (value.kind === "form") return value;
  if (value.kind === "number" && value.value === 0) return { kind: "form", integrals: [] };
  const needsIntegral = isExpression(value) && value.varies;
  throw new InputError(
    needsIntegral
      ? 'This term is not an integral. Put it inside integrate(), or add on "domain" if it is a boundary condition.'
      : "This term has no test function. Every term of a weak form is an integral that holds one.",
    { span },
  );
}

function formOperation(symbol: string, left: Value, right: Value, spans: readonly [Span, Span]): Form {
  if (symbol === "+" || symbol === "-") {
    const added = toForm(right, spans[1]);
    const integrals = [...toForm(left, spans[0]).integrals, ...(symbol === "-" ? negateForm(added) : added).integrals];
    return { kind: "form", integrals };
  }
  const [form, factor] = left.kind === "form" ? [left, right] : [right as Form, left];
  const isScaling = symbol === "*" || (symbol === "/" && left.kind === "form");
  if (isScaling && isExpression(factor) && factor.rank === 0 && isUniform(factor)) {
    return mapIntegrands(form, (integrand) => apply(BINARY[symbol], [integrand, factor]));
  }
  throw new InputError(
    "An integral of an unknown or a test function can only be added to another, or multiplied by a constant. Move other factors inside it.",
  );
}

export function binaryOperation(symbol: string, left: Value, right: Value, spans: readonly [Span, Span]): Value {
  const arithmetic = ARITHMETIC[symbol];
  if (arithmetic && left.kind === "number" && right.kind === "number") {
    return numberExpression(arithmetic(left.value, right.value), left.fixed && right.fixed);
  }
  if (symbol === "..")
    return { kind: "range", low: toNumber(left, "The start of a range"), high: toNumber(right, "The end of a range") };
  if (left.kind === "form" || right.kind === "form") return formOperation(symbol, left, right, spans);
  if (left.kind === "string" && right.kind === "string" && (symbol === "==" || symbol === "!=")) {
    return numberExpression(Number((left.text === right.text) === (symbol === "==")));
  }
  const misfit = [left, right].find((value) => !isExpression(value) && value.kind !== "list");
  if (misfit) throw new InputError(`${quote(symbol)} cannot be applied to ${describe(misfit)}.`);
  return operate(BINARY[symbol], [left, right], { from: spans[0].from, to: spans[1].to });
}

export function unaryOperation(symbol: string, operand: Value, span: Span): Value {
  if (symbol === "+") return operand;
  if (symbol === "-" && operand.kind === "form") return negateForm(operand);
  return operate(symbol === "-" ? NEGATE : NOT, [operand], span);
}

export function indexOperation(whole: Value, index: Value, span: Span): Value {
  if (whole.kind === "mesh") {
    return {
      kind: "domain",
      mesh: whole.mesh,
      domain: findDomain(whole.mesh, toKind("string", index, "A domain's name").text),
    };
  }
  const position = toInteger(index, "An index", 0);
  if (whole.kind !== "list") return operate(INDEX, [whole, numberExpression(position, true)], span);
  const item = whole.items[position];
  const { radialAxis } = whole;
  // The first two rows of an axisymmetric tensor are vectors of the plane, whose hoop component is 0.
  if (radialAxis !== undefined && item?.kind === "list" && position < 2)
    return { kind: "list", items: item.items.slice(0, 2), radialAxis };
  if (item) return item;
  if (radialAxis !== undefined && position === 2) return numberExpression(0);
  throw new InputError(
    `Index ${position} is out of range for a list of length ${whole.items.length}. Indices start at 0.`,
  );
}
