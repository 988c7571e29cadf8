import type { Graph, Scalar } from "../../compiler/graph.ts";
import { entriesOf, mapTensor, type Tensor } from "../../compiler/tensor.ts";
import type { Expression, Operator, Scope } from "./expression.ts";

export const NORMAL: Operator = { name: "normal", varies: true, rank: () => 1, lower: (scope) => scope.normal() };

function cellMeasure(name: "h_local" | "penalty"): Operator {
  return { name, varies: true, twoSided: true, rank: () => 0, lower: (scope) => scope.cellMeasure(name) };
}

export const CELL_SIZE = cellMeasure("h_local");
export const PENALTY = cellMeasure("penalty");

/** On the boundary each of these is the value in the only cell. */
function twoSided(name: string, combine: (graph: Graph, inner: Scalar, outer: Scalar) => Scalar): Operator {
  return {
    name,
    varies: true,
    twoSided: true,
    rank: ([a]) => a.rank,
    lower(scope: Scope, [a]: readonly Expression[]): Tensor {
      const [inner, outer] = scope.neighbours(name).map((neighbour) => neighbour.lower(a));
      if (!outer) return inner;
      const others = entriesOf(outer);
      return mapTensor(inner, (entry, position) => combine(scope.graph, entry, others[position]));
    },
  };
}

export function mean(graph: Graph, a: Scalar, b: Scalar): Scalar {
  return graph.multiply(graph.constant(0.5), graph.add(a, b));
}

export const JUMP = twoSided("jump", (graph, inner, outer) => graph.subtract(inner, outer));
export const AVERAGE = twoSided("average", mean);
export const INNER = twoSided("inner", (_graph, inner) => inner);
export const OUTER = twoSided("outer", (_graph, _inner, outer) => outer);
