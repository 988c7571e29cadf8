import { indices } from "../../base/arrays.ts";
import { InputError, withSpan } from "../../base/errors.ts";
import { differentiate } from "../../compiler/derivative.ts";
import { Graph, numberOf, type Scalar } from "../../compiler/graph.ts";
import { entriesOf, mapTensor, type Tensor } from "../../compiler/tensor.ts";
import type { Field } from "../../field/field.ts";
import type { Argument, Expression, NumberExpression, Scope } from "./expression.ts";

/** What all scopes do alike. Whatever needs a mesh fails here, until a subclass provides it. */
export abstract class BaseScope implements Scope {
  abstract readonly dimension: number;
  readonly radialAxis: number | undefined;
  private readonly lowered = new Map<Expression, Tensor>();

  constructor(
    readonly graph: Graph,
    radialAxis?: number,
  ) {
    this.radialAxis = radialAxis;
  }

  lower(expression: Expression): Tensor {
    const tensor = this.lowered.get(expression) ?? withSpan(expression.span, () => this.lowerAnew(expression));
    this.lowered.set(expression, tensor);
    return tensor;
  }

  derivative(tensor: Tensor, axis: number): Tensor {
    const derivatives = differentiate(this.graph, entriesOf(tensor), (node) => this.leafDerivative(node, axis));
    return mapTensor(tensor, (_, position) => derivatives[position]);
  }

  overRadius(value: Scalar): Scalar {
    return this.graph.divide(value, this.coordinate(this.radialAxis ?? 0));
  }

  abstract coordinate(axis: number): Scalar;

  protected abstract leafDerivative(node: Scalar, axis: number): Scalar | undefined;

  field(_field: Field): Tensor {
    return this.unavailable("A field");
  }

  argument({ name }: Argument): Tensor {
    return this.unavailable(name);
  }

  normal(): Scalar[] {
    return this.unavailable("normal()");
  }

  cellMeasure(quantity: "h_local" | "penalty"): Scalar {
    return this.unavailable(`${quantity}()`);
  }

  neighbours(name: string): readonly Scope[] {
    return this.unavailable(`${name}()`);
  }

  displaced(_displacement: Expression): Scope {
    return this.unavailable("compose()");
  }

  eigenvalue(): Scalar {
    return this.unavailable("The eigenvalue");
  }

  protected unavailable(what: string): never {
    throw new InputError(`${what} has a value only inside an integral over a mesh.`);
  }

  protected number(expression: NumberExpression): Scalar {
    const { value, fixed } = expression;
    return fixed ? this.graph.constant(value) : this.graph.input(value, expression);
  }

  private lowerAnew(expression: Expression): Tensor {
    switch (expression.kind) {
      case "number":
        return this.number(expression);
      case "field":
        return this.field(expression.field);
      case "argument":
        return this.argument(expression.argument);
      case "apply":
        return expression.operator.lower(this, expression.operands);
    }
  }
}

/** A point with no mesh, for formulas in x, y and z. */
export class PointScope extends BaseScope {
  readonly coordinates: readonly Scalar[];

  constructor(
    readonly dimension: number,
    coordinateOf: (graph: Graph, axis: number) => Scalar,
    radialAxis?: number,
  ) {
    super(new Graph(), radialAxis);
    this.coordinates = indices(dimension).map((axis) => coordinateOf(this.graph, axis));
  }

  coordinate(axis: number): Scalar {
    return this.coordinates[axis] ?? this.graph.zero;
  }

  protected leafDerivative(node: Scalar, axis: number): Scalar | undefined {
    return node === this.coordinates[axis] ? this.graph.one : undefined;
  }
}

export type Numbers = number | Numbers[];

export function numbersOf(tensor: Tensor, value: (entry: Scalar) => number): Numbers {
  return Array.isArray(tensor) ? tensor.map((part) => numbersOf(part, value)) : value(tensor);
}

/** The value of an expression that has no field in it. */
export function evaluateFormula(expression: Expression, point: readonly number[]): Numbers {
  const scope = new PointScope(point.length, (graph, axis) => graph.input(point[axis]), expression.radialAxis);
  return numbersOf(scope.lower(expression), numberOf);
}
