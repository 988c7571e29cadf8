import { sum } from "../base/arrays.ts";
import { centroid, type Vector } from "../base/vector.ts";

/** The components of a function's value; a scalar has one. */
export type FunctionValue = readonly number[];

export type ReferenceFunction = (point: Vector) => FunctionValue;

/** A degree of freedom: the sum, over some points of the reference cell, of a weight dotted with the value there. */
export interface Functional {
  readonly points: readonly Vector[];
  readonly weights: readonly FunctionValue[];
  /** Where it is drawn. */
  readonly node: Vector;
  /** Whether it is taken along the outward normal of a side, so that the cell beyond has it with the other sign. */
  readonly isOutward?: boolean;
}

const SCALAR_WEIGHTS: readonly FunctionValue[] = [[1]];

export function pointValue(point: Vector): Functional {
  return { points: [point], weights: SCALAR_WEIGHTS, node: point };
}

export function isPointValue({ weights }: Functional): boolean {
  return weights === SCALAR_WEIGHTS;
}

/** The value of a vector at a point, dotted with a direction. */
export function pointComponent(point: Vector, direction: FunctionValue): Functional {
  return { points: [point], weights: [direction], node: point };
}

/** The integral against a function, by a quadrature rule. */
export function moment(
  { points, weights }: { readonly points: readonly Vector[]; readonly weights: readonly number[] },
  against: ReferenceFunction,
  node: Vector = centroid(points),
): Functional {
  return { points, weights: points.map((point, at) => against(point).map((value) => weights[at] * value)), node };
}

export function applyFunctional({ points, weights }: Functional, evaluate: ReferenceFunction): number {
  return sum(
    points.map((point, at) => {
      const value = evaluate(point);
      return sum(weights[at].map((weight, component) => weight * value[component]));
    }),
  );
}

/** Some functionals as one linear map from values at points. */
export interface Interpolation {
  readonly points: readonly Vector[];
  /** A row for each functional, with the components of each point in turn. */
  readonly matrix: readonly Float64Array[];
}

export function interpolationOf(functionals: readonly Functional[]): Interpolation {
  const places = new Map<string, number>();
  const points: Vector[] = [];
  for (const point of functionals.flatMap((functional) => functional.points)) {
    if (!places.has(point.join())) places.set(point.join(), points.push(point) - 1);
  }
  const matrix = functionals.map((functional) => {
    const components = functional.weights[0].length;
    const row = new Float64Array(points.length * components);
    for (const [at, point] of functional.points.entries()) {
      const first = (places.get(point.join()) as number) * components;
      for (const [component, weight] of functional.weights[at].entries()) row[first + component] += weight;
    }
    return row;
  });
  return { points, matrix };
}
