import { InputError, type Span } from "../base/errors.ts";
import { quote, suggest } from "../base/wording.ts";
import type { Space } from "../field/space.ts";
import type { Integral } from "../form/assembly/integral.ts";
import { STACK } from "../form/symbolic/algebra.ts";
import { apply, type Expression, numberExpression, type Operator, RANK_NAMES } from "../form/symbolic/expression.ts";
import { evaluateFormula, type Numbers } from "../form/symbolic/scope.ts";
import { wholeDomain } from "../mesh/domains.ts";
import type { Domain, Mesh } from "../mesh/mesh.ts";
import type { Arc } from "../mesh/planar/outline.ts";
import { submesh } from "../mesh/submesh.ts";
import type { Node } from "./syntax/tree.ts";

export type Value =
  | Expression
  | { readonly kind: "string"; readonly text: string }
  /** A list of modes, or of the points of a branch, goes `along` the values of a parameter. */
  | {
      readonly kind: "list";
      readonly items: readonly Value[];
      readonly along?: { parameter: string; values: readonly number[] };
      /** Of the axisymmetric mesh from which this tensor, or this row of one, was taken. */
      readonly radialAxis?: number;
    }
  | { readonly kind: "range"; readonly low: number; readonly high: number }
  /** Arcs of the plane, to be triangulated. Shapes with the same key are the same. */
  | { readonly kind: "shape"; readonly arcs: readonly Arc[]; readonly key: string }
  | { readonly kind: "mesh"; readonly mesh: Mesh }
  | { readonly kind: "domain"; readonly mesh: Mesh; readonly domain: Domain }
  | { readonly kind: "space"; readonly space: Space }
  /** A sum of integrals that hold an unknown or a test function. */
  | { readonly kind: "form"; readonly integrals: readonly Integral[] }
  | { readonly kind: "characteristic"; readonly displacement: Expression }
  /** A line of `evolve`, such as `wall()`, with its arguments. */
  | {
      readonly kind: "clause";
      readonly name: string;
      readonly parameters: readonly string[];
      readonly given: CallArguments;
    }
  | { readonly kind: "mean"; readonly slot: number }
  | { readonly kind: "function"; readonly name: string; readonly parameters: readonly string[]; readonly body: Node }
  | { readonly kind: "builtin"; readonly name: string };

export type ValueOf<Kind extends Value["kind"]> = Extract<Value, { kind: Kind }>;

export function isExpression(value: Value): value is Expression {
  return "rank" in value;
}

export function describe(value: Value): string {
  switch (value.kind) {
    case "number":
      return `the number ${value.value}`;
    case "string":
      return `the string ${quote(value.text)}`;
    case "field":
    case "apply":
      return `${RANK_NAMES[value.rank]} that depends on position`;
    case "argument":
      return `the ${value.argument.role === "test" ? "test function" : "unknown"} ${value.argument.name}`;
    case "form":
      return "an integral with an unknown or a test function";
    case "clause":
      return `${value.name}(), which is a line of "evolve"`;
    case "builtin":
      return `the function ${value.name}`;
    case "function":
      return `the function ${value.name}`;
    default:
      return `a ${value.kind}`;
  }
}

export function wrongKind(what: string, wanted: string, value: Value): InputError {
  return new InputError(`${what} must be ${wanted}, but it is ${describe(value)}.`);
}

export function toKind<Kind extends Value["kind"]>(kind: Kind, value: Value, what: string): ValueOf<Kind> {
  if (value.kind === kind) return value as ValueOf<Kind>;
  throw wrongKind(what, `a ${kind}`, value);
}

export function toNumber(value: Value, what: string): number {
  const number = toKind("number", value, what).value;
  if (!Number.isFinite(number)) throw wrongKind(what, "a finite number", value);
  return number;
}

export function toPositive(value: Value, what: string): number {
  const number = toNumber(value, what);
  if (number > 0) return number;
  throw wrongKind(what, "above 0", value);
}

/** A name that every format can store. */
export function toDomainName(value: Value, what: string): string {
  const { text } = toKind("string", value, what);
  if (/^[\p{L}\p{N}_.-]+$/u.test(text)) return text;
  throw wrongKind(what, "one word of letters, digits, _, . and -", value);
}

