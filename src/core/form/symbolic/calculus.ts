import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { partialDerivatives } from "../../compiler/derivative.ts";
import type { Scalar } from "../../compiler/graph.ts";
import {
  buildMatrix,
  describeShape,
  entriesOf,
  type Matrix,
  mapTensor,
  type Tensor,
  transpose,
} from "../../compiler/tensor.ts";
import { antisymmetric, lowerPlanarOrSolid, requireRank, withHoop } from "./algebra.ts";
import type { Scope } from "./expression.ts";
import { type Expression, isZero, type Operator, type Rank } from "./expression.ts";

type Operands = readonly Expression[];

export function coordinateOperator(axis: number): Operator {
  return { name: "xyz"[axis], varies: true, rank: () => 0, lower: (scope) => scope.coordinate(axis) };
}

/** Entry (i, j) is ∂uᵢ/∂xⱼ. On an axisymmetric mesh the hoop entry is u_r / r. */
function vectorGradient(scope: Scope, vector: Scalar[]): Matrix {
  const gradient = transpose(indices(scope.dimension).map((axis) => scope.derivative(vector, axis) as Scalar[]));
  if (scope.radialAxis === undefined || vector.length !== 2) return gradient;
  const full = withHoop(scope, gradient) as Matrix;
  full[2][2] = scope.overRadius(vector[scope.radialAxis]);
  return full;
}

function checkLength(scope: Scope, name: string, vector: Scalar[]): Scalar[] {
  if (vector.length === scope.dimension) return vector;
  throw new InputError(`${name} needs a vector of length ${scope.dimension} here, not ${describeShape(vector)}.`);
}

function divergence(scope: Scope, vector: Scalar[]): Scalar {
  return scope.graph.sum(vectorGradient(scope, checkLength(scope, "div()", vector)).map((row, axis) => row[axis]));
}

export const GRADIENT: Operator = {
  name: "grad",
  varies: true,
  rank([a]: Operands): Rank {
    if (a.rank === 2) throw new InputError("grad() needs a scalar or a vector, but is given a matrix.");
    return a.rank === 0 ? 1 : 2;
  },
  lower(scope: Scope, [a]: Operands): Tensor {
    const value = scope.lower(a);
    if (Array.isArray(value)) return vectorGradient(scope, value as Scalar[]);
    return indices(scope.dimension).map((axis) => scope.derivative(value, axis) as Scalar);
  },
};

export const SYMMETRIC_GRADIENT: Operator = {
  name: "D",
  varies: true,
  rank([a]: Operands): Rank {
    requireRank("D()", [a], 1);
    return a.rank === 0 ? 0 : 2;
  },
  lower(scope: Scope, [a]: Operands): Tensor {
    const { graph } = scope;
    if (a.rank === 0) return graph.zero;
    const gradient = vectorGradient(scope, checkLength(scope, "D()", scope.lower(a) as Scalar[]));
    return buildMatrix(gradient.length, gradient.length, (i, j) =>
      i === j ? gradient[i][i] : graph.multiply(graph.constant(0.5), graph.add(gradient[i][j], gradient[j][i])),
    );
  },
};

export const DIVERGENCE: Operator = {
  name: "div",
  varies: true,
  rank([a]: Operands): Rank {
    if (a.rank === 0 && !isZero(a)) throw new InputError("div() needs a vector or a matrix, but is given a scalar.");
    return a.rank === 2 ? 1 : 0;
  },
  lower(scope: Scope, [a]: Operands): Tensor {
    const { graph, radialAxis } = scope;
    if (a.rank === 0) return graph.zero;
    if (a.rank === 1) return divergence(scope, scope.lower(a) as Scalar[]);
    const matrix = withHoop(scope, scope.lower(a)) as Matrix;
    if (radialAxis === undefined) return matrix.map((row) => divergence(scope, row));
    return indices(2).map((row) => {
      const hoop = row === radialAxis ? scope.overRadius(matrix[2][2]) : graph.zero;
      return graph.subtract(divergence(scope, matrix[row].slice(0, 2)), hoop);
    });
  },
};

/** The curl of a scalar ψ in the plane is (∂ψ/∂y, -∂ψ/∂x), with the hoop term that keeps its divergence 0. */
function curlOfScalar(scope: Scope, stream: Scalar): Scalar[] {
  if (scope.dimension !== 2) throw new InputError("curl() of a scalar needs a mesh of dimension 2.");
  const { graph, radialAxis } = scope;
  const [byX, byY] = indices(2).map((axis) =>
    graph.add(scope.derivative(stream, axis) as Scalar, axis === radialAxis ? scope.overRadius(stream) : graph.zero),
  );
  return [byY, graph.negate(byX)];
}

export const CURL: Operator = {
  name: "curl",
  varies: true,
  rank([a]: Operands): Rank {
    if (a.rank === 2) throw new InputError("curl() needs a scalar or a vector, but is given a matrix.");
    return a.rank === 1 && a.size !== 3 ? 0 : 1;
  },
  lower(scope: Scope, [a]: Operands): Tensor {
    if (a.rank === 0) return curlOfScalar(scope, scope.lower(a) as Scalar);
    const size = a.size === 3 ? 3 : 2;
    const vector = lowerPlanarOrSolid(scope, "curl()", a, size);
    const derivative = (axis: number, component: number): Scalar =>
      axis < scope.dimension ? (scope.derivative(vector[component], axis) as Scalar) : scope.graph.zero;
    return antisymmetric(scope, size, derivative);
  },
};

/** Stands for its operand, in a function that is to be differentiated by it. */
export const VARIABLE: Operator = {
  name: "variable",
  varies: true,
  rank(operands: Operands): Rank {
    requireRank("diff()", operands, 0);
    return 0;
  },
  lower: (scope, [a]) => scope.graph.variable(scope.lower(a) as Scalar),
};

/** The derivative of the first operand by the second, which is a `VARIABLE`. */
export const DERIVATIVE: Operator = {
  name: "diff",
  rank: ([body]) => body.rank,
  lower(scope: Scope, [body, variable]: Operands): Tensor {
    const value = scope.lower(body);
    const derivatives = partialDerivatives(scope.graph, entriesOf(value), scope.lower(variable) as Scalar);
    return mapTensor(value, (_, position) => derivatives[position]);
  },
};

/** The first operand at the point displaced by the second. */
export const COMPOSE: Operator = {
  name: "compose",
  varies: true,
  rank([carried, displacement]: Operands): Rank {
    requireRank("characteristic()", [displacement], 1);
    if (carried.hasUnknown || carried.hasTest || displacement.hasUnknown || displacement.hasTest) {
      throw new InputError("compose() needs known fields. Apply it to the previous step's, before the solve.");
    }
    return carried.rank;
  },
  lower: (scope, [carried, displacement]) =>
    (isZero(displacement) ? scope : scope.displaced(displacement)).lower(carried),
};

export const EIGENVALUE: Operator = {
  name: "eigenvalue",
  varies: true,
  rank: () => 0,
  lower: (scope) => scope.eigenvalue(),
};
