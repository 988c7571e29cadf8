import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Scalar } from "../../compiler/graph.ts";
import type { Operation } from "../../compiler/operations.ts";
import {
  buildMatrix,
  describeShape,
  determinant,
  entriesOf,
  inverse,
  type Matrix,
  mapTensor,
  matrixProduct,
  shapeOf,
  type Tensor,
  transpose,
} from "../../compiler/tensor.ts";
import type { Scope } from "./expression.ts";
import { type Expression, isZero, type Operator, RANK_NAMES, type Rank } from "./expression.ts";

type Operands = readonly Expression[];

/** Checks that every operand has this rank; `0` is the zero of every shape. */
export function requireRank(name: string, operands: Operands, rank: Rank, advice: string = ""): void {
  const wrong = operands.find((operand) => operand.rank !== rank && !isZero(operand));
  if (wrong)
    throw new InputError(`${name} needs ${RANK_NAMES[rank]}, but is given ${RANK_NAMES[wrong.rank]}.${advice}`);
}

function commonRank(verb: string, [a, b]: Operands): Rank {
  if (a.rank === b.rank || isZero(b)) return a.rank;
  if (isZero(a)) return b.rank;
  throw new InputError(`Cannot ${verb} ${RANK_NAMES[a.rank]} and ${RANK_NAMES[b.rank]}: they need the same shape.`);
}

/** On an axisymmetric mesh a 2 × 2 matrix is the 3 × 3 one with no hoop component. */
export function withHoop(scope: Scope, tensor: Tensor): Tensor {
  if (scope.radialAxis === undefined || shapeOf(tensor).join() !== "2,2") return tensor;
  return buildMatrix(3, 3, (row, column) => (tensor as Matrix)[row]?.[column] ?? scope.graph.zero);
}

function inPlane(scope: Scope, matrix: Matrix): Matrix {
  return scope.radialAxis === undefined ? matrix : matrix.slice(0, 2).map((row) => row.slice(0, 2));
}

function mismatch(what: string, a: Tensor, b: Tensor): InputError {
  return new InputError(`The shapes in ${what} do not fit: ${describeShape(a)} and ${describeShape(b)}.`);
}

/** Lowers two operands to the same shape. */
function lowerAlike(scope: Scope, what: string, [first, second]: Operands): [Tensor, Tensor] {
  let a = scope.lower(first);
  let b = scope.lower(second);
  if (first.rank < second.rank) a = mapTensor(b, () => scope.graph.zero);
  if (second.rank < first.rank) b = mapTensor(a, () => scope.graph.zero);
  if (shapeOf(a).join() !== shapeOf(b).join()) [a, b] = [withHoop(scope, a), withHoop(scope, b)];
  if (shapeOf(a).join() !== shapeOf(b).join()) throw mismatch(what, a, b);
  return [a, b];
}

function entrywise(name: "add" | "subtract", symbol: string): Operator {
  return {
    name,
    rank: (operands) => commonRank(name, operands),
    lower(scope: Scope, operands: Operands): Tensor {
      const [a, b] = lowerAlike(scope, `"${symbol}"`, operands);
      const others = entriesOf(b);
      return mapTensor(a, (entry, position) => scope.graph.apply(name, entry, others[position]));
    },
  };
}

export const ADD = entrywise("add", "+");
export const SUBTRACT = entrywise("subtract", "-");

export const NEGATE: Operator = {
  name: "negate",
  rank: ([a]) => a.rank,
  lower: (scope, [a]) => mapTensor(scope.lower(a), (entry) => scope.graph.negate(entry)),
};

