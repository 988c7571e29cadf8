import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Scalar } from "../../compiler/graph.ts";
import { buildMatrix, gramMeasure, inverse, type Matrix, matrixProduct, transpose } from "../../compiler/tensor.ts";
import { CELLS, embeddingOf, scaledNormal } from "../../element/cell.ts";
import type { ValueMap } from "../../element/element.ts";
import type { Samples } from "./samples.ts";

/** The derivative of one neighbour's map, and what follows from it, as nodes of the graph. */
export class CellJacobian {
  /** By columns: entry r is ∂x/∂ξᵣ. */
  readonly jacobian: Matrix;
  /** Row r is the gradient of ξᵣ: the inverse of the map's derivative, or its pseudo-inverse on a surface. */
  readonly inverseJacobian: Matrix;
  /** Of the Jacobian, without its sign; on a curve or surface, the root of the Gram determinant. */
  readonly determinant: Scalar;

  constructor(
    private readonly samples: Samples,
    private readonly neighbour: number,
  ) {
    const { graph, group } = samples;
    const { dimension, mapDimension } = group.mesh;
    if (mapDimension === 0)
      throw new InputError(`The mesh ${group.mesh.name} has only points, so it has no integrals.`);
    const geometry = samples.geometry(neighbour);
    this.jacobian = buildMatrix(mapDimension, dimension, (r, axis) => samples.sample(geometry, axis, [r]));
    const columns = transpose(this.jacobian);
    this.inverseJacobian =
      mapDimension === dimension
        ? inverse(graph, columns)
        : matrixProduct(graph, inverse(graph, matrixProduct(graph, this.jacobian, columns)), this.jacobian);
    this.determinant = this.withDegree(gramMeasure(graph, this.jacobian), mapDimension, mapDimension === dimension);
    for (const entry of this.inverseJacobian.flat()) this.withDegree(entry, 0, false);
  }

  /** A vector on the reference cell, mapped so as to keep its flux through each side or its circulation along each edge. */
  piola(map: Exclude<ValueMap, "identity">, reference: readonly Scalar[]): Scalar[] {
    const { graph } = this.samples;
    if (map === "covariant Piola") return transpose(this.inverseJacobian).map((row) => graph.dot(row, reference));
    return transpose(this.jacobian).map((row) => graph.divide(graph.dot(row, reference), this.determinant));
  }

  /** The measure of the group's part per unit of its own reference measure. */
  partMeasure(): Scalar {
    const { graph, group } = this.samples;
    const { type, part } = group.neighbours[this.neighbour];
    if (part.type === type) return this.determinant;
    const { axes } = embeddingOf(type, part);
    if (axes.length === 0) return graph.one;
    const along = axes.map((axis) => this.asInputs(axis));
    const isStraight = group.mesh.order === 1 && CELLS[part.type].isSimplex;
    const measure = gramMeasure(graph, matrixProduct(graph, along, this.jacobian));
    return this.withDegree(measure, isStraight ? 0 : axes.length, isStraight);
  }

  /** The unit normal out of the cell, in the cell's own plane on a surface. */
  normal(): Scalar[] {
    const { graph, group } = this.samples;
    const { type, part } = group.neighbours[this.neighbour];
    const [direction] = matrixProduct(graph, [this.asInputs(scaledNormal(type, part))], this.inverseJacobian);
    const size = graph.apply("sqrt", graph.dot(direction, direction));
    const isFlat = group.mesh.order === 1 && CELLS[part.type].isSimplex;
    return direction.map((entry) => this.withDegree(graph.divide(entry, size), 0, isFlat));
  }

  /** The normal of a surface in space, or of a curve in the plane, by the orientation of its cells. */
  manifoldNormal(): Scalar[] {
    const { graph } = this.samples;
    const [a, b] = this.jacobian;
    const minor = (i: number, j: number): Scalar =>
      graph.subtract(graph.multiply(a[i], b[j]), graph.multiply(a[j], b[i]));
    const direction = b ? [minor(1, 2), minor(2, 0), minor(0, 1)] : [a[1], graph.negate(a[0])];
    return direction.map((entry) => this.withDegree(graph.divide(entry, this.determinant), 0, false));
  }

  /** Inputs rather than constants, so that all sides of a cell share one kernel. */
  private asInputs(vector: readonly number[]): Scalar[] {
    return indices(this.jacobian.length).map((axis) => this.samples.graph.input(vector[axis]));
  }

  /** Notes the degree of something like a product of `factors` columns of the Jacobian, which is 0 on affine cells. */
  private withDegree(node: Scalar, factors: number, isPolynomial: boolean): Scalar {
    const { group, isAffine, knownDegrees } = this.samples;
    if (isAffine || node.operation === "constant") return node;
    const { order } = group.mesh;
    const { isSimplex } = CELLS[group.neighbours[this.neighbour].type];
    const degree = isSimplex ? factors * (order - 1) : Math.max(factors * order - 1, 0);
    knownDegrees.set(node, { degree, isPolynomial });
    return node;
  }
}
