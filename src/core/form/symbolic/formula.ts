import { type Graph, isOperation, type Scalar, topologicalOrder } from "../../compiler/graph.ts";
import { OPERATIONS } from "../../compiler/operations.ts";
import { entriesOf } from "../../compiler/tensor.ts";
import type { Expression } from "./expression.ts";
import { PointScope } from "./scope.ts";

/** An expression without fields, ready to be evaluated at many points. */
export interface Formula {
  readonly size: number;
  /** Equal for formulas that compute the same. */
  readonly key: string;
  at(point: readonly number[]): number[];
}

interface Instruction {
  readonly result: number;
  readonly operands: readonly number[];
  compute(a: number, b: number, c: number): number;
}

function instructionOf(node: Scalar, places: ReadonlyMap<Scalar, number>): Instruction[] {
  if (!isOperation(node)) return [];
  const operands = node.operands.map((operand) => places.get(operand) as number);
  // `min` and `max` would take a third operand, so each step passes only as many as it has.
  const operation = OPERATIONS[node.operation] as (...numbers: number[]) => number;
  const compute = operands.length === 2 ? (a: number, b: number): number => operation(a, b) : operation;
  return [{ result: places.get(node) as number, operands: [...operands, 0, 0], compute }];
}

export function compileFormula(expression: Expression, dimension: number): Formula {
  const scope = new PointScope(dimension, (graph: Graph) => graph.leaf(), expression.radialAxis);
  const entries = entriesOf(scope.lower(expression));
  const nodes = topologicalOrder([...scope.coordinates, ...entries]);
  const places = new Map(nodes.map((node, place) => [node, place]));
  const steps = nodes.flatMap((node) => instructionOf(node, places));
  const outputs = entries.map((entry) => places.get(entry) as number);
  const values = Float64Array.from(nodes, ({ value }) => value);
  const listing = nodes.map(({ operation, value, operands }) => [
    operation,
    value,
    ...operands.map((each) => places.get(each)),
  ]);
  return {
    size: entries.length,
    key: `${listing.join(";")} ${outputs}`,
    at(point: readonly number[]): number[] {
      values.set(point);
      for (const { result, operands, compute } of steps) {
        values[result] = compute(values[operands[0]], values[operands[1]], values[operands[2]]);
      }
      return outputs.map((place) => values[place]);
    },
  };
}