export const MULTIPLY: Operator = {
  name: "multiply",
  rank([a, b]: Operands): Rank {
    if (a.rank === 0 || a.rank === 2) return b.rank === 0 ? a.rank : b.rank;
    if (b.rank === 0) return a.rank;
    const advice = b.rank === 1 ? "Use dot(a, b) or otimes(a, b)." : "Write trans(A)*v for that.";
    throw new InputError(`"*" cannot multiply a vector by ${RANK_NAMES[b.rank]}. ${advice}`);
  },
  lower(scope: Scope, [first, second]: Operands): Tensor {
    const { graph } = scope;
    const a = scope.lower(first);
    const b = scope.lower(second);
    if (!Array.isArray(a)) return mapTensor(b, (entry) => graph.multiply(a, entry));
    if (!Array.isArray(b)) return mapTensor(a, (entry) => graph.multiply(entry, b));
    const left = (second.rank === 1 && b.length === 2 ? inPlane(scope, a as Matrix) : withHoop(scope, a)) as Matrix;
    const right = withHoop(scope, b) as Scalar[] | Matrix;
    if (left[0].length !== right.length) throw mismatch('"*"', a, b);
    if (second.rank === 2) return matrixProduct(graph, left, right as Matrix);
    return left.map((row) => graph.dot(row, right as Scalar[]));
  },
};

export const DIVIDE: Operator = {
  name: "divide",
  rank([a, b]: Operands): Rank {
    requireRank("The divisor", [b], 0);
    return a.rank;
  },
  lower: (scope, [a, b]) => mapTensor(scope.lower(a), (entry) => scope.graph.divide(entry, scope.lower(b) as Scalar)),
};

/** An operator from scalars to a scalar. */
export function scalarOperator(name: string, lower: (scope: Scope, operands: Scalar[]) => Scalar): Operator {
  return {
    name,
    rank(operands: Operands): Rank {
      requireRank(name, operands, 0, name === '"^"' || name === "abs" ? " Use norm() or dot() for its size." : "");
      return 0;
    },
    lower: (scope, operands) =>
      lower(
        scope,
        operands.map((operand) => scope.lower(operand) as Scalar),
      ),
  };
}

export function mathFunction(operation: Operation): Operator {
  return scalarOperator(operation, ({ graph }, operands) => graph.apply(operation, ...operands));
}

export const POWER = scalarOperator('"^"', ({ graph }, [base, exponent]) => graph.power(base, exponent));

export const SELECT: Operator = {
  name: "if",
  rank([condition, ...choices]: Operands): Rank {
    requireRank("The condition of if()", [condition], 0);
    return commonRank("choose between", choices);
  },
  lower(scope: Scope, [condition, ...choices]: Operands): Tensor {
    const [a, b] = lowerAlike(scope, "if()", choices);
    const others = entriesOf(b);
    const test = scope.lower(condition) as Scalar;
    return mapTensor(a, (entry, position) => scope.graph.apply("select", test, entry, others[position]));
  },
};

/** A vector of scalars, or a matrix of rows. */
export const STACK: Operator = {
  name: "stack",
  rank(items: Operands): Rank {
    if (items.length > 0 && items[0].rank < 2 && items.every(({ rank }) => rank === items[0].rank)) {
      return items[0].rank === 0 ? 1 : 2;
    }
    throw new InputError("A vector is a list of scalars, and a matrix a list of vectors.");
  },
  lower(scope: Scope, items: Operands): Tensor {
    const parts = items.map((item) => scope.lower(item));
    const uneven = parts.find((part) => shapeOf(part).join() !== shapeOf(parts[0]).join());
    if (uneven) throw mismatch("this matrix's rows", parts[0], uneven);
    return parts as Tensor;
  },
};

export const INDEX: Operator = {
  name: "index",
  rank([whole]: Operands): Rank {
    if (whole.rank === 0) throw new InputError("A scalar has no components to index.");
    return whole.rank === 1 ? 0 : 1;
  },
  lower(scope: Scope, [whole, index]: Operands): Tensor {
    const tensor = scope.lower(whole) as Scalar[] | Matrix;
    const { value } = scope.lower(index) as Scalar;
    if (value in tensor) return tensor[value];
    throw new InputError(`Index ${value} is out of range for ${describeShape(tensor)}. Indices start at 0.`);
  },
};

function contraction(name: string, check: (operands: Operands) => void): Operator {
  return {
    name,
    rank(operands: Operands): Rank {
      check(operands);
      return 0;
    },
    lower(scope: Scope, operands: Operands): Tensor {
      const [a, b] = lowerAlike(scope, `${name}()`, operands);
      return scope.graph.dot(entriesOf(a), entriesOf(b));
    },
  };
}

