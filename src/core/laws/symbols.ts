import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { memoPerObject } from "../base/memo.ts";
import { differentiate } from "../compiler/derivative.ts";
import { Graph, type Scalar, topologicalOrder } from "../compiler/graph.ts";
import { entriesOf, mapTensor, type Tensor } from "../compiler/tensor.ts";
import type { LagrangeField } from "../field/field.ts";
import { INDEX } from "../form/symbolic/algebra.ts";
import { coordinateOperator, GRADIENT, VARIABLE } from "../form/symbolic/calculus.ts";
import type { Scope } from "../form/symbolic/expression.ts";
import {
  type Argument,
  apply,
  type Expression,
  fieldExpression,
  type NumberExpression,
  numberExpression,
} from "../form/symbolic/expression.ts";
import { BaseScope } from "../form/symbolic/scope.ts";
import { NORMAL } from "../form/symbolic/sides.ts";
import { type Law, TIME_SLOT } from "./law.ts";

/** A flux may be written in terms of two points, which are `inner` and `outer`. */
export type FluxPoint = "own" | "inner" | "outer";

/**
 * What a leaf of a law's graph stands for. The `state` is the components of all unknowns in a row, and a `rate` is the
 * time derivative of one. The `coefficients` depend on position alone. A `derivative` is one in space, which the scheme
 * has to approximate.
 */
export type LeafMeaning =
  | { readonly kind: "state" | "coefficients"; readonly index: number; readonly side: FluxPoint }
  | { readonly kind: "rate" | "normal" | "time"; readonly index: number }
  | { readonly kind: "derivative"; readonly of: Scalar; readonly axis: number };

/** The leaves of the graph in which a law is stated once, for every sweep to copy. */
export class LawSymbols {
  readonly graph = new Graph();
  readonly meanings = new Map<Scalar, LeafMeaning>();
  readonly coefficients: Expression[] = [];
  /** For each unknown, the indices of its components in the state. */
  readonly components: readonly (readonly number[])[];
  private readonly leaves = new Map<string, Scalar>();

  constructor(readonly law: Law) {
    let next = 0;
    this.components = law.unknowns.map(({ isVector }) => indices(isVector ? law.mesh.dimension : 1).map(() => next++));
  }

  leaf(meaning: LeafMeaning): Scalar {
    const key = meaning.kind === "derivative" ? `${meaning.of.id} ${meaning.axis}` : JSON.stringify(meaning);
    const leaf = this.leaves.get(key) ?? this.graph.leaf();
    this.leaves.set(key, leaf);
    this.meanings.set(leaf, meaning);
    return leaf;
  }

  state(index: number, side: FluxPoint = "own"): Scalar {
    return this.leaf({ kind: "state", index, side });
  }

  coefficientLeaf(expression: Expression, side: FluxPoint): Scalar {
    if (!this.coefficients.includes(expression)) this.coefficients.push(expression);
    return this.leaf({ kind: "coefficients", index: this.coefficients.indexOf(expression), side });
  }

  /** The leaves of these kinds that some nodes depend on. */
  leavesIn(roots: readonly Scalar[], ...kinds: LeafMeaning["kind"][]): Scalar[] {
    return topologicalOrder(roots).filter((node) => kinds.some((kind) => kind === this.meanings.get(node)?.kind));
  }
}

/** Whether an expression can be worked out at the nodes once, before the first step. */
const dependsOnPositionOnly = memoPerObject((expression: Expression): boolean => {
  if (expression.hasUnknown || expression.twoSided) return false;
  if (expression.kind !== "apply") return true;
  const { operator, operands } = expression;
  return (
    operator !== NORMAL && operator !== VARIABLE && operands.every((operand): boolean => dependsOnPositionOnly(operand))
  );
});

const partOf = memoPerObject(
  (whole: Expression, index: number): Expression => apply(INDEX, [whole, numberExpression(index, true)]),
);
const gradientOf = memoPerObject((expression: Expression): Expression => apply(GRADIENT, [expression]));
const expressionOf = memoPerObject(fieldExpression);

/** Lowers the expressions of a law to its symbols. Numbers become constants, so that terms with a factor 0 drop out. */
export class LawScope extends BaseScope {
  readonly dimension: number;
  private sides: readonly LawScope[] | undefined;

  constructor(
    private readonly symbols: LawSymbols,
    private readonly side: FluxPoint = "own",
  ) {
    super(symbols.graph);
    this.dimension = symbols.law.mesh.dimension;
  }

  override lower(expression: Expression): Tensor {
    const isCoefficient = expression.rank === 0 && expression.varies && dependsOnPositionOnly(expression);
    return isCoefficient ? this.symbols.coefficientLeaf(expression, this.side) : super.lower(expression);
  }

  /** The derivative is symbolic for what does not depend on the unknowns, and otherwise a leaf. */
  override derivative(tensor: Tensor, axis: number): Tensor {
    const { symbols } = this;
    return mapTensor(tensor, (entry) =>
      symbols.leavesIn([entry], "state", "derivative", "rate").length > 0
        ? symbols.leaf({ kind: "derivative", of: entry, axis })
        : (super.derivative(entry, axis) as Scalar),
    );
  }

  timeDerivative(tensor: Tensor): Tensor {
    const { symbols, graph } = this;
    const rates = differentiate(graph, entriesOf(tensor), (node) => {
      const meaning = symbols.meanings.get(node);
      if (meaning?.kind === "rate" || meaning?.kind === "derivative") {
        throw new InputError("ddt() cannot be applied to a derivative of an unknown. Give that an unknown of its own.");
      }
      if (meaning?.kind === "state") return symbols.leaf({ kind: "rate", index: meaning.index });
      return meaning?.kind === "time" ? graph.one : undefined;
    });
    return mapTensor(tensor, (_, position) => rates[position]);
  }

  coordinate(axis: number): Scalar {
    return this.lower(apply(coordinateOperator(axis), [])) as Scalar;
  }

  override field(field: LagrangeField): Tensor {
    const parts = (whole: Expression): Tensor =>
      whole.rank === 0
        ? this.lower(whole)
        : (indices(this.dimension).map((index) => parts(partOf(whole, index))) as Tensor);
    return parts(expressionOf(field));
  }

  override argument({ slot }: Argument): Tensor {
    const { symbols } = this;
    if (slot === TIME_SLOT) return symbols.leaf({ kind: "time", index: 0 });
    const components = symbols.components[slot].map((index) => symbols.state(index, this.side));
    return symbols.law.unknowns[slot].isVector ? components : components[0];
  }

  override normal(): Scalar[] {
    return indices(this.dimension).map((index) => this.symbols.leaf({ kind: "normal", index }));
  }

  override neighbours(): readonly Scope[] {
    this.sides ??= [new LawScope(this.symbols, "inner"), new LawScope(this.symbols, "outer")];
    return this.side === "own" ? this.sides : [this];
  }

  protected override number({ value }: NumberExpression): Scalar {
    return this.graph.constant(value);
  }

  protected leafDerivative(node: Scalar, axis: number): Scalar | undefined {
    const { symbols } = this;
    const meaning = symbols.meanings.get(node);
    if (meaning?.kind !== "coefficients") return undefined;
    return symbols.coefficientLeaf(partOf(gradientOf(symbols.coefficients[meaning.index]), axis), meaning.side);
  }

  protected override unavailable(what: string): never {
    throw new InputError(`${what} cannot be used in a conservation law. Interpolate it first.`);
  }
}
