import { InputError, type Span, withSpan } from "../../base/errors.ts";
import type { Graph, Scalar } from "../../compiler/graph.ts";
import type { Tensor } from "../../compiler/tensor.ts";
import type { Field } from "../../field/field.ts";
import type { Space } from "../../field/space.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { preferredMesh } from "../../mesh/preference.ts";

/** Scalar, vector or matrix. Lengths are settled later, by the mesh that the expression is used on. */
export type Rank = 0 | 1 | 2;

export const RANK_NAMES = ["a scalar", "a vector", "a matrix"] as const;

/** A trial or test function of the problem being stated. Each unknown and its test function share a slot. */
export interface Argument {
  readonly role: "unknown" | "test";
  readonly slot: number;
  readonly name: string;
  readonly space: Space;
}

/** A place at which expressions are turned into scalar graphs: a cell, a side, a bare point. */
export interface Scope {
  readonly graph: Graph;
  /** The number of coordinates. */
  readonly dimension: number;
  /** On an axisymmetric mesh. */
  readonly radialAxis: number | undefined;
  lower(expression: Expression): Tensor;
  /** The derivative of each entry along a coordinate axis. */
  derivative(tensor: Tensor, axis: number): Tensor;
  /** `value` divided by the radius, on an axisymmetric mesh. */
  overRadius(value: Scalar): Scalar;
  coordinate(axis: number): Scalar;
  normal(): Scalar[];
  cellMeasure(quantity: "h_local" | "penalty"): Scalar;
  /** The scopes of a side's inner cell and, unless it is on the boundary, of its outer one. */
  neighbours(name: string): readonly Scope[];
  /** The scope at the end of a straight step from each point. */
  displaced(displacement: Expression): Scope;
  /** The unknown eigenvalue of an `eigen` statement. */
  eigenvalue(): Scalar;
}

export interface Operator {
  readonly name: string;
  /** Whether its value depends on the place or the mesh even when its operands do not. */
  readonly varies?: boolean;
  /** Whether it looks at both cells of a side. */
  readonly twoSided?: boolean;
  /** Checks the operands' ranks, and gives that of the result. */
  rank(operands: readonly Expression[]): Rank;
  lower(scope: Scope, operands: readonly Expression[]): Tensor;
}

/** What an expression is built from, gathered from its operands. */
interface Traits {
  readonly rank: Rank;
  readonly depth: number;
  readonly varies: boolean;
  readonly hasTest: boolean;
  readonly hasUnknown: boolean;
  readonly twoSided: boolean;
  /** Those of its fields, trial and test functions, each once. */
  readonly meshes: readonly Mesh[];
  /** That of its trial and test functions, or else the preferred one of its fields. */
  readonly mesh?: Mesh;
  /** If it holds a value that was taken from an axisymmetric mesh, and so follows that mesh's rules without it. */
  readonly radialAxis?: number;
  /** The length of its vectors, where that is already known. */
  readonly size?: number;
  readonly span?: Span;
}

/** A `fixed` number was written where it is used, so kernels may have it built in. */
type NumberNode = { readonly kind: "number"; readonly value: number; readonly fixed: boolean };
export type NumberExpression = Traits & NumberNode;

export type Expression = Traits &
  (
    | NumberNode
    | { readonly kind: "field"; readonly field: Field }
    | { readonly kind: "argument"; readonly argument: Argument }
    | { readonly kind: "apply"; readonly operator: Operator; readonly operands: readonly Expression[] }
  );

const MAX_EXPRESSION_DEPTH = 400;

const PLAIN: Traits = {
  rank: 0,
  depth: 0,
  varies: false,
  hasTest: false,
  hasUnknown: false,
  twoSided: false,
  meshes: [],
};

export function numberExpression(value: number, fixed: boolean = false): NumberExpression {
  return { ...PLAIN, kind: "number", value, fixed };
}

export function isZero(expression: Expression): boolean {
  return expression.kind === "number" && expression.value === 0;
}

export function rankOfSpace({ valued }: Space): Rank {
  if (valued === "scalar") return 0;
  return valued === "vector" ? 1 : 2;
}

function traitsOfSpace(space: Space): Traits {
  const { mesh } = space;
  return { ...PLAIN, rank: rankOfSpace(space), varies: true, mesh, meshes: [mesh], size: mesh.dimension };
}

export function fieldExpression(field: Field): Expression {
  return { ...traitsOfSpace(field.space), kind: "field", field };
}

export function argumentExpression(argument: Argument): Expression {
  const isTest = argument.role === "test";
  return { ...traitsOfSpace(argument.space), hasTest: isTest, hasUnknown: !isTest, kind: "argument", argument };
}

export function hasArgument({ hasTest, hasUnknown }: Expression): boolean {
  return hasTest || hasUnknown;
}

/** The expression and all that it is built from, each once. */
export function subexpressions(root: Expression): Expression[] {
  const found = new Set([root]);
  for (const expression of found) {
    if (expression.kind === "apply") for (const operand of expression.operands) found.add(operand);
  }
  return [...found];
}

export function apply(operator: Operator, operands: readonly Expression[], span?: Span): Expression {
  const depth = 1 + operands.reduce((deepest, operand) => Math.max(deepest, operand.depth), 0);
  if (depth > MAX_EXPRESSION_DEPTH) {
    throw new InputError(
      `This expression is nested more than ${MAX_EXPRESSION_DEPTH} deep. If a loop builds it up, keep it as a field with interpolate().`,
      { span },
    );
  }
  const any = (trait: "varies" | "hasTest" | "hasUnknown" | "twoSided"): boolean =>
    operands.some((operand) => operand[trait]);
  const size = operands.find((operand) => operand.size !== undefined)?.size;
  const meshes = [...new Set(operands.flatMap((operand) => operand.meshes))];
  return {
    kind: "apply",
    operator,
    operands,
    span,
    depth,
    rank: withSpan(span, () => operator.rank(operands)),
    varies: operator.varies || any("varies"),
    hasTest: any("hasTest"),
    hasUnknown: any("hasUnknown"),
    twoSided: operator.twoSided || any("twoSided"),
    meshes,
    mesh: operands.find(hasArgument)?.mesh ?? (meshes.length > 0 ? preferredMesh(meshes) : undefined),
    radialAxis: operands.find((operand) => operand.radialAxis !== undefined)?.radialAxis,
    size: operator.name === "stack" ? operands.length : size,
  };
}
