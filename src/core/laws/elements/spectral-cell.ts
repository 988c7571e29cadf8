import { indices } from "../../base/arrays.ts";
import { memo } from "../../base/memo.ts";
import { type Vector, vectorOf } from "../../base/vector.ts";
import { jacobi } from "../../element/jacobi.ts";
import { lobattoLine } from "../../element/lobatto.ts";

export type LineMatrix = readonly (readonly number[])[];

/** The Lagrange basis on the Gauss-Lobatto nodes of [0, 1]. Degree 0 has the middle. */
export interface SpectralLine {
  readonly points: readonly number[];
  readonly weights: readonly number[];
  /** Takes the values at the nodes to the derivatives there. */
  readonly derivative: LineMatrix;
  /** Takes them to the coefficients of the orthonormal Legendre polynomials. */
  readonly toModes: LineMatrix;
  /** Takes them to the values at equally spaced points. */
  readonly toLattice: LineMatrix;
}

function productOver(points: readonly number[], skipped: number, factor: (point: number) => number): number {
  return points.reduce((product, point, index) => (index === skipped ? product : product * factor(point)), 1);
}

/** By barycentric weights. The diagonal makes each row sum to 0, so that a constant has no slope. */
function derivativeTable(points: readonly number[]): LineMatrix {
  const denominators = points.map((own, index) => productOver(points, index, (other) => own - other));
  return points.map((own, row) => {
    const entries = points.map((other, column) =>
      column === row ? 0 : denominators[row] / denominators[column] / (own - other),
    );
    return entries.with(row, -entries.reduce((a, b) => a + b));
  });
}

/**
 * The discrete Legendre transform. Lobatto's rule keeps the modes orthogonal, though it is inexact for the norm of the
 * highest.
 */
function modeTable(points: readonly number[], weights: readonly number[]): LineMatrix {
  return points.map((_, mode) => {
    const values = points.map((point) => (mode === 0 ? 1 : jacobi(mode, 0, 2 * point - 1).value));
    const squaredNorm = values.reduce((total, value, node) => total + weights[node] * value * value, 0);
    return values.map((value, node) => (weights[node] * value) / (squaredNorm * Math.sqrt(2 * mode + 1)));
  });
}

const spectralLine = memo((degree: number): SpectralLine => {
  const rule = degree === 0 ? [{ point: 0.5, weight: 1 }] : lobattoLine(degree + 1);
  const points = rule.map(({ point }) => point);
  const weights = rule.map(({ weight }) => weight);
  const toLattice = points.map((_, step) =>
    points.map((own, node) => productOver(points, node, (other) => (step / degree - other) / (own - other))),
  );
  return { points, weights, derivative: derivativeTable(points), toModes: modeTable(points, weights), toLattice };
});

/** The nodes of an edge, a quadrangle or a hexahedron. The first axis runs fastest. */
export class SpectralCell {
  readonly line: SpectralLine;
  readonly size: number;
  readonly strides: readonly number[];
  /** For each node, its index along each axis. */
  readonly steps: LineMatrix;
  readonly points: readonly Vector[];
  readonly weights: readonly number[];

  constructor(
    readonly dimension: number,
    readonly degree: number,
  ) {
    const line = spectralLine(degree);
    this.line = line;
    this.size = (degree + 1) ** dimension;
    this.strides = indices(dimension).map((axis) => (degree + 1) ** axis);
    this.steps = indices(this.size).map((node) =>
      this.strides.map((stride) => Math.floor(node / stride) % (degree + 1)),
    );
    this.points = this.steps.map((steps) => vectorOf(steps.map((step) => line.points[step])));
    this.weights = this.steps.map((steps) => steps.reduce((product, step) => product * line.weights[step], 1));
  }

  nodeAt(steps: readonly number[]): number {
    return this.strides.reduce((node, stride, axis) => node + stride * steps[axis], 0);
  }

  /** The nodes on the side where an axis begins (0) or ends (1). */
  sideNodes(axis: number, end: number): number[] {
    return indices(this.size).filter((node) => this.steps[node][axis] === end * this.degree);
  }

  /** Applies a table along an axis, to the values of one cell or of many in a row. */
  along(axis: number, table: LineMatrix, values: Float64Array): Float64Array {
    const result = new Float64Array(values.length);
    const stride = this.strides[axis];
    const count = table.length;
    for (let slab = 0; slab < values.length; slab += stride * count) {
      for (let row = 0; row < count; row++) {
        const factors = table[row];
        for (let first = slab; first < slab + stride; first++) {
          let total = 0;
          for (let column = 0; column < count; column++) total += factors[column] * values[first + column * stride];
          result[first + row * stride] = total;
        }
      }
    }
    return result;
  }
}

export const spectralCell = memo(
  (dimension: number, degree: number): SpectralCell => new SpectralCell(dimension, degree),
);
