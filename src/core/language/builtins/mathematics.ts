import { InputError } from "../../base/errors.ts";
import { finiteRangeOf } from "../../base/finite-range.ts";
import type { Operation } from "../../compiler/operations.ts";
import * as algebra from "../../form/symbolic/algebra.ts";
import * as calculus from "../../form/symbolic/calculus.ts";
import { apply, numberExpression } from "../../form/symbolic/expression.ts";
import { evaluateFormula } from "../../form/symbolic/scope.ts";
import * as sides from "../../form/symbolic/sides.ts";
import {
  type CallArguments,
  fromNumbers,
  operate,
  toExpression,
  toKind,
  toNumber,
  type Value,
  wrongKind,
} from "../value.ts";
import { type Builtin, builtin, type Call, operatorBuiltin } from "./builtin.ts";

async function diff({ f, s }: CallArguments, { invoke, span }: Call): Promise<Value> {
  if (f.kind !== "function" && f.kind !== "builtin") throw wrongKind("The first argument of diff()", "a function", f);
  const point = toExpression(s, "The second argument of diff()");
  const variable = apply(calculus.VARIABLE, [point], span);
  const body = toExpression(await invoke(f, [variable]), "The function's value");
  const derivative = apply(calculus.DERIVATIVE, [body, variable], span);
  const varies = point.varies || toExpression(await invoke(f, [s]), "The function's value").varies;
  return varies ? derivative : fromNumbers(evaluateFormula(derivative, []));
}

function extreme(name: "min" | "max", help: string): Builtin {
  return builtin(`${name}(a, b?)`, help, ({ a, b }, { span }) => {
    if (b) return operate(algebra.mathFunction(name), [a, b], span);
    if (a.kind === "field" && a.rank === 0) return numberExpression(finiteRangeOf(a.field.values)[name]);
    if (a.kind === "list" && a.items.length > 0)
      return numberExpression(finiteRangeOf(a.items.map((item) => toNumber(item, "Each item")))[name]);
    throw new InputError(`${name}() of one argument needs a scalar field or a list. Interpolate an expression first.`);
  });
}

function turningPoints({ values }: CallArguments): Value {
  const numbers = toKind("list", values, "The argument of turning_points()").items.map((item) =>
    toNumber(item, "Each item"),
  );
  return fromNumbers(numbers.filter((value, at) => (value - numbers[at - 1]) * (numbers[at + 1] - value) < 0));
}

export const CALCULUS_BUILTINS: Builtin[] = [
  operatorBuiltin(
    "grad(u)",
    "The gradient, cell by cell; `grad(u)[i][j]` is ∂uᵢ/∂xⱼ. Tangential on a surface.",
    calculus.GRADIENT,
  ),
  operatorBuiltin("div(u)", "The divergence of a vector, or of each row of a matrix.", calculus.DIVERGENCE),
  operatorBuiltin(
    "curl(u)",
    "The curl. In the plane that of a vector is a scalar, and that of a scalar is (∂u/∂y, -∂u/∂x).",
    calculus.CURL,
  ),
  operatorBuiltin("D(u)", "The symmetric part of the gradient of a vector.", calculus.SYMMETRIC_GRADIENT),
  builtin("diff(f, s)", "The derivative at s of a function of one number.", diff),
  builtin(
    "characteristic(d)",
    "The map from x to x + d, which stops at the boundary. It is used in `compose`.",
    ({ d }) => ({
      kind: "characteristic",
      displacement: toExpression(d, "The displacement"),
    }),
  ),
  builtin("compose(u, X)", "u at the end of the characteristic X.", ({ u, X }, { span }) =>
    operate(calculus.COMPOSE, [u, toKind("characteristic", X, "The second argument of compose()").displacement], span),
  ),
];

export const ALGEBRA_BUILTINS: Builtin[] = [
  operatorBuiltin("dot(a, b)", "The scalar product of two vectors.", algebra.DOT),
  operatorBuiltin("ddot(A, B)", "The sum of the products of the entries of two matrices.", algebra.DDOT),
  operatorBuiltin("cross(a, b)", "The cross product; a scalar in the plane.", algebra.CROSS),
  operatorBuiltin("otimes(a, b)", "The matrix with entries aᵢbⱼ.", algebra.OUTER_PRODUCT),
  operatorBuiltin("tr(A)", "The trace.", algebra.TRACE),
  operatorBuiltin("trans(A)", "The transpose.", algebra.TRANSPOSE),
  operatorBuiltin("det(A)", "The determinant.", algebra.DETERMINANT),
  operatorBuiltin("inv(A)", "The inverse.", algebra.INVERSE),
  operatorBuiltin("norm(a)", "The root of the sum of the squares of all entries.", algebra.NORM),
];

export const SIDE_BUILTINS: Builtin[] = [
  operatorBuiltin(
    "normal()",
    "The unit normal of a side, out of its inner cell; on a surface's cells, that of the surface.",
    sides.NORMAL,
  ),
  operatorBuiltin(
    "h_local()",
    "The size of the cell, its measure to the power 1/d. On a side, the mean over its cells.",
    sides.CELL_SIZE,
  ),
  operatorBuiltin(
    "penalty()",
    "The measure of the cell's boundary over that of the cell. On a side, the larger of the two.",
    sides.PENALTY,
  ),
  operatorBuiltin("jump(u)", "inner(u) - outer(u); on the boundary, u.", sides.JUMP),
  operatorBuiltin("average(u)", "The mean of inner(u) and outer(u); on the boundary, u.", sides.AVERAGE),
  operatorBuiltin("inner(u)", "The value in the cell that the normal leaves.", sides.INNER),
  operatorBuiltin("outer(u)", "The value in the cell that the normal enters; on the boundary, u.", sides.OUTER),
];

const FUNCTIONS: Partial<Record<Operation, string>> = {
  sqrt: "The square root.",
  exp: "The exponential.",
  log: "The natural logarithm.",
  sin: "The sine.",
  cos: "The cosine.",
  tan: "The tangent.",
  asin: "The inverse sine.",
  acos: "The inverse cosine.",
  atan: "The inverse tangent.",
  sinh: "The hyperbolic sine.",
  cosh: "The hyperbolic cosine.",
  tanh: "The hyperbolic tangent.",
  abs: "The absolute value.",
  sign: "-1, 0 or 1.",
  floor: "The largest whole number that is not above a.",
};

export const NUMBER_BUILTINS: Builtin[] = [
  ...Object.entries(FUNCTIONS).map(([name, help]) =>
    operatorBuiltin(`${name}(a)`, help, algebra.mathFunction(name as Operation)),
  ),
  operatorBuiltin("atan2(y, x)", "The angle of the point (x, y), from -π to π.", algebra.mathFunction("atan2")),
  extreme("min", "The smaller of two values; or the least of a list, or of a scalar field's degrees of freedom."),
  extreme("max", "The larger of two values; or the greatest of a list, or of a scalar field's degrees of freedom."),
  operatorBuiltin("if(c, a, b)", "a where c holds, and b elsewhere.", algebra.SELECT),
  builtin("length(list)", "The number of items in a list.", ({ list }) =>
    numberExpression(toKind("list", list, "The argument of length()").items.length),
  ),
  builtin(
    "turning_points(values)",
    "The items at which a list of numbers turns back: the folds of a `continuation`.",
    turningPoints,
  ),
];
