import { indices } from "../base/arrays.ts";
import type { Graph, Scalar } from "./graph.ts";

export type Matrix = Scalar[][];
export type Tensor = Scalar | Scalar[] | Matrix;

export function shapeOf(tensor: Tensor): number[] {
  return Array.isArray(tensor) ? [tensor.length, ...shapeOf(tensor[0])] : [];
}

export function describeShape(tensor: Tensor): string {
  const shape = shapeOf(tensor);
  return ["a scalar", `a vector of length ${shape[0]}`, `a ${shape.join(" × ")} matrix`][shape.length];
}

export function entriesOf(tensor: Tensor): Scalar[] {
  return [tensor].flat(2);
}

export function mapTensor(tensor: Tensor, change: (entry: Scalar, position: number) => Scalar): Tensor {
  let position = 0;
  const map = (part: Tensor): Tensor => (Array.isArray(part) ? (part.map(map) as Tensor) : change(part, position++));
  return map(tensor);
}

export function buildMatrix(rows: number, columns: number, entry: (row: number, column: number) => Scalar): Matrix {
  return indices(rows).map((row) => indices(columns).map((column) => entry(row, column)));
}

export function transpose(matrix: Matrix): Matrix {
  return buildMatrix(matrix[0].length, matrix.length, (row, column) => matrix[column][row]);
}

export function matrixProduct(graph: Graph, a: Matrix, b: Matrix): Matrix {
  const columns = transpose(b);
  return a.map((row) => columns.map((column) => graph.dot(row, column)));
}

function cofactor(graph: Graph, matrix: Matrix, row: number, column: number): Scalar {
  const minor = matrix.toSpliced(row, 1).map((entries) => entries.toSpliced(column, 1));
  const value = determinant(graph, minor);
  return (row + column) % 2 === 0 ? value : graph.negate(value);
}

export function determinant(graph: Graph, matrix: Matrix): Scalar {
  if (matrix.length === 0) return graph.one;
  const cofactors = matrix.map((_, column) => cofactor(graph, matrix, 0, column));
  return graph.dot(matrix[0], cofactors);
}

export function inverse(graph: Graph, matrix: Matrix): Matrix {
  const reciprocal = graph.divide(graph.one, determinant(graph, matrix));
  const size = matrix.length;
  return buildMatrix(size, size, (row, column) => graph.multiply(cofactor(graph, matrix, column, row), reciprocal));
}

/** The length, area or volume that the rows span. */
export function gramMeasure(graph: Graph, rows: Matrix): Scalar {
  if (rows.length === 0) return graph.one;
  if (rows.length === rows[0].length) return graph.apply("abs", determinant(graph, rows));
  return graph.apply("sqrt", determinant(graph, matrixProduct(graph, rows, transpose(rows))));
}
