import { InputError } from "../base/errors.ts";
import type { Graph, Scalar } from "../compiler/graph.ts";
import type { Tensor } from "../compiler/tensor.ts";
import { requireRank } from "../form/symbolic/algebra.ts";
import type { Expression, Operator, Rank, Scope } from "../form/symbolic/expression.ts";
import { mean } from "../form/symbolic/sides.ts";
import { LawScope } from "./symbols.ts";

export const TIME_DERIVATIVE: Operator = {
  name: "ddt",
  varies: true,
  rank: ([a]) => a.rank,
  lower(scope: Scope, [a]: readonly Expression[]): Tensor {
    if (scope instanceof LawScope) return scope.timeDerivative(scope.lower(a));
    throw new InputError('ddt() has a value only in the equations of "evolve".');
  },
};

/** Below this square of (a - b)/(a + b), four terms of the series are exact and the logarithms would cancel. */
const SERIES_THRESHOLD = 1e-4;

/** (a - b)/(log a - log b), after Ismail and Roe [Ismail2009]. */
function logarithmicMean(graph: Graph, a: Scalar, b: Scalar): Scalar {
  const difference = graph.subtract(a, b);
  const ratio = graph.divide(difference, graph.add(a, b));
  const square = graph.multiply(ratio, ratio);
  const series = [1 / 5, 1 / 3, 1].reduce(
    (total, term) => graph.add(graph.multiply(total, square), graph.constant(term)),
    graph.constant(1 / 7),
  );
  const isClose = graph.apply("less", square, graph.constant(SERIES_THRESHOLD));
  const logarithms = graph.subtract(graph.apply("log", a), graph.apply("log", b));
  return graph.divide(
    graph.apply("select", isClose, mean(graph, a, b), difference),
    graph.apply("select", isClose, series, logarithms),
  );
}

export const LOGARITHMIC_AVERAGE: Operator = {
  name: "log_average",
  varies: true,
  twoSided: true,
  rank(operands: readonly Expression[]): Rank {
    requireRank("log_average()", operands, 0);
    return 0;
  },
  lower(scope: Scope, [a]: readonly Expression[]): Tensor {
    const [inner, outer] = scope.neighbours("log_average").map((neighbour) => neighbour.lower(a) as Scalar);
    return outer ? logarithmicMean(scope.graph, inner, outer) : inner;
  },
};