export const DOT = contraction("dot", (operands) =>
  requireRank("dot()", operands, 1, ' Use "*" for scalars and ddot() for matrices.'),
);
export const DDOT = contraction("ddot", (operands) => requireRank("ddot()", operands, 2, " Use dot() for vectors."));
/** The sum of the products of matching entries, whatever the rank. */
export const INNER_PRODUCT = contraction("product", (operands) => commonRank("multiply", operands));

export const NORM: Operator = {
  name: "norm",
  rank: () => 0,
  lower(scope: Scope, [a]: Operands): Tensor {
    const entries = entriesOf(scope.lower(a));
    if (entries.length === 1) return scope.graph.apply("abs", entries[0]);
    return scope.graph.apply("sqrt", scope.graph.dot(entries, entries));
  },
};

/** The vector whose components are `term(i, j) - term(j, i)`; in the plane, its only component. */
export function antisymmetric(scope: Scope, size: number, term: (i: number, j: number) => Scalar): Tensor {
  const component = (i: number, j: number): Scalar => scope.graph.subtract(term(i, j), term(j, i));
  return size === 3 ? [component(1, 2), component(2, 0), component(0, 1)] : component(0, 1);
}

/** A cross product or curl is a scalar in the plane, so it needs to know its vectors' length at once. */
export function lowerPlanarOrSolid(scope: Scope, name: string, vector: Expression, size: number): Scalar[] {
  const entries = scope.lower(vector) as Scalar[];
  if (entries.length === size) return entries;
  throw new InputError(`${name} needs vectors of length ${size} here, but is given ${describeShape(entries)}.`);
}

const crossSize = ([a, b]: Operands): number => ((a.size ?? b.size) === 3 ? 3 : 2);

export const CROSS: Operator = {
  name: "cross",
  rank(operands: Operands): Rank {
    requireRank("cross()", operands, 1);
    return crossSize(operands) === 3 ? 1 : 0;
  },
  lower(scope: Scope, operands: Operands): Tensor {
    const size = crossSize(operands);
    const [a, b] = operands.map((operand) => lowerPlanarOrSolid(scope, "cross()", operand, size));
    return antisymmetric(scope, size, (i, j) => scope.graph.multiply(a[i], b[j]));
  },
};

export const OUTER_PRODUCT: Operator = {
  name: "otimes",
  rank(operands: Operands): Rank {
    requireRank("otimes()", operands, 1);
    return operands.some(isZero) ? 0 : 2;
  },
  lower(scope: Scope, operands: Operands): Tensor {
    if (operands.some(isZero)) return scope.graph.zero;
    const [a, b] = operands.map((operand) => scope.lower(operand) as Scalar[]);
    return buildMatrix(a.length, b.length, (row, column) => scope.graph.multiply(a[row], b[column]));
  },
};

function ofMatrix(name: string, rank: Rank, lower: (scope: Scope, matrix: Matrix) => Tensor): Operator {
  return {
    name,
    rank([a]: Operands): Rank {
      requireRank(`${name}()`, [a], 2);
      return a.rank === 0 ? 0 : rank;
    },
    lower(scope: Scope, [a]: Operands): Tensor {
      const matrix = scope.lower(a) as Matrix;
      if (a.rank === 0) return name === "inv" ? scope.graph.constant(Number.NaN) : scope.graph.zero;
      if (name === "trans" || (matrix.length === matrix[0].length && matrix.length <= 6)) return lower(scope, matrix);
      throw new InputError(`${name}() needs a square matrix of at most 6 rows, but is given ${describeShape(matrix)}.`);
    },
  };
}

export const TRACE = ofMatrix("tr", 0, ({ graph }, matrix) => graph.sum(matrix.map((row, index) => row[index])));
export const TRANSPOSE = ofMatrix("trans", 2, (_, matrix) => transpose(matrix));
export const DETERMINANT = ofMatrix("det", 0, ({ graph }, matrix) => determinant(graph, matrix));
export const INVERSE = ofMatrix("inv", 2, ({ graph }, matrix) => inverse(graph, matrix));

export const IDENTITY: Operator = {
  name: "I",
  varies: true,
  rank: () => 2,
  lower({ graph, dimension, radialAxis }: Scope): Tensor {
    const axes = indices(radialAxis === undefined ? dimension : 3);
    return axes.map((row) => axes.map((column) => (row === column ? graph.one : graph.zero)));
  },
};