/** One value counts as a list of itself. */
export function itemsOf(value: Value): readonly Value[] {
  return value.kind === "list" ? value.items : [value];
}

export function toInteger(value: Value, what: string, low: number, high: number = Infinity): number {
  const number = toNumber(value, what);
  if (Number.isInteger(number) && number >= low && number <= high) return number;
  throw wrongKind(what, `a whole number from ${low} ${high === Infinity ? "up" : `to ${high}`}`, value);
}

export function toChoice<Choice extends string>(value: Value, what: string, choices: readonly Choice[]): Choice {
  const { text } = toKind("string", value, what);
  const choice = choices.find((known) => known === text);
  if (choice === undefined) throw new InputError(`${what} cannot be ${quote(text)}.${suggest(text, choices)}`);
  return choice;
}

/** Two numbers, written `[a, b]` or `a..b`. */
export function toInterval(value: Value, what: string): [number, number] {
  const ends = value.kind === "list" ? value.items.map((item) => toNumber(item, what)) : [];
  const [low, high] = value.kind === "range" ? [value.low, value.high] : ends;
  if (low < high && ends.length <= 2) return [low, high];
  throw new InputError(`${what} must be two increasing numbers, such as [0, 1].`);
}

/** A domain counts as the mesh of its own cells. */
export function toMesh(value: Value, what: string): Mesh {
  return value.kind === "domain" ? submesh(value.mesh, value.domain.name) : toKind("mesh", value, what).mesh;
}

export function toRegion(value: Value, what: string): { mesh: Mesh; domain: Domain } {
  if (value.kind === "domain") return value;
  if (value.kind !== "mesh") throw wrongKind(what, "a mesh or a domain", value);
  return { mesh: value.mesh, domain: wholeDomain(value.mesh) };
}

/** A list of scalars counts as a vector, and a list of those as a matrix. */
export function toExpression(value: Value, what: string): Expression {
  if (isExpression(value)) return value;
  if (value.kind !== "list") throw wrongKind(what, "a number, a vector, a matrix or a field", value);
  const stacked = apply(
    STACK,
    value.items.map((item) => toExpression(item, what)),
  );
  return value.radialAxis === undefined ? stacked : { ...stacked, radialAxis: value.radialAxis, size: 2 };
}

export function toScalar(value: Value, what: string): Expression {
  if (isExpression(value) && value.rank === 0) return value;
  throw wrongKind(what, "a scalar", value);
}

export function fromNumbers(numbers: Numbers, fixed: boolean = false): Value {
  if (typeof numbers === "number") return numberExpression(numbers, fixed);
  return { kind: "list", items: numbers.map((item) => fromNumbers(item, fixed)) };
}

/** A value that was taken from a mesh. An axisymmetric tensor still goes with vectors and matrices of the plane. */
export function fromNumbersOn(radialAxis: number | undefined, numbers: Numbers, fixed: boolean = false): Value {
  const value = fromNumbers(numbers, fixed);
  if (radialAxis === undefined || value.kind !== "list") return value;
  const hasHoop = value.items.length === 3 && value.items.every((row) => itemsOf(row).length === 3);
  return hasHoop ? { ...value, radialAxis } : value;
}

function isFixed(expression: Expression): boolean {
  return expression.kind === "apply"
    ? expression.operands.every(isFixed)
    : expression.kind === "number" && expression.fixed;
}

/** Applies an operator, and computes the result at once unless it depends on position. */
export function operate(operator: Operator, operands: readonly Value[], span: Span | undefined): Value {
  const what = `The operand of ${operator.name}`;
  const result = apply(
    operator,
    operands.map((operand) => toExpression(operand, what)),
    span,
  );
  return result.varies ? result : fromNumbersOn(result.radialAxis, evaluateFormula(result, []), isFixed(result));
}

export function toText(value: Value): string {
  if (value.kind === "number") return String(Number(value.value.toPrecision(15)));
  if (value.kind === "list") return `[${value.items.map(toText).join(", ")}]`;
  return toKind("string", value, "A value inside a string").text;
}

/** A call's arguments by parameter name. A required one is always there; the others may be missing. */
export type CallArguments = Readonly<Record<string, Value>>;
